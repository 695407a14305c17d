package ir

import "fmt"

// WithSubpaths returns a copy of a step with each path that it holds changed.
func WithSubpaths(step Step, change func(Path) Path) Step {
	switch s := step.(type) {
	case *Type:
		return copied(s, func(s *Type) { s.Where = change(s.Where) })
	case *Fwd:
		return copied(s, func(s *Fwd) { s.Where = change(s.Where) })
	case *Inv:
		return copied(s, func(s *Inv) { s.Where = change(s.Where) })
	case *Not:
		return copied(s, func(s *Not) { s.Path = change(s.Path) })
	case *Closure:
		return copied(s, func(s *Closure) { s.Path = change(s.Path) })
	case *Shared:
		return copied(s, func(s *Shared) { s.Path = change(s.Path) })
	case *Call:
		return copied(s, func(s *Call) { s.Body = change(s.Body) })
	case *Combine:
		return &Combine{At: s.At, Op: s.Op, Branches: changed(s.Branches, change)}
	case *In:
		return copied(s, func(*In) {})
	case *Val:
		return copied(s, func(*Val) {})
	case *Filter:
		return copied(s, func(*Filter) {})
	}
	panic(fmt.Sprintf("ir: unknown step %T", step))
}

func copied[T any](original *T, change func(*T)) *T {
	duplicate := *original
	change(&duplicate)
	return &duplicate
}

func changed(paths []Path, change func(Path) Path) []Path {
	all := make([]Path, len(paths))
	for i, path := range paths {
		all[i] = change(path)
	}
	return all
}

// WithPaths returns a copy of the result with its path and each column changed.
func (r *Result) WithPaths(path, column func(Path) Path) *Result {
	return copied(r, func(r *Result) {
		if r.Path = path(r.Path); r.Items != nil {
			r.Items = copied(r.Items, func(items *Items) { items.Columns = changed(items.Columns, column) })
		}
	})
}

// Unshared returns a copy of the path in which no step stands twice.
func (p Path) Unshared() (unshared Path) {
	for _, step := range p {
		unshared = append(unshared, WithSubpaths(step, Path.Unshared))
	}
	return unshared
}
