package canon

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
)

// withoutMeets says each Meet in V1.1 if one of its branches leads to a single
// instance: where the branches meet at all, they meet at the end of that one.
func (c *canonizer) withoutMeets(path ir.Path) ir.Path {
	var plain ir.Path
	for i, step := range path {
		switch s := step.(type) {
		case *ir.Not:
			step = &ir.Not{At: s.At, Path: c.withoutMeets(s.Path)}
		case *ir.Closure:
			step = &ir.Closure{At: s.At, Path: c.withoutMeets(s.Path)}
		case *ir.Combine:
			inner := &ir.Combine{At: s.At, Op: s.Op, Branches: mapPaths(s.Branches, c.withoutMeets)}
			at := slices.IndexFunc(inner.Branches, func(branch ir.Path) bool { return typeinfo.IsSingle(c.schema, branch) })
			if step = inner; s.Op == ir.Meet && at >= 0 {
				guard := ir.Path{inner}
				if i+1 < len(path) && isType(path[i+1]) {
					// With the type in it, the test can be written as a reference path again.
					guard = append(guard, path[i+1])
				}
				plain = append(append(plain, has(s.At, guard)), inner.Branches[at]...)
				continue
			}
		}
		plain = append(plain, step)
	}
	return plain
}
