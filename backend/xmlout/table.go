package xmlout

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"

	"github.com/beevik/etree"
)

func (w *writer) table(parent *etree.Element, t *ir.Table) {
	e := w.extension(parent, "table", t, "computed columns, the order of a list, groups, or an order or limit of rows")
	if t.Limit != nil {
		e.CreateAttr("limit", strconv.Itoa(*t.Limit))
	}
	for _, each := range t.Each {
		w.chain(e.CreateElement(extensionPrefix+":each"), each)
	}
	for _, column := range t.Columns {
		child := e.CreateElement(extensionPrefix + ":column")
		w.label(child, "heading", column.Heading, column)
		flag(child, column.Key, "key", "yes")
		flag(child, column.Hidden, "hidden", "yes")
		set(child, "total", strings.ToLower(string(column.Total)))
		if column.Expr != nil {
			w.text(child.CreateElement(extensionPrefix+":expression"), ir.ExprText(column.Expr), column)
		}
		for _, chain := range column.Chains {
			w.chain(child.CreateElement(extensionPrefix+":path"), chain)
		}
	}
	for _, key := range t.Sort {
		child := e.CreateElement(extensionPrefix + ":sort")
		child.CreateAttr("column", strconv.Itoa(key.Column+1))
		flag(child, key.Descending, "order", "desc")
	}
}

func (w *writer) chain(e *etree.Element, chain ir.Chain) {
	set(e, "name", chain.Name)
	flag(e, chain.From != ir.Self, "from", chain.From)
	for _, link := range chain.Links {
		child := e.CreateElement(extensionPrefix + ":link")
		w.label(child, "label", link.Label, link)
		set(child, "index", strings.Trim(fmt.Sprint(link.Indexes), "[]"))
		w.path(child, link.Path.AsColumn())
	}
}

func (w *writer) label(e *etree.Element, key, text string, node ir.Node) {
	if !xmldoc.CanCarry(text) {
		w.faults.Add(diag.Errorf(node.Pos(), diag.Unsupported, "XML cannot hold the text %q", text))
	}
	set(e, key, text)
}
