// Package report prints rows, counts and descriptions of models in each of the
// command's formats.
package report

import (
	"context"
	"io"
	"strconv"

	"github.com/qtrans/qtrans"
)

// Format is the name of an output format.
type Format string

// The formats.
const (
	Table Format = "table"
	TSV   Format = "tsv"
	CSV   Format = "csv"
	JSON  Format = "json"
	JSONL Format = "jsonl"
	XLSX  Format = "xlsx"
	// Part21 is written by the root package.
	Part21 Format = "p21"
)

// A Printer writes one report. It does not check its writes: give it a writer
// that remembers its first error, such as a bufio.Writer.
type Printer struct {
	Out    io.Writer
	Format Format
	// ManyModels makes each row say which model it is from.
	ManyModels bool
	// Colour lets tables and diagnostics have the codes of a terminal.
	Colour bool
	// Width is that of the terminal, which tables of rows are made to fit.
	Width int
	// Labelled makes JSON fit for showing to people: each instance has its label, and types are as the schema spells them.
	// A row also has the index of its result, since two may have one name.
	Labelled bool
	// spell is that of the result whose labelled rows are being written.
	spell func(qtrans.Value) string
}

// Rows prints the rows of each result.
func (p Printer) Rows(ctx context.Context, results qtrans.Results) error {
	switch p.Format {
	case JSON, JSONL:
		return p.jsonRows(ctx, results)
	case XLSX:
		return p.workbook(results)
	case Table:
		return p.tables(ctx, results)
	}
	return p.delimitedRows(results)
}

// Counts prints the number of rows of each result: just the number if there is one result.
func (p Printer) Counts(results qtrans.Results) error {
	counts := make([]int, len(results))
	for i, result := range results {
		var err error
		if counts[i], err = result.Count(); err != nil {
			return err
		}
	}
	if len(results) == 1 {
		p.write(strconv.Itoa(counts[0]) + "\n")
		return nil
	}
	if p.Format == JSON || p.Format == JSONL {
		list := p.jsonList()
		for i, result := range results {
			list.add([]byte(`{"result":` + string(appendString(nil, result.Name())) + `,"count":` + strconv.Itoa(counts[i]) + "}"))
		}
		list.end()
		return nil
	}
	var records [][]field
	for i, result := range results {
		records = append(records, []field{text(result.Name()), plain(strconv.Itoa(counts[i]))})
	}
	p.records([]string{"result", "count"}, records)
	return nil
}

func (p Printer) write(text string) { _, _ = io.WriteString(p.Out, text) }

// records prints a small table in any format but JSON.
func (p Printer) records(headings []string, records [][]field) {
	if p.Format == Table {
		p.aligned(append([][]field{texts(headings)}, records...))
		return
	}
	w := p.delimited(headings)
	for _, record := range records {
		w.write(record)
	}
	w.flush()
}
