package jsdai

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// val respells a Val that JSDAI would get wrong. Where the types of a select must be told apart, each gets a Val of its own.
func (s speller) val(val *ir.Val, known facts) ir.Path {
	r, err := read(s.schema, val, known)
	if err != nil || val.Formula != nil || val.Then != nil || val.Output == ir.ValuesAndInstances {
		return ir.Path{val}
	}
	if val.TestsEmptiness() && len(val.Select) == 0 {
		return emptiness(r)
	}
	chosen, ok := r.chosen()
	if !ok || val.Members.Narrows() || s.isFaultless(ir.Path{val}, known) {
		return ir.Path{val}
	}
	if val.Test == nil {
		return presence(r, chosen)
	}
	if inside := typeinfo.Summarize(r.choices...); val.Members.Kind == ir.AnyMember && !onlySeeks(val.Test) &&
		!r.isSelect && len(val.Select) == 0 && inside.Depth == 1 && inside.Only(schema.String) && val.Output == ir.KeptInstances {
		if text, ok := memberPattern(val.Test); ok {
			return ir.Path{r.with(nil, &ir.Comparison{At: val.At, Op: ir.Regex, Text: `\A` + text})}
		}
	}
	comparisons, ok := alternatives(val.Test)
	if !ok || val.Output != ir.KeptInstances {
		return ir.Path{val}
	}
	var ways []ir.Path
	for _, c := range comparisons {
		ways = append(ways, s.comparison(r, chosen, c, known))
	}
	return anyOf(val.At, ways)
}

func (s speller) isFaultless(path ir.Path, known facts) bool {
	c := &checker{schema: s.schema, silent: true}
	walk(s.schema, path, known, c.step)
	return c.faults == 0
}

// emptiness says that an aggregate has no member, if it is of strings, or is of references and mandatory.
func emptiness(r *reading) ir.Path {
	inside, whole := typeinfo.Summarize(r.attribute.Type), r.Attribute
	whole.Members = ir.Members{}
	switch {
	case r.isSelect || inside.Depth != 1 || r.attribute.Type.Base().Kind == schema.Array:
	case !inside.HoldsValues() && !r.attribute.Optional:
		return ir.Path{&ir.Not{At: r.At, Path: ir.Path{&ir.Fwd{At: r.At, Attribute: whole}}}}
	case !inside.HoldsInstances() && inside.Only(schema.String):
		return ir.Path{&ir.Val{At: r.At, Attribute: whole, Test: &ir.Comparison{At: r.At, Op: ir.NRegex}}}
	}
	return ir.Path{r.Val}
}

// with returns the Val as a filter, for one choice or, given nil, for all.
func (r *reading) with(choice *schema.Type, terms ...*ir.Comparison) *ir.Val {
	val := &ir.Val{At: r.At, Attribute: r.Attribute}
	if choice != nil && r.isSelect {
		val.Select = []ir.Name{typeinfo.NameOf(choice.Defined, r.Span)}
	}
	if len(terms) == 1 {
		val.Test = terms[0]
	} else if len(terms) > 1 {
		either := &ir.Junction{At: terms[0].At, Op: ir.Or}
		for _, term := range terms {
			either.Terms = append(either.Terms, term)
		}
		val.Test = either
	}
	return val
}

// presence respells a Val with no test.
func presence(r *reading, chosen []*schema.Type) ir.Path {
	values := slices.DeleteFunc(slices.Clone(chosen), func(t *schema.Type) bool { return r.isSelect && t.Defined == nil })
	last := r.with(nil)
	if len(values) == 1 && len(r.choices) > 1 {
		last = r.with(values[0])
	}
	if last.Output = r.Output; len(values) == len(r.choices) || len(values) == 1 {
		return ir.Path{last}
	}
	var ways []ir.Path
	for _, t := range values {
		ways = append(ways, ir.Path{r.with(t)})
	}
	if r.Output == ir.KeptInstances {
		return anyOf(r.At, ways)
	}
	return append(anyOf(r.At, ways), last)
}

func (s speller) comparison(r *reading, chosen []*schema.Type, c *ir.Comparison, known facts) ir.Path {
	asWritten := r.with(nil, c)
	asWritten.Select = r.Select
	if c.Param.Text != "" && len(chosen) > 1 && (len(r.Select) == 0 || c.As != "") {
		return ir.Path{asWritten}
	}
	if !c.Op.Negated() {
		return s.seeking(r, chosen, c, known)
	}
	if r.Members.Kind == ir.AnyMember && typeinfo.Summarize(chosen...).Depth > 0 {
		return ir.Path{asWritten}
	}
	ops := map[ir.CompareOp]ir.CompareOp{ir.Neq: ir.Eq, ir.NRegex: ir.Regex, ir.Eq: ir.Neq, ir.Regex: ir.NRegex}
	positive := *c
	positive.Op = ops[c.Op]
	found := s.seeking(r, chosen, &positive, known)
	if val, ok := found[0].(*ir.Val); ok && len(ir.Comparisons(val.Test)) == 1 && (len(chosen) == 1 || val.Select == nil && r.Select == nil) {
		negated, direct := *ir.Comparisons(val.Test)[0], *val
		negated.Op, direct.Test = ops[negated.Op], &negated
		if len(chosen) == 1 || s.isFaultless(ir.Path{&direct}, known) {
			return ir.Path{&direct}
		}
	}
	if r.attribute.Type.Base().Kind.IsAggregate() {
		// A list with an unset member passes neither a comparison nor its negation.
		return ir.Path{asWritten}
	}
	return append(presence(r, chosen), &ir.Not{At: c.At, Path: found})
}

