package main

import (
	"io"
)

type exportCommand struct {
	Model    string        `arg:"" optional:"" help:"A STEP or IFC file, or a name in the database. - is standard input."`
	Schemas  schemaFlags   `embed:""`
	Database databaseFlags `embed:""`
	To       string        `enum:"p21,prolog" default:"p21" placeholder:"FORMAT" help:"p21, prolog or xml."`
	Output   string        `short:"o" placeholder:"FILE" help:"Write to a file instead of standard output."`
}

// Run implements the command.
func (c *exportCommand) Run(a *app) error {
	var names []string
	if c.Model != "" {
		names = []string{c.Model}
	}
	if err := c.Database.open(a); err != nil {
		return err
	}
	if err := c.Schemas.load(a); err != nil {
		return err
	}
	models, _, err := a.beginOpening(names)()
	if err != nil {
		return err
	}
	if len(models) != 1 {
		return usagef("name the one model to export; there are %d", len(models))
	}
	return a.writeBy(c.Output, func(w io.Writer) error {
		if c.To == "prolog" {
			return models[0].WriteProlog(a.ctx, w)
		}
		return models[0].WritePart21(w)
	})
}
