package jsdai

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
)

// hoisted moves each union and intersect back to where JSDAI still knows the types. The steps that it passes go into each branch.
func (s speller) hoisted(document ir.Document) ir.Document {
	h := &hoister{tracker: tracker{&checker{schema: s.schema, silent: true}}}
	document = withResults(document, func(r *ir.Result) *ir.Result {
		path, end := h.path(r.Path, initial())
		return r.WithPaths(func(ir.Path) ir.Path { return path }, func(column ir.Path) ir.Path {
			column, _ = h.path(column, end.inside())
			return column
		})
	})
	return withEntities(document, func(e *ir.LibraryEntity) {
		var start tracking
		e.Type, start = h.path(e.Type, initial())
		for _, a := range e.Attributes {
			a.Path, _ = h.path(a.Path, start)
		}
	})
}

type hoister struct {
	tracker
	// copied counts the steps that have been repeated.
	copied int
}

func (h *hoister) path(path ir.Path, in tracking) (done ir.Path, _ tracking) {
	// The last point at which a union can stand, and what is known there.
	mark, atMark := 0, in
	for _, step := range path {
		if in.takesUnion() {
			mark, atMark = len(done), in
		}
		if union, ok := step.(*ir.Combine); ok && isUnion(step) && union.Op != ir.Meet && !(ir.Path{step}).Yields() && mark < len(done) {
			if h.copied += size(done[mark:]) * (len(union.Branches) - 1); h.copied < maxSteps {
				passed := done[mark:]
				step = ir.WithSubpaths(step, func(branch ir.Path) ir.Path { return slices.Concat(passed, branch) })
				done, in = slices.Clip(done[:mark]), atMark
			}
		}
		inside := in.inside()
		step = ir.WithSubpaths(step, func(inner ir.Path) ir.Path {
			inner, _ = h.path(inner, inside)
			return inner
		})
		done, in = append(done, step), h.step(step, in)
	}
	return done, in
}
