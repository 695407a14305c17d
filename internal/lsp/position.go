package lsp

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	lineindex "github.com/qtrans/qtrans/internal/support/lines"
)

// units are what the characters of a position count.
type units protocol.PositionEncodingKind

func (u units) isKnown() bool {
	return u == units(protocol.PositionEncodingKindUTF32) || u == units(protocol.PositionEncodingKindUTF8) ||
		u == units(protocol.PositionEncodingKindUTF16)
}

func (u units) of(r rune, size int) int {
	switch protocol.PositionEncodingKind(u) {
	case protocol.PositionEncodingKindUTF8:
		return size
	case protocol.PositionEncodingKindUTF16:
		return utf16.RuneLen(r)
	}
	return 1
}

func (u units) count(text string) (count int) {
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		text, count = text[size:], count+u.of(r, size)
	}
	return count
}

// skip returns the bytes that so many units take, without ending inside a character.
func (u units) skip(text string, count int) (bytes int) {
	for bytes < len(text) {
		r, size := utf8.DecodeRuneInString(text[bytes:])
		if count -= u.of(r, size); count < 0 {
			break
		}
		bytes += size
	}
	return bytes
}

const byteOrderMark = "\uFEFF"

// lines convert between a client's positions and offsets in a text. Those leave out a byte-order mark, which some clients send.
type lines struct {
	units
	text string
	// mark is the units of a byte-order mark, or 0.
	mark  int
	index *lineindex.Index
}

func newLines(whole string, u units) lines {
	text := strings.TrimPrefix(whole, byteOrderMark)
	return lines{u, text, u.count(whole[:len(whole)-len(text)]), lineindex.Of(text)}
}

// whole returns the client's text.
func (l lines) whole() string {
	if l.mark > 0 {
		return byteOrderMark + l.text
	}
	return l.text
}

// offset takes a position past the end of its line, or of the text, as that end.
func (l lines) offset(p protocol.Position) int {
	start, line := l.index.Line(int(p.Line) + 1)
	if p.Line == 0 {
		return start + l.skip(line, int(p.Character)-l.mark)
	}
	return start + l.skip(line, int(p.Character))
}

func (l lines) position(offset int) protocol.Position {
	number := l.index.LineAt(offset)
	start, line := l.index.Line(number)
	count := l.count(line[:min(len(line), max(offset-start, 0))])
	if number == 1 {
		count += l.mark
	}
	return protocol.Position{Line: uint32(number - 1), Character: uint32(count)}
}

func (l lines) between(start, end int) protocol.Range {
	return protocol.Range{Start: l.position(start), End: l.position(end)}
}

// ofColumns takes the lines and columns of a diagnostic or an edit.
func (l lines) ofColumns(line, column, endLine, endColumn int) (start, end int) {
	start, _ = l.index.Offset(line, column)
	end, _ = l.index.Offset(endLine, endColumn)
	return start, max(start, end)
}
