// Package xmldoc parses XML into an etree document that knows where each
// element and attribute stands. It never loads a DTD or an external entity.
package xmldoc

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lazy"
)

// MaxDepth is the deepest nesting of elements that is read.
const MaxDepth = 500

// A Document is a well-formed XML document with positions.
type Document struct {
	Root   *etree.Element
	places map[*etree.Element]*place
}

type place struct {
	name diag.Span
	// names and values are the spans of the attributes, by qualified name.
	names, values map[string]diag.Span
	// text is the first run of character data that is not blank.
	text diag.Span
	// content is all that stands between its tags.
	content diag.Span
}

// Parse reads a document whose text is already UTF-8.
func Parse(source *diag.Source) (*Document, error) {
	places, err := locate(source)
	if err != nil {
		return nil, err
	}
	tree := etree.NewDocument()
	tree.ReadSettings.CharsetReader = alreadyDecoded
	if err := tree.ReadFromString(source.Text()); err != nil {
		return nil, diag.Errorf(source.Span(0, 0), diag.Syntax, "malformed XML: %v", err)
	}
	d := &Document{Root: tree.Root(), places: make(map[*etree.Element]*place, len(places))}
	d.attach(d.Root, places)
	return d, nil
}

func alreadyDecoded(_ string, input io.Reader) (io.Reader, error) { return input, nil }

// attach pairs elements with places, both in document order.
func (d *Document) attach(e *etree.Element, places []*place) {
	d.places[e] = places[len(d.places)]
	for _, child := range e.ChildElements() {
		d.attach(child, places)
	}
}

// Span returns where an element's name stands.
func (d *Document) Span(e *etree.Element) diag.Span { return d.places[e].name }

// Content returns where all that is between an element's tags stands.
func (d *Document) Content(e *etree.Element) diag.Span { return d.places[e].content }

// NameSpan returns where an attribute's name stands.
func (d *Document) NameSpan(a *etree.Attr) diag.Span { return d.places[a.Element()].names[a.FullKey()] }

// ValueSpan returns where an attribute's value stands, inside its quotes.
func (d *Document) ValueSpan(a *etree.Attr) diag.Span {
	return d.places[a.Element()].values[a.FullKey()]
}

// TextSpan returns where an element's own text starts, if any of it is not blank.
func (d *Document) TextSpan(e *etree.Element) (diag.Span, bool) {
	return d.places[e].text, d.places[e].text.Source != nil
}

// Excerpt returns a span that holds an element's decoded text. Where the text is
// written with references or CDATA, that is in a source of its own, which starts
// at the same line and column.
func (d *Document) Excerpt(e *etree.Element, text string) diag.Span {
	at, ok := d.TextSpan(e)
	if text = strings.Trim(text, blanks); !ok {
		at = d.Span(e)
	} else if at.Text() == text {
		return at
	}
	line, column := at.Position()
	return diag.NewFragment(at.Source.Name(), text, line, column).Span(0, len(text))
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

// locate checks that the text is well formed, and finds each element.
func locate(source *diag.Source) ([]*place, error) {
	text := source.Text()
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = alreadyDecoded
	var all, open []*place
	for {
		start := int(decoder.InputOffset())
		token, err := decoder.RawToken()
		at := source.Span(start, int(decoder.InputOffset()))
		switch {
		case errors.Is(err, io.EOF) && len(open) > 0:
			last := open[len(open)-1].name
			return nil, diag.Errorf(last, diag.Truncated, "the text ends before <%s> is closed", last.Text())
		case errors.Is(err, io.EOF) && len(all) == 0:
			return nil, diag.Errorf(at, diag.WrongKind, "there is no XML element")
		case errors.Is(err, io.EOF):
			return all, nil
		case err != nil:
			return nil, malformed(at, err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			p, err := startTag(at, len(open), len(all))
			if err != nil {
				return nil, err
			}
			p.content = source.Span(at.End, at.End)
			all, open = append(all, p), append(open, p)
		case xml.EndElement:
			if err := endTag(at, open); err != nil {
				return nil, err
			}
			open[len(open)-1].content.End, open = at.Start, open[:len(open)-1]
		case xml.CharData:
			if err := characters(at, token, open); err != nil {
				return nil, err
			}
		}
	}
}

var (
	tagName   = lazy.Regexp(`^</?([^\s/>]+)`)
	attribute = lazy.Regexp(`([^\s="']+)\s*=\s*("[^"]*"|'[^']*')`)
)

func within(outer diag.Span, start, end int) diag.Span {
	return outer.Source.Span(outer.Start+start, outer.Start+end)
}

func nameOf(tag diag.Span) diag.Span {
	match := tagName().FindStringSubmatchIndex(tag.Text())
	return within(tag, match[2], match[3])
}

func startTag(tag diag.Span, depth, before int) (*place, error) {
	p := &place{name: nameOf(tag), names: map[string]diag.Span{}, values: map[string]diag.Span{}}
	switch {
	case depth == 0 && before > 0:
		return nil, diag.Errorf(p.name, diag.Syntax, "malformed XML: a second root element")
	case depth >= MaxDepth:
		return nil, diag.Errorf(p.name, diag.Limit, "elements are nested more than %d deep", MaxDepth)
	}
	for _, match := range attribute().FindAllStringSubmatchIndex(tag.Text(), -1) {
		name := within(tag, match[2], match[3])
		if _, repeated := p.names[name.Text()]; repeated {
			return nil, diag.Errorf(name, diag.Syntax, "malformed XML: the attribute %s is given twice", name.Text())
		}
		p.names[name.Text()], p.values[name.Text()] = name, within(tag, match[4]+1, match[5]-1)
	}
	return p, nil
}

func endTag(tag diag.Span, open []*place) error {
	if tag.Text() == "" { // the end of <e/>
		return nil
	}
	name := nameOf(tag)
	if len(open) == 0 {
		return diag.Errorf(name, diag.Syntax, "malformed XML: </%s> closes nothing", name.Text())
	}
	if opening := open[len(open)-1].name; opening.Text() != name.Text() {
		line, _ := opening.Position()
		return diag.Errorf(name, diag.Syntax, "malformed XML: </%s> cannot close the <%s> on line %d", name.Text(), opening.Text(), line)
	}
	return nil
}

const blanks = " \t\r\n"

func characters(at diag.Span, data xml.CharData, open []*place) error {
	// Text copied from a web page is often indented with no-break spaces.
	if strings.TrimSpace(string(data)) == "" {
		return nil
	}
	raw := at.Text()
	at = within(at, len(raw)-len(strings.TrimLeft(raw, blanks)), len(strings.TrimRight(raw, blanks)))
	if len(open) == 0 {
		return diag.Errorf(at, diag.Syntax, "malformed XML: text outside the root element")
	}
	if p := open[len(open)-1]; p.text.Source == nil {
		p.text = at
	}
	return nil
}

func malformed(token diag.Span, err error) error {
	message := strings.TrimPrefix(err.Error(), "xml: ")
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		message = syntax.Msg
	}
	at := token.Source.Span(max(token.End-1, token.Start), token.End)
	switch {
	case strings.HasPrefix(message, "unexpected EOF"):
		return diag.Errorf(within(token, 0, 1), diag.Truncated, "the text ends inside this markup")
	case strings.HasPrefix(message, "invalid character entity"):
		at.Start = token.Start + max(strings.LastIndexByte(token.Text(), '&'), 0)
		return diag.Errorf(at, diag.Syntax, "malformed XML: %s", message).
			WithHint("write & as &amp;; entities from a DTD are never expanded")
	}
	return diag.Errorf(at, diag.Syntax, "malformed XML: %s", message)
}
