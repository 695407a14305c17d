package report

import (
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/support"
)

// A field is one cell of a table, before it is escaped for its format.
type field struct {
	text string
	// own is set for text that qtrans wrote, such as a number or "$".
	own   bool
	unset bool
}

func text(s string) field  { return field{text: s} }
func plain(s string) field { return field{text: s, own: true} }

func texts(all []string) []field {
	fields := make([]field, len(all))
	for i, s := range all {
		fields[i] = text(s)
	}
	return fields
}

// fieldOf writes an instance as MODEL#12 if namesModel is set, which is for a row that has no model of its own.
func fieldOf(v qtrans.Value, namesModel bool) field {
	kind := v.Kind()
	if instance, ok := v.Instance(); ok && namesModel && strings.HasPrefix(v.String(), "#") {
		return text(instance.Origin() + v.String())
	}
	if kind == qtrans.KindAggregate && namesModel {
		var members []string
		for _, member := range v.Members() {
			members = append(members, fieldOf(member, true).text)
		}
		return text("(" + strings.Join(members, ",") + ")")
	}
	own := kind == qtrans.KindInteger || kind == qtrans.KindReal || kind == qtrans.KindUnset
	return field{text: v.String(), own: own, unset: kind == qtrans.KindUnset}
}

// tsv escapes what would break a line into more fields or rows.
func (f field) tsv() string {
	switch {
	case f.own:
		return f.text
	case f.text == "$":
		return `\$`
	}
	return support.EscapeControls(strings.ReplaceAll(f.text, `\`, `\\`))
}

// csv puts an apostrophe before text that a spreadsheet would run as a formula.
// Of the control characters it keeps only tabs and line ends, which CSV can quote.
func (f field) csv() string {
	text := support.EscapeControlsKeeping(f.text, "\t\r\n")
	switch {
	case f.unset:
		return ""
	case !f.own && looksLikeFormula(text):
		return "'" + text
	}
	return text
}

func looksLikeFormula(text string) bool {
	start := strings.TrimLeft(text, " \n")
	return start != "" && strings.ContainsRune("=+-@\t\r", rune(start[0]))
}

type delimitedWriter struct {
	Printer
	csv *csv.Writer
	// width is the number of fields that every CSV record must have.
	width int
}

func (p Printer) delimited(headings []string) *delimitedWriter {
	w := &delimitedWriter{Printer: p, width: len(headings)}
	if p.Format == CSV {
		w.csv = csv.NewWriter(p.Out)
		w.write(texts(headings))
	}
	return w
}

func (w *delimitedWriter) write(fields []field) {
	if w.csv == nil {
		for i, f := range fields {
			if i > 0 {
				w.Printer.write("\t")
			}
			w.Printer.write(f.tsv())
		}
		w.Printer.write("\n")
		return
	}
	record := make([]string, w.width)
	for i, f := range fields {
		record[i] = f.csv()
	}
	if len(record) == 1 && record[0] == "" {
		// Readers skip an empty line, which would lose the row.
		w.flush()
		w.Printer.write("\"\"\n")
		return
	}
	_ = w.csv.Write(record)
}

func (w *delimitedWriter) flush() {
	if w.csv != nil {
		w.csv.Flush()
	}
}

func (p Printer) delimitedRows(results qtrans.Results) error {
	var headings []string
	if len(results) > 1 {
		headings = append(headings, "result")
	}
	hasModel := p.ManyModels && slices.ContainsFunc(results, func(r *qtrans.Result) bool { return !r.IsGrouped() })
	if hasModel {
		headings = append(headings, "model")
	}
	w := p.delimited(append(headings, sharedColumns(results)...))
	defer w.flush()
	var fields []field
	for _, result := range results {
		namesModel := p.ManyModels && result.IsGrouped()
		for row, err := range result.Rows() {
			if err != nil {
				return err
			}
			if fields = fields[:0]; len(results) > 1 {
				fields = append(fields, text(result.Name()))
			}
			if hasModel {
				fields = append(fields, text(row.Origin()))
			}
			for _, item := range row.Items {
				fields = append(fields, fieldOf(item, namesModel))
			}
			w.write(fields)
		}
	}
	return nil
}

// sharedColumns returns headings that fit every result: a column's name where
// all agree, and else its position.
func sharedColumns(results qtrans.Results) []string {
	var shared []string
	for _, result := range results {
		for i, name := range result.Columns() {
			if i == len(shared) {
				shared = append(shared, name)
			} else if shared[i] != name {
				shared[i] = "item" + strconv.Itoa(i+1)
			}
		}
	}
	for i, name := range shared {
		if slices.Contains(shared[:i], name) {
			shared[i] += "_" + strconv.Itoa(i+1)
		}
	}
	return shared
}
