package jsdai

import (
	"math"
	"slices"
	"strconv"

	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A reading is a Val, with the types that its attribute's value can have there.
type reading struct {
	*ir.Val
	attribute *schema.Attribute
	compared  typeinfo.Summary
	// choices are those of a select, at any depth, or else the attribute's one type.
	choices  []*schema.Type
	isSelect bool
	tests    map[*ir.Comparison]literal.Test
}

func read(s *schema.Schema, val *ir.Val, known facts) (*reading, error) {
	_, attribute, err := typeinfo.Resolve(s, val.Attribute)
	if err != nil {
		return nil, err
	}
	declared := attribute.Original.Type
	r := &reading{Val: val, attribute: attribute, isSelect: declared.Base().Kind == schema.Select, tests: map[*ir.Comparison]literal.Test{}}
	for _, choice := range (typeinfo.Static{declared}).Choices() {
		isRepeat := slices.ContainsFunc(r.choices, func(t *schema.Type) bool { return t.Defined == choice.Defined })
		if !isRepeat && (known.selected != attribute.Original || choice.Defined != nil && slices.Contains(known.choices, choice.Defined.Key)) {
			r.choices = append(r.choices, choice)
		}
	}
	r.compared, err = typeinfo.Compared(s, val, attribute)
	return r, err
}

// named returns the choices that JSDAI reads. Its select is the keyword of a typed value in the file, and nothing else.
func (r *reading) named() []*schema.Type {
	return slices.DeleteFunc(slices.Clone(r.choices), func(t *schema.Type) bool {
		return len(r.Select) > 0 && (!r.isSelect || t.Defined == nil || t.Defined.Key != r.Select[len(r.Select)-1].Key())
	})
}

// chosen returns the choices that qtrans reads. It fails if select picks among the members of one.
func (r *reading) chosen() (chosen []*schema.Type, ok bool) {
	isAdmitted := func(t *schema.Type) bool { return slices.Contains(r.compared.Tags, t.Defined) }
	for _, t := range r.choices {
		if len(r.Select) == 0 || isAdmitted(t) {
			chosen = append(chosen, t)
		} else if t.Base().Kind.IsAggregate() && len(common(typeinfo.Summarize(t).Tags, r.compared.Tags)) > 0 {
			// With all its members admitted, only an empty aggregate tells select from none.
			members := typeinfo.Static{t}.Members().Choices()
			if r.Test == nil || !onlySeeks(r.Test) || slices.ContainsFunc(members, func(m *schema.Type) bool { return !isAdmitted(m) }) {
				return nil, false
			}
			chosen = append(chosen, t)
		}
	}
	return chosen, true
}

// onlySeeks reports whether a condition holds for an aggregate just when it holds for one of its members.
func onlySeeks(condition ir.Condition) bool {
	terms, ok := alternatives(condition)
	return ok && !slices.ContainsFunc(terms, func(c *ir.Comparison) bool { return c.Op.Negated() })
}

// alternatives returns a condition's comparisons, if any one of them is enough.
func alternatives(condition ir.Condition) ([]*ir.Comparison, bool) {
	if j, ok := condition.(*ir.Junction); ok && (j.Op != ir.Or || slices.ContainsFunc(j.Terms, func(term ir.Condition) bool {
		_, ok := alternatives(term)
		return !ok
	})) {
		return nil, false
	}
	return ir.Comparisons(condition), true
}

// A sample is a value, with each text that JSDAI may compare in its place. One that it cannot compare has none.
type sample struct {
	value model.Value
	texts []string
}

// samples returns, of the values that a choice can be or hold, all that some comparisons of equality can tell from the rest.
func (r *reading) samples(choice *schema.Type, comparisons []*ir.Comparison) (all []sample) {
	var literals []string
	for _, c := range comparisons {
		literals = append(literals, c.Text)
	}
	depth := 0
	for level := (typeinfo.Static{choice}); len(level) > 0 && depth <= maxNesting; level, depth = level.Members().Choices(), depth+1 {
		for _, t := range level {
			for _, s := range scalars(t, literals, r.isSelect) {
				if depth > 1 || depth == 1 && s.value.Kind() != model.String {
					s.texts = nil
				}
				all = append(all, s)
			}
		}
	}
	return all
}

// maxNesting ends the search through a type that holds itself.
const maxNesting = 4

func scalars(t *schema.Type, literals []string, inSelect bool) (all []sample) {
	switch base := t.Base(); base.Kind {
	case schema.Boolean:
		return []sample{{model.BooleanValue(false), []string{"false"}}, {model.BooleanValue(true), []string{"true"}}}
	case schema.Logical:
		for i, truth := range []model.Truth{model.False, model.True, model.Unknown} {
			all = append(all, sample{model.LogicalValue(truth), []string{strconv.Itoa(i + 1)}})
		}
	case schema.Enumeration:
		for i, item := range base.Items {
			all = append(all, sample{model.EnumValue(item).Tagged(t.Defined), []string{strconv.Itoa(i + 1)}})
		}
	case schema.String, schema.Binary, schema.Integer, schema.Real, schema.Number:
		for _, text := range literals {
			all = append(all, spelledAs(text, base, inSelect)...)
		}
	}
	return all
}

// spelledAs returns the values of a type that a literal equals.
func spelledAs(text string, t *schema.Type, inSelect bool) (all []sample) {
	spelling, ok := literal.Read(text, typeinfo.Summary{}).Spelling(t)
	switch {
	case !ok:
		return nil
	case t.Kind == schema.String:
		return []sample{{model.StringValue(text), []string{text}}}
	case t.Kind == schema.Binary:
		return []sample{{value: model.BinaryValue(spelling)}}
	}
	// A NUMBER stays an integer only inside a select.
	if whole, ok := literal.Read(text, typeinfo.Summary{}).Spelling(&schema.Type{Kind: schema.Integer}); ok &&
		(t.Kind == schema.Integer || t.Kind == schema.Number && inSelect) {
		all = append(all, sample{literal.Number(whole), []string{whole}})
	}
	if x := literal.Number(spelling).Float(); t.Kind != schema.Integer {
		if all = append(all, sample{model.RealValue(x), doubleTexts(x)}); x == 0 {
			all = append(all, sample{model.RealValue(math.Copysign(0, -1)), []string{"-0.0"}})
		}
	}
	return all
}

// holds evaluates a condition, given whether each comparison matches.
func holds(condition ir.Condition, matches func(*ir.Comparison) bool) bool {
	j, ok := condition.(*ir.Junction)
	if !ok {
		c := condition.(*ir.Comparison)
		return matches(c) != c.Op.Negated()
	}
	decisive := j.Op == ir.Or
	return slices.ContainsFunc(j.Terms, func(term ir.Condition) bool { return holds(term, matches) == decisive }) == decisive
}

// passes reports whether qtrans finds that a value meets a condition.
func (r *reading) passes(condition ir.Condition, value model.Value) bool {
	return holds(condition, func(c *ir.Comparison) bool {
		if _, known := r.tests[c]; !known {
			r.tests[c], _ = literal.NewTest(c.Op, c.Text, r.compared)
		}
		if r.tests[c] == nil || !literal.IsOfSort(value, c.As) {
			return false
		}
		found, _ := r.tests[c](value)
		return found
	})
}

// agrees reports whether JSDAI finds the same of a sample as qtrans.
func (r *reading) agrees(s sample) bool {
	ours := r.passes(r.Test, s.value)
	if len(s.texts) == 0 {
		return ours == holds(r.Test, func(*ir.Comparison) bool { return false })
	}
	return !slices.ContainsFunc(s.texts, func(text string) bool {
		return ours != holds(r.Test, func(c *ir.Comparison) bool {
			if !c.Op.IsPattern() {
				return text == c.Text
			}
			return r.passes(c, model.StringValue(text)) != c.Op.Negated()
		})
	})
}
