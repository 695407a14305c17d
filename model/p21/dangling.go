package p21

import "strings"

// sweepBelow is the size up to which a file's references are all looked up as it
// is opened. In a larger one that would take longer than most queries.
const sweepBelow = 16 << 20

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
			s.resolve(number, sign, c.at)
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
