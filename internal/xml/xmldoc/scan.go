package xmldoc

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
)

// MaxDepth is the deepest nesting of elements that is read.
const MaxDepth = 500

// A Tag opens an element. The Space of each name is its prefix.
type Tag struct {
	diag.Span
	Name xml.Name
	Attr []xml.Attr
	// spans are each attribute's name and value. They are nil until one is asked for.
	spans map[string][2]diag.Span
}

// A Visitor is told of a document's elements, and of the text in them. An error from it ends the scan.
type Visitor interface {
	Open(Tag) error
	// Close gets an empty span for <e/>.
	Close(diag.Span) error
	// Text may not keep its data.
	Text(at diag.Span, data []byte)
}

func newDecoder(text string) *xml.Decoder {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = alreadyDecoded
	return decoder
}

func alreadyDecoded(_ string, input io.Reader) (io.Reader, error) { return input, nil }

// Scan goes through a document whose text is already UTF-8, as far as it is well formed.
func Scan(source *diag.Source, visitor Visitor) error {
	decoder, hasRoot := newDecoder(source.Text()), false
	var open []diag.Span
	for {
		start := int(decoder.InputOffset())
		token, err := decoder.RawToken()
		at := source.Span(start, int(decoder.InputOffset()))
		switch {
		case errors.Is(err, io.EOF) && len(open) > 0:
			last := open[len(open)-1]
			return diag.Errorf(last, diag.Truncated, "the text ends before <%s> is closed", last.Text())
		case errors.Is(err, io.EOF) && !hasRoot:
			return diag.Errorf(at, diag.WrongKind, "there is no XML element")
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return malformed(at, err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			tag := Tag{Span: at, Name: token.Name, Attr: token.Attr}
			if err = tag.fault(len(open), hasRoot); err == nil {
				open, hasRoot, err = append(open, tag.NameSpan()), true, visitor.Open(tag)
			}
		case xml.EndElement:
			if err = endTagFault(at, open); err == nil {
				open, err = open[:len(open)-1], visitor.Close(at)
			}
		case xml.CharData:
			if len(open) > 0 {
				visitor.Text(at, token)
			} else if !isBlank(token) {
				err = diag.Errorf(trimmed(at), diag.Syntax, "malformed XML: text outside the root element")
			}
		}
		if err != nil {
			return err
		}
	}
}

const blanks = " \t\r\n"

// isBlank takes any kind of space, since text copied from a web page is often indented with no-break spaces.
func isBlank(data []byte) bool { return len(bytes.TrimSpace(data)) == 0 }

// trimmed returns a span without the blanks at its ends.
func trimmed(at diag.Span) diag.Span {
	raw := at.Text()
	return within(at, len(raw)-len(strings.TrimLeft(raw, blanks)), len(strings.TrimRight(raw, blanks)))
}

func within(outer diag.Span, start, end int) diag.Span {
	return outer.Source.Span(outer.Start+start, outer.Start+end)
}

func nameOf(tag diag.Span) diag.Span {
	start := len(tag.Text()) - len(strings.TrimLeft(tag.Text(), "</"))
	return within(tag, start, start+strings.IndexAny(tag.Text()[start:], blanks+"/>"))
}

// Written returns a name with its prefix.
func Written(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return name.Space + ":" + name.Local
}

// NameSpan returns where the element's name stands.
func (t *Tag) NameSpan() diag.Span { return nameOf(t.Span) }

var attribute = support.LazyRegexp(`([^\s="']+)\s*=\s*("[^"]*"|'[^']*')`)

// AttributeSpans returns where an attribute's name stands, and its value inside its quotes. If there is none, both are the element's name.
func (t *Tag) AttributeSpans(written string) (name, value diag.Span) {
	if t.spans == nil {
		t.findSpans()
	}
	if spans, found := t.spans[written]; found {
		return spans[0], spans[1]
	}
	return t.NameSpan(), t.NameSpan()
}

// findSpans keeps the last of a name that is given twice.
func (t *Tag) findSpans() {
	t.spans = map[string][2]diag.Span{}
	for _, match := range attribute().FindAllStringSubmatchIndex(t.Text(), -1) {
		name := within(t.Span, match[2], match[3])
		t.spans[name.Text()] = [2]diag.Span{name, within(t.Span, match[4]+1, match[5]-1)}
	}
}

// Normalized returns the attributes with each line break and tab made a blank, unless it
// is written as a reference. The decoder leaves that out.
func (t *Tag) Normalized() []xml.Attr {
	if !slices.ContainsFunc(t.Attr, func(a xml.Attr) bool { return strings.ContainsAny(a.Value, "\t\n") }) {
		return t.Attr
	}
	token, _ := newDecoder(strings.NewReplacer("\r\n", " ", "\r", " ", "\n", " ", "\t", " ").Replace(t.Text())).RawToken()
	return token.(xml.StartElement).Attr
}

func (t *Tag) fault(depth int, hasRoot bool) error {
	switch {
	case depth == 0 && hasRoot:
		return diag.Errorf(t.NameSpan(), diag.Syntax, "malformed XML: a second root element")
	case depth >= MaxDepth:
		return diag.Errorf(t.NameSpan(), diag.Limit, "elements are nested more than %d deep", MaxDepth)
	}
	seen := map[xml.Name]bool{}
	for _, a := range t.Attr {
		if seen[a.Name] {
			name, _ := t.AttributeSpans(Written(a.Name))
			return diag.Errorf(name, diag.Syntax, "malformed XML: the attribute %s is given twice", name.Text())
		}
		seen[a.Name] = true
	}
	return nil
}

func endTagFault(tag diag.Span, open []diag.Span) error {
	if tag.Text() == "" {
		return nil
	}
	name := nameOf(tag)
	if len(open) == 0 {
		return diag.Errorf(name, diag.Syntax, "malformed XML: </%s> closes nothing", name.Text())
	}
	if opening := open[len(open)-1]; opening.Text() != name.Text() {
		line, _ := opening.Position()
		return diag.Errorf(name, diag.Syntax, "malformed XML: </%s> cannot close the <%s> on line %d", name.Text(), opening.Text(), line)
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
