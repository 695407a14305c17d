package refpath

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

func (t *Table) readXML(source *diag.Source) error {
	document, err := xmldoc.Parse(source)
	if err != nil {
		return err
	}
	if name := (xmlNode{document, document.Root}).name("name"); name.Text != "" {
		t.Name = name
	}
	for _, table := range append(document.Root.FindElements(".//mapping_table"), document.Root) {
		if err := t.readEntities(xmlNode{document, table}); err != nil {
			return err
		}
	}
	return nil
}

type xmlNode struct {
	document *xmldoc.Document
	element  *etree.Element
}

func (n xmlNode) at() diag.Span { return n.document.Span(n.element) }

func (n xmlNode) content() pathText { return inTable(n.document.Content(n.element)) }

func (n xmlNode) isEmpty() bool { return len(n.element.ChildElements()) == 0 }

func (n xmlNode) name(key string) ir.Name {
	if a := n.element.SelectAttr(key); a != nil {
		return ir.Name{Text: strings.TrimSpace(a.Value), Span: n.document.ValueSpan(a)}
	}
	return ir.Name{}
}

func (n xmlNode) children(tags ...string) (found []moduleNode) {
	for _, token := range n.element.Child {
		if child, ok := token.(*etree.Element); ok && slices.Contains(tags, child.Tag) {
			found = append(found, xmlNode{n.document, child})
		}
	}
	return found
}
