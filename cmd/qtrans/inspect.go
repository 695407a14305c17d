package main

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/cli/request"
)

type inspectCommand struct {
	Model    string        `arg:"" help:"A STEP, IFC or XML file, or a name in the database. - is standard input."`
	IDs      []string      `arg:"" name:"id" help:"An instance's number, with or without #, or a GlobalId."`
	Schemas  schemaFlags   `embed:""`
	Reading  readingFlags  `embed:""`
	Database databaseFlags `embed:""`
	Format   string        `enum:",text,json,dot,svg" default:"" placeholder:"FORMAT" help:"text, json, or a drawing of its neighbours: dot or svg. The default goes by the extension of -o, else it is text."`
	Depth    *int          `placeholder:"N" help:"How many references away a drawing goes. The default is 1."`
	Budget   budgetFlags   `embed:""`
	Output   string        `short:"o" placeholder:"FILE" help:"Write to a file instead of standard output."`
}

// Run implements the command.
func (c *inspectCommand) Run(a *app) error {
	byExtension := map[string]string{".json": "json", ".dot": "dot", ".gv": "dot", ".svg": "svg"}
	c.Format = cmp.Or(c.Format, byExtension[strings.ToLower(filepath.Ext(c.Output))])
	isDrawing := c.Format == "dot" || c.Format == "svg"
	switch {
	case c.Depth == nil:
		c.Depth = new(1)
	case !isDrawing:
		return request.Usagef("--depth is for --format dot or svg")
	case *c.Depth < 0:
		return request.Usagef("--depth cannot be negative")
	}
	if err := keepInputs(c.Output, c.Database, []string{c.Model}, c.Schemas.Schema); err != nil {
		return err
	}
	c.Budget.apply(a)
	m, err := a.oneModel("inspect", c.Model, c.Database, c.Schemas, c.Reading)
	if err != nil {
		return err
	}
	var instances qtrans.Instances
	for _, id := range c.IDs {
		found, err := m.Find(a.ctx, id)
		if instances = append(instances, found...); err != nil {
			return err
		}
	}
	if isDrawing {
		text, err := instances.Draw(a.ctx, *c.Depth, qtrans.Drawing(c.Format))
		if err != nil {
			return err
		}
		return a.write(c.Output, text)
	}
	printer := formatFlags{report.Format(c.Format)}.printer(a, false)
	return a.print(c.Output, printer, func(p report.Printer) error { return p.Descriptions(a.ctx, instances) })
}
