package p21

import (
	"strings"

	"github.com/qtrans/qtrans/internal/input/bytescan"
)

// sweepBelow is the size up to which a file's references are all looked up as it
// is opened. In a larger one that would take longer than most queries.
const sweepBelow = 16 << 20

// mentions has a bit for each small number that follows a "#" anywhere, even in a string.
type mentions struct {
	marks []uint64
	// unsure is set by a number that is large, or may go on after a line break.
	unsure bool
	signs  []uint32
}

func (m *mentions) note(text string, below uint64) {
	m.signs = bytescan.Set{'#', '#', '#', '#'}.Find(m.signs, text)
	for _, sign := range m.signs {
		number, at := uint64(0), int(sign)+1
		for ; at < len(text) && text[at]-'0' <= 9 && number < below; at++ {
			number = number*10 + uint64(text[at]-'0')
		}
		if number >= below || at == len(text) || isLineBreak(text[at]) {
			m.unsure = true
		} else if at > int(sign)+1 {
			m.marks[number/64] |= 1 << (number % 64)
		}
	}
}

// merge adds another's.
func (m *mentions) merge(other *mentions) {
	m.unsure = m.unsure || other.unsure
	for w, word := range other.marks {
		if word != 0 {
			m.marks[w] |= word
		}
	}
}

// within reports whether all that is mentioned is certain to be among the marks of instances.
func (m *mentions) within(defined []uint64) bool {
	for w, word := range m.marks {
		if word != 0 && (w >= len(defined) || word&^defined[w] != 0) {
			return false
		}
	}
	return !m.unsure
}

// warnOfDangling finds references without decoding anything. Few numbers are
// missing, so only then does it ask whether the sign stands in a string or comment.
func (s *store) warnOfDangling(start, end int) {
	c, plain := newCursor(s.source, start), newCursor(s.source, start)
	for {
		length := strings.IndexByte(c.text[c.at:end], '#')
		if length < 0 {
			return
		}
		sign := c.at + length
		if c.at = sign + 1; classes[c.text[c.at]]&digitClass == 0 {
			continue
		}
		number, err := c.number()
		if _, found := s.model.Find(number); err == nil && !found && !s.IsExternal(number) && plain.reaches(sign) {
			s.resolve(number, c.source.Span(sign, c.at))
		}
	}
}

// reaches moves on to an offset, and reports whether that is outside strings and comments.
func (c *cursor) reaches(offset int) bool {
	for c.at < offset {
		switch b := c.text[c.at]; {
		case b == '\'' && c.skipString() == nil, b == '/' && c.skipAside():
		case b == '<':
			c.skipResource()
		default:
			c.at++
		}
	}
	return c.at == offset
}
