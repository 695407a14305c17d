package xmlq

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"

	"github.com/beevik/etree"
)

func (p *parser) table(e *etree.Element) *ir.Table {
	t, a := &ir.Table{At: p.at(e)}, p.attributes(e, "limit")
	if a.byName["limit"] != nil {
		t.Limit = new(a.between("limit", 0, math.MaxInt))
	}
	children := p.extensions(e, "each", "column", "sort")
	for _, child := range children {
		switch child.Tag {
		case "each":
			t.Each = append(t.Each, p.chain(child))
		case "column":
			t.Columns = append(t.Columns, p.column(child))
		}
	}
	for _, child := range children {
		if child.Tag == "sort" {
			a := p.attributes(child, "column", "order")
			p.children(child)
			t.Sort = append(t.Sort, ir.SortKey{
				At: p.at(child), Column: a.between("column", 1, len(t.Columns)) - 1, Descending: a.choice("order", "asc", "desc") == "desc",
			})
		}
	}
	return t
}

// extensions is children, for those that must be in the extension namespace.
func (p *parser) extensions(e *etree.Element, allowed ...string) []*etree.Element {
	return slices.DeleteFunc(p.children(e, allowed...), func(child *etree.Element) bool { return !p.isExtension(child) })
}

func (a attributes) between(key string, least, most int) int {
	written := a.required(key)
	n, err := strconv.Atoi(written.Text)
	switch {
	case written.Text == "" || err == nil && n >= least && n <= most:
	case most == math.MaxInt:
		a.report(diag.Errorf(written.Span, diag.Structure, "%s must be a whole number, from %d", key, least))
	default:
		a.report(diag.Errorf(written.Span, diag.Structure, "%s must be a number from %d to %d", key, least, most))
	}
	return n
}

func (p *parser) column(e *etree.Element) ir.Column {
	a := p.attributes(e, "heading", "key", "hidden", "total")
	c := ir.Column{At: p.at(e), Heading: "item", Key: a.yes("key"), Hidden: a.yes("hidden")}
	if heading := a.byName["heading"]; heading != nil {
		c.Heading = heading.Value
	}
	if c.Total = ir.Total(strings.ToUpper(a.choice("total", "count", "sum", "min", "max", "avg"))); c.Key && c.Total != "" {
		p.report(diag.Errorf(c.Span, diag.Structure, "a column cannot be both a key and a total"))
	}
	expressions := 0
	for _, child := range p.extensions(e, "expression", "path") {
		if child.Tag == "path" {
			c.Chains = append(c.Chains, p.chain(child))
			continue
		}
		p.attributes(child)
		c.Expr, expressions = p.expression(child), expressions+1
	}
	if expressions > 1 || expressions == 0 && (c.Total != ir.Count || c.Chains != nil) {
		p.report(diag.Errorf(c.Span, diag.Structure, "<column> needs one <expression>"))
	}
	return c
}

func (p *parser) chain(e *etree.Element) ir.Chain {
	a := p.attributes(e, "name", "from")
	chain := ir.Chain{At: p.at(e), Name: a.required("name").Key(), From: cmp.Or(a.name("from").Key(), ir.Self)}
	for _, child := range p.extensions(e, "link") {
		a := p.attributes(child, "label", "index")
		link := ir.Link{At: p.at(child), Path: p.path(child, true)}
		link.Label = cmp.Or(a.name("label").Text, link.Path.String())
		for word := range strings.FieldsSeq(a.name("index").Text) {
			index, err := strconv.ParseInt(word, 10, 64)
			if link.Indexes = append(link.Indexes, index); err != nil {
				p.report(diag.Errorf(a.name("index").Span, diag.Structure, "index must be whole numbers"))
			}
		}
		chain.Links = append(chain.Links, link)
	}
	return chain
}
