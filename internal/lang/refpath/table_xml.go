package refpath

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

func (t *Table) readXML(source *diag.Source, damage *repair.Damage) error {
	var tree xmlTree
	err := xmldoc.Scan(source, &tree)
	if err != nil && damage != nil {
		tree = xmlTree{}
		illFormed := xmldoc.ScanAll(source, &tree)
		damage.Add(repair.Damage{Faults: illFormed.Faults, Broken: illFormed.Broken})
		for _, at := range illFormed.Broken {
			damage.Declares(at)
		}
	}
	if err != nil && (damage == nil || len(tree.tables) == 0) {
		return err
	}
	if name := tree.tables[0].name("name"); name.Text != "" {
		t.Name = name
	}
	var faults diag.List
	for _, table := range tree.tables {
		faults = append(faults, diag.From(t.readEntities(table))...)
	}
	return faults.Err()
}

// An xmlTree is built in one pass, without the text, since a specification may have a thousand modules.
type xmlTree struct {
	// tables are the root, and each mapping_table below it.
	tables, open []*xmlNode
}

type xmlNode struct {
	xmldoc.Tag
	inside   diag.Span
	elements []*xmlNode
}

func (t *xmlTree) Open(tag xmldoc.Tag) error {
	tag.Attr = slices.Clone(tag.Attr)
	n := &xmlNode{Tag: tag}
	if len(t.open) == 0 || tag.Name.Local == "mapping_table" {
		t.tables = append(t.tables, n)
	} else {
		parent := t.open[len(t.open)-1]
		parent.elements = append(parent.elements, n)
	}
	t.open = append(t.open, n)
	return nil
}

func (t *xmlTree) Close(at diag.Span) error {
	n := t.open[len(t.open)-1]
	n.inside, t.open = at.Source.Span(n.End, at.Start), t.open[:len(t.open)-1]
	return nil
}

func (*xmlTree) Text(diag.Span, []byte) {}

func (n *xmlNode) at() diag.Span { return n.NameSpan() }

func (n *xmlNode) content() pathText { return inTable(n.inside) }

func (n *xmlNode) isEmpty() bool { return n.elements == nil }

func (n *xmlNode) name(key string) ir.Name {
	for _, a := range n.Attr {
		if a.Name.Local == key {
			_, value := n.AttributeSpans(xmldoc.Written(a.Name))
			return ir.Name{Text: strings.TrimSpace(a.Value), Span: value}
		}
	}
	return ir.Name{}
}

func (n *xmlNode) children(tags ...string) (found []moduleNode) {
	for _, child := range n.elements {
		if slices.Contains(tags, child.Name.Local) {
			found = append(found, child)
		}
	}
	return found
}
