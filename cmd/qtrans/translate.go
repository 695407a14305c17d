package main

import (
	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/request"
)

type translateCommand struct {
	Files  []string      `arg:"" optional:"" name:"query" help:"The query, library, mapping table or folder, unless -e gives it. - is standard input."`
	Query  queryFlags    `embed:""`
	Rows   rowFlags      `embed:""`
	Table  tableFlags    `embed:""`
	To     qtrans.Syntax `enum:"xml,refpath,prolog,sql" default:"xml" placeholder:"SYNTAX" help:"The syntax to write: xml, refpath, prolog or sql."`
	Strict bool          `help:"Refuse anything beyond plain V1.1."`
	JSDAI  bool          `name:"jsdai" help:"Write for JSDAI, and warn of what it would get wrong."`
	Output string        `short:"o" placeholder:"FILE" help:"Write to a file, or a folder to a folder, instead of standard output."`
}

// Run implements the command.
func (c *translateCommand) Run(a *app) error {
	in, rest, err := c.Query.query(a, c.Files)
	if err != nil {
		return err
	}
	if len(rest) > 0 {
		return request.Usagef("translate takes one query, so %s is one too many", rest[0])
	}
	params, err := request.Params(c.Query.Param)
	if err != nil {
		return err
	}
	if err := c.Query.load(a); err != nil {
		return err
	}
	options := shapeOf(c.Rows, c.Table).ToTranslate(
		qtrans.TranslateOptions{To: c.To, Database: a.database, Strict: c.Strict, JSDAI: c.JSDAI, Params: params})
	if c.Query.Text == nil && stat(c.Files[0]) != nil && stat(c.Files[0]).IsDir() {
		return c.folder(a, c.Files[0], options)
	}
	translation, err := a.session.Translate(in, options)
	if err != nil {
		return err
	}
	a.watch(func() diag.List { return translation.Warnings })
	return a.write(c.Output, translation.Text)
}
