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
		if _, isCall := step.(*ir.Call); !isCall {
			step = ir.WithSubpaths(step, c.withoutMeets)
		}
		if s, ok := step.(*ir.Combine); ok && s.Op == ir.Meet {
			at := slices.IndexFunc(s.Branches, func(branch ir.Path) bool { return typeinfo.IsSingle(c.schema, branch) })
			if at >= 0 {
				guard := ir.Path{s}
				if i+1 < len(path) && isType(path[i+1]) {
					// With the type in it, the test can be written as a reference path again.
					guard = append(guard, path[i+1])
				}
				plain = append(append(plain, has(s.At, guard)), s.Branches[at]...)
				continue
			}
		}
		plain = append(plain, step)
	}
	return plain
}
