package optimize

import (
	"slices"

	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
)

// order puts first the filters that remove most for the least work, and the branches of an intersection that reach least.
func order(p *planner, path ir.Path) ir.Path {
	if p.Model == nil {
		return path
	}
	path, in := slices.Clone(path), p.everything()
	for start := 0; start < len(path); {
		end := start
		for end < len(path) && !(ir.Path{path[end]}).Moves() && !p.canFail(path[end]) {
			end++
		}
		p.orderFilters(path[start:end], in)
		if end < len(path) {
			in = p.estimate(path[start:end], in)
			path[end] = p.orderBranches(path[end], in)
			in = p.estimate(path[end:end+1], in)
		}
		start = end + 1
	}
	return path
}

func (p *planner) orderFilters(filters ir.Path, in estimate) {
	if len(filters) < 2 {
		return
	}
	types := slices.DeleteFunc(slices.Clone(filters), func(step ir.Step) bool { return p.tested(step) == nil })
	in = p.estimate(types, in)
	in.cost = 0
	support.SortByKey(filters, func(filter ir.Step) float64 {
		if t, ok := filter.(*ir.Type); ok && len(t.Where) == 0 {
			return -1
		}
		out := p.estimate(ir.Path{filter}, in)
		return out.cost / max(in.size-out.size, in.size/100, 1e-9)
	})
}

func (p *planner) orderBranches(step ir.Step, in estimate) ir.Step {
	s, ok := step.(*ir.Combine)
	if !ok || !s.Op.Moves() || !s.Op.NeedsAll() || p.canFail(s) {
		return step
	}
	branches := slices.Clone(s.Branches)
	support.SortByKey(branches, func(branch ir.Path) float64 { return p.estimate(branch, in).size })
	return &ir.Combine{At: s.At, Op: s.Op, Branches: branches}
}
