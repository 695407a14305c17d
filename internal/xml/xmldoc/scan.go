package xmldoc

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
)

// MaxDepth is the deepest nesting of elements that is read.
const MaxDepth = 500

// A Tag opens an element. The Space of each name is its prefix.
type Tag struct {
	diag.Span
	Name xml.Name
	Attr []xml.Attr
	// spans are nil, or each attribute's name and value.
	spans map[string][2]diag.Span
	// isVerbatim is that of its token.
	isVerbatim bool
	// isBroken is set if the element was guessed at.
	isBroken bool
}

// ownName is the key in spans of the element's name, if the tag is too broken for it to be found again.
const ownName = ""

// A Visitor is told of a document's elements, and of the text in them. An error from it ends the scan.
type Visitor interface {
	// Open may not keep the tag's Attr.
	Open(Tag) error
	// Close gets an empty span for <e/>.
	Close(diag.Span) error
	// Text may not keep its data.
	Text(at diag.Span, data []byte)
}

func newDecoder(text *strings.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(text)
	decoder.CharsetReader = alreadyDecoded
	return decoder
}

func alreadyDecoded(_ string, input io.Reader) (io.Reader, error) { return input, nil }

// Scan goes through a document whose text is already UTF-8, as far as it is well formed.
func Scan(source *diag.Source, visitor Visitor) error {
	tokens, hasRoot := &tokenizer{text: source.Text()}, false
	var open []diag.Span
	for {
		start := tokens.offset
		err := tokens.next()
		at := source.Span(start, tokens.offset)
		switch {
		case err == nil:
		case errors.Is(err, io.EOF) && len(open) > 0:
			last := open[len(open)-1]
			return diag.Errorf(last, diag.Truncated, "the text ends before <%s> is closed", last.Text())
		case errors.Is(err, io.EOF) && !hasRoot:
			return diag.Errorf(at, diag.WrongKind, "there is no XML element")
		case errors.Is(err, io.EOF):
			return nil
		default:
			return malformed(at, err)
		}
		switch tokens.kind {
		case otherToken:
		case startTag:
			tag := tokens.tag(at)
			tag.index()
			if err = tag.fault(len(open), hasRoot); err == nil {
				open, hasRoot, err = append(open, tag.NameSpan()), true, visitor.Open(tag)
			}
		case endTag:
			if err = endTagFault(at, open); err == nil {
				open, err = open[:len(open)-1], visitor.Close(at)
			}
		case characters:
			if len(open) > 0 {
				visitor.Text(at, tokens.data)
			} else if !isBlank(tokens.data) {
				err = diag.Errorf(trimmed(at), diag.Syntax, "malformed XML: text outside the root element")
			}
		}
		if err != nil {
			return err
		}
	}
}

func (t *token) tag(at diag.Span) Tag {
	return Tag{Span: at, Name: t.name, Attr: t.attr, isVerbatim: t.isVerbatim}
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
	text, start := tag.Text(), 1
	if text[start] == '/' {
		start++
	}
	end := start
	for text[end] > ' ' && text[end] != '/' && text[end] != '>' {
		end++
	}
	return within(tag, start, end)
}

// Written returns a name with its prefix.
func Written(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return name.Space + ":" + name.Local
}

// NameSpan returns where the element's name stands.
func (t *Tag) NameSpan() diag.Span {
	if spans, found := t.spans[ownName]; found {
		return spans[0]
	}
	return nameOf(t.Span)
}

// AttributeSpans returns where an attribute's name stands, and its value inside its quotes. If there is none,
// both are the element's name. Of a name that is given twice it takes the last.
func (t *Tag) AttributeSpans(written string) (name, value diag.Span) {
	if spans, found := t.spans[written]; found {
		return spans[0], spans[1]
	}
	if name, value = t.NameSpan(), t.NameSpan(); t.spans == nil {
		for own, inside := range attributesOf(t.Span) {
			if own.Text() == written {
				name, value = own, inside
			}
		}
	}
	return name, value
}

// fewAttributes are as many as can each be searched for in a tag.
const fewAttributes = 32

func (t *Tag) index() {
	if len(t.Attr) > fewAttributes {
		t.spans = map[string][2]diag.Span{}
		for name, value := range attributesOf(t.Span) {
			t.spans[name.Text()] = [2]diag.Span{name, value}
		}
	}
}

// attributesOf yields each name in a well-formed tag, with its value inside its quotes.
func attributesOf(tag diag.Span) iter.Seq2[diag.Span, diag.Span] {
	return func(yield func(name, value diag.Span) bool) {
		for text, at := tag.Text(), nameOf(tag).End-tag.Start; ; {
			opening := strings.IndexAny(text[at:], `"'`)
			if opening < 0 {
				return
			}
			name, _, _ := strings.Cut(text[at:at+opening], "=")
			start := at + opening + 1
			end := start + strings.IndexByte(text[start:], text[start-1])
			if !yield(trimmed(within(tag, at, at+len(name))), within(tag, start, end)) {
				return
			}
			at = end + 1
		}
	}
}

// Normalized returns the attributes with each line break and tab made a blank, unless it
// is written as a reference. The decoder leaves that out.
func (t *Tag) Normalized() []xml.Attr {
	if t.isVerbatim || !slices.ContainsFunc(t.Attr, func(a xml.Attr) bool { return strings.ContainsAny(a.Value, "\t\n") }) {
		return t.Attr
	}
	tokens := tokenizer{text: breaksAsBlanks.Replace(t.Text())}
	_ = tokens.next()
	return tokens.attr
}

var breaksAsBlanks = strings.NewReplacer("\r\n", " ", "\r", " ", "\n", " ", "\t", " ")

func (t *Tag) fault(depth int, hasRoot bool) error {
	switch {
	case depth == 0 && hasRoot:
		return diag.Errorf(t.NameSpan(), diag.Syntax, "malformed XML: a second root element")
	case depth >= MaxDepth:
		return diag.Errorf(t.NameSpan(), diag.Limit, "elements are nested more than %d deep", MaxDepth)
	}
	if written, isRepeated := repeated(t.Attr); isRepeated {
		name, _ := t.AttributeSpans(Written(written))
		return diag.Errorf(name, diag.Syntax, "malformed XML: the attribute %s is given twice", name.Text())
	}
	return nil
}

// repeated returns the first name that is given a second time.
func repeated(attributes []xml.Attr) (_ xml.Name, found bool) {
	if len(attributes) > fewAttributes {
		seen := map[xml.Name]bool{}
		for _, a := range attributes {
			if seen[a.Name] {
				return a.Name, true
			}
			seen[a.Name] = true
		}
		return xml.Name{}, false
	}
	for i := range attributes {
		for j := range i {
			if name, other := &attributes[i].Name, &attributes[j].Name; name.Local == other.Local && name.Space == other.Space {
				return *name, true
			}
		}
	}
	return xml.Name{}, false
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
