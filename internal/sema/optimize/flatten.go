package optimize

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
)

// flatten brings all that must hold of an instance into one run of filters, and takes out nesting that means nothing.
func flatten(_ *planner, path ir.Path) (flat ir.Path) {
	for _, step := range path {
		switch s := step.(type) {
		case *ir.Type, *ir.Fwd, *ir.Inv:
			flat = append(flat, ir.WithSubpaths(s, func(ir.Path) ir.Path { return nil }))
			flat = append(flat, having(ir.At{Span: s.Pos()}, asTest(ir.Subpaths(s)[0]))...)
		case *ir.Combine:
			flat = append(flat, flatCombine(s)...)
		case *ir.Not:
			flat = append(flat, flatNot(s)...)
		case *ir.Val, *ir.Closure, *ir.Call, *ir.Filter, *ir.In, *ir.Shared:
			flat = append(flat, step)
		}
	}
	return flat
}

// asTest is for a path that only has to reach something, which it does if its last test's own path does.
func asTest(path ir.Path) ir.Path {
	if len(path) > 0 {
		if last, ok := soleBranch(path[len(path)-1]); ok && last.Distributes() {
			return slices.Concat(path[:len(path)-1], last)
		}
	}
	return path
}

func flatNot(s *ir.Not) ir.Path {
	if len(s.Path) == 1 {
		if inner, ok := s.Path[0].(*ir.Not); ok {
			return having(s.At, inner.Path)
		}
	}
	return ir.Path{&ir.Not{At: s.At, Path: asTest(s.Path)}}
}

func flatCombine(s *ir.Combine) (flat ir.Path) {
	op, moves := s.Op, ir.Path{s}.Moves()
	if !moves && op.NeedsAll() {
		for _, branch := range s.Branches {
			flat = append(flat, having(s.At, asTest(branch))...)
		}
		return flat
	}
	if !moves {
		op = ir.Or
	}
	var branches []ir.Path
	for _, branch := range s.Branches {
		if !moves {
			branch = asTest(branch)
		}
		if inner, ok := only(branch).(*ir.Combine); ok && inner.Op == op && op != ir.Meet {
			branches = append(branches, inner.Branches...)
		} else if op.NeedsAll() || !passesNothing(only(branch)) {
			branches = append(branches, branch)
		}
	}
	switch {
	case len(branches) == 0:
		return ir.Path{nothing(s)}
	case len(branches) > 1 || op == ir.Meet && !branches[0].Distributes():
		return ir.Path{&ir.Combine{At: s.At, Op: op, Branches: branches}}
	case moves:
		return branches[0]
	}
	return having(s.At, branches[0])
}

// only returns the step of a path that has just one, and else nil.
func only(path ir.Path) ir.Step {
	if len(path) != 1 {
		return nil
	}
	return path[0]
}
