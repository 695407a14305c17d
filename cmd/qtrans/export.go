package main

import (
	"io"

	"github.com/qtrans/qtrans/internal/cli/request"
)

type exportCommand struct {
	Model    string        `arg:"" optional:"" help:"A STEP, IFC or XML file, or a name in the database. - is standard input."`
	Schemas  schemaFlags   `embed:""`
	Reading  readingFlags  `embed:""`
	Database databaseFlags `embed:""`
	To       string        `enum:"p21,prolog,xml" default:"p21" placeholder:"FORMAT" help:"p21, prolog or xml."`
	Document string        `placeholder:"NAME" help:"Which document to write as XML, if the model is of several."`
	Output   string        `short:"o" placeholder:"FILE" help:"Write to a file instead of standard output."`
}

// Run implements the command.
func (c *exportCommand) Run(a *app) error {
	if c.Document != "" && c.To != "xml" {
		return request.Usagef("--document is for --to xml")
	}
	m, err := a.oneModel("export", c.Model, c.Database, c.Schemas, c.Reading)
	if err != nil {
		return err
	}
	return a.writeBy(c.Output, func(w io.Writer) error {
		switch c.To {
		case "prolog":
			return m.WriteProlog(a.ctx, w)
		case "xml":
			return m.WriteXML(a.ctx, w, c.Document)
		}
		return m.WritePart21(w)
	})
}
