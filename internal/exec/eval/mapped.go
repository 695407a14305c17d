package eval

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// mapped compiles a mapping's name. A table does not say which attributes are
// aggregates, so one is a set where that is needed, and else a single value.
func (c *compiler) mapped(e *ir.Mapped, asSet bool) typed {
	var static typeinfo.Static
	for _, name := range e.Types {
		static = append(static, typeinfo.Instances(c.schema.Entity(name.Text))...)
	}
	if asSet {
		static = static.Collected(schema.Set)
	}
	m := c.Machine
	if e.Of == nil {
		return typed{once(func(*frame) model.Value { return aggregate(schema.Set, must(m.Follow(&e.Path, unset))) }), static}
	}
	of := c.wanting(e.Of, typeinfo.Entities).code
	return typed{static: static, code: func(f *frame) model.Value {
		owner := of(f)
		if !owner.IsEntity() {
			return unset
		}
		steps := m.steps
		ends := must(m.Follow(&e.Path, owner))
		switch m.steps = steps; {
		case asSet:
			return aggregate(schema.Set, ends)
		case len(ends) == 0:
			return unset
		case len(ends) > 1:
			raise(diag.Errorf(e.Span, diag.Evaluation, "%s has %d values here, where one is needed", e.Name.Text, len(ends)).
				WithHint("test them with IN or QUERY"))
		}
		return ends[0]
	}}
}
