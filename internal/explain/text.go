package explain

import (
	"strings"

	"github.com/qtrans/qtrans/internal/support"
)

// A row is a node on a line of its own.
type row struct {
	*Node
	// guide is what draws the tree on its left.
	guide         string
	depth, parent int
}

func rowsOf(root *Node) []row {
	rows := []row{{Node: root}}
	var add func(parent int, guide string)
	add = func(parent int, guide string) {
		children := rows[parent].Children
		for i, child := range children {
			own, below := "├─ ", "│  "
			if i == len(children)-1 {
				own, below = "└─ ", "   "
			}
			rows = append(rows, row{child, guide + own, rows[parent].depth + 1, parent})
			add(len(rows)-1, guide+below)
		}
	}
	add(0, "")
	return rows
}

// Text draws explanations as trees, with the counts in a column.
func Text(explanations []Explanation) string {
	const widestPadding = 90
	var blocks []string
	for _, e := range explanations {
		lines, rows, width := []string{support.EscapeControls(e.Title)}, append(rowsOf(e.Before), rowsOf(e.After)...), 0
		for _, r := range rows {
			width = max(width, min(support.TerminalWidth(r.guide+support.EscapeControls(r.Label)), widestPadding))
		}
		for _, r := range rows {
			line := r.guide + support.EscapeControls(r.Label)
			line += strings.Repeat(" ", max(width-support.TerminalWidth(line), 0)+2) + r.Count
			if r.Emptied {
				line += "  <- empty from here"
			}
			lines = append(lines, strings.TrimRight(line, " "))
		}
		for _, remark := range e.Remarks {
			lines = append(lines, support.EscapeControls(remark))
		}
		blocks = append(blocks, strings.Join(lines, "\n")+"\n")
	}
	return strings.Join(blocks, "\n")
}
