package xmldata

import (
	"encoding/xml"
	"strings"

	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

// An element is one that is being read. Its Attr lasts until the next tag.
type element struct {
	xmldoc.Tag
	traits
	kind     *kind
	number   uint64
	document *document
	// text is all its own, without that of its children.
	text        []byte
	hasChildren bool
	// given are the declared attributes that it has.
	given []*use
	// filled are the fields for a single child that have one.
	filled     []*xmlschema.Field
	references []reference
	checked
}

// reset keeps the room in the element's slices.
func (e *element) reset(tag xmldoc.Tag, number uint64, doc *document) {
	tag.Attr = tag.Normalized()
	e.Tag, e.number, e.document, e.traits, e.hasChildren = tag, number, doc, traits{}, false
	e.text, e.given, e.filled, e.references = e.text[:0], e.given[:0], e.filled[:0], e.references[:0]
	e.children, e.indexes, e.nodes = e.children[:0], e.indexes[:0], e.nodes[:0]
}

// instanceAttribute returns the text of xsi:type or xsi:nil, and how its name is written.
func (e *element) instanceAttribute(local string) (text string, written xml.Name) {
	for i := range e.Attr {
		if a := &e.Attr[i]; a.Name.Space != "" && a.Name.Local == local {
			if name, _ := e.scope.attribute(a.Name); name == instanceName(local) {
				return strings.TrimSpace(a.Value), a.Name
			}
		}
	}
	return "", xml.Name{}
}

func (e *element) writtenName() xml.Name {
	if e.stray != nil {
		return xml.Name{Space: e.Name.Space, Local: e.declaration.Name.Local}
	}
	return e.Name
}

func isBlank(text string) bool { return datatype.Trim(text) == "" }

// content returns the element's text, with its default if it is empty, and reports whether that is a value.
func (e *element) content() (text string, isValue bool) {
	text = string(e.text)
	if d := e.declaration; text == "" && !e.hasChildren && !e.isNil && d != nil && d.Given != nil {
		text = d.Given.Text
	}
	return text, !e.isNil && (e.simple != nil || !e.hasChildren || !isBlank(text))
}
