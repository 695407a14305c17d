package main

import (
	"slices"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/cmd/internal/report"
	"github.com/qtrans/qtrans/internal/support/ident"
)

type runCommand struct {
	Files      []string      `arg:"" optional:"" name:"query-and-models" help:"The query, unless -e gives it, and then the models, folders or patterns. - is standard input."`
	Query      queryFlags    `embed:""`
	Reading    encodingFlag  `embed:""`
	Rows       rowFlags      `embed:""`
	Format     report.Format `enum:",table,tsv,csv,json,jsonl,p21" default:"" placeholder:"FORMAT" help:"table, tsv, csv, json, jsonl or p21. The default is p21 for a query with a response, else table on a terminal, else tsv."`
	Result     *string       `placeholder:"NAME" help:"Print only this result."`
	Count      bool          `help:"Print only the number of rows."`
	Table      tableFlags    `embed:""`
	Budget     budgetFlags   `embed:""`
	NoOptimize bool          `help:"Run the query as written."`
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
	if c.Count && c.Format == part21 {
		return usagef("--count gives a number, not a Part 21 file")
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
	printer := formatFlags{c.Format}.printer(a, p.isSeveral)
	switch {
	case c.Count:
		return printer.Counts(results)
	case c.Format == part21, c.Format == "" && p.query.HasResponse():
		return results.WritePart21(a.out)
	}
	return printer.Rows(a.ctx, results)
}

func aside(hint string) string {
	if hint == "" {
		return ""
	}
	return "; " + hint
}
