package optimize

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
)

// factor runs once the steps that neighbouring branches of a union start with.
func factor(p *planner, path ir.Path) (factored ir.Path) {
	// A database joins the tables of a branch faster than it joins one to a union.
	if p.Indexed {
		return path
	}
	for _, step := range path {
		if union, ok := step.(*ir.Combine); ok && union.Op == ir.Union {
			factored = append(factored, united(union.At, union.Branches)...)
		} else {
			factored = append(factored, step)
		}
	}
	return factored
}

// united returns the steps for the union of some branches.
func united(at ir.At, branches []ir.Path) ir.Path {
	var merged []ir.Path
	for rest := branches; len(rest) > 0; {
		start, count := rest[0], 1
		for ; count < len(rest); count++ {
			common := commonStart(start, rest[count])
			if !slices.ContainsFunc(common, decodes) {
				break
			}
			start = common
		}
		// The branches of a union that only tests are tried until one passes, which would hide the failure of a later one.
		ends := each(rest[:count], func(branch ir.Path) ir.Path { return branch[len(start):] })
		if slices.ContainsFunc(ends, ir.Path.Moves) {
			merged = append(merged, slices.Concat(start, united(at, ends)))
		} else {
			merged = append(merged, rest[:count]...)
		}
		rest = rest[count:]
	}
	if len(merged) == 1 && len(branches) > 1 {
		return merged[0]
	}
	return ir.Path{&ir.Combine{At: at, Op: ir.Union, Branches: merged}}
}

func commonStart(a, b ir.Path) ir.Path {
	n := 0
	for n < min(len(a), len(b)) && a[n:n+1].String() == b[n:n+1].String() {
		n++
	}
	return a[:n]
}
