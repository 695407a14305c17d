package report

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/model"
)

const (
	gap = "  "
	// narrowest is the least to which a column of text is cut.
	narrowest = 10
	// shownDigits hide the noise at the end of an exporter's reals.
	shownDigits = 12
)

// A textColumn is one of a table for the terminal. Its cells have no control characters.
type textColumn struct {
	heading            string
	cells              []string
	hasNumber, hasText bool
	width              int
}

func (c *textColumn) isNumeric() bool { return c.hasNumber && !c.hasText }

func (p Printer) tables(ctx context.Context, results qtrans.Results) error {
	for i, result := range results {
		columns, rows, err := p.textColumns(ctx, result)
		if err != nil {
			return err
		}
		if i > 0 {
			p.write("\n")
		}
		if len(results) > 1 && result.Name() != "" {
			p.write(support.EscapeControls(result.Name()) + ":\n")
		}
		var isCut bool
		if p.fit(columns) || rows == 0 {
			isCut = p.grid(columns, rows)
		} else {
			isCut = p.cards(columns, rows)
		}
		if p.write("(" + counted(rows, "row")); isCut {
			p.write(", cut at …")
		}
		p.write(")\n")
	}
	return nil
}

func (p Printer) textColumns(ctx context.Context, result *qtrans.Result) (columns []*textColumn, rows int, _ error) {
	headings, hasModel := result.Headings(), p.ManyModels && !result.IsGrouped()
	if hasModel {
		headings = append([]string{"model"}, headings...)
	}
	for _, heading := range headings {
		columns = append(columns, &textColumn{heading: support.EscapeControls(heading)})
	}
	d := describer{ctx: ctx, spell: result.Spelt, room: p.Width, namesModel: p.ManyModels && result.IsGrouped()}
	for row, err := range result.Rows() {
		if err != nil {
			return nil, 0, err
		}
		own := columns
		if rows++; hasModel {
			columns[0].cells, own = append(columns[0].cells, support.EscapeControls(row.Origin())), columns[1:]
		}
		for at, item := range row.Items {
			_, isNumber := item.Float()
			own[at].hasNumber, own[at].hasText = own[at].hasNumber || isNumber, own[at].hasText || !isNumber && item.Kind() != qtrans.KindUnset
			own[at].cells = append(own[at].cells, d.text(item))
		}
	}
	return columns, rows, nil
}

// A describer writes values for people.
type describer struct {
	ctx   context.Context
	spell func(qtrans.Value) string
	// room is the width beyond which a text would be cut anyway.
	room       int
	namesModel bool
}

// text gives each instance its type and, if it has one, its name.
func (d describer) text(v qtrans.Value) string {
	instance, _ := v.Instance()
	if _, isNumbered := instance.Number(); isNumbered {
		text := strings.TrimSpace(fieldOf(v, d.namesModel).text + " " + instance.TypeName())
		if label := instance.Label(d.ctx); label != "" {
			text += " '" + label + "'"
		}
		return support.EscapeControls(text)
	}
	switch x, _ := v.Float(); v.Kind() {
	case qtrans.KindReal:
		return readable(x)
	case qtrans.KindAggregate:
		var members []string
		width := 0
		for _, member := range v.Members() {
			if members = append(members, d.text(member)); width > d.room {
				break
			}
			width += support.TerminalWidth(members[len(members)-1]) + len(", ")
		}
		return "(" + strings.Join(members, ", ") + ")"
	}
	return support.EscapeControls(d.spell(v))
}

// readable keeps an exponent for the very large and the very small.
func readable(x float64) string {
	if rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', shownDigits-1, 64), 64); err == nil {
		x = rounded
	}
	if size := math.Abs(x); size < 1e-6 || size >= 1e15 {
		return model.FormatReal(x)
	}
	text := strconv.FormatFloat(x, 'f', -1, 64)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

// alignPoints pads numbers so that their points stand in line.
func (c *textColumn) alignPoints() {
	fraction := func(cell string) int {
		if at := strings.IndexByte(cell, '.'); at >= 0 {
			return len(cell) - at
		}
		return 0
	}
	widest := 0
	for _, cell := range c.cells {
		widest = max(widest, fraction(cell))
	}
	for i, cell := range c.cells {
		c.cells[i] = cell + strings.Repeat(" ", widest-fraction(cell))
	}
}

// fit gives the columns widths, taking from the widest first and never from a number. It reports whether they fit.
func (p Printer) fit(columns []*textColumn) bool {
	least, excess := make([]int, len(columns)), len(gap)*(len(columns)-1)-p.Width
	for i, c := range columns {
		if c.isNumeric() {
			c.alignPoints()
		}
		for _, cell := range c.cells {
			c.width = max(c.width, support.TerminalWidth(cell))
		}
		cells := c.width
		c.width = min(max(cells, support.TerminalWidth(c.heading), 1), p.Width+1)
		if least[i], excess = min(c.width, narrowest), excess+c.width; c.isNumeric() {
			least[i] = max(least[i], cells)
		}
	}
	for ; excess > 0; excess-- {
		widest := -1
		for i, c := range columns {
			if c.width > least[i] && (widest < 0 || c.width >= columns[widest].width) {
				widest = i
			}
		}
		if widest < 0 {
			return false
		}
		columns[widest].width--
	}
	return true
}

// grid prints a line for each row, and reports whether it cut any text.
func (p Printer) grid(columns []*textColumn, rows int) (isCut bool) {
	line := func(text func(*textColumn) string) {
		var out strings.Builder
		for _, c := range columns {
			whole := text(c)
			cell := support.Clipped(whole, c.width)
			padding := strings.Repeat(" ", max(c.width-support.TerminalWidth(cell), 0))
			if isCut = isCut || cell != whole; c.isNumeric() {
				out.WriteString(padding + cell + gap)
			} else {
				out.WriteString(cell + padding + gap)
			}
		}
		p.write(support.Clipped(strings.TrimRight(out.String(), " "), p.Width) + "\n")
	}
	p.bold(func() { line(func(c *textColumn) string { return c.heading }) })
	line(func(c *textColumn) string { return strings.Repeat("-", c.width) })
	for row := range rows {
		line(func(c *textColumn) string { return c.cells[row] })
	}
	return isCut
}

// cards is for more columns than fit side by side: it prints a line for each cell.
func (p Printer) cards(columns []*textColumn, rows int) (isCut bool) {
	width := support.TerminalWidth(slices.MaxFunc(columns, func(a, b *textColumn) int {
		return support.TerminalWidth(a.heading) - support.TerminalWidth(b.heading)
	}).heading)
	width = min(width, p.Width/2)
	for row := range rows {
		p.bold(func() { p.write(fmt.Sprintf("-- row %d\n", row+1)) })
		for _, c := range columns {
			cell := c.cells[row]
			if c.isNumeric() {
				cell = strings.TrimSpace(cell)
			}
			isCut = p.labelled("", c.heading, width, cell) || isCut
		}
	}
	return isCut
}

// labelled prints a text after a label of some width, and reports whether it cut either.
func (p Printer) labelled(indent, label string, width int, text string) (isCut bool) {
	short := support.Clipped(label, width)
	line := strings.TrimRight(indent+short+strings.Repeat(" ", max(width-support.TerminalWidth(short), 0))+gap+text, " ")
	p.write(support.Clipped(line, p.Width) + "\n")
	return short != label || support.TerminalWidth(line) > p.Width
}
