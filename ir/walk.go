package ir

import (
	"iter"
	"slices"
)

// Subpaths returns the paths that a step holds.
func Subpaths(step Step) []Path {
	switch s := step.(type) {
	case *Type:
		return []Path{s.Where}
	case *Fwd:
		return []Path{s.Where}
	case *Inv:
		return []Path{s.Where}
	case *Combine:
		return s.Branches
	case *Not:
		return []Path{s.Path}
	case *Closure:
		return []Path{s.Path}
	case *Call:
		return []Path{s.Body}
	case *Shared:
		return []Path{s.Path}
	case *Val, *Filter, *In:
	}
	return nil
}

// AttributeOf returns the attribute of a Fwd, Inv or Val, and nil for any other step.
func AttributeOf(step Step) *Attribute {
	switch s := step.(type) {
	case *Fwd:
		return &s.Attribute
	case *Inv:
		return &s.Attribute
	case *Val:
		return &s.Attribute
	case *Type, *Combine, *Not, *Closure, *Call, *Filter, *In, *Shared:
	}
	return nil
}

// Walk yields every step of the path at any depth, each before those it holds.
func (p Path) Walk() iter.Seq[Step] {
	return func(yield func(Step) bool) { p.walk(yield) }
}

func (p Path) walk(yield func(Step) bool) bool {
	for _, step := range p {
		if !yield(step) {
			return false
		}
		for _, sub := range Subpaths(step) {
			if !sub.walk(yield) {
				return false
			}
		}
	}
	return true
}

// Paths returns the result's path, then its columns.
func (r *Result) Paths() []Path {
	if r.Items == nil {
		return []Path{r.Path}
	}
	return append([]Path{r.Path}, r.Items.Columns...)
}

// PathsOf returns the outermost paths of a query's results or a library's definitions.
func PathsOf(document Document) []Path {
	var paths []Path
	switch d := document.(type) {
	case *Query:
		for _, result := range d.Results {
			paths = append(paths, result.Paths()...)
			result.Table.WithPaths(func(link Path) Path {
				paths = append(paths, link)
				return link
			})
		}
	case *Library:
		for _, entity := range d.Entities {
			paths = append(paths, entity.Type)
			for _, attribute := range entity.Attributes {
				paths = append(paths, attribute.Path)
			}
		}
	}
	return paths
}

// Comparisons returns the comparisons of a condition, which may be nil.
func Comparisons(condition Condition) []*Comparison {
	switch c := condition.(type) {
	case *Comparison:
		return []*Comparison{c}
	case *Junction:
		var all []*Comparison
		for _, term := range c.Terms {
			all = append(all, Comparisons(term)...)
		}
		return all
	}
	return nil
}

// ParamNames returns the names of the parameters that a document uses.
func ParamNames(document Document) []string {
	var names []string
	for _, path := range PathsOf(document) {
		for step := range path.Walk() {
			if in, ok := step.(*In); ok && in.Param.Text != "" {
				names = append(names, in.Param.Text)
			}
			if val, ok := step.(*Val); ok {
				for _, c := range Comparisons(val.Test) {
					if c.Param.Text != "" && !slices.Contains(names, c.Param.Text) {
						names = append(names, c.Param.Text)
					}
				}
			}
		}
	}
	return names
}

// Moves reports whether the path can give anything but a subset of its input.
func (p Path) Moves() bool {
	return slices.ContainsFunc(p, func(step Step) bool {
		switch s := step.(type) {
		case *Fwd, *Inv, *Closure:
			return true
		case *Val:
			return s.Output != KeptInstances
		case *Combine:
			return s.Op.Moves() && slices.ContainsFunc(s.Branches, Path.Moves)
		case *Call:
			return Path{s.Step}.Moves()
		case *Shared:
			return s.Path.Moves()
		case *Type, *Not, *Filter, *In:
		}
		return false
	})
}

// Distributes reports whether the path gives, for a set, just the union of
// what it gives for each member. An Intersect that moves does not: its
// branches may meet from different members.
func (p Path) Distributes() bool {
	return !slices.ContainsFunc(p, func(step Step) bool {
		switch s := step.(type) {
		case *Combine:
			if s.Op == Union {
				return slices.ContainsFunc(s.Branches, func(branch Path) bool { return !branch.Distributes() })
			}
			return s.Op == Intersect && Path{s}.Moves()
		case *Call:
			return !s.Body.Distributes()
		case *Type, *Fwd, *Inv, *Val, *Not, *Closure, *Filter, *In, *Shared:
		}
		return false
	})
}

// Yields reports whether the path can end in values rather than instances.
func (p Path) Yields() bool {
	if len(p) == 0 {
		return false
	}
	switch s := p[len(p)-1].(type) {
	case *Val:
		return s.Output != KeptInstances
	case *Combine:
		return s.Op == Union && slices.ContainsFunc(s.Branches, Path.Yields)
	case *Call:
		return Path{s.Step}.Yields()
	case *Type, *Fwd, *Inv, *Not, *Closure, *Filter, *In, *Shared:
	}
	return false
}

// AsColumn returns the path with any closing Val that only filters put inside an
// And. In XML, a val that closes a column always gives values.
func (p Path) AsColumn() Path {
	if len(p) == 0 {
		return p
	}
	last := p[len(p)-1]
	written := last
	if call, ok := last.(*Call); ok {
		written = call.Step
	}
	if val, ok := written.(*Val); ok && val.Output == KeptInstances {
		last = &Combine{At: val.At, Op: And, Branches: []Path{{last}}}
	} else if union, ok := last.(*Combine); ok && p.Yields() {
		columns := make([]Path, len(union.Branches))
		for i, branch := range union.Branches {
			columns[i] = branch.AsColumn()
		}
		last = &Combine{At: union.At, Op: Union, Branches: columns}
	}
	return slices.Concat(p[:len(p)-1], Path{last})
}

// Equal reports whether two documents are the same but for their spans and the
// case of their names.
func Equal(a, b Document) bool { return a.String() == b.String() }
