package main

import (
	"os"
	"slices"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/fileset"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/cli/request"
)

type lintCommand struct {
	Paths   []string      `arg:"" optional:"" name:"path" help:"A query, library, mapping table, schema, file of rules, folder or pattern. - is standard input."`
	Query   queryFlags    `embed:""`
	Fix     bool          `help:"Apply the fixes that cannot change what a query means, and report what is left."`
	JSDAI   bool          `name:"jsdai" help:"Also warn of what JSDAI would refuse or answer differently."`
	Disable []string      `placeholder:"CODE" help:"Do not report these codes. May repeat."`
	Format  report.Format `enum:"text,json,sarif" default:"text" placeholder:"FORMAT" help:"text, json or sarif."`
}

// Run implements the command.
func (c *lintCommand) Run(a *app) error {
	options, err := request.Lint{JSDAI: c.JSDAI, Disable: c.Disable}.Options()
	if err != nil {
		return err
	}
	if options.Params, err = request.Params(c.Query.Param); err != nil {
		return err
	}
	files, inputs, err := c.inputs(a)
	if err != nil {
		return err
	}
	if err := c.Query.load(a); err != nil {
		return err
	}
	a.progress.Set("linting", 0, 0)
	var found diag.List
	var fixed int
	if c.Fix {
		found, fixed, err = c.fix(a, options, files, inputs)
	} else {
		found, err = a.session.Lint(a.ctx, options, inputs...)
	}
	if err != nil {
		return err
	}
	for i, d := range found {
		if d.Code == diag.WrongKind && slices.ContainsFunc(files, func(f fileset.File) bool { return f.IsOfAnotherKind(d) }) {
			found[i] = diag.Diagnostic{File: d.File, Severity: diag.Note, Code: diag.Skipped, Message: "not linted: " + d.Message}
		}
		a.failed = a.failed || d.Code == diag.Unreadable && d.Line == 0
	}
	found = slices.DeleteFunc(found, func(d diag.Diagnostic) bool { return slices.Contains(options.Disable, d.Code) })
	c.report(a, len(inputs), fixed, found)
	if found.Err() != nil {
		return errFindings
	}
	return nil
}

func (c *lintCommand) report(a *app, files, fixed int, found diag.List) {
	if c.printsText() {
		var text strings.Builder
		report.Printer{Out: &text, Format: c.Format, Colour: hasColour(os.Stderr)}.Diagnostics(found, version())
		a.say(text.String())
	} else {
		report.Printer{Out: a.out, Format: c.Format, Colour: hasColour(os.Stdout)}.Diagnostics(found, version())
	}
	switch {
	case c.Format != "text":
	case c.Fix:
		a.say(report.FixSummary(files, found, fixed) + "\n")
	default:
		a.say(report.LintSummary(files, found) + "\n" + report.FixAdvice(found))
	}
}

func (c *lintCommand) inputs(a *app) ([]fileset.File, []qtrans.Input, error) {
	files, err := fileset.Queries.Expand(c.Paths)
	if err != nil {
		return nil, nil, err
	}
	inputs, err := a.inputs(files)
	if c.Query.Text != nil {
		inputs = append(inputs, qtrans.Text("-e", *c.Query.Text))
	}
	if err == nil && len(inputs) == 0 {
		err = request.Usagef("give files or folders, or a query's text with -e")
	}
	for i, in := range inputs {
		inputs[i] = in.As(c.Query.From)
	}
	return files, inputs, err
}
