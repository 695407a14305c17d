package view

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Ask returns an inlined path that goes on only to the values that pass a test, each member of an aggregate
// by itself. Every comparison must say its sort. An instance is a value that equals no literal.
// With the output KeptInstances the path stops at the values' owners. It fails for an aggregate inside a member.
func Ask(s *schema.Schema, path ir.Path, test ir.Condition, output ir.Output) (_ ir.Path, ok bool) {
	ok = true
	asked, isLeft := ChangeEnds(path, test == nil || passesOthers(test), func(listed *ir.Val) ir.Path {
		var ways []ir.Path
		for _, val := range Unlisted(listed) {
			summary := Summary(s, val)
			ok = ok && (test == nil || val.Members.Kind != ir.MemberAt || summary.Depth < 2)
			if test == nil {
				val.Output, ways = output, append(ways, ir.Path{val})
			} else if holds(test, canPass(summary)) {
				ways = append(ways, tested(*val, ChangeComparisons(pruned(test, summary), loosener(summary)), summary, output))
			}
		}
		if len(ways) == 0 {
			return nil
		}
		return Either(listed.At, ways)
	})
	if !isLeft {
		return Either(ir.At{Span: path[0].Pos()}, nil), ok
	}
	return asked, ok
}

// passesOthers reports whether a value passes that is of none of the comparisons' sorts.
func passesOthers(test ir.Condition) bool {
	return holds(test, func(c *ir.Comparison) bool { return c.Op.Negated() })
}

func canPass(summary typeinfo.Summary) func(*ir.Comparison) bool {
	return func(c *ir.Comparison) bool { return c.Op.Negated() || hasSort(summary, c.As) }
}

func hasSort(summary typeinfo.Summary, sort ir.Sort) bool {
	return sort == "" || summary.Open || slices.ContainsFunc(summary.Scalars, func(t *schema.Type) bool { return literal.SortOf(t) == sort })
}

// pruned drops the terms that are about a sort which no value has, where that changes nothing.
func pruned(test ir.Condition, summary typeinfo.Summary) ir.Condition {
	junction, ok := test.(*ir.Junction)
	if !ok {
		return test
	}
	kept := &ir.Junction{At: junction.At, Op: junction.Op}
	for _, term := range junction.Terms {
		alwaysHolds := holds(term, func(c *ir.Comparison) bool { return c.Op.Negated() && !hasSort(summary, c.As) })
		if junction.Op == ir.Or && holds(term, canPass(summary)) || junction.Op == ir.And && !alwaysHolds {
			kept.Terms = append(kept.Terms, pruned(term, summary))
		}
	}
	switch len(kept.Terms) {
	case 0:
		return junction.Terms[0]
	case 1:
		return kept.Terms[0]
	}
	return kept
}

// AnyValue returns an inlined path that reaches something just where there is an instance, a simple value or a member of an aggregate.
func AnyValue(s *schema.Schema, path ir.Path) ir.Path {
	asked, _ := ChangeEnds(path, true, func(val *ir.Val) ir.Path {
		var test ir.Condition
		if Summary(s, val).Depth > 0 {
			// An empty aggregate is set, but has no member that equals a text or differs from it.
			test = &ir.Junction{At: val.At, Op: ir.Or, Terms: []ir.Condition{
				&ir.Comparison{At: val.At, Op: ir.Eq, Text: "1"}, &ir.Comparison{At: val.At, Op: ir.Neq, Text: "1"},
			}}
		}
		way, _ := Ask(s, ir.Path{val}, test, ir.KeptInstances)
		return way
	})
	return asked
}

func holds(test ir.Condition, each func(*ir.Comparison) bool) bool {
	junction, ok := test.(*ir.Junction)
	if !ok {
		return each(test.(*ir.Comparison))
	}
	decisive := junction.Op == ir.Or
	return slices.ContainsFunc(junction.Terms, func(term ir.Condition) bool { return holds(term, each) == decisive }) == decisive
}

// loosener drops a comparison's sort wherever no value of another sort could match, which leaves plain V1.1.
func loosener(summary typeinfo.Summary) func(ir.Comparison) ir.Condition {
	return func(c ir.Comparison) ir.Condition {
		read := literal.Read(c.Text, summary)
		if !summary.Open && !slices.ContainsFunc(summary.Scalars, func(t *schema.Type) bool {
			sort := literal.SortOf(t)
			_, matches := read.Spelling(t)
			return sort != c.As && (c.Op.IsPattern() || sort == ir.StringSort || matches && c.Op != ir.Like)
		}) {
			c.As = ""
		}
		return &c
	}
}

func tested(val ir.Val, test ir.Condition, summary typeinfo.Summary, output ir.Output) (path ir.Path) {
	if val.Test != nil && val.Members.Kind != ir.AnyMember && val.Members.Kind != ir.MembersOfSize {
		// The definition tests the value as a whole.
		filter := val
		filter.Output, val.Test = ir.KeptInstances, nil
		path = ir.Path{&filter}
	}
	if val.Members.Kind == ir.WholeValue && summary.Depth > 0 {
		val.Members = ir.Members{At: val.At, Kind: ir.AnyMember}
	}
	if val.Test != nil {
		test = &ir.Junction{At: val.At, Op: ir.And, Terms: []ir.Condition{val.Test, test}}
	}
	val.Test, val.Output = test, output
	return append(path, &val)
}
