package eval

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// An lvalue is a variable, or a member or attribute of one. Assigning to a part
// gives the variable a changed copy, so no other variable, and no model, changes.
type lvalue struct {
	typed
	set func(*frame, model.Value)
	// declared is the type of an lvalue that is a variable or its member, if known.
	declared *schema.Type
}

func (c *compiler) lvalue(target ir.Expr) *lvalue {
	p := &lvalue{typed: c.expr(target)}
	switch e := target.(type) { //nolint:gochecksumtype // Only these forms are special.
	case *ir.Ident:
		if b := c.bound(e.Name.Key()); b != nil && b.alias != nil {
			return b.alias
		} else if b != nil && !b.readOnly && b.function == nil {
			p.set, p.declared = c.variableSetter(b), b.static[0]
			return p
		}
	case *ir.Group:
		p.set = c.lvalue(e.Of).set
		return p
	case *ir.Index:
		if of := c.lvalue(e.Of); e.To == nil {
			if p.set = c.memberSetter(e, of); of.declared != nil && of.declared.Defined == nil {
				p.declared = of.declared.Element
			}
			return p
		}
	case *ir.Dot:
		p.set = c.attributeSetter(e, c.lvalue(e.Of))
		return p
	}
	// An alias may stand for what it only reads, so this is no fault until it is assigned.
	p.set = func(*frame, model.Value) { fail(target.Pos(), "this cannot be assigned to") }
	return p
}

func (c *compiler) variableSetter(b *binding) func(*frame, model.Value) {
	levels := c.unit.level - b.level
	return func(f *frame, v model.Value) {
		if f = f.up(levels); b.convert != nil {
			v = b.convert(f, v)
		}
		f.vars[b.slot] = v
	}
}

func (c *compiler) memberSetter(e *ir.Index, of *lvalue) func(*frame, model.Value) {
	index, blank := c.expr(e.From).code, c.blank(of.declared, e.Span)
	return func(f *frame, v model.Value) {
		whole, i := of.code(f), index(f)
		if isUnset(whole) && blank != nil {
			whole = blank(f)
		}
		if whole.Kind() != model.Aggregate || isUnset(i) {
			fail(e.Span, "this is not a member of an aggregate")
		}
		c.allocate(int64(len(whole.Members()))+1, e.Span)
		c.weigh([]model.Value{v}, e.Span)
		members := slices.Clone(whole.Members())
		switch at, inside := offset(whole, wholeNumber(i, e.From.Pos())); {
		case inside:
			members[at] = v
		case at == len(members) && whole.Shape().Kind != schema.Array:
			members = append(members, v)
		default:
			fail(e.Span, "the aggregate has no member %s", i.ScalarText())
		}
		of.set(f, model.AggregateValue(whole.Shape(), members).Tagged(whole.Tag()))
	}
}

// blank compiles what an unset aggregate variable becomes when a member is
// assigned: an array of unset members, or an empty aggregate of any other kind.
func (c *compiler) blank(t *schema.Type, at diag.Span) code {
	if t == nil || !t.Base().Kind.IsAggregate() {
		return nil
	}
	kind, bounds := t.Base().Kind, c.bounds(t)
	return func(f *frame) model.Value {
		if kind != schema.Array || bounds == nil {
			return aggregate(kind, nil)
		}
		limits := bounds(f)
		if isUnset(limits[0]) || isUnset(limits[1]) {
			return unset
		}
		size := max(wholeNumber(arithmetic("-", limits[1], limits[0], at), at), -1)
		c.allocate(size, at)
		return withBounds(aggregate(kind, make([]model.Value, size+1)), limits)
	}
}

func (c *compiler) attributeSetter(e *ir.Dot, of *lvalue) func(*frame, model.Value) {
	var declared *schema.Entity
	if len(of.static) == 1 {
		declared = of.static[0].Base().Entity
	}
	return func(f *frame, v model.Value) {
		owner := of.code(f)
		var changed model.Value
		switch combination := c.combinationOf(owner); {
		case combination != nil:
			changed = c.record(combination, owner)
		case declared != nil && isUnset(owner):
			changed = c.record(c.schema.Combine(declared))
		default:
			fail(e.Of.Pos(), "this is not an entity value, so it has no attribute %q", e.Name.Text)
		}
		attribute, err := changed.Combination().Attribute(e.Name)
		if err != nil && declared != nil {
			attribute, err = declared.Attribute(e.Name)
		}
		raise(err)
		field := slices.Index(must(changed.Combination().Attributes()).Stored, attribute.Original)
		if field < 0 || attribute.Kind != schema.Explicit {
			fail(e.Name.Span, "%s is not an explicit attribute", attribute)
		}
		if base := attribute.Type.Base(); v.Kind() == model.Aggregate && v.Shape().Kind == schema.AnyAggregate && base.Kind.IsAggregate() {
			v = model.AggregateValue(model.DeclaredShape(base), v.Members())
		}
		c.weigh([]model.Value{v}, e.Span)
		changed.Members()[field] = v
		of.set(f, changed)
	}
}
