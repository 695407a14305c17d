package xmldata

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

// A Root is what a document's first tag says of its schema.
type Root struct {
	At   diag.Span
	Name xml.Name
	// Locations are where it says that schemas are.
	Locations []string
}

// tags is a visitor that needs no schema.
type tags func(xmldoc.Tag) error

// Open implements xmldoc.Visitor.
func (visit tags) Open(tag xmldoc.Tag) error { return visit(tag) }

// Close implements xmldoc.Visitor.
func (tags) Close(diag.Span) error { return nil }

// Text implements xmldoc.Visitor.
func (tags) Text(diag.Span, []byte) {}

// RootOf reads no further than the first tag.
func RootOf(source *diag.Source) (root Root, err error) {
	enough := errors.New("the root is read")
	err = xmldoc.Scan(source, tags(func(tag xmldoc.Tag) error {
		prefixes := scopes{}.with(nil, tag.Attr)
		root.At = tag.NameSpan()
		root.Name, _ = prefixes.element(tag.Name)
		for _, a := range tag.Attr {
			switch name, _ := prefixes.attribute(a.Name); name {
			case instanceName("noNamespaceSchemaLocation"):
				root.Locations = append(root.Locations, a.Value)
			case instanceName("schemaLocation"):
				for i, word := range datatype.Fields(a.Value) {
					if i%2 == 1 {
						root.Locations = append(root.Locations, word)
					}
				}
			}
		}
		return enough
	}))
	if errors.Is(err, enough) {
		return root, nil
	}
	return root, err
}

// Counts returns how many elements have each local name. The names are in lower case, unless two would then be one.
func Counts(ctx context.Context, source *diag.Source) (map[string]int, error) {
	written, spellings := map[string]int{}, map[string]int{}
	root := ""
	err := xmldoc.Scan(source, tags(func(tag xmldoc.Tag) error {
		if root = cmp.Or(root, tag.Name.Local); isPart28(root) && has(tag.Attr, stubAttribute) {
			tag.Name.Local = xmlschema.AnyEntity
		}
		if written[tag.Name.Local]++; written[tag.Name.Local] == 1 {
			spellings[strings.ToLower(tag.Name.Local)]++
		}
		return ctx.Err()
	}))
	counts := map[string]int{}
	for name, count := range written {
		if lower := strings.ToLower(name); spellings[lower] == 1 {
			name = lower
		}
		counts[name] = count
	}
	return counts, err
}

func instanceName(local string) xml.Name {
	return xml.Name{Space: xmlschema.InstanceNamespace, Local: local}
}

// Line returns where an element starts in its document, or 0 if the text of the documents is not at hand.
func Line(sources []*diag.Source, documents []Document, number uint64) (line int) {
	document := Holding(documents, number)
	at, left := slices.Index(documents, document), number-document.Root
	if at >= len(sources) {
		return 0
	}
	_ = xmldoc.Scan(sources[at], tags(func(tag xmldoc.Tag) error {
		if left > 0 {
			left--
			return nil
		}
		line, _ = tag.NameSpan().Position()
		return errors.New("the element is found")
	}))
	return line
}
