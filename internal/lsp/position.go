package lsp

import (
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"
)

// units are what the characters of a position count.
type units protocol.PositionEncodingKind

func (u units) isKnown() bool {
	return u == characters || u == units(protocol.PositionEncodingKindUTF8) || u == units(protocol.PositionEncodingKindUTF16)
}

// characters are the units of a diagnostic's columns.
const characters = units(protocol.PositionEncodingKindUTF32)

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
	mark   int
	starts []int
}

func newLines(whole string, u units) lines {
	text := strings.TrimPrefix(whole, byteOrderMark)
	l := lines{u, text, u.count(whole[:len(whole)-len(text)]), []int{0}}
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			l.starts = append(l.starts, i+1)
		}
	}
	return l
}

// whole returns the client's text.
func (l lines) whole() string {
	if l.mark > 0 {
		return byteOrderMark + l.text
	}
	return l.text
}

// line returns one without its end.
func (l lines) line(n int) string {
	if n+1 == len(l.starts) {
		return l.text[l.starts[n]:]
	}
	return strings.TrimRight(l.text[l.starts[n]:l.starts[n+1]], "\r\n")
}

// at takes a position past the end of its line, or of the text, as that end.
func (l lines) at(line, count int, u units) int {
	if line >= len(l.starts) {
		return len(l.text)
	}
	return l.starts[line] + u.skip(l.line(line), count)
}

func (l lines) offset(p protocol.Position) int {
	if p.Line == 0 {
		return l.at(0, int(p.Character)-l.mark, l.units)
	}
	return l.at(int(p.Line), int(p.Character), l.units)
}

func (l lines) position(offset int) protocol.Position {
	offset = min(max(offset, 0), len(l.text))
	after, _ := slices.BinarySearch(l.starts, offset+1)
	line := l.line(after - 1)
	count := l.count(line[:min(len(line), offset-l.starts[after-1])])
	if after == 1 {
		count += l.mark
	}
	return protocol.Position{Line: uint32(after - 1), Character: uint32(count)}
}

func (l lines) between(start, end int) protocol.Range {
	return protocol.Range{Start: l.position(start), End: l.position(end)}
}

// ofColumns takes the lines and columns of a diagnostic or an edit.
func (l lines) ofColumns(line, column, endLine, endColumn int) (start, end int) {
	start = l.at(max(line-1, 0), column-1, characters)
	return start, max(start, l.at(max(endLine-1, 0), endColumn-1, characters))
}
