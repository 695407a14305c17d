package ir

import "slices"

// Having returns the step that keeps the instances from which the path reaches
// something. An empty path needs none.
func (p Path) Having(at At) Path {
	if len(p) == 0 {
		return nil
	}
	return Path{&Combine{At: at, Op: And, Branches: []Path{p}}}
}

// Reversed returns a checked path that runs from its end to its start. Filters
// stay where they are, between the same two moves.
func (p Path) Reversed() Path {
	var back Path
	for _, step := range slices.Backward(p) {
		if !(Path{step}).Moves() {
			back = append(back, step)
			continue
		}
		switch s := step.(type) {
		case *Fwd:
			if s.Target.Text != "" {
				back = append(back, &Type{At: s.At, Entities: []Name{s.Target}})
			}
			back = append(append(back, s.Where.Having(s.At)...), &Inv{At: s.At, Attribute: s.Attribute})
		case *Inv:
			back = append(append(back, s.Where.Having(s.At)...), &Fwd{At: s.At, Attribute: s.Attribute})
		case *Closure:
			back = append(back, &Closure{At: s.At, Path: s.Path.Reversed()})
		case *Call:
			back = append(back, s.Body.Reversed()...)
		case *Combine:
			turned := &Combine{At: s.At, Op: s.Op}
			for _, branch := range s.Branches {
				turned.Branches = append(turned.Branches, branch.Reversed())
			}
			back = append(back, turned)
		case *Type, *Not, *Filter, *In: // filters, kept above
		case *Val, *Shared: // a value has no way back, and paths are reversed before they are shared
		}
	}
	return back
}
