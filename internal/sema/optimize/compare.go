package optimize

import (
	"slices"

	"github.com/qtrans/qtrans/internal/sema/lower"
	"github.com/qtrans/qtrans/ir"
)

// compare turns an expression's comparisons of order, and LIKE, into steps, which a database can run.
func compare(p *planner, path ir.Path) (compared ir.Path) {
	for _, step := range path {
		steps := ir.Path{step}
		// A derived attribute may fail unless the conjunct before it is tested first.
		if filter, ok := step.(*ir.Filter); ok && p.Indexed {
			if lowered := lower.Extended(p.Schema, filter); p.Model == nil || !slices.ContainsFunc(lowered, func(inner ir.Step) bool {
				_, remains := inner.(*ir.Filter)
				return !remains && p.canFail(inner)
			}) {
				steps = lowered
			}
		}
		compared = append(compared, steps...)
	}
	return compared
}
