package ir

import "slices"

// Ends returns the result whose rows are the distinct instances or values that a path reaches.
func Ends(at At, name string, path Path) *Result {
	if !path.Yields() {
		return &Result{At: at, Name: name, Path: path}
	}
	last := len(path) - 1
	items := &Items{At: At{path[last].Pos()}, Exclude: true, Spread: 1, Columns: []Path{path[last:]}}
	return &Result{At: at, Name: name, Path: path[:last:last], Items: items}
}

// Pairs returns the result with a row for each instance and each thing that a path reaches from it.
func Pairs(at At, name string, path Path) *Result {
	filters, rest := path.Cut()
	return &Result{At: at, Name: name, Path: filters, Items: &Items{At: at, Spread: 1, Columns: []Path{rest}}}
}

// Cut splits a path before its first move.
func (p Path) Cut() (filters, rest Path) {
	at := slices.IndexFunc(p, func(step Step) bool { return Path{step}.Moves() })
	if at < 0 {
		at = len(p)
	}
	return slices.Clip(p[:at]), p[at:]
}
