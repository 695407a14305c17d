package ids

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/pattern"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

// A constraint is a simple value or a restriction. A value must pass each of its parts. A nil constraint passes any.
type constraint struct {
	ir.At
	// base is absent for a simple value, which is read as an enumeration of one.
	base ir.Name
	// Of the choices and of the patterns, any one will do.
	choices  []ir.Name
	patterns []xsdPattern
	bounds   []bound
	// shortest and longest count characters. longest is negative if there is no limit.
	shortest, longest int
}

type xsdPattern struct {
	ir.Name
	java     string
	compiled *pattern.Pattern
}

type bound struct {
	ir.Name
	op ir.CompareOp
}

var boundOps = map[string]ir.CompareOp{"minInclusive": ir.Ge, "minExclusive": ir.Gt, "maxInclusive": ir.Le, "maxExclusive": ir.Lt}

// constraint takes the element of a parameter, which may be nil.
func (r *reader) constraint(e *etree.Element) *constraint {
	if e == nil {
		return nil
	}
	c, forms := &constraint{At: r.at(e), longest: -1}, r.children(e)
	_, hasText := r.TextSpan(e)
	switch {
	case len(forms) > 1:
		r.fail(r.Span(forms[1]), "<%s> takes one value or one restriction", e.FullTag())
	case len(e.ChildElements()) == 0 && !hasText:
		r.fail(r.Span(e), "<%s> needs a <simpleValue> or an <xs:restriction>", e.FullTag())
	case len(forms) == 0:
	case forms[0].Tag == "restriction":
		r.restriction(forms[0], c)
	case len(forms[0].ChildElements()) > 0:
		r.fail(r.Span(forms[0].ChildElements()[0]), "<simpleValue> can hold only text")
	default:
		c.Span = r.Span(forms[0])
		if text := xmldoc.Text(forms[0]); datatype.Trim(text) != "" {
			c.Span = r.Content(forms[0])
		}
		c.choices = []ir.Name{{Text: xmldoc.Text(forms[0]), Span: c.Span}}
	}
	return c
}

func (r *reader) restriction(e *etree.Element, c *constraint) {
	c.At, c.base = r.at(e), r.attribute(e, "base")
	if _, local, hasPrefix := strings.Cut(c.base.Text, ":"); hasPrefix {
		c.base.Text = local
	}
	if c.base.Text = datatype.Trim(c.base.Text); isGiven(c.base) && datatype.BuiltIn(c.base.Text) == nil {
		r.report(diag.Errorf(c.base.Span, diag.UnknownType, "XML Schema has no type %q", c.base.Text))
		return
	}
	for _, child := range r.children(e) {
		if r.checkAttributes(child); child.Tag == "annotation" {
			continue
		}
		if value := r.needed(child, "value"); isGiven(value) {
			r.restrict(c, child, value)
		}
	}
}

func (r *reader) restrict(c *constraint, e *etree.Element, value ir.Name) {
	switch e.Tag {
	case "enumeration":
		c.choices = append(c.choices, value)
	case "pattern":
		p, err := xsdPattern{Name: value}, error(nil)
		if p.java, err = datatype.JavaPattern(value.Text); err == nil {
			p.compiled, err = pattern.Compile(p.java)
		}
		if c.patterns = append(c.patterns, p); err != nil {
			r.report(diag.Errorf(value.Span, diag.BadPattern, "bad pattern: %v", err))
		}
	case "length", "minLength", "maxLength":
		n, err := strconv.ParseUint(strings.TrimPrefix(datatype.Trim(value.Text), "+"), 10, 24)
		if err != nil {
			r.fail(value.Span, "a length must be a count below 16 million, not %q", value.Text)
		}
		if e.Tag != "maxLength" {
			c.shortest = max(c.shortest, int(n))
		}
		if e.Tag != "minLength" && (c.longest < 0 || int(n) < c.longest) {
			c.longest = int(n)
		}
	case "minInclusive", "minExclusive", "maxInclusive", "maxExclusive":
		value.Text = datatype.Trim(value.Text)
		if c.bounds = append(c.bounds, bound{value, boundOps[e.Tag]}); c.base.Text == "duration" {
			r.report(diag.Errorf(r.Span(e), diag.Unsupported, "IDS takes a duration as text, so it cannot have bounds"))
		}
	}
}

// only returns the one text that passes, if nothing else is asked.
func (c *constraint) only() (text ir.Name, ok bool) {
	if c == nil || len(c.choices) != 1 || c.isOfText() || c.bounds != nil {
		return text, false
	}
	return c.choices[0], true
}

func (c *constraint) limitsLength() bool { return c.shortest > 0 || c.longest >= 0 }

// isOfText reports whether it has a part that no number can pass.
func (c *constraint) isOfText() bool { return c.patterns != nil || c.limitsLength() }

