package view

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Either returns the union of branches: the only one, or with none, the step that gives nothing.
func Either(at ir.At, branches []ir.Path) ir.Path {
	switch len(branches) {
	case 0:
		return ir.Path{&ir.Not{At: at}}
	case 1:
		return branches[0]
	}
	return ir.Path{&ir.Combine{At: at, Op: ir.Union, Branches: branches}}
}

// Inline returns a checked path with each call replaced by its steps.
func Inline(path ir.Path) (inlined ir.Path) {
	for _, step := range path {
		if call, ok := step.(*ir.Call); ok {
			inlined = append(inlined, Inline(call.Body)...)
		} else {
			inlined = append(inlined, ir.WithSubpaths(step, Inline))
		}
	}
	return inlined
}

// Union returns the union of two paths, in which the steps that they start with alike run once.
func Union(at ir.At, a, b ir.Path) ir.Path {
	n := 0
	for n < min(len(a), len(b))-1 && a[n:n+1].String() == b[n:n+1].String() {
		n++
	}
	return slices.Concat(a[:n], Either(at, []ir.Path{a[n:], b[n:]}))
}

// ChangeEnds replaces each Val that ends a way through an inlined path, or drops the way if that gives nil.
// A way that ends on instances is kept only if instances is set. It reports whether any way is left.
func ChangeEnds(path ir.Path, instances bool, change func(*ir.Val) ir.Path) (ir.Path, bool) {
	if !path.Yields() {
		return path, instances
	}
	head, last := path[:len(path)-1], path[len(path)-1]
	union, isUnion := last.(*ir.Combine)
	if !isUnion {
		end := change(last.(*ir.Val))
		return slices.Concat(head, end), end != nil
	}
	var kept []ir.Path
	for _, branch := range union.Branches {
		if branch, ok := ChangeEnds(branch, instances, change); ok {
			kept = append(kept, branch)
		}
	}
	return slices.Concat(head, Either(union.At, kept)), len(kept) > 0
}

// Instances returns the ways through an inlined path that end on instances, and whether there are any.
func Instances(path ir.Path) (ir.Path, bool) {
	if kept, ok := ChangeEnds(path, true, func(*ir.Val) ir.Path { return nil }); ok {
		return kept, true
	}
	return Either(ir.At{Span: path[0].Pos()}, nil), false
}

// Unlisted returns a Val for each attribute that one reads.
func Unlisted(val *ir.Val) (vals []*ir.Val) {
	for _, name := range append([]ir.Name{val.Name}, val.Then...) {
		one := *val
		one.Name, one.Then = name, nil
		vals = append(vals, &one)
	}
	return vals
}

// Summary says what a checked Val can give.
func Summary(s *schema.Schema, val *ir.Val) typeinfo.Summary {
	_, attribute, err := typeinfo.Resolve(s, val.Attribute)
	if err != nil {
		return typeinfo.Summary{Open: true}
	}
	summary, _ := typeinfo.Compared(s, val, attribute)
	return summary
}

// Static returns the type of each value or instance that an inlined path gives, with aggregates opened.
// types are the entities that it can end on.
func Static(s *schema.Schema, path ir.Path, types []ir.Name) (static typeinfo.Static) {
	isOpen, seen := false, map[*schema.Type]bool{}
	ChangeEnds(path, false, func(listed *ir.Val) ir.Path {
		for _, val := range Unlisted(listed) {
			summary := Summary(s, val)
			for _, scalar := range summary.Scalars {
				if !seen[scalar] {
					seen[scalar], static = true, append(static, scalar)
				}
			}
			isOpen = isOpen || summary.Open
		}
		return nil
	})
	if _, hasInstances := Instances(path); hasInstances && len(types) == 0 {
		// A definition that reaches nothing in this schema could have been of any type.
		return nil
	}
	for _, name := range types {
		static = append(static, typeinfo.Instances(s.Entity(name.Text))...)
	}
	if isOpen {
		return nil
	}
	return static
}

// Flatten returns the expression that a chain of views' names starts from, and the whole path from there.
func Flatten(e *ir.Mapped) (root ir.Expr, path ir.Path) {
	inner, ok := e.Of.(*ir.Mapped)
	if !ok || inner.Of == nil {
		return e.Of, e.Path
	}
	root, path = Flatten(inner)
	path, _ = Instances(path)
	return root, slices.Concat(path, e.Path)
}
