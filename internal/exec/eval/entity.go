package eval

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// constructor compiles entity(values). EXPRESS gives it only the entity's own
// attributes, with "||" to add the supertypes'; all of them at once will do too.
func (c *compiler) constructor(e *ir.Apply, entity *schema.Entity) typed {
	combination := c.schema.Combine(entity)
	table, err := combination.Attributes()
	if err != nil {
		return c.faulty(err)
	}
	first := slices.IndexFunc(table.Stored, func(a *schema.Attribute) bool { return a.Entity == entity })
	if first < 0 {
		first = len(table.Stored)
	}
	if len(e.Args) == len(table.Stored) {
		first = 0
	}
	if own := len(table.Stored) - first; len(e.Args) != own {
		return c.faultf(e.Span, diag.TypeMismatch, "%s takes %d values, not %d", entity.Name, own, len(e.Args))
	}
	args := make([]code, len(e.Args))
	for i, arg := range e.Args {
		t := table.Stored[first+i].Type
		args[i] = c.converted(c.assigned(arg, typeinfo.Static{t}).code, withoutBounds(t), arg.Pos())
	}
	return typed{static: typeinfo.Instances(entity), code: func(f *frame) model.Value {
		fields := make([]model.Value, len(table.Stored))
		for i, arg := range args {
			fields[first+i] = arg(f)
		}
		c.weigh(fields, e.Span)
		return model.RecordValue(combination, fields)
	}}
}

// withoutBounds drops the bounds that name the entity's other attributes, since
// those mean nothing where a constructor is called.
func withoutBounds(t *schema.Type) *schema.Type {
	if t.Defined != nil || !t.Kind.IsAggregate() {
		return t
	}
	plain := *t
	if plain.Element = withoutBounds(t.Element); isComputed(t.Low) {
		plain.Low, plain.High = nil, nil
	} else if isComputed(t.High) {
		plain.High = &ir.Literal{}
	}
	return &plain
}

// complexEntity compiles "||", which joins the parts of an entity value.
func (c *compiler) complexEntity(e *ir.Binary) typed {
	left, right := c.wanting(e.Left, typeinfo.Entities), c.wanting(e.Right, typeinfo.Entities)
	var static typeinfo.Static
	if left.static != nil && right.static != nil {
		static = slices.Concat(left.static, right.static)
	}
	return typed{static: static, code: func(f *frame) model.Value {
		l, r := left.code(f), right.code(f)
		if isUnset(l) || isUnset(r) {
			return unset
		}
		first, second := c.combinationOf(l), c.combinationOf(r)
		if first == nil || second == nil {
			return fail(e.Span, "|| joins entity values, not %s and %s", classOf(l), classOf(r))
		}
		return c.record(c.schema.Combine(slices.Concat(first.Leaves, second.Leaves)...), l, r)
	}}
}

// record returns a new entity value, with each attribute from the last part that has it set.
func (m *Machine) record(combination *schema.Combination, parts ...model.Value) model.Value {
	table := must(combination.Attributes())
	fields := make([]model.Value, len(table.Stored))
	for _, part := range parts {
		own := must(m.combinationOf(part).Attributes())
		for i, a := range table.Stored {
			if current := own.InForce(a); current != nil && current.Kind == schema.Explicit {
				if v := m.attribute(part, a); !isUnset(v) {
					fields[i] = v
				}
			}
		}
	}
	return model.RecordValue(combination, fields)
}
