// Package lines turns lines and columns into offsets. LF, CRLF and CR each end a line, and both count from 1, as in a diagnostic.
package lines

import (
	"sort"
	"strings"
	"unicode/utf8"
)

// An Index of a text finds a place without reading its line, which may be all of a large file.
type Index struct {
	text string
	// starts has the offset of each line, and firsts the number of characters before it.
	starts, firsts []int
	// tails has, for each byte that is not a character's first, the number of characters that have started.
	tails []int32
}

// Of returns the index of a text.
func Of(text string) *Index {
	x := &Index{text: text, starts: []int{0}, firsts: []int{0}}
	for i := range len(text) {
		if !utf8.RuneStart(text[i]) {
			x.tails = append(x.tails, int32(i-len(x.tails)))
		} else if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			x.starts, x.firsts = append(x.starts, i+1), append(x.firsts, i+1-len(x.tails))
		}
	}
	return x
}

// Line returns the offset of a line and its text, without its end. One past the last is empty, and at the end of the text.
func (x *Index) Line(line int) (start int, text string) {
	switch line = max(line, 1); {
	case line > len(x.starts):
		return len(x.text), ""
	case line == len(x.starts):
		return x.starts[line-1], x.text[x.starts[line-1]:]
	}
	return x.starts[line-1], strings.TrimRight(x.text[x.starts[line-1]:x.starts[line]], "\r\n")
}

// LineAt returns the line that an offset is on.
func (x *Index) LineAt(offset int) int { return sort.SearchInts(x.starts, max(offset, 0)+1) }

// Offset returns that of a column, which counts characters. If the text has no such place, it returns the nearest and false.
func (x *Index) Offset(line, column int) (offset int, exists bool) {
	start, text := x.Line(line)
	if line < 1 || line > len(x.starts) || column < 1 {
		return start, false
	}
	before := x.firsts[line-1] + column - 1
	offset = before + sort.Search(len(x.tails), func(i int) bool { return int(x.tails[i]) > before })
	return min(offset, start+len(text)), offset <= start+len(text)
}
