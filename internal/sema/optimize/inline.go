package optimize

import "github.com/qtrans/qtrans/ir"

// inline puts a library's definition in place of each use, where the other rules can see into it.
func inline(_ *planner, path ir.Path) (inlined ir.Path) {
	for _, step := range path {
		if call, ok := step.(*ir.Call); ok {
			inlined = append(inlined, call.Body...)
		} else {
			inlined = append(inlined, step)
		}
	}
	return inlined
}
