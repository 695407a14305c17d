package main

import (
	"github.com/qtrans/qtrans/diag"
)

type infoCommand struct {
	Models   []string     `arg:"" name:"model" help:"A STEP, IFC or XML file, a folder or a pattern. - is standard input."`
	Schemas  schemaFlags  `embed:""`
	Reading  encodingFlag `embed:""`
	Mappings mappingFlags `embed:""`
	Output   formatFlags  `embed:""`
}

// Run implements the command.
func (c *infoCommand) Run(a *app) error {
	if err := c.Schemas.load(a); err != nil {
		return err
	}
	if err := c.Mappings.loadMappings(a); err != nil {
		return err
	}
	infos, isSeveral, err := eachModel(a, c.Models, inEncoding(c.Reading, a.session.Inspect))()
	if err != nil {
		return err
	}
	for _, info := range infos {
		a.watch(func() diag.List { return info.Warnings })
	}
	c.Output.printer(a, isSeveral).Infos(infos)
	return nil
}
