package optimize

import (
	"github.com/qtrans/qtrans/internal/sema/logic"
	"github.com/qtrans/qtrans/ir"
)

// paths turns a goal into steps, which run a set at a time, and in a database as SQL. A source of
// some instances limits a goal's first column, and a path's start, so there it is left alone.
func paths(p *planner, results []*ir.Result) []*ir.Result {
	return each(results, func(r *ir.Result) *ir.Result {
		if r.Goal == nil || p.Partly {
			return r
		}
		traced, err := logic.Tracer{Schema: p.Schema, Model: p.Model}.Result(r)
		if err != nil {
			return r
		}
		return traced
	})
}
