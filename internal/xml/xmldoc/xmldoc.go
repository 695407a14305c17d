// Package xmldoc takes XML text and gives an etree document that knows where each element and
// attribute stands, so that diagnostics can point at them. It never loads a DTD or an external entity.
package xmldoc

import (
	"strings"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
)

// A Document is a well-formed XML document with positions.
type Document struct {
	Root      *etree.Element
	locations map[*etree.Element]*location
}

type location struct {
	Tag
	// text is the first run of character data that is not blank.
	text diag.Span
	// content is all that stands between its tags.
	content diag.Span
}

// Parse reads a document whose text is already UTF-8.
func Parse(source *diag.Source) (*Document, error) {
	var locations locator
	if err := Scan(source, &locations); err != nil {
		return nil, err
	}
	tree := etree.NewDocument()
	tree.ReadSettings.CharsetReader = alreadyDecoded
	if err := tree.ReadFromString(source.Text()); err != nil {
		return nil, diag.Errorf(source.Span(0, 0), diag.Syntax, "malformed XML: %v", err)
	}
	d := &Document{Root: tree.Root(), locations: make(map[*etree.Element]*location, len(locations.all))}
	d.attach(d.Root, locations.all)
	return d, nil
}

var (
	openingTag     = support.LazyRegexp(`<[^!?<>"'](?:[^<>"']|"[^<"]*"|'[^<']*')*>`)
	quotedOrSpaced = support.LazyRegexp(`"[^"]*"|'[^']*'|\x{a0}`)
)

// WithPlainBlanks undoes the no-break spaces that a web page puts between the parts of a tag.
func WithPlainBlanks(source *diag.Source) *diag.Source {
	const noBreakSpace = "\u00a0"
	if !strings.Contains(source.Text(), noBreakSpace) {
		return source
	}
	return diag.NewSource(source.Name(), openingTag().ReplaceAllStringFunc(source.Text(), func(tag string) string {
		return quotedOrSpaced().ReplaceAllStringFunc(tag, func(part string) string {
			if part == noBreakSpace {
				return " "
			}
			return part
		})
	}))
}

// attach pairs elements with locations, both in document order.
func (d *Document) attach(e *etree.Element, locations []*location) {
	d.locations[e] = locations[len(d.locations)]
	for _, child := range e.ChildElements() {
		d.attach(child, locations)
	}
}

// Span returns where an element's name stands.
func (d *Document) Span(e *etree.Element) diag.Span { return d.locations[e].NameSpan() }

// Content returns where all that is between an element's tags stands.
func (d *Document) Content(e *etree.Element) diag.Span { return d.locations[e].content }

// NameSpan returns where an attribute's name stands.
func (d *Document) NameSpan(a *etree.Attr) diag.Span {
	name, _ := d.locations[a.Element()].AttributeSpans(a.FullKey())
	return name
}

// ValueSpan returns where an attribute's value stands, inside its quotes.
func (d *Document) ValueSpan(a *etree.Attr) diag.Span {
	_, value := d.locations[a.Element()].AttributeSpans(a.FullKey())
	return value
}

// TextSpan returns where an element's own text starts, if any of it is not blank.
func (d *Document) TextSpan(e *etree.Element) (diag.Span, bool) {
	return d.locations[e].text, d.locations[e].text.Source != nil
}

// Excerpt returns a span that holds an element's decoded text.
func (d *Document) Excerpt(e *etree.Element, text string) diag.Span {
	if _, ok := d.TextSpan(e); !ok {
		return within(d.Span(e), 0, 0)
	}
	return Excerpt(d.Content(e), text)
}

// Text returns all of an element's own character data, across comments.
func Text(e *etree.Element) string {
	var text strings.Builder
	for _, child := range e.Child {
		if data, ok := child.(*etree.CharData); ok {
			text.WriteString(data.Data)
		}
	}
	return text.String()
}

// Namespace returns the declaration that binds a prefix at an element, or nil.
// The empty prefix is the default namespace.
func Namespace(e *etree.Element, prefix string) *etree.Attr {
	for ; e != nil; e = e.Parent() {
		for i := range e.Attr {
			if a := &e.Attr[i]; a.Space == "xmlns" && a.Key == prefix || prefix == "" && a.FullKey() == "xmlns" {
				return a
			}
		}
	}
	return nil
}

// A locator finds each element.
type locator struct{ all, open []*location }

// Open implements Visitor.
func (l *locator) Open(tag Tag) error {
	tag.Attr = nil
	p := &location{Tag: tag, content: tag.Source.Span(tag.End, tag.End)}
	l.all, l.open = append(l.all, p), append(l.open, p)
	return nil
}

// Close implements Visitor.
func (l *locator) Close(at diag.Span) error {
	l.open[len(l.open)-1].content.End, l.open = at.Start, l.open[:len(l.open)-1]
	return nil
}

// Text implements Visitor.
func (l *locator) Text(at diag.Span, data []byte) {
	if p := l.open[len(l.open)-1]; p.text.Source == nil && !isBlank(data) {
		p.text = trimmed(at)
	}
}
