package main

import "github.com/qtrans/qtrans"

type explainCommand struct {
	Files   []string       `arg:"" optional:"" name:"query-and-models" help:"The query, unless -e gives it, and then any models. - is standard input."`
	Query   queryFlags     `embed:""`
	Reading readingFlags   `embed:""`
	Rows    rowFlags       `embed:""`
	Table   tableFlags     `embed:""`
	Format  qtrans.Drawing `enum:"text,dot,svg" default:"text" placeholder:"FORMAT" help:"text, dot or svg."`
	Budget  budgetFlags    `embed:""`
	Output  string         `short:"o" placeholder:"FILE" help:"Write to a file instead of standard output."`
}

// Run implements the command.
func (c *explainCommand) Run(a *app) error {
	c.Budget.apply(a)
	in, paths, err := c.Query.query(a, c.Files)
	if err != nil {
		return err
	}
	p, err := c.Query.prepare(a, in, paths, c.Reading, shapeOf(c.Rows, c.Table).ToCompile()...)
	if err != nil {
		return err
	}
	a.progress.Set("running", 0, 0)
	text, err := p.query.ExplainOn(a.ctx, p.models, p.params, c.Format)
	if err != nil {
		return err
	}
	return a.write(c.Output, text)
}
