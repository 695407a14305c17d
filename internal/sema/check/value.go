package check

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/pattern"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

func (c *checker) val(s *ir.Val, in flow) (ir.Path, flow, error) {
	r, err := c.resolve(s.At, s.Attribute, in)
	if err == nil && s.Output != ir.ValuesAndInstances {
		usable := func(summary typeinfo.Summary) bool { return summary.HoldsValues() || s.TestsEmptiness() }
		err = c.fit(&r, usable, "instances", "follow it with fwd")
	}
	if err != nil {
		return nil, in, err
	}
	c.lintMembers(r, s.Test != nil && !slices.ContainsFunc(ir.Comparisons(s.Test), func(c *ir.Comparison) bool { return c.Op.Negated() }))
	var types []*schema.Type
	for _, m := range r.meanings {
		types = append(types, m.attribute.Type, m.attribute.Original.Type)
	}
	selectPath, compared, err := c.selectPath(s.Select, typeinfo.Summarize(types...), r.meanings[0].attribute)
	if err != nil {
		return nil, in, err
	}
	test := c.matched(s, r.meanings[0].bound)
	for _, comparison := range ir.Comparisons(test) {
		c.comparison(comparison, compared, r.meanings[0].attribute)
	}
	var branches []ir.Path
	for _, m := range r.meanings {
		val := &ir.Val{At: s.At, Attribute: m.bound, Select: selectPath, Test: test, Output: s.Output}
		if val.Then, err = c.listed(s, m); err != nil {
			return nil, in, err
		}
		branches = append(branches, ir.Path{val})
	}
	return append(r.owner, either(s.At, branches)...), flow{types: r.owners, entity: in.entity, byName: in.byName}, nil
}

// listed binds the further attributes of a Val, on the entity of its first.
func (c *checker) listed(s *ir.Val, first meaning) (names []ir.Name, err error) {
	if s.Then != nil && (s.Test != nil || s.Select != nil || s.Members.Narrows() || s.Output == ir.KeptInstances) {
		return nil, diag.Errorf(s.Span, diag.Structure, "a list of attributes can only be given whole, at the end of a column or a definition")
	}
	for _, name := range s.Then {
		attribute, err := c.Schema.Entity(first.bound.Entity.Text).Attribute(name)
		if err != nil {
			return nil, err
		}
		if attribute.Kind != schema.Explicit || typeinfo.Summarize(attribute.Type).HoldsInstances() {
			return nil, diag.Errorf(name.Span, diag.AttributeKind, "only explicit attributes of values can be listed, and %s is not one", attribute)
		}
		names = append(names, ir.Name{Text: name.Key(), Span: name.Span})
	}
	return names, nil
}

// matched returns a Val's test with each name that may have stars turned into plain comparisons.
func (c *checker) matched(s *ir.Val, bound ir.Attribute) ir.Condition {
	if !slices.ContainsFunc(ir.Comparisons(s.Test), func(c *ir.Comparison) bool { return view.IsMatch(c.Op) }) {
		return s.Test
	}
	return view.ChangeComparisons(s.Test, func(comparison ir.Comparison) ir.Condition {
		if param := comparison.Param; !view.IsMatch(comparison.Op) || slices.Contains(c.formals, param.Text) {
			return &comparison
		} else if param.Text != "" {
			c.report(diag.Errorf(param.Span, diag.Unsupported, "a name to match cannot come from the query's parameter %q", param.Text).
				WithHint("write the name itself, or compare with eq"))
			return &comparison
		}
		test := view.Match(comparison)
		if c.OnMatch != nil {
			c.OnMatch(Match{ir.Name{Text: comparison.Text, Span: comparison.Span}, &ir.Val{At: s.At, Attribute: bound, Test: test}})
		}
		return test
	})
}

// selectPath binds each type of the path, and returns what the last one admits.
func (c *checker) selectPath(path []ir.Name, within typeinfo.Summary, attribute *schema.Attribute) ([]ir.Name, typeinfo.Summary, error) {
	var bound []ir.Name
	holder := attribute.String()
	for i, name := range path {
		choices := slices.Concat(within.Tags, within.Selects)
		var names []string
		for _, choice := range choices {
			names = append(names, choice.Name)
		}
		choice, err := typeinfo.DefinedType(c.Schema, name)
		if err != nil {
			return nil, within, err
		}
		if !slices.Contains(choices, choice) && (len(path) > 1 || !within.Admits(choice)) {
			fault := guess.Name(diag.Warningf(name.Span, diag.BadSelect, "%s cannot be a %s", holder, choice.Name),
				name.Text, names, name.Span)
			// Only the last type is matched, so a path that does not lead to it must not pass.
			if len(path) > 1 {
				fault.Severity = diag.Error
				return nil, within, fault
			}
			c.report(fault)
		}
		t, err := choice.Type()
		if err != nil {
			return nil, within, err
		}
		bound = append(bound, typeinfo.NameOf(choice, path[i].Span))
		within, holder = typeinfo.Summarize(t), choice.Name
	}
	return bound, within, nil
}

func (c *checker) comparison(comparison *ir.Comparison, against typeinfo.Summary, attribute *schema.Attribute) {
	switch {
	case comparison.Param.Text != "":
	case comparison.Op.IsPattern():
		if _, err := pattern.Compile(comparison.Text); err != nil {
			c.report(diag.Errorf(comparison.Span, diag.BadPattern, "bad regular expression: %v", err))
		}
	case comparison.Op.IsExtension():
		if comparison.Op == ir.Like {
			c.report(literal.LikeWarnings(comparison.Text, comparison.Span))
		}
		isNumeric := comparison.Op != ir.Like && against.HasNumbers() && literal.Number(strings.TrimSpace(comparison.Text)).IsNumber()
		if !against.Open && !against.Has(schema.String) && !isNumeric {
			c.report(diag.Warningf(comparison.Span, diag.BadLiteral,
				"no value of %s (%s) can be %s %q", attribute, attribute.Type, comparison.Op, comparison.Text))
		}
	case !against.Open:
		value := literal.Read(comparison.Text, against)
		var items []string
		for _, t := range against.Scalars {
			if _, ok := value.Spelling(t); ok {
				return
			}
			items = append(items, t.Items...)
		}
		c.report(guess.Name(diag.Warningf(comparison.Span, diag.BadLiteral,
			"%q is not a value of %s (%s), so it equals nothing", comparison.Text, attribute, attribute.Type),
			strings.Trim(comparison.Text, ". "), items, comparison.Span))
	}
}
