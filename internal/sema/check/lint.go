package check

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// warn reports what is valid, but can hardly be meant.
func (c *checker) warn(at diag.Span, code diag.Code, format string, args ...any) {
	c.report(diag.Warningf(at, code, format, args...))
}

// lintType warns of a test for an entity that the instances cannot be of.
func (c *checker) lintType(in flow, e *schema.Entity, at diag.Span) {
	if c.Lint && !c.spelledOut[at] && in.types.Excludes(typeinfo.Of(c.Schema, e)) {
		c.warn(at, diag.NeverMatches, "the instances here are %s, which cannot be %s", in.types, e.Name)
	}
}

// noteChoices marks the type tests that stand for one name of the user's. It is no mistake if only some can match.
func (c *checker) noteChoices(s *ir.Combine) {
	tests := 0
	for _, branch := range s.Branches {
		if c.Lint && len(branch) > 0 && branch[0].Pos() == s.Span {
			if _, isType := branch[0].(*ir.Type); isType {
				tests++
			}
		}
	}
	if tests > 1 {
		c.spelledOut[s.Span] = true
	}
}

// lintCall warns of a library's step that cannot start from the instances.
func (c *checker) lintCall(in flow, start typeinfo.Set, name ir.Name) {
	if c.Lint && in.types.Excludes(start) {
		c.warn(name.Span, diag.NeverMatches, "the instances here are %s, and %s needs %s", in.types, name.Text, start)
	}
}

func (c *checker) lintInv(r resolution, in flow) {
	if c.Lint && !slices.ContainsFunc(r.meanings, func(m meaning) bool { return !in.types.Excludes(typeinfo.Reached(c.Schema, m.summary)) }) {
		m := r.meanings[0]
		c.warn(m.bound.Name.Span, diag.NeverMatches, "%s cannot refer to %s, which the instances here are", m.attribute, in.types)
	}
}

// lintMembers validates aggr and aggr-size against the declaration. Without needsAggr the whole value may be meant.
func (c *checker) lintMembers(r resolution, needsAggr bool) {
	m := r.meanings[0]
	members, base := m.bound.Members, m.attribute.Type.Base()
	if !c.Lint || c.lowered || len(r.meanings) > 1 || !base.Kind.IsAggregate() {
		return
	}
	shape := model.DeclaredShape(base)
	if base.Kind == schema.Array && shape.High >= 0 {
		shape.High += 1 - shape.First
		shape.Low = shape.High
	}
	switch n := int64(members.N); {
	case members.Kind == ir.WholeValue && needsAggr:
		c.report(diag.Warningf(m.bound.Name.Span, diag.MissingAggregate, "%s is an aggregate, and this is read as any member", m.attribute).
			WithHint(`say so with aggr="*"`).WithFixes(anyMember(members.Span)))
	case members.Kind == ir.MemberAt && shape.High >= 0 && n > shape.High:
		c.warn(members.Span, diag.OutOfBounds, "%s has at most %d members", m.attribute, shape.High)
	case members.Kind == ir.MembersOfSize && (n < shape.Low || shape.High >= 0 && n > shape.High):
		c.warn(members.Span, diag.OutOfBounds, "%s cannot have %d members (%s)", m.attribute, n, base)
	}
}

// anyMember returns the fix that adds aggr. The XML reader gives a step that can take it the closing quote of an attribute.
func anyMember(quote diag.Span) diag.Fix {
	return diag.Fix{Title: `Add aggr="*"`, Certain: true, Edits: []diag.Edit{quote.After(" aggr=" + quote.Text() + "*" + quote.Text())}}
}

// lintLowered follows the types through the steps that an expression became, for its tests of type.
func (c *checker) lintLowered(path ir.Path, in flow) {
	if !c.Lint {
		return
	}
	trial := newChecker(c.Environment)
	trial.lowered = true
	trial.path(slices.DeleteFunc(slices.Clone(path), func(step ir.Step) bool { _, ok := step.(*ir.Filter); return ok }), in)
	for _, fault := range trial.faults {
		if fault.Code == diag.NeverMatches {
			c.report(fault)
		}
	}
}
