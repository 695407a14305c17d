package main

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/report"
)

type checkCommand struct {
	Models  []string    `arg:"" name:"model" help:"A STEP or IFC file. - is standard input."`
	Schemas schemaFlags `embed:""`
	Only    string      `enum:",rules,structure" default:"" placeholder:"KIND" help:"rules, for RULE and WHERE, or structure, for all the rest."`
	Rule    []string    `placeholder:"NAME" help:"Only this rule: OWNER.LABEL, OWNER or LABEL. May repeat."`
	Format  string      `enum:"text,json" default:"text" placeholder:"FORMAT" help:"text or json."`
}

// errFindings ends a command that has printed what is wrong.
var errFindings = errors.New("there are findings")

// Run implements the command.
func (c *checkCommand) Run(a *app) error {
	if err := c.Schemas.load(a); err != nil {
		return err
	}
	models, err := a.open(c.Models)
	if err != nil {
		return err
	}
	options := qtrans.CheckOptions{SkipStructure: c.Only == "rules", SkipRules: c.Only == "structure", Rules: c.Rule}
	var all []qtrans.Finding
	var summaries []string
	for _, m := range models {
		findings, err := m.Check(a.ctx, options)
		if err != nil {
			return err
		}
		all, summaries = append(all, findings...), append(summaries, report.Summary(m.Name(), findings))
		// A flaw that is a finding needs no warning as well.
		for _, warning := range m.Warnings() {
			a.shown[warning] = slices.ContainsFunc(findings, func(f qtrans.Finding) bool { return f.Code == warning.Code })
		}
	}
	report.Printer{Out: a.out, Format: report.Format(c.Format)}.Findings(all)
	if err := a.out.Flush(); err != nil {
		return err
	}
	a.showWarnings()
	for _, summary := range summaries {
		if c.Format == "text" {
			fmt.Fprintln(os.Stderr, summary)
		}
	}
	if len(all) > 0 {
		return errFindings
	}
	return nil
}
