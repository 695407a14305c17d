package report

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"

	"github.com/xuri/excelize/v2"
)

// A sheetWriter writes one result. It holds the first rows back, since the widths of the columns must come before them.
type sheetWriter struct {
	*excelize.StreamWriter
	styles
	headings []string
	waiting  [][]excelize.Cell
	written  int
}

// styles keep a cell text even when it is edited, and a boolean from showing as 1 in LibreOffice.
type styles struct{ header, text, boolean int }

const (
	sampledRows = 200
	// exactInExcel is above any integer of 15 digits, which is all that Excel keeps.
	exactInExcel = 1e15
)

// workbook writes nothing unless it can write all.
func (p Printer) workbook(results qtrans.Results) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	var s styles
	var errs [3]error
	s.header, errs[0] = book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true, Family: "Calibri", Size: 11}, NumFmt: textFormat})
	s.text, errs[1] = book.NewStyle(&excelize.Style{NumFmt: textFormat})
	s.boolean, errs[2] = book.NewStyle(&excelize.Style{CustomNumFmt: new(`"TRUE";"TRUE";"FALSE"`)})
	if err := errors.Join(append(errs[:], book.SetDocProps(&excelize.DocProperties{Creator: "qtrans"}))...); err != nil {
		return err
	}
	taken := map[string]bool{"history": true}
	for i, result := range results {
		name := sheetName(result.Name(), taken)
		if i == 0 {
			err = book.SetSheetName(book.GetSheetName(0), name)
		} else {
			_, err = book.NewSheet(name)
		}
		w := &sheetWriter{styles: s}
		if err == nil {
			w.StreamWriter, err = book.NewStreamWriter(name)
		}
		if err == nil {
			err = p.sheet(w, result)
		}
		if err != nil {
			return err
		}
	}
	return book.Write(p.Out)
}

// textFormat is Excel's built-in number format @.
const textFormat = 49

// sheetName keeps to Excel's rules: 31 characters, none of a few signs, and no two alike in any case.
func sheetName(result string, taken map[string]bool) string {
	base := strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, r) || r > 0xFFFD {
			return '_'
		}
		return r
	}, strings.TrimSpace(support.EscapeControls(result)))
	if base == "" {
		base = "result"
	}
	for n, suffix := 2, ""; ; n, suffix = n+1, " "+strconv.Itoa(n) {
		letters := []rune(base)
		if name := string(letters[:min(len(letters), excelize.MaxSheetNameLength-len(suffix))]) + suffix; !taken[strings.ToLower(name)] {
			taken[strings.ToLower(name)] = true
			return name
		}
	}
}

func tooLarge(hint, format string, args ...any) error {
	return diag.InFile("", diag.Limit, fmt.Sprintf(format, args...)).WithHint(hint)
}

func (p Printer) sheet(w *sheetWriter, result *qtrans.Result) error {
	hasModel := p.ManyModels && !result.IsGrouped()
	if w.headings = result.Headings(); hasModel {
		w.headings = append([]string{"model"}, w.headings...)
	}
	if len(w.headings) > excelize.MaxColumns {
		return tooLarge("use --format csv", "a sheet of Excel has at most %d columns", excelize.MaxColumns)
	}
	header := make([]excelize.Cell, len(w.headings))
	for i, heading := range w.headings {
		header[i] = w.textCell(heading)
		header[i].StyleID = w.header
	}
	if err := w.add(header); err != nil {
		return err
	}
	for row, err := range result.Rows() {
		var cells []excelize.Cell
		if hasModel {
			cells = append(cells, w.textCell(row.Origin()))
		}
		for _, item := range row.Items {
			cells = append(cells, w.cell(item, result, p.ManyModels && !hasModel))
		}
		if err == nil {
			err = w.add(cells)
		}
		if err != nil {
			return err
		}
	}
	if err := w.release(); err != nil {
		return err
	}
	return w.Flush()
}

func (w *sheetWriter) textCell(text string) excelize.Cell {
	cell := excelize.Cell{Value: support.EscapeControlsKeeping(text, "\t\r\n")}
	if looksLikeFormula(text) {
		cell.StyleID = w.text
	}
	return cell
}

func (w *sheetWriter) cell(v qtrans.Value, result *qtrans.Result, namesModel bool) excelize.Cell {
	x, isNumber := v.Float()
	truth, isBoolean := v.Bool()
	switch {
	case v.Kind() == qtrans.KindUnset:
		return excelize.Cell{}
	case isBoolean:
		return excelize.Cell{Value: truth, StyleID: w.boolean}
	case isNumber && (v.Kind() == qtrans.KindReal || x > -exactInExcel && x < exactInExcel):
		return excelize.Cell{Value: x}
	case v.Kind() == qtrans.KindString:
		return w.textCell(result.Spelt(v))
	}
	return w.textCell(fieldOf(v, namesModel).text)
}

func (w *sheetWriter) add(cells []excelize.Cell) error {
	row := w.written + len(w.waiting) + 1
	if row > excelize.TotalRows {
		return tooLarge("use --format csv, --group-by or --limit",
			"a sheet of Excel has at most %d rows below its header, and this result has more",
			excelize.TotalRows-1)
	}
	for i, cell := range cells {
		if text, _ := cell.Value.(string); len(text) > excelize.TotalCellChars && len(utf16.Encode([]rune(text))) > excelize.TotalCellChars {
			return tooLarge("give its values rows with --each, or use --format csv",
				"a cell of Excel has at most %d characters, and %.60s has more in row %d", excelize.TotalCellChars, w.headings[i], row-1)
		}
	}
	if w.waiting = append(w.waiting, cells); w.written == 0 && len(w.waiting) < sampledRows {
		return nil
	}
	return w.release()
}

func (w *sheetWriter) release() error {
	if w.written == 0 {
		if err := w.layOut(); err != nil {
			return err
		}
	}
	for _, cells := range w.waiting {
		values := make([]any, len(cells))
		for i, cell := range cells {
			if cell.Value != nil {
				values[i] = cell
			}
		}
		w.written++
		if err := w.SetRow("A"+strconv.Itoa(w.written), values); err != nil {
			return err
		}
	}
	w.waiting = w.waiting[:0]
	return nil
}

func (w *sheetWriter) layOut() error {
	const narrowestColumn, widestColumn, margin = 10, 60, 2
	for i := range w.headings {
		width := narrowestColumn
		for _, cells := range w.waiting {
			text, _ := cells[i].Value.(string)
			width = max(width, support.TerminalWidth(text))
		}
		if err := w.SetColWidth(i+1, i+1, float64(min(width, widestColumn)+margin)); err != nil {
			return err
		}
	}
	return w.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
}
