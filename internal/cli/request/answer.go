package request

import (
	"cmp"
	"context"
	"slices"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/support/ident"
)

// An Answer says what is printed of a run.
type Answer struct {
	Format      report.Format `json:"format,omitempty" enum:"jsonl,json,csv,tsv,table,xlsx,p21" doc:"The default goes by the Accept header."`
	WithContext bool          `json:"with-context,omitempty" doc:"With p21, also write what other programs need to show the parts or elements."`
	Result      *string       `json:"result,omitempty" doc:"Give only this result."`
	Count       bool          `json:"count,omitempty" doc:"Give only the number of rows."`
}

// Check refuses what cannot go together.
func (a Answer) Check() error {
	switch {
	case a.Count && a.Format == report.Part21:
		return Usagef("--count gives a number, not a Part 21 file")
	case a.WithContext && a.Format != report.Part21:
		return Usagef("--with-context is for --format p21")
	case a.Count && a.Format == report.XLSX:
		return Usagef("--count gives a number, not a workbook; use --show 'COUNT()'")
	}
	return nil
}

// CheckResult refuses a result that the query lacks.
func (a Answer) CheckResult(q *qtrans.Query) error {
	if names := q.ResultNames(); a.Result != nil && !slices.Contains(names, *a.Result) {
		return Usagef("the query has no result %q, only %q%s", *a.Result, names, Aside(ident.Suggest(*a.Result, names)))
	}
	return nil
}

// Chosen returns the results that are asked for.
func (a Answer) Chosen(results qtrans.Results) qtrans.Results {
	return slices.DeleteFunc(slices.Clone(results), func(r *qtrans.Result) bool { return a.Result != nil && r.Name() != *a.Result })
}

// FormatFor returns the format that was asked for, or else Part 21 for a query with a response, or else the usual one.
func (a Answer) FormatFor(q *qtrans.Query, usual report.Format) report.Format {
	if q.HasResponse() && !a.Count {
		usual = report.Part21
	}
	return cmp.Or(a.Format, usual)
}

// Print writes the chosen results in the printer's format.
func (a Answer) Print(ctx context.Context, p report.Printer, results qtrans.Results) error {
	switch results = a.Chosen(results); {
	case a.Count:
		return p.Counts(results)
	case a.WithContext:
		return results.WritePart21WithContext(p.Out)
	case p.Format == report.Part21:
		return results.WritePart21(p.Out)
	}
	return p.Rows(ctx, results)
}
