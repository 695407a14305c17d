package xmlq

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

// validParents says where an element belongs, for one that is found elsewhere.
var validParents = map[string]string{
	"arg":        "arguments come first in a fwd, inv or val of a library",
	"param":      "parameters come first in a <query-fwd> or <query-val>",
	"items":      "<items> must be the last child of <result>",
	"expression": "<expression> must be the first child of <result>, with only <items> after it",
	"table":      "<table> must be the last child of <result>, in the extension namespace",
	"grp":        "<grp> goes directly inside <intersect>, <union>, <and>, <or> or <items>",
	"eq":         "comparisons go inside <val>", "neq": "comparisons go inside <val>",
	"regex": "comparisons go inside <val>", "nregex": "comparisons go inside <val>",
}

// children returns the child elements that have one of the allowed names, and
// reports all other content.
func (p *parser) children(e *etree.Element, allowed ...string) []*etree.Element {
	if at, ok := p.TextSpan(e); ok {
		p.report(diag.Errorf(at, diag.Structure, "<%s> cannot hold text", e.Tag))
	}
	var kept []*etree.Element
	for _, child := range e.ChildElements() {
		before := p.unmarked
		switch {
		case p.taken[child], !p.known(child):
		case slices.Contains(allowed, child.Tag):
			kept = append(kept, child)
		default:
			fault := diag.Errorf(p.Span(child), diag.Structure, "<%s> cannot hold <%s>", e.Tag, child.Tag).WithHint(validParents[child.Tag])
			if fault.Hint == "" {
				fault = guess.Name(fault, child.Tag, allowed, p.TagNames(child)...)
			}
			p.report(fault)
		}
		if p.unmarked > before && slices.Contains(allowed, "type") {
			kept, p.refused[child], p.unmarked = append(kept, child), true, before
		}
	}
	return kept
}

// text returns an element's text exactly, blanks included.
func (p *parser) text(e *etree.Element) string {
	for _, child := range e.ChildElements() {
		p.report(diag.Errorf(p.Span(child), diag.Structure, "<%s> holds only text", e.Tag))
	}
	return xmldoc.Text(e)
}

// attributes are the XML attributes of one element.
type attributes struct {
	*parser
	element *etree.Element
	byName  map[string]*etree.Attr
}

// attributes reports any that is not allowed. Those of foreign namespaces,
// such as xsi:schemaLocation, are skipped.
func (p *parser) attributes(e *etree.Element, allowed ...string) attributes {
	found := attributes{parser: p, element: e, byName: map[string]*etree.Attr{}}
	for i := range e.Attr {
		a := &e.Attr[i]
		switch {
		case p.isForeign(e, a), p.sortKeys[a]:
		case a.Key == "sort":
			p.report(diag.Errorf(p.NameSpan(a), diag.Structure, "sort is for a <val> that ends a column of <items>"))
		case !slices.Contains(allowed, a.Key):
			p.report(guess.Name(diag.Errorf(p.NameSpan(a), diag.Structure, "<%s> has no attribute %q", e.Tag, a.FullKey()),
				a.Key, allowed, p.NameSpan(a)))
		case found.byName[a.Key] != nil:
			p.report(diag.Errorf(p.NameSpan(a), diag.Structure, "the attribute %s is given twice", a.Key))
		default:
			found.byName[a.Key] = a
		}
	}
	return found
}

func (p *parser) isForeign(e *etree.Element, a *etree.Attr) bool {
	if a.FullKey() == "xmlns" || a.Space == "xmlns" || a.Space == "xml" {
		return true
	}
	namespace := namespaceOf(e, a.Space)
	return a.Space != "" && namespace != "" &&
		namespace != xmldoc.QueryNamespace && namespace != xmldoc.ExtensionNamespace && !p.listed[namespace]
}

// name returns an attribute's value without its outer blanks, or no name.
func (a attributes) name(key string) ir.Name {
	attr := a.byName[key]
	if attr == nil {
		return ir.Name{}
	}
	return ir.Name{Text: strings.TrimSpace(attr.Value), Span: a.ValueSpan(attr)}
}

func (a attributes) required(key string) ir.Name {
	name := a.name(key)
	if name.Text == "" {
		a.report(diag.Errorf(a.Span(a.element), diag.Structure, "<%s> needs the attribute %q", a.element.Tag, key))
	}
	return name
}

func isBlank(r rune) bool { return unicode.IsSpace(r) }

// tokens cuts an attribute's value into names, each with its own span.
func (p *parser) tokens(attr *etree.Attr, separates func(rune) bool) []ir.Name {
	if attr == nil {
		return nil
	}
	var names []ir.Name
	rest := p.ValueSpan(attr)
	for _, token := range strings.FieldsFunc(attr.Value, separates) {
		at := rest
		if offset := strings.Index(rest.Text(), token); offset >= 0 {
			at.Start += offset
			at.End = at.Start + len(token)
			rest.Start = at.End
		}
		names = append(names, ir.Name{Text: token, Span: at})
	}
	return names
}

// choice returns which of the options an attribute is, or "" if it is absent.
func (a attributes) choice(key string, options ...string) string {
	if a.byName[key] == nil {
		return ""
	}
	value := a.name(key)
	if !slices.Contains(options, value.Key()) {
		a.report(diag.Errorf(value.Span, diag.Structure, "%s must be one of %s", key, strings.Join(options, ", ")))
	}
	return value.Key()
}

func (a attributes) yes(key string) bool {
	answer := a.choice(key, "yes", "no", "true", "false")
	return answer == "yes" || answer == "true"
}

func (a attributes) scope() ir.Scope {
	return ir.Scope(a.choice("scope", "transaction", "session", "global"))
}

func (a attributes) remote() *ir.At {
	if a.choice("context", "local", "remote") != "remote" {
		return nil
	}
	return &ir.At{Span: a.name("context").Span}
}

func (a attributes) members() ir.Members {
	index, size := a.name("aggr"), a.name("aggr-size")
	switch {
	case a.byName["aggr"] != nil && a.byName["aggr-size"] != nil:
		a.report(diag.Errorf(size.Span, diag.BadAggregate, "give aggr or aggr-size, not both"))
	case index.Text == "*":
		return ir.Members{At: ir.At{Span: index.Span}, Kind: ir.AnyMember}
	case a.byName["aggr"] != nil:
		n, err := strconv.Atoi(index.Text)
		if err != nil || n < 1 {
			a.report(diag.Errorf(index.Span, diag.BadAggregate, "aggr must be * or a position, counted from 1"))
		}
		return ir.Members{At: ir.At{Span: index.Span}, Kind: ir.MemberAt, N: n}
	case a.byName["aggr-size"] != nil:
		n, err := strconv.Atoi(size.Text)
		if err != nil || n < 0 {
			a.report(diag.Errorf(size.Span, diag.BadAggregate, "aggr-size must be a whole number"))
		}
		return ir.Members{At: ir.At{Span: size.Span}, Kind: ir.MembersOfSize, N: n}
	}
	return ir.Members{}
}
