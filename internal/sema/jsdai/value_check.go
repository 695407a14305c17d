package jsdai

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/pattern"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

func (c *checker) val(val *ir.Val, known facts) {
	r, err := read(c.schema, val, known)
	switch {
	case err != nil:
		return
	case val.Then != nil || val.Output == ir.ValuesAndInstances:
		c.warn(val, extension)
		return
	case !typeinfo.Summarize(r.attribute.Type).HoldsValues():
		c.warn(val, string(isReferences), r.attribute)
		return
	}
	named := r.named()
	if chosen, ok := r.chosen(); !ok || !slices.Equal(chosen, named) {
		c.warn(ir.At{Span: val.Select[0].Span}, "matches select only with the keyword of a typed value, and not inside an aggregate")
		return
	}
	if slices.ContainsFunc(named, mayHaveGaps) {
		c.warn(val, string(hasGaps), r.attribute)
	}
	given := typeinfo.Summarize(named...)
	hasInstances := len(given.Entities) > 0 || given.Open
	switch {
	case val.Output != ir.KeptInstances && val.Test != nil:
		c.warn(val, "ignores the comparison of a val that gives values")
	case val.Output != ir.KeptInstances:
		c.yield(val, given, hasInstances)
	case hasInstances && (val.Test == nil || !onlySeeks(val.Test)):
		c.warn(val, "takes a reference for a value")
	}
	if val.Output == ir.KeptInstances && val.Test != nil && c.isReadable(val.Test) {
		c.comparisons(r, given)
	}
}

func (c *checker) yield(val *ir.Val, given typeinfo.Summary, hasInstances bool) {
	switch {
	case given.Has(schema.Enumeration, schema.Logical):
		c.warn(val, "gives enumeration items and logicals by position, not by name")
	case given.Has(schema.Binary):
		c.warn(val, "gives a binary in hexadecimal")
	case hasInstances:
		c.warn(val, "takes a reference for a value")
	}
}

// isReadable warns of the parts of a condition that JSDAI cannot run on any value.
func (c *checker) isReadable(condition ir.Condition) bool {
	before := c.faults
	switch term := condition.(type) {
	case *ir.Junction:
		if term.Op == ir.And {
			c.warn(term, "crashes on <and> inside <val>; write one <val> after another")
		}
		for _, inner := range term.Terms {
			c.isReadable(inner)
		}
	case *ir.Comparison:
		if term.Op.IsExtension() || term.As != "" {
			c.warn(term, extension)
		} else if term.Op.IsPattern() {
			if compiled, err := pattern.Compile(term.Text); err == nil && compiled.NotJava != "" {
				c.warn(term, "takes Java's patterns, which cannot have %s", compiled.NotJava)
			}
		}
	}
	return c.faults == before
}

func (c *checker) comparisons(r *reading, given typeinfo.Summary) {
	before, comparisons := c.faults, ir.Comparisons(r.Test)
	hasOtherMembers := slices.ContainsFunc(r.named(), func(t *schema.Type) bool {
		inside := typeinfo.Summarize(t)
		return len(inside.Scalars) > 0 && (inside.Depth > 1 || inside.Depth == 1 && !inside.Only(schema.String))
	})
	for _, comparison := range comparisons {
		switch isParam := comparison.Param.Text != ""; {
		case !isParam && !comparison.Op.IsPattern():
		case hasOtherMembers:
			c.warn(r, onlyStrings)
		case isParam && !given.Only(schema.String):
			c.warn(comparison, "compares a parameter as text, so it must be given in JSDAI's spelling")
		case given.Has(schema.Binary):
			c.warn(comparison, noBinary)
		case given.Has(schema.Real, schema.Number) && !isNumberPattern(comparison.Text):
			c.warn(comparison, "matches the pattern against Java's text for a real, as in 1.0 for the NUMBER 1, and 9.999999999999999E22 for 1.E23")
		}
	}
	if given.Depth > 0 && r.Members.Kind == ir.AnyMember && !onlySeeks(r.Test) {
		c.warn(r, "tests an aggregate as a whole, not member by member")
	}
	if c.faults > before || slices.ContainsFunc(comparisons, func(c *ir.Comparison) bool { return c.Param.Text != "" }) {
		return
	}
	for _, choice := range r.named() {
		for _, s := range r.samples(choice, comparisons) {
			if !r.agrees(s) {
				c.disagreement(r, s)
				return
			}
		}
	}
}

const (
	onlyStrings = "compares the members of an aggregate only if they are strings, and not nested"
	noBinary    = "compares no binary"
)

func (c *checker) disagreement(r *reading, s sample) {
	comparisons := ir.Comparisons(r.Test)
	culprit := comparisons[max(0, slices.IndexFunc(comparisons, func(one *ir.Comparison) bool {
		return r.passes(one, s.value) != one.Op.Negated()
	}))]
	switch {
	case s.value.Kind() == model.Binary:
		c.warn(culprit, noBinary)
	case len(s.texts) == 0:
		c.warn(r, onlyStrings)
	case culprit.Op.IsPattern():
		c.warn(culprit, "matches the pattern against an item's position, not its name")
	case r.passes(culprit, s.value) == culprit.Op.Negated():
		c.warn(culprit, "compares text, and spells %s so too", s.value.ScalarText())
	default:
		missing := slices.IndexFunc(s.texts, func(text string) bool { return text != culprit.Text })
		c.warn(culprit, "compares text, and spells this value %q", s.texts[max(0, missing)])
	}
}
