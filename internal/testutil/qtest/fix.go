package qtest

import (
	"regexp"
	"slices"

	"github.com/qtrans/qtrans/diag"
)

var line = regexp.MustCompile(`[^\r\n]*(\r\n|\r|\n|$)`)

// Applied returns a text with a fix, as an editor would make it.
func Applied(text string, fix diag.Fix) string {
	lines := append(line.FindAllStringIndex(text, -1), []int{len(text)})
	offset := func(line, column int) int {
		start := lines[line-1][0]
		return start + len(string([]rune(text[start:])[:column-1]))
	}
	changed := text
	for _, e := range slices.Backward(fix.Edits) {
		changed = changed[:offset(e.Line, e.Column)] + e.Text + changed[offset(e.EndLine, e.EndColumn):]
	}
	return changed
}
