package check

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
)

// reversed returns a bound path that runs from its end to its start. Filters
// stay where they are, between the same two moves.
func reversed(path ir.Path) ir.Path {
	var back ir.Path
	for _, step := range slices.Backward(path) {
		if !(ir.Path{step}).Moves() {
			back = append(back, step)
			continue
		}
		switch s := step.(type) {
		case *ir.Fwd:
			if s.Target.Text != "" {
				back = append(back, &ir.Type{At: s.At, Entities: []ir.Name{s.Target}})
			}
			back = append(append(back, having(s.At, s.Where)...), &ir.Inv{At: s.At, Attribute: s.Attribute})
		case *ir.Inv:
			back = append(append(back, having(s.At, s.Where)...), &ir.Fwd{At: s.At, Attribute: s.Attribute})
		case *ir.Call:
			back = append(back, reversed(s.Body)...)
		case *ir.Combine:
			turned := &ir.Combine{At: s.At, Op: s.Op}
			for _, branch := range s.Branches {
				turned.Branches = append(turned.Branches, reversed(branch))
			}
			back = append(back, turned)
		}
	}
	return back
}
