package check

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// lintFilters looks in a bound path for filters that cannot pass together, or cannot fail.
func (c *checker) lintFilters(path ir.Path) {
	for rest := path; c.Lint && len(rest) > 0; {
		var filters ir.Path
		filters, rest = rest.Cut()
		c.lintRun(conjoined(filters))
		if len(rest) > 0 {
			rest = rest[1:]
		}
	}
}

// conjoined lists all that must hold of one instance, with what is nested brought to one level.
func conjoined(filters ir.Path) (all ir.Path) {
	for _, filter := range filters {
		t, isType := filter.(*ir.Type)
		and, isCombine := filter.(*ir.Combine)
		var inner []ir.Path
		switch {
		case isType:
			all, inner = append(all, &ir.Type{At: t.At, Entities: t.Entities, Exact: t.Exact}), []ir.Path{t.Where}
		case isCombine && and.Op.NeedsAll():
			inner = and.Branches
		default:
			all = append(all, filter)
		}
		for _, branch := range inner {
			own, rest := branch.Cut()
			all = slices.Concat(all, conjoined(own), rest.Having(ir.At{Span: filter.Pos()}))
		}
	}
	return all
}

// negates reports whether a filter refuses the instances that pass all of some others.
func negates(filter ir.Step, others ir.Path) bool {
	not, ok := filter.(*ir.Not)
	if !ok || len(not.Path) == 0 {
		return false
	}
	return !slices.ContainsFunc(conjoined(not.Path.Having(not.At)), func(refused ir.Step) bool {
		return !slices.ContainsFunc(others, func(other ir.Step) bool { return ir.Path{other}.String() == ir.Path{refused}.String() })
	})
}

// longestRun bounds the work of comparing each filter with each other.
const longestRun = 200

func (c *checker) lintRun(filters ir.Path) {
	filters = filters[:min(len(filters), longestRun)]
	earlier := map[string][]ir.Condition{}
	for _, filter := range filters {
		if negates(filter, filters) {
			c.warn(filter.Pos(), diag.Contradiction, "this refuses what another condition demands, so nothing passes")
		}
		if s, ok := filter.(*ir.Val); ok {
			if against, ok := c.singleValue(s); ok {
				subject := valSubject(s)
				passed := canBe(model.True, &ir.Junction{Op: ir.And, Terms: earlier[subject]}, against)
				earlier[subject] = append(earlier[subject], s.Test)
				if passed && !canBe(model.True, &ir.Junction{Op: ir.And, Terms: earlier[subject]}, against) &&
					len(ir.Comparisons(&ir.Junction{Terms: earlier[subject]})) > 1 {
					c.warn(s.Test.Pos(), diag.Contradiction, "no value of %s passes all its comparisons", s.Name.Text)
				} else if len(ir.Comparisons(s.Test)) > 1 && !canBe(model.False, s.Test, against) {
					c.warn(s.Test.Pos(), diag.AlwaysHolds, "every value of %s passes this", s.Name.Text)
				}
			}
		}
		if s, ok := filter.(*ir.Combine); ok {
			c.lintAlternatives(s)
		}
	}
}

func (c *checker) lintAlternatives(s *ir.Combine) {
	tests := map[string][]ir.Condition{}
	for _, branch := range s.Branches[:min(len(s.Branches), longestRun)] {
		own := conjoined(branch.Having(s.At))
		if s.Op.NeedsAll() || len(own) != 1 {
			continue
		}
		if slices.ContainsFunc(s.Branches, func(other ir.Path) bool { return len(other) == 1 && negates(other[0], own) }) {
			c.warn(s.Span, diag.AlwaysHolds, "one branch is the opposite of another, so everything passes")
		}
		if val, ok := own[0].(*ir.Val); ok {
			against, single := c.singleValue(val)
			subject := valSubject(val)
			tests[subject] = append(tests[subject], val.Test)
			if single && len(tests[subject]) > 1 && !canBe(model.False, &ir.Junction{Op: ir.Or, Terms: tests[subject]}, against) {
				c.warn(s.Span, diag.AlwaysHolds, "every value of %s passes one of these branches", val.Name.Text)
			}
		}
	}
}

// valSubject is the same for two steps only if they read the same value.
func valSubject(s *ir.Val) string {
	return ir.Path{&ir.Val{Attribute: ir.Attribute{Name: s.Name, Members: s.Members}, Select: s.Select}}.String() + " of " + s.Entity.Key()
}

// singleValue returns what a Val compares, if it has a test and that is of one value.
func (c *checker) singleValue(s *ir.Val) (typeinfo.Summary, bool) {
	_, attribute, err := typeinfo.Resolve(c.Schema, s.Attribute)
	if err != nil || s.Test == nil {
		return typeinfo.Summary{}, false
	}
	against, err := typeinfo.Compared(c.Schema, s, attribute)
	return against, err == nil && !against.Open && (against.Depth == 0 || against.Depth == 1 && s.Members.Kind == ir.MemberAt)
}

// A sample is a value that stands for all those that a condition cannot tell from it.
type sample struct {
	typ      *schema.Type
	spelling string
}

// canBe reports whether a condition may have an outcome for some value.
func canBe(outcome model.Truth, condition ir.Condition, against typeinfo.Summary) bool {
	samples := []sample{{}}
	comparisons := ir.Comparisons(condition)
	if len(comparisons) > longestRun {
		return true
	}
	for _, comparison := range comparisons {
		for _, t := range against.Scalars {
			if spelling, ok := literal.Read(comparison.Text, against).Spelling(t); ok {
				samples = append(samples, sample{t, spelling})
			}
		}
	}
	return slices.ContainsFunc(samples, func(s sample) bool { return s.meets(condition, against) != outcome.Not() })
}

func (s sample) meets(condition ir.Condition, against typeinfo.Summary) model.Truth {
	if junction, ok := condition.(*ir.Junction); ok {
		all, some := model.True, model.False
		for _, term := range junction.Terms {
			outcome := s.meets(term, against)
			all, some = min(all, outcome), max(some, outcome)
		}
		return map[ir.SetOp]model.Truth{ir.And: all, ir.Or: some}[junction.Op]
	}
	comparison, ok := condition.(*ir.Comparison)
	if !ok || !comparison.Op.IsEquality() || comparison.Param.Text != "" {
		return model.Unknown
	}
	equal := false
	if s.typ != nil {
		spelling, ok := literal.Read(comparison.Text, against).Spelling(s.typ)
		equal = ok && spelling == s.spelling
	}
	return model.TruthOf(equal != comparison.Op.Negated())
}
