package main

import (
	"io"
)

type exportCommand struct {
	Model    string        `arg:"" optional:"" help:"A STEP, IFC or XML file, or a name in the database. - is standard input."`
	Schemas  schemaFlags   `embed:""`
	Reading  encodingFlag  `embed:""`
	Database databaseFlags `embed:""`
	To       string        `enum:"p21,prolog,xml" default:"p21" placeholder:"FORMAT" help:"p21, prolog or xml."`
	Document string        `placeholder:"NAME" help:"Which document to write as XML, if the model is of several."`
	Output   string        `short:"o" placeholder:"FILE" help:"Write to a file instead of standard output."`
}

// Run implements the command.
func (c *exportCommand) Run(a *app) error {
	if c.Document != "" && c.To != "xml" {
		return usagef("--document is for --to xml")
	}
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
	found, _, err := a.beginOpening(names, c.Reading)()
	if err != nil {
		return err
	}
	if len(found) != 1 {
		return usagef("name the one model to export; there are %d", len(found))
	}
	models, err := a.openAll(found)
	if err != nil {
		return err
	}
	return a.writeBy(c.Output, func(w io.Writer) error {
		switch c.To {
		case "prolog":
			return models[0].WriteProlog(a.ctx, w)
		case "xml":
			return models[0].WriteXML(a.ctx, w, c.Document)
		}
		return models[0].WritePart21(w)
	})
}
