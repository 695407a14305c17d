package report

import (
	"strings"

	"github.com/qtrans/qtrans/internal/support"
)

// widestPadding keeps one very long cell from pushing every row's later
// columns off the screen.
const widestPadding = 60

// aligned prints lines in columns, with a rule under the first.
func (p Printer) aligned(lines [][]field) {
	widths := columnWidths(lines)
	rule := make([]field, len(widths))
	for i, width := range widths {
		rule[i] = text(strings.Repeat("-", width))
	}
	p.bold(func() { p.columns(lines[:1], widths) })
	p.columns([][]field{rule}, widths)
	p.columns(lines[1:], widths)
}

func columnWidths(lines [][]field) []int {
	widths := make([]int, len(lines[0]))
	for _, line := range lines {
		for i, f := range line {
			widths[i] = min(max(widths[i], support.TerminalWidth(support.EscapeControls(f.text))), widestPadding)
		}
	}
	return widths
}

func (p Printer) columns(lines [][]field, widths []int) {
	for _, line := range lines {
		var out strings.Builder
		for i, f := range line {
			cell := support.EscapeControls(f.text)
			out.WriteString(cell + strings.Repeat(" ", max(widths[i]-support.TerminalWidth(cell), 0)+2))
		}
		p.write(strings.TrimRight(out.String(), " ") + "\n")
	}
}

func (p Printer) bold(print func()) {
	if p.Colour {
		p.write("\x1b[1m")
		defer p.write("\x1b[0m")
	}
	print()
}
