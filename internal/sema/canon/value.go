package canon

import (
	"slices"

	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// val returns a Val's atoms. JSDAI cannot run an and inside a val, and ignores
// the test of a val that yields, so both become separate filters wherever that
// means the same. With whole set, the val stays in one piece.
func (c *canonizer) val(s *ir.Val, whole bool) ir.Path {
	owner, attribute, err := typeinfo.Resolve(c.schema, s.Attribute)
	if err != nil {
		c.fail(err)
		return nil
	}
	if s.Then != nil && c.SelfContained {
		var each []ir.Path
		for _, one := range view.Unlisted(s) {
			each = append(each, ir.Path{one})
		}
		return c.flatten(view.Either(s.At, each))
	} else if s.Then != nil {
		return ir.Path{typeOf(s.At, owner), s}
	}
	v := *s
	v.Attribute = typeinfo.Naming(s.Attribute, attribute.Original)
	if len(v.Select) > 1 {
		v.Select = v.Select[len(v.Select)-1:]
	}
	compared, err := typeinfo.Compared(c.schema, &v, attribute.Original)
	c.fail(err)
	if v.Output == ir.ValuesAndInstances {
		if compared.HoldsInstances() {
			return ir.Path{typeOf(s.At, owner), &v}
		}
		v.Output = ir.Values
	}
	if ways := c.bySelects(v, compared); ways != nil {
		return append(ir.Path{typeOf(s.At, owner)}, c.flatten(ir.Path{&ir.Combine{At: s.At, Op: ir.Or, Branches: ways}})...)
	}
	if v.Test != nil {
		v.Test = c.condition(v.Test, compared)
	}
	isAggregate := compared.Depth > 0
	atoms := ir.Path{typeOf(s.At, owner)}
	byMember := isAggregate && (v.Members.Kind == ir.AnyMember || v.Members.Kind == ir.MembersOfSize)
	if v.Test == nil || whole || byMember {
		return append(atoms, withMembers(v, isAggregate))
	}
	filter := v
	filter.Output = ir.KeptInstances
	atoms = append(atoms, splitTest(filter, isAggregate)...)
	if v.Output != ir.KeptInstances {
		v.Test = nil
		atoms = append(atoms, withMembers(v, isAggregate))
	}
	return atoms
}

func splitTest(v ir.Val, isAggregate bool) ir.Path {
	j, ok := v.Test.(*ir.Junction)
	if !ok {
		return ir.Path{withMembers(v, isAggregate)}
	}
	var parts []ir.Path
	for _, term := range j.Terms {
		v.Test = term
		parts = append(parts, splitTest(v, isAggregate))
	}
	if j.Op == ir.And {
		return slices.Concat(parts...)
	}
	return disjunction(v.At, parts)
}

// withMembers writes aggr="*" on an aggregate wherever it changes nothing.
func withMembers(v ir.Val, isAggregate bool) *ir.Val {
	switch {
	case v.Members.Narrows():
	case !isAggregate:
		v.Members.Kind = ir.WholeValue
	case v.Test == nil || v.Output == ir.KeptInstances && onlySeeks(v.Test):
		v.Members.Kind = ir.AnyMember
	}
	return &v
}

// onlySeeks reports whether a condition holds for an aggregate just when it
// holds for one of its members.
func onlySeeks(condition ir.Condition) bool {
	if j, ok := condition.(*ir.Junction); ok {
		return j.Op == ir.Or && !slices.ContainsFunc(j.Terms, func(term ir.Condition) bool { return !onlySeeks(term) })
	}
	return !condition.(*ir.Comparison).Op.Negated()
}

func (c *canonizer) condition(condition ir.Condition, against typeinfo.Summary) ir.Condition {
	if j, ok := condition.(*ir.Junction); ok {
		terms := make([]ir.Condition, len(j.Terms))
		for i, term := range j.Terms {
			terms[i] = c.condition(term, against)
		}
		return junction(j.At, j.Op, terms)
	}
	comparison := *condition.(*ir.Comparison)
	if value, given := c.Params[comparison.Param.Text]; given && comparison.Param.Text != "" {
		comparison.Param, comparison.Text = ir.Name{}, value
	}
	if comparison.Param.Text == "" && comparison.As == "" && comparison.Op.IsEquality() && !c.KeepLiterals {
		comparison.Text = spelling(comparison.Text, against)
	}
	return &comparison
}

// spelling returns the one way in which the types spell a literal. It leaves the literal
// as it is if they differ, or if respelling could make it equal some further value.
func spelling(text string, against typeinfo.Summary) string {
	var all []string
	read := literal.Read(text, against)
	for _, t := range against.Scalars {
		if spelt, ok := read.Spelling(t); ok && !slices.Contains(all, spelt) {
			all = append(all, spelt)
		}
	}
	if len(all) != 1 || against.Open {
		return text
	}
	for _, t := range against.Scalars {
		before, matched := read.Spelling(t)
		after, matches := literal.Read(all[0], against).Spelling(t)
		if t.Kind != schema.String && matches && (!matched || after != before) {
			return text
		}
	}
	return all[0]
}

// junction returns the terms joined, flattened, sorted and without repeats.
func junction(at ir.At, op ir.SetOp, terms []ir.Condition) ir.Condition {
	var flat []ir.Condition
	for _, term := range terms {
		if inner, ok := term.(*ir.Junction); ok && inner.Op == op {
			flat = append(flat, inner.Terms...)
		} else {
			flat = append(flat, term)
		}
	}
	flat = sortedSet(flat, func(term ir.Condition) string { return text(&ir.Val{Test: term}) })
	if len(flat) == 1 {
		return flat[0]
	}
	return &ir.Junction{At: at, Op: op, Terms: flat}
}

// sortedSet orders items by a key, and keeps the first of each key.
func sortedSet[T any](items []T, key func(T) string) []T {
	items = slices.Clone(items)
	var set []T
	for keys, i := support.SortByKey(items, key), 0; i < len(keys); i++ {
		if i == 0 || keys[i] != keys[i-1] {
			set = append(set, items[i])
		}
	}
	return set
}
