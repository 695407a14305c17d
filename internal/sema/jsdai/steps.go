package jsdai

import (
	"slices"

	"github.com/qtrans/qtrans/internal/sema/lower"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A speller rewrites canonical paths into others that give qtrans the same rows.
type speller struct{ schema *schema.Schema }

// steps respells each step that can be put right by itself.
func (s speller) steps(document ir.Document) ir.Document { return withPaths(document, s.path) }

func (s speller) path(path ir.Path) (spelt ir.Path) {
	var known facts
	for _, step := range path {
		spelt = append(spelt, s.step(ir.WithSubpaths(step, s.path), known)...)
		known = known.after(s.schema, step)
	}
	return spelt
}

func (s speller) step(step ir.Step, known facts) ir.Path {
	switch step := step.(type) {
	case *ir.Filter:
		return lower.Extended(s.schema, step)
	case *ir.Inv:
		return s.inv(step)
	case *ir.Val:
		return s.val(step, known)
	case *ir.Combine:
		if step.Op == ir.Or && isExhaustive(step.Branches) {
			return nil
		}
	case *ir.Type, *ir.Fwd, *ir.Not, *ir.Closure, *ir.Call, *ir.In, *ir.Shared:
	}
	return ir.Path{step}
}

// inv turns the way back through an inverse attribute into the fwd that it is.
func (s speller) inv(step *ir.Inv) ir.Path {
	owner, attribute, err := typeinfo.Resolve(s.schema, step.Attribute)
	if err != nil || attribute.Kind != schema.Inverse || step.Members.Narrows() || len(redeclarations(s.schema, attribute)) > 0 {
		return ir.Path{step}
	}
	user, through, err := attribute.Inverted()
	if err != nil {
		return ir.Path{step}
	}
	fwd := &ir.Fwd{At: step.At, Attribute: typeinfo.Naming(ir.Attribute{Name: step.Name}, through)}
	if !isStored(s.schema, through) {
		return ir.Path{step}
	}
	return ir.Path{typeOf(step.At, user), fwd, typeOf(step.At, owner)}
}

// isExhaustive reports whether one branch is the negation of another, as the test that a mandatory aggregate is set comes to.
func isExhaustive(branches []ir.Path) bool {
	return slices.ContainsFunc(branches, func(branch ir.Path) bool {
		if len(branch) != 1 {
			return false
		}
		not, ok := branch[0].(*ir.Not)
		return ok && slices.ContainsFunc(branches, func(other ir.Path) bool { return other.String() == not.Path.String() })
	})
}

// nested puts each comparison at the top of a library's definition inside a type, where JSDAI leaves it alone.
func nested(document ir.Document) ir.Document {
	if _, isLibrary := document.(*ir.Library); !isLibrary {
		return document
	}
	return withPaths(document, func(path ir.Path) ir.Path {
		path = slices.Clone(path)
		for i, step := range path {
			if val, ok := step.(*ir.Val); ok && val.Output == ir.KeptInstances {
				path[i] = &ir.Type{At: val.At, Entities: []ir.Name{val.Entity}, Where: ir.Path{val}}
			}
		}
		return path
	})
}

func typeOf(at ir.At, e *schema.Entity) *ir.Type {
	return &ir.Type{At: at, Entities: []ir.Name{typeinfo.NameOf(e, at.Span)}}
}

func anyOf(at ir.At, branches []ir.Path) ir.Path {
	return ir.Path{&ir.Combine{At: at, Op: ir.Or, Branches: branches}}
}
