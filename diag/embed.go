package diag

import (
	"sort"
	"strings"
)

// A Piece is a stretch of an embedded text, such as an expression in XML.
type Piece struct {
	Text string
	// Written is where it stands. If it is spelt otherwise there, as &lt; is, it is one character.
	Written Span
	// Escapes, unless it is nil, spells a text that is put there.
	Escapes *strings.Replacer
}

type placedPiece struct {
	Piece
	start int
}

// Embed returns the whole span of a source that is made of pieces of another. There must be at least one, and none
// may be empty. The positions, diagnostics and edits of its spans are those of the text as it is written.
func Embed(pieces ...Piece) Span {
	var text strings.Builder
	source := &Source{name: pieces[0].Written.Source.name}
	for _, piece := range pieces {
		source.pieces = append(source.pieces, placedPiece{piece, text.Len()})
		text.WriteString(piece.Text)
	}
	source.text = text.String()
	return source.Span(0, len(source.text))
}

// outward returns where a span of an embedded source is written, and the pieces that it touches.
func (s Span) outward() (Span, []placedPiece) {
	all, text := s.Source.pieces, s.Source.text
	index := func(offset int) int {
		return sort.Search(len(all), func(i int) bool { return all[i].start > offset }) - 1
	}
	first, last := index(s.Start), index(max(s.End-1, s.Start))
	// A place between a word and a blank belongs to the word, whatever markup follows that.
	if s.Start == s.End && s.Start > 0 && s.Start < len(text) && text[s.Start] <= ' ' {
		first, last = index(s.Start-1), index(s.Start-1)
	}
	return all[first].Written.Source.Span(all[first].offset(s.Start), all[last].offset(s.End)), all[first : last+1]
}

func (p placedPiece) offset(inner int) int {
	if inner -= p.start; inner < len(p.Text) {
		return p.Written.Start + inner
	}
	return p.Written.End
}

// written returns the span in the file's own text.
func (s Span) written() Span {
	for s.Source != nil && s.Source.pieces != nil {
		s, _ = s.outward()
	}
	return s
}
