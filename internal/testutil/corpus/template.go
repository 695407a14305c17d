package corpus

import (
	"bufio"
	"errors"
	"regexp"
	"strconv"
	"strings"
)

// A Template is a file cut at each instance number in its data.
type Template struct {
	head, tail string
	// pieces has one more than numbers: what stands before each, and after the last.
	pieces  []string
	numbers []uint64
	highest uint64
	size    int
}

// ParseTemplate cuts a file.
func ParseTemplate(text string) (*Template, error) {
	opening, end := regexp.MustCompile(`(?s)ENDSEC\s*;.*?DATA\s*;`).FindStringIndex(text), strings.LastIndex(text, "ENDSEC")
	if opening == nil || end < opening[1] {
		return nil, errors.New("there is no DATA section")
	}
	data, from := text[opening[1]:end], 0
	t := &Template{head: text[:opening[1]], tail: text[end:], size: len(data)}
	// Strings and comments are matched so that a number inside one is passed over.
	for _, match := range regexp.MustCompile(`(?s)'[^']*'|/\*.*?\*/|#\d+`).FindAllStringIndex(data, -1) {
		if number, err := strconv.ParseUint(data[match[0]+1:match[1]], 10, 64); err == nil {
			t.pieces, t.numbers, t.highest = append(t.pieces, data[from:match[0]+1]), append(t.numbers, number), max(t.highest, number)
			from = match[1]
		}
	}
	t.pieces = append(t.pieces, data[from:])
	return t, nil
}

// Size returns the length of the first copy's instances.
func (t *Template) Size() int { return t.size }

// Write leaves any error in out, for its Flush.
func (t *Template) Write(out *bufio.Writer, copies int) {
	_, _ = out.WriteString(t.head)
	for earlier := range uint64(copies) {
		for i, piece := range t.pieces {
			if _, _ = out.WriteString(piece); i < len(t.numbers) {
				_, _ = out.Write(strconv.AppendUint(out.AvailableBuffer(), t.numbers[i]+earlier*t.highest, 10))
			}
		}
	}
	_, _ = out.WriteString(t.tail)
}