// seeking returns one filter for a comparison that is not negated.
func (s speller) seeking(r *reading, chosen []*schema.Type, c *ir.Comparison, known facts) ir.Path {
	var ways []ir.Path
	var all []*ir.Comparison
	for _, t := range chosen {
		terms := r.terms(t, c)
		if len(terms) > 0 {
			ways = append(ways, ir.Path{r.with(t, terms...)})
		}
		all = distinct(append(all, terms...))
	}
	if len(ways) == 0 {
		return anyOf(r.At, nil)
	}
	if whole := r.with(nil, all...); r.isSelect && (len(r.Select) == 0 || len(ways) > 1) && s.needsNoSelect(r, chosen, c, whole, known) {
		return ir.Path{whole}
	}
	if len(ways) == 1 {
		return ways[0]
	}
	if c.Op.IsPattern() && c.As == "" && len(r.Select) == 0 && !s.isFaultless(anyOf(r.At, ways), known) {
		return ir.Path{r.with(nil, c)}
	}
	return anyOf(r.At, ways)
}

// needsNoSelect reports whether the terms of all the choices, put together, match no value that a comparison does not.
func (s speller) needsNoSelect(r *reading, chosen []*schema.Type, c *ir.Comparison, whole *ir.Val, known facts) bool {
	joined, err := read(s.schema, whole, known)
	terms := ir.Comparisons(whole.Test)
	return err == nil && !slices.ContainsFunc(r.choices, func(t *schema.Type) bool {
		if c.Op != ir.Eq || c.Param.Text != "" {
			return typeinfo.Summarize(t).HoldsValues() && (!slices.Contains(chosen, t) || len(r.terms(t, c)) != len(terms) ||
				slices.ContainsFunc(terms, func(term *ir.Comparison) bool { return term.Op == ir.Eq && c.Op != ir.Eq || term.As != c.As }))
		}
		return slices.ContainsFunc(r.samples(t, append(terms, c)), func(v sample) bool {
			wanted := slices.Contains(chosen, t) && r.passes(c, v.value)
			return wanted != joined.passes(whole.Test, v.value) || len(v.texts) > 0 && !joined.agrees(v)
		})
	})
}

// terms returns the comparisons of which one must hold for a value of one choice. One that has no spelling stays as it is.
func (r *reading) terms(choice *schema.Type, c *ir.Comparison) (terms []*ir.Comparison) {
	inside, plain := typeinfo.Summarize(choice), *c
	fitting := slices.DeleteFunc(slices.Clone(inside.Scalars), func(t *schema.Type) bool { return !canMatch(c, literal.SortOf(t)) })
	if len(fitting) == 0 {
		return nil
	}
	if c.Op.IsExtension() && c.Param.Text == "" {
		plain = asPattern(plain, fitting)
	}
	if len(fitting) == len(inside.Scalars) {
		plain.As = ""
	}
	isFinite := inside.Depth == 0 && inside.Only(schema.Boolean, schema.Logical, schema.Enumeration)
	if c.Param.Text != "" || c.Op != ir.Eq && !isFinite {
		return []*ir.Comparison{&plain}
	}
	for _, v := range r.samples(choice, []*ir.Comparison{c}) {
		switch {
		case !r.passes(c, v.value):
		case inside.Depth > 0 || len(v.texts) == 0:
			return []*ir.Comparison{&plain}
		default:
			for _, text := range v.texts {
				terms = append(terms, &ir.Comparison{At: c.At, Op: ir.Eq, Text: text})
			}
		}
	}
	return distinct(terms)
}

// asPattern says LIKE, or a comparison of order with values of one sort, as a pattern if it can.
func asPattern(c ir.Comparison, types []*schema.Type) ir.Comparison {
	switch all := (typeinfo.Summary{Scalars: types}); {
	case c.Op == ir.Like:
		c.Op, c.Text, c.As = ir.Regex, likePattern(c.Text), ir.StringSort
	case all.Only(schema.String):
		c.Op, c.Text, c.As = ir.Regex, stringPattern(c.Op, c.Text), ir.StringSort
	case !all.Has(schema.String):
		if text, ok := numberPattern(c.Op, c.Text); ok {
			c.Op, c.Text, c.As = ir.Regex, text, ir.NumberSort
		}
	}
	return c
}

// canMatch reports whether a comparison can hold for some value of a sort.
func canMatch(c *ir.Comparison, sort ir.Sort) bool {
	if c.As != "" && c.As != sort {
		return false
	}
	return !c.Op.IsExtension() || sort == ir.StringSort || sort == ir.NumberSort && c.Op != ir.Like
}

func distinct(terms []*ir.Comparison) (kept []*ir.Comparison) {
	for _, term := range terms {
		if !slices.ContainsFunc(kept, func(other *ir.Comparison) bool {
			return other.Op == term.Op && other.Text == term.Text && other.As == term.As
		}) {
			kept = append(kept, term)
		}
	}
	return kept
}
