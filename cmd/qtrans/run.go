package main

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/support/ident"
)

type runCommand struct {
	Files       []string      `arg:"" optional:"" name:"query-and-models" help:"The query, unless -e gives it, and then the models, folders or patterns. - is standard input."`
	Query       queryFlags    `embed:""`
	Reading     readingFlags  `embed:""`
	Rows        rowFlags      `embed:""`
	Format      report.Format `enum:",table,tsv,csv,json,jsonl,p21,xlsx" default:"" placeholder:"FORMAT" help:"table, tsv, csv, json, jsonl, p21 or xlsx. The default goes by the extension of -o. Else it is p21 for a query with a response, table on a terminal, and tsv."`
	WithContext bool          `help:"With p21, also write what other programs need to show the parts or elements."`
	Output      string        `short:"o" placeholder:"FILE" help:"Write to a file, whole or not at all, instead of standard output."`
	Result      *string       `placeholder:"NAME" help:"Print only this result."`
	Count       bool          `help:"Print only the number of rows."`
	Table       tableFlags    `embed:""`
	Budget      budgetFlags   `embed:""`
	NoOptimize  bool          `help:"Run the query as written."`
}

const part21 report.Format = "p21"

// Run implements the command.
func (c *runCommand) Run(a *app) error {
	c.Budget.apply(a)
	in, paths, err := c.Query.query(a, c.Files)
	if err != nil {
		return err
	}
	if len(paths) == 0 && c.Query.Database.DB == nil {
		return usagef("give at least one model after the query, or a database with --db")
	}
	c.Query.keepsLibraries = true
	if err := c.chooseFormat(a); err != nil {
		return err
	}
	options := append(c.Rows.options(), c.Table.options()...)
	if c.NoOptimize {
		options = append(options, qtrans.AsWritten())
	}
	p, err := c.Query.prepare(a, in, paths, c.Reading, options...)
	if err != nil {
		return err
	}
	if names := p.query.ResultNames(); c.Result != nil && !slices.Contains(names, *c.Result) {
		return usagef("the query has no result %q, only %q%s", *c.Result, names, aside(ident.Suggest(*c.Result, names)))
	}
	a.progress.Set("running", 0, 0)
	results, err := p.query.Run(a.ctx, p.models, p.params)
	if err != nil {
		return err
	}
	// A model that is open keeps what the run meets in it. One that is parked does not.
	if a.opened.Load() > mostOpen {
		a.watch(slices.Clone(results).Warnings)
	}
	if c.Result != nil {
		results = slices.DeleteFunc(results, func(r *qtrans.Result) bool { return r.Name() != *c.Result })
	}
	return a.print(c.Output, formatFlags{c.Format}.printer(a, p.isSeveral), func(printer report.Printer) error {
		switch {
		case c.Count:
			return printer.Counts(results)
		case c.WithContext:
			return results.WritePart21WithContext(printer.Out)
		case c.Format == part21, c.Format == "" && p.query.HasResponse():
			return results.WritePart21(printer.Out)
		case c.Format == "" && isFile(c.Output):
			printer.Format = report.TSV
		}
		return printer.Rows(a.ctx, results)
	})
}

var formatsByExtension = map[string]report.Format{
	".xlsx": report.XLSX, ".csv": report.CSV, ".tsv": report.TSV, ".json": report.JSON, ".jsonl": report.JSONL, ".ndjson": report.JSONL,
	".ifc": part21, ".stp": part21, ".step": part21, ".p21": part21,
}

func (c *runCommand) chooseFormat(a *app) error {
	extension := strings.ToLower(filepath.Ext(c.Output))
	if c.Format == "" && slices.Contains([]string{".xls", ".xlsm", ".ods"}, extension) {
		return usagef("a workbook is written as .xlsx, not %s", extension)
	}
	switch c.Format = cmp.Or(c.Format, formatsByExtension[extension]); {
	case c.Count && c.Format == part21:
		return usagef("--count gives a number, not a Part 21 file")
	case c.WithContext && c.Format != part21:
		return usagef("--with-context is for --format p21")
	case c.Count && c.Format == report.XLSX:
		return usagef("--count gives a number, not a workbook; use --show 'COUNT()'")
	case c.Format == report.XLSX && !isFile(c.Output) && a.onTerminal:
		return usagef("a workbook is not text; give it a file with -o")
	}
	q := c.Query
	return keepInputs(c.Output, q.Database, c.Files, slices.Concat(q.Schemas.Schema, q.Schemas.Rules, q.Lib, q.Mapping, q.ARM))
}

func aside(hint string) string {
	if hint == "" {
		return ""
	}
	return "; " + hint
}
