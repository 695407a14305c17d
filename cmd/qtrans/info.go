package main

import (
	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
)

type infoCommand struct {
	Models  []string    `arg:"" name:"model" help:"A STEP or IFC file. - is standard input."`
	Schemas schemaFlags `embed:""`
	Output  formatFlags `embed:""`
}

// Run implements the command.
func (c *infoCommand) Run(a *app) error {
	if err := c.Schemas.load(a); err != nil {
		return err
	}
	var infos []qtrans.Info
	for _, path := range c.Models {
		in, err := a.input(path)
		if err != nil {
			return err
		}
		info, err := a.session.Inspect(in)
		if err != nil {
			return err
		}
		a.watch(func() diag.List { return info.Warnings })
		infos = append(infos, info)
	}
	c.Output.printer(a, len(infos)).Infos(infos)
	return nil
}
