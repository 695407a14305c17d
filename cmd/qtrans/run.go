package main

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/cli/request"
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
	Server      *string       `placeholder:"URL" help:"Run it on a server, with the token in QTRANS_TOKEN. Models are then names there, and the default is all."`
}

// Run implements the command.
func (c *runCommand) Run(a *app) error {
	c.Budget.apply(a)
	switch {
	case c.Server != nil && c.Query.Database.DB != nil:
		return request.Usagef("give --server or --db, not both")
	case c.Server != nil:
		return c.onServer(a)
	}
	in, paths, err := c.Query.query(a, c.Files)
	if err != nil {
		return err
	}
	if len(paths) == 0 && c.Query.Database.DB == nil {
		return request.Usagef("give at least one model after the query, or a database with --db")
	}
	c.Query.keepsLibraries = true
	if err := c.chooseFormat(a); err != nil {
		return err
	}
	options := shapeOf(c.Rows, c.Table).ToCompile()
	if c.NoOptimize {
		options = append(options, qtrans.AsWritten())
	}
	p, err := c.Query.prepare(a, in, paths, c.Reading, options...)
	if err != nil {
		return err
	}
	if err := c.answer().CheckResult(p.query); err != nil {
		return err
	}
	a.progress.Set("running", 0, 0)
	results, err := p.query.Run(a.ctx, p.models, p.params)
	if err != nil {
		return err
	}
	// A model that is open keeps what the run meets in it. One that is parked does not.
	if a.opened.Load() > mostOpen {
		a.watch(results.Warnings)
	}
	return a.print(c.Output, c.printer(a, p.isSeveral), func(printer report.Printer) error {
		printer.Format = c.answer().FormatFor(p.query, printer.Format)
		return c.answer().Print(a.ctx, printer, results)
	})
}

func (c *runCommand) answer() request.Answer {
	return request.Answer{Format: c.Format, WithContext: c.WithContext, Result: c.Result, Count: c.Count}
}

// printer has the format that is usual where the rows go.
func (c *runCommand) printer(a *app, isSeveral bool) report.Printer {
	p := formatFlags{}.printer(a, isSeveral)
	if isFile(c.Output) && !c.Count {
		p.Format = report.TSV
	}
	return p
}

var formatsByExtension = map[string]report.Format{
	".xlsx": report.XLSX, ".csv": report.CSV, ".tsv": report.TSV, ".json": report.JSON, ".jsonl": report.JSONL, ".ndjson": report.JSONL,
	".ifc": report.Part21, ".stp": report.Part21, ".step": report.Part21, ".p21": report.Part21,
}

func (c *runCommand) chooseFormat(a *app) error {
	extension := strings.ToLower(filepath.Ext(c.Output))
	if c.Format == "" && slices.Contains([]string{".xls", ".xlsm", ".ods"}, extension) {
		return request.Usagef("a workbook is written as .xlsx, not %s", extension)
	}
	c.Format = cmp.Or(c.Format, formatsByExtension[extension])
	if err := c.answer().Check(); err != nil {
		return err
	}
	if c.Format == report.XLSX && !isFile(c.Output) && a.onTerminal {
		return request.Usagef("a workbook is not text; give it a file with -o")
	}
	return keepInputs(c.Output, c.Query.Database, c.Files, c.Query.setting().Paths())
}
