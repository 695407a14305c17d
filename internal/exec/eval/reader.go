package eval

import (
	"errors"
	"fmt"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A reader gives one attribute of the entity values of one type.
type reader func(owner model.Value) model.Value

type attributeKey struct {
	combination *schema.Combination
	attribute   *schema.Attribute
}

// Attribute returns an instance's or a record's value for an explicit, derived
// or inverse attribute. It is unset if the owner has no such attribute.
func (m *Machine) Attribute(owner model.Value, a *schema.Attribute) (model.Value, error) {
	return m.evaluate(func() model.Value { return m.attribute(owner, a) })
}

func (m *Machine) attribute(owner model.Value, a *schema.Attribute) model.Value {
	combination := m.combinationOf(owner)
	if combination == nil {
		return unset
	}
	return m.reader(combination, a)(owner)
}

func (m *Machine) reader(combination *schema.Combination, a *schema.Attribute) reader {
	key := attributeKey{combination, a}
	read := m.attributes[key]
	if read == nil {
		table := must(combination.Attributes())
		switch current := table.InForce(a); {
		case typeinfo.IsFormula(a) && combination.Is(a.Entity):
			read = m.derivedReader(a)
		case current == nil:
			read = func(model.Value) model.Value { return unset }
		case current.Kind == schema.Derived:
			read = m.derivedReader(current)
		case current.Kind == schema.Inverse:
			read = m.inverseReader(current)
		default:
			read = m.storedReader(current, slices.Index(table.Stored, a.Original))
		}
		m.attributes[key] = read
	}
	return read
}

func (m *Machine) formula(a *schema.Attribute) *Expression {
	switch {
	case m.formulas[a] != nil:
	case typeinfo.IsFormula(a):
		m.formulas[a] = m.Compile(a.Formula, InFormula(m.schema, a.Entity))
	default:
		m.formulas[a] = m.compile(a.Formula, InEntity(a.Entity), a.Type)
	}
	return m.formulas[a]
}

func (m *Machine) derivedReader(a *schema.Attribute) reader {
	if literal, ok := a.Formula.(*ir.Literal); ok && literal.Kind == ir.UnsetLiteral && m.schema.Partial != nil {
		raise(diag.InFile(m.model.Name, diag.PartialSchema, fmt.Sprintf("%s is derived, and the built-in dictionary lacks its formula", a)).
			WithHint(m.schema.Partial.Advice))
	}
	formula := m.formula(a)
	var results *memoTable
	return func(owner model.Value) model.Value {
		if owner.Kind() != model.Instance {
			return formula.run(owner)
		}
		if results == nil {
			results = m.memo().table(memoSubject{attribute: a})
		}
		if e, known := results.get(owner.Index()); known {
			return e.value()
		}
		result, _ := results.put(owner.Index(), formula.run(owner), nil)
		return result
	}
}

// inverseReader gives an attribute that should have one user all of them if
// there are more, so that none is lost silently.
func (m *Machine) inverseReader(a *schema.Attribute) reader {
	user, through, err := a.Inverted()
	raise(err)
	empty := model.AggregateValue(model.DeclaredShape(a.Type), nil)
	var index *model.Users
	return func(owner model.Value) model.Value {
		users := m.users[:0]
		if owner.Kind() == model.Instance {
			if index == nil {
				index = must(m.model.Users(user, through))
			}
			users = index.Append(users, owner.Index())
		}
		if m.users = users; a.Type.Kind != schema.Bag {
			users = slices.Compact(users)
		}
		switch m.spend(len(users)/4, a.Name.Span); {
		case a.Type.Kind.IsAggregate():
			return instances(empty, users)
		case len(users) == 0:
			return unset
		case len(users) == 1:
			return model.InstanceValue(users[0])
		}
		return instances(emptySet, users)
	}
}

func (m *Machine) storedReader(a *schema.Attribute, field int) reader {
	var reshape *Expression
	if base := a.Type.Base(); base.Kind.IsAggregate() && (isComputed(base.Low) || isComputed(base.High)) {
		reshape = m.boundsOf(a)
	}
	hasLong := false
	return func(owner model.Value) model.Value {
		if owner.Kind() == model.Record {
			return owner.Members()[field]
		}
		key := decodedKey{a, owner.Index()}
		if reshape == nil && m.decoded.fields != nil && m.decoded.current == key.owner {
			return m.decoded.fields[field]
		}
		if value, known := m.decoded.get(key, field, hasLong); known {
			return value
		}
		value := m.withConstants(must(m.model.Stored(key.owner, a)))
		if reshape != nil && value.Kind() == model.Aggregate {
			value = withBounds(value, reshape.run(owner).Members())
		}
		hasLong = m.decoded.put(key, field, value) || hasLong
		return value
	}
}

func isComputed(bound ir.Expr) bool {
	_, isLiteral := bound.(*ir.Literal)
	return bound != nil && !isLiteral
}

// boundsOf compiles the pair of an aggregate attribute's bounds.
func (m *Machine) boundsOf(a *schema.Attribute) *Expression {
	base := a.Type.Base()
	pair := &ir.Aggregate{At: ir.At{Span: base.Low.Pos()}, Elements: []ir.Element{{Value: base.Low}, {Value: base.High}}}
	return m.Compile(pair, BoundsContext(a, base))
}

// BoundsContext returns where the bounds or the width of a type stand, for a
// type found in an attribute's.
func BoundsContext(a *schema.Attribute, t *schema.Type) Context {
	for own := a.Type; own != nil; own = own.Element {
		if own == t {
			return InEntity(a.Entity)
		}
	}
	return Context{Scope: t.Scope}
}

// withConstants replaces the names of constants, which a file may give, by their values.
func (m *Machine) withConstants(v model.Value) model.Value {
	if v.Kind() == model.Constant {
		return m.constantValue(m.schema.Root.Lookup(v.Text()).(*schema.Constant))
	}
	if v.Kind() != model.Aggregate || !holdsConstant(v) {
		return v
	}
	members := slices.Clone(v.Members())
	for i, member := range members {
		members[i] = m.withConstants(member)
	}
	return model.AggregateValue(v.Shape(), members).Tagged(v.Tag())
}

func holdsConstant(v model.Value) bool {
	for _, member := range v.Members() {
		if kind := member.Kind(); kind == model.Constant || kind == model.Aggregate && holdsConstant(member) {
			return true
		}
	}
	return false
}

// Blame adds to an evaluation's error the instance that it was for.
func (m *Machine) Blame(err error, subject model.Value) error {
	if err == nil {
		return nil
	}
	fault, ok := errors.AsType[diag.Diagnostic](err)
	if !ok || fault.File == m.model.Name || !subject.IsEntity() {
		return err
	}
	fault.Message += fmt.Sprintf(" (for %s of %s)", m.describe(subject), m.model.Name)
	return fault
}

// describe names an entity value in a message.
func (m *Machine) describe(v model.Value) string {
	if v.Kind() == model.Instance {
		return fmt.Sprint("#", m.model.Number(v.Index()))
	}
	return "a " + v.Combination().String()
}
