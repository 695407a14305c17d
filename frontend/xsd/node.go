package xsd

import (
	"encoding/xml"
	"strings"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

// A document is a file as it is read in one namespace. One with none of its own takes that of its includer.
type document struct {
	*xmldoc.Document
	namespace   string
	isChameleon bool
	// hasOpenContent is set if it gives all its types a defaultOpenContent.
	hasOpenContent bool
}

// A node is an element of a schema, or of a file of rules.
type node struct {
	doc *document
	*etree.Element
}

func (d *document) root() node { return node{d, d.Root} }

func (n node) span() diag.Span { return n.doc.Span(n.Element) }

// attr returns an attribute that has no prefix, or nil.
func (n node) attr(name string) *etree.Attr {
	for i := range n.Attr {
		if n.Attr[i].Key == name && n.Attr[i].Space == "" {
			return &n.Attr[i]
		}
	}
	return nil
}

func (n node) get(name string) string {
	if a := n.attr(name); a != nil {
		return strings.TrimSpace(a.Value)
	}
	return ""
}

func (n node) need(name string) string {
	if n.get(name) == "" {
		fail(diag.Errorf(n.span(), diag.Structure, "<%s> needs the attribute %s", n.FullTag(), name))
	}
	return n.get(name)
}

func (n node) isTrue(name string) bool { return n.get(name) == "true" || n.get(name) == "1" }

func (n node) valueSpan(name string) diag.Span {
	if a := n.attr(name); a != nil {
		return n.doc.ValueSpan(a)
	}
	return n.span()
}

// children leaves out annotations.
func (n node) children() (children []node) {
	for e := range n.ChildElementsSeq() {
		if e.Tag != "annotation" {
			children = append(children, node{n.doc, e})
		}
	}
	return children
}

func (n node) child(tag string) (node, bool) {
	for c := range n.ChildElementsSeq() {
		if c.Tag == tag {
			return node{n.doc, c}, true
		}
	}
	return node{}, false
}

// qualified reads one of the names in an attribute.
func (n node) qualified(attribute, written string) xml.Name {
	prefix, local, hasPrefix := strings.Cut(written, ":")
	if !hasPrefix {
		prefix, local = "", written
	}
	name := xml.Name{Local: local}
	switch declaration := xmldoc.Namespace(n.Element, prefix); {
	case prefix == "xml":
		name.Space = xmlschema.XMLNamespace
	case declaration != nil:
		name.Space = declaration.Value
	case hasPrefix:
		fail(diag.Errorf(n.valueSpan(attribute), diag.Namespace, "the prefix %s is not declared", prefix))
	}
	if name.Space == "" && n.doc.isChameleon {
		name.Space = n.doc.namespace
	}
	return name
}

func (n node) misplaced() {
	fail(diag.Errorf(n.span(), diag.Structure, "<%s> cannot stand in <%s>", n.FullTag(), n.Parent().FullTag()))
}

// fail ends the reading of a schema. The error comes out of attempt.
func fail(d diag.Diagnostic) { support.Fail[node](d) }

func attempt(read func()) error { return support.Catch[node](read) }
