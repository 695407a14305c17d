package report

import (
	"context"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/support"
)

// widestPadding keeps one very long cell from pushing every row's later
// columns off the screen.
const widestPadding = 60

func (p Printer) tables(ctx context.Context, results qtrans.Results) error {
	for i, result := range results {
		headings := result.Columns()
		if p.ManyModels {
			headings = append([]string{"model"}, headings...)
		}
		lines := [][]field{texts(headings)}
		for row, err := range result.Rows() {
			if err != nil {
				return err
			}
			var line []field
			if p.ManyModels {
				line = append(line, text(row.Origin()))
			}
			for _, item := range row.Items {
				line = append(line, text(described(ctx, item)))
			}
			lines = append(lines, line)
		}
		if i > 0 {
			p.write("\n")
		}
		if len(results) > 1 && result.Name() != "" {
			p.write(support.EscapeControls(result.Name()) + ":\n")
		}
		p.aligned(lines)
		p.write("(" + counted(len(lines)-1, "row") + ")\n")
	}
	return nil
}

// described gives each instance its type and, if it has one, its name.
func described(ctx context.Context, v qtrans.Value) string {
	if v.Kind() == qtrans.KindAggregate {
		var members []string
		for _, member := range v.Members() {
			members = append(members, described(ctx, member))
		}
		return "(" + strings.Join(members, ", ") + ")"
	}
	instance, _ := v.Instance()
	if _, numbered := instance.Number(); !numbered {
		return v.String()
	}
	description := strings.TrimSpace(v.String() + " " + instance.Type())
	if name, err := instance.Attribute(ctx, "name"); err == nil && name.Kind() != qtrans.KindUnset && name.String() != "" {
		description += " '" + name.String() + "'"
	}
	return description
}

// aligned prints lines in columns, with a rule under the first.
func (p Printer) aligned(lines [][]field) {
	widths := columnWidths(lines)
	rule := make([]field, len(widths))
	for i, width := range widths {
		rule[i] = text(strings.Repeat("-", width))
	}
	if p.Colour {
		p.write("\x1b[1m")
	}
	p.columns(lines[:1], widths)
	if p.Colour {
		p.write("\x1b[0m")
	}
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
