// Package layout holds what the formatters of the syntaxes share, and the formatter of XML.
package layout

import "strings"

// Lines builds a text line by line, with two blanks for each level of indentation.
type Lines struct {
	text strings.Builder
	// End ends each line.
	End string
	// breaks are the line breaks that wait for the next piece: 2 leaves an empty line.
	breaks int
}

// For returns empty lines that end as the first of a text does, if that is in the way of Windows.
func For(original string) *Lines {
	if first, _, _ := strings.Cut(original, "\n"); strings.HasSuffix(first, "\r") && len(first) < len(original) {
		return &Lines{End: "\r\n"}
	}
	return &Lines{End: "\n"}
}

// Break starts the next piece on a new line. A count above 1 leaves one empty line.
func (l *Lines) Break(count int) { l.breaks = min(max(l.breaks, count), 2) }

// Breaks counts the line breaks in blank text.
func Breaks(blank string) int {
	return strings.Count(blank, "\n") + strings.Count(blank, "\r") - strings.Count(blank, "\r\n")
}

// Add writes a piece: at a depth if it starts a line, and else after a blank if spaced is set.
func (l *Lines) Add(piece string, depth int, spaced bool) {
	switch {
	case l.text.Len() == 0:
	case l.breaks > 0:
		l.text.WriteString(strings.Repeat(l.End, l.breaks) + strings.Repeat("  ", max(depth, 0)))
	case spaced:
		l.text.WriteByte(' ')
	}
	l.breaks = 0
	l.text.WriteString(piece)
}

// String returns the text, with its last line ended.
func (l *Lines) String() string { return l.text.String() + l.End }
