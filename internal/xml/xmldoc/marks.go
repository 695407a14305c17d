package xmldoc

import (
	"encoding/xml"
	"iter"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
)

// A Mark is one token of a document, as it is written.
type Mark struct {
	diag.Span
	Kind MarkKind
	// Name is an opening's, with its prefix, and Length is how many marks on its closing is.
	Name   string
	Length int
}

// MarkKind is the sort of a Mark.
type MarkKind uint8

// The kinds of mark. An Aside is a comment, a declaration or an instruction. The Closing of <e/> has no text.
const (
	Aside MarkKind = iota
	Opening
	Closing
	Characters
	Blank
)

// Marks cuts a well-formed document into its tokens.
func Marks(source *diag.Source) (marks []Mark, err error) {
	if err := Scan(source, &locator{}); err != nil {
		return nil, err
	}
	decoder := newDecoder(strings.NewReader(source.Text()))
	var open []int
	for start := 0; start < len(source.Text()) || len(open) > 0; start = int(decoder.InputOffset()) {
		token, err := decoder.RawToken()
		if err != nil {
			return nil, err
		}
		mark := Mark{Span: source.Span(start, int(decoder.InputOffset()))}
		switch token.(type) {
		case xml.StartElement:
			mark.Kind, mark.Name, open = Opening, nameOf(mark.Span).Text(), append(open, len(marks))
		case xml.EndElement:
			opening := open[len(open)-1]
			mark.Kind, marks[opening].Length, open = Closing, len(marks)-opening, open[:len(open)-1]
		case xml.CharData:
			if mark.Kind = Characters; strings.TrimSpace(mark.Text()) == "" {
				mark.Kind = Blank
			}
		}
		marks = append(marks, mark)
	}
	return marks, nil
}

var attribute = support.LazyRegexp(`([^\s="']+)\s*=\s*("[^"]*"|'[^']*')`)

// Attributes yields the name of each attribute of an opening, and its value in its quotes.
func (m Mark) Attributes() iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for _, match := range attribute().FindAllStringSubmatch(m.Text(), -1) {
			if !yield(match[1], match[2]) {
				return
			}
		}
	}
}
