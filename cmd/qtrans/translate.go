package main

import (
	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/textfile"
)

type translateCommand struct {
	Files  []string      `arg:"" optional:"" name:"query" help:"The query, library or mapping table, unless -e gives it. - is standard input."`
	Query  queryFlags    `embed:""`
	To     qtrans.Syntax `enum:"xml,refpath" default:"xml" placeholder:"SYNTAX" help:"The syntax to write: xml or refpath."`
	Strict bool          `help:"Refuse anything beyond plain V1.1."`
	JSDAI  bool          `name:"jsdai" help:"Write for JSDAI, and warn of what it would get wrong."`
	Output string        `short:"o" placeholder:"FILE" help:"Write to a file instead of standard output."`
}

// Run implements the command.
func (c *translateCommand) Run(a *app) error {
	in, rest, err := c.Query.query(a, c.Files)
	if err != nil {
		return err
	}
	if len(rest) > 0 {
		return usagef("translate takes one query, so %s is one too many", rest[0])
	}
	params, err := c.Query.params()
	if err != nil {
		return err
	}
	if err := c.Query.load(a); err != nil {
		return err
	}
	translation, err := a.session.Translate(in, qtrans.TranslateOptions{To: c.To, Rows: c.Query.rows(), Strict: c.Strict, JSDAI: c.JSDAI, Params: params})
	if err != nil {
		return err
	}
	a.watch(func() diag.List { return translation.Warnings })
	return a.write(c.Output, translation.Text)
}

// write sends text to a file or, if there is none, to standard output.
func (a *app) write(path string, text []byte) error {
	if path != "" && path != "-" {
		return textfile.Replace(path, text)
	}
	_, err := a.out.Write(text)
	return err
}
