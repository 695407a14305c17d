package eval

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A selection is a compiled QUERY.
type selection struct {
	*ir.Select
	machine   *Machine
	slot      int
	conjuncts []func(*frame) model.Truth
	outermost bool
	// isOfPopulation is set if the source is all the instances of an entity.
	isOfPopulation bool
	join           *join
}

func (c *compiler) query(e *ir.Select) typed {
	t, _ := c.selection(e)
	return t
}

// selection also returns what runs on the source, which is nil if there is none.
func (c *compiler) selection(e *ir.Select) (typed, *selection) {
	source := c.collection(e.Source, false)
	if class := source.static.Class(); class&typeinfo.Aggregates == 0 {
		return c.faultf(e.Source.Pos(), diag.TypeMismatch, "this is %s, where an aggregate is needed", class), nil
	}
	if c.OnQuery != nil {
		c.OnQuery(e, source.static.Members(), c.variableNames())
	}
	isOfPopulation := c.entityNamed(e.Source) != nil
	end := c.scoped()
	variable := c.declare(e.Var, source.static.Members())
	variable.readOnly = true
	s := &selection{Select: e, machine: c.Machine, slot: variable.slot, outermost: c.unit.outermost && c.queries == 0 && c.loops == 0}
	s.isOfPopulation = isOfPopulation
	c.queries++
	for _, conjunct := range ir.Conjuncts(e.Test) {
		s.conjuncts = append(s.conjuncts, c.test(conjunct))
	}
	c.queries--
	end()
	run := func(f *frame) model.Value { return s.run(f, source.code(f)) }
	if c.isConstant(e) {
		run = once(run)
	}
	return typed{run, source.static}, s
}

// isConstant reports whether an expression has one value throughout a model.
func (c *compiler) isConstant(e ir.Expr) bool {
	constant := true
	ir.FreeNames(e, func(name ir.Name) {
		entity, _ := c.Scope.Lookup(name.Text).(*schema.Entity)
		_, varies := c.rule.instanceOf(entity)
		constant = constant && !varies && name.Key() != ir.Self && !c.isLocal(name.Key())
	})
	return constant
}

func once(compute code) code {
	var value model.Value
	known := false
	return func(f *frame) model.Value {
		if !known {
			value = compute(f)
			known = true
		}
		return value
	}
}

// run keeps the members that pass, in an aggregate of the source's kind. An
// ARRAY keeps its size, with the others unset.
func (s *selection) run(f *frame, source model.Value) model.Value {
	if isUnset(source) {
		return unset
	}
	if source.Kind() != model.Aggregate {
		return mismatch(s.Source.Pos(), source, "an aggregate")
	}
	members, shape := source.Members(), source.Shape()
	var kept []model.Value
	if shape.Kind == schema.Array {
		kept = make([]model.Value, len(members))
	}
	visit := func(at int) {
		switch {
		case !s.passes(f, members[at]):
		case shape.Kind == schema.Array:
			kept[at] = members[at]
		default:
			kept = append(kept, members[at])
		}
	}
	if candidates, narrowed := s.candidates(f, members); narrowed {
		for _, at := range candidates {
			visit(at)
		}
	} else {
		for at := range members {
			visit(at)
		}
	}
	if shape.Kind != schema.Array {
		shape.Low = 0
	}
	if shape == model.ShapeOf(shape.Kind) {
		return aggregate(shape.Kind, kept)
	}
	return model.AggregateValue(shape, kept)
}

func (s *selection) passes(f *frame, member model.Value) bool {
	m := s.machine
	if s.outermost {
		m.began = m.taken
	}
	if m.spend(1, s.Span); isUnset(present(member)) {
		return false
	}
	f.vars[s.slot] = member
	for _, conjunct := range s.conjuncts {
		if conjunct(f) != model.True {
			return false
		}
	}
	return true
}