// boundsText reports whether its bounds are dates or times, which IFC keeps as text.
func (c *constraint) boundsText() bool {
	return slices.Contains([]string{"date", "dateTime", "time"}, c.base.Text)
}

// accepts is for the names that a schema lists, and for the constraint's own choices.
func (c *constraint) accepts(text string) bool {
	if c == nil {
		return true
	}
	length := utf8.RuneCountInString(text)
	return length >= c.shortest && (c.longest < 0 || length <= c.longest) &&
		(c.choices == nil || slices.ContainsFunc(c.choices, func(choice ir.Name) bool { return choice.Text == text })) &&
		!slices.ContainsFunc(c.bounds, func(b bound) bool { return !c.boundsText() || !passes(strings.Compare(text, b.Text), b.op) }) &&
		(c.patterns == nil || slices.ContainsFunc(c.patterns, func(p xsdPattern) bool {
			matches, _ := p.compiled.Matches(text)
			return matches
		}))
}

// passes takes the order of a value and a bound.
func passes(order int, op ir.CompareOp) bool {
	return order == 0 && (op == ir.Ge || op == ir.Le) || order != 0 && order > 0 == (op == ir.Ge || op == ir.Gt)
}

// textTest returns the test of a string, which must not be empty, and whether any can pass.
func (c *constraint) textTest(at ir.At, as ir.Sort) (_ ir.Condition, ok bool) {
	compare := func(op ir.CompareOp, text string) ir.Condition {
		return &ir.Comparison{At: at, Op: op, Text: text, As: as}
	}
	if c == nil {
		return compare(ir.Neq, ""), true
	}
	var terms, alternatives []ir.Condition
	if c.choices != nil {
		for _, choice := range c.choices {
			if choice.Text != "" && c.passesBesideChoices(choice.Text) {
				alternatives = append(alternatives, compare(ir.Eq, choice.Text))
			}
		}
		return junction(at, ir.Or, alternatives), alternatives != nil
	}
	if c.bounds != nil && !c.boundsText() || c.longest >= 0 && c.longest < max(c.shortest, 1) {
		return nil, false
	}
	for _, p := range c.patterns {
		alternatives = append(alternatives, compare(ir.Regex, p.java))
	}
	if alternatives != nil {
		terms = append(terms, junction(at, ir.Or, alternatives))
	}
	for _, b := range c.bounds {
		terms = append(terms, compare(b.op, b.Text))
	}
	if c.limitsLength() {
		most := ""
		if c.longest >= 0 {
			most = strconv.Itoa(c.longest)
		}
		terms = append(terms, compare(ir.Regex, fmt.Sprintf(`(?s)\A.{%d,%s}\z`, c.shortest, most)))
	}
	if c.accepts("") {
		terms = append(terms, compare(ir.Gt, ""))
	}
	return junction(at, ir.And, terms), true
}

func (c *constraint) passesBesideChoices(text string) bool {
	rest := *c
	rest.choices = nil
	return rest.accepts(text)
}

func junction(at ir.At, op ir.SetOp, terms []ir.Condition) ir.Condition {
	if len(terms) == 1 {
		return terms[0]
	}
	return &ir.Junction{At: at, Op: op, Terms: terms}
}

var boundWords = map[ir.CompareOp]string{ir.Ge: "at least", ir.Gt: "above", ir.Le: "at most", ir.Lt: "below"}

// words follow a noun: "x", matching "x.*", at least 2 and below 3. show spells a choice.
func (c *constraint) words(show func(string) string) string {
	var parts, texts []string
	for _, choice := range c.choices {
		texts = append(texts, show(choice.Text))
	}
	if texts != nil {
		parts = append(parts, joined(shortened(texts), "or"))
	}
	texts = nil
	for _, p := range c.patterns {
		texts = append(texts, quoted(p.Text))
	}
	if texts != nil {
		parts = append(parts, "matching "+joined(texts, "or"))
	}
	for _, b := range c.bounds {
		parts = append(parts, boundWords[b.op]+" "+b.Text)
	}
	switch {
	case c.shortest == c.longest:
		parts = append(parts, "of "+counted(c.shortest, "character"))
	case c.longest >= 0:
		parts = append(parts, fmt.Sprintf("of %d to %d characters", max(c.shortest, 1), c.longest))
	case c.shortest > 0:
		parts = append(parts, "of at least "+counted(c.shortest, "character"))
	case parts == nil:
		return "of any kind"
	}
	return strings.Join(parts, " and ")
}

// naming returns a noun with its constraint: the value "x", a value matching "x.*".
func (c *constraint) naming(noun string, show func(string) string) string {
	if c != nil && c.choices != nil {
		return "the " + noun + " " + c.words(show)
	} else if c != nil {
		noun += " " + c.words(show)
	}
	return withArticle(noun)
}
