package main

import (
	"slices"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/report"
)

type checkCommand struct {
	Models       []string      `arg:"" optional:"" name:"model" help:"A STEP, IFC or XML file, a folder or a pattern. - is standard input."`
	Schemas      schemaFlags   `embed:""`
	Reading      readingFlags  `embed:""`
	Database     databaseFlags `embed:""`
	libraryFlags `embed:""`
	Only         string      `enum:",rules,structure" default:"" placeholder:"KIND" help:"rules, for RULE and WHERE, or structure, for all the rest."`
	Rule         []string    `placeholder:"NAME" help:"Only this rule: OWNER.LABEL, OWNER or LABEL. May repeat."`
	Summary      bool        `help:"Give each broken rule once, with its count and first instances."`
	Budget       budgetFlags `embed:""`
	Format       string      `enum:"text,json" default:"text" placeholder:"FORMAT" help:"text or json."`
}

// longReport is how many findings fill a terminal.
const longReport = 10

// Run implements the command.
func (c *checkCommand) Run(a *app) error {
	if len(c.Models) == 0 && c.Database.DB == nil {
		return usagef("give at least one model, or a database with --db")
	}
	c.Budget.apply(a)
	if err := c.Database.open(a); err != nil {
		return err
	}
	if err := c.Schemas.load(a); err != nil {
		return err
	}
	if err := c.loadLibraries(a); err != nil {
		return err
	}
	if c.Reading.Link {
		a.warn(diag.ExternalReference, "a joined model keeps the axes and categories of its stubs, which can break rules that its files keep")
	}
	models, isSeveral, err := a.beginOpening(c.Models, c.Reading)()
	if err != nil {
		return err
	}
	defer allowGarbage()()
	options := qtrans.CheckOptions{
		SkipStructure: c.Only == "rules", SkipRules: c.Only == "structure", Rules: c.Rule, Progress: a.progress.SetShare,
	}
	var all []qtrans.Finding
	var summaries []string
	for i, parked := range models {
		a.progress.Set("checking", i+1, len(models))
		m, err := parked.Open(a.ctx)
		if err != nil {
			return err
		}
		findings, err := m.Check(a.ctx, options)
		if err != nil {
			return err
		}
		all, summaries = append(all, findings...), append(summaries, report.Summary(m.Name(), findings))
		// A flaw that is a finding needs no warning as well.
		warnings := m.Warnings()
		a.watch(func() diag.List { return warnings })
		for _, warning := range warnings {
			a.shown[warning] = slices.ContainsFunc(findings, func(f qtrans.Finding) bool { return f.Code == warning.Code })
		}
	}
	printer := formatFlags{report.Format(c.Format)}.printer(a, isSeveral)
	if !c.Summary {
		printer.Findings(all)
	}
	a.showWarnings()
	if isLong := c.Format == "text" && a.onTerminal && len(all) > longReport; c.Summary || isLong {
		if !c.Summary {
			_, _ = a.out.WriteString("\n")
		}
		printer.BrokenRules(all)
	}
	for _, summary := range summaries {
		if c.Format == "text" {
			a.say(summary + "\n")
		}
	}
	if len(all) > 0 {
		return errFindings
	}
	return nil
}
