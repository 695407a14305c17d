package main

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/cli/request"
)

type checkCommand struct {
	Models       []string      `arg:"" optional:"" name:"model" help:"A STEP, IFC or XML file, a folder or a pattern. - is standard input."`
	Requirements []string      `name:"ids" sep:"none" placeholder:"FILE" help:"Check these requirements, and the schema only if --only or --rule asks. May repeat."`
	Schemas      schemaFlags   `embed:""`
	Reading      readingFlags  `embed:""`
	Database     databaseFlags `embed:""`
	libraryFlags `embed:""`
	Only         string        `enum:",rules,structure,all" default:"" placeholder:"KIND" help:"rules, for RULE and WHERE; structure, for all the rest of the schema; or all."`
	Rule         []string      `placeholder:"NAME" help:"Only this rule: OWNER.LABEL, OWNER or LABEL. May repeat."`
	Summary      bool          `help:"Give each broken rule or specification once, with its count and first instances."`
	Budget       budgetFlags   `embed:""`
	Format       report.Format `enum:",text,json,html" default:"" placeholder:"FORMAT" help:"text, json or html. The default goes by the extension of -o, and is else text."`
	Output       string        `short:"o" placeholder:"FILE" help:"Write to a file, whole or not at all, instead of standard output."`
}

// longReport is how many findings fill a terminal.
const longReport = 10

const plainText report.Format = "text"

// Run implements the command.
func (c *checkCommand) Run(a *app) error {
	if len(c.Models) == 0 && c.Database.DB == nil {
		return request.Usagef("give at least one model, or a database with --db")
	}
	holdsRequirements := func(path string) bool { return strings.EqualFold(filepath.Ext(path), ".ids") }
	if at := slices.IndexFunc(c.Models, holdsRequirements); at >= 0 {
		return request.Usagef("%s is no model; give it with --ids", c.Models[at])
	}
	byExtension := map[string]report.Format{".html": report.HTML, ".htm": report.HTML, ".json": report.JSON}
	c.Format = cmp.Or(c.Format, byExtension[strings.ToLower(filepath.Ext(c.Output))], plainText)
	inputs := append(settingOf(c.Schemas, c.libraryFlags).Paths(), c.Requirements...)
	if err := keepInputs(c.Output, c.Database, c.Models, inputs); err != nil {
		return err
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
	if c.Reading.Link && c.checksSchema() {
		a.warn(diag.ExternalReference, "a joined model keeps the axes and categories of its stubs, which can break rules that its files keep")
	}
	opened := a.beginOpening(c.Models, c.Reading)
	requirements := make([]*qtrans.Query, len(c.Requirements))
	for i, path := range c.Requirements {
		in, err := a.input(path)
		if err == nil {
			requirements[i], err = a.session.Compile(in.As(qtrans.IDS))
		}
		if err != nil {
			return err
		}
	}
	models, isSeveral, err := opened()
	if err != nil {
		return err
	}
	defer allowGarbage()()
	checked, err := c.checkAll(a, models, requirements)
	if err != nil {
		return err
	}
	return c.report(a, checked, isSeveral)
}

func (c *checkCommand) checkAll(a *app, models []qtrans.Parked, requirements []*qtrans.Query) (checked []report.Checked, _ error) {
	var skipped diag.List
	var firstFault error
	for i, parked := range models {
		a.progress.Set("checking", i+1, len(models))
		outcome, err := c.check(a, parked, requirements)
		switch {
		case err == nil:
			checked = append(checked, outcome)
		case a.database != nil && !outcome.IsValidated && diag.From(err)[0].Code == diag.SchemaMismatch:
			// As for a query, any mixture of schemas is to be expected in a database.
			warning := diag.From(err)[0]
			warning.Severity, warning.Hint = diag.Warning, outcome.Model+" is skipped"
			skipped, firstFault = append(skipped, warning), cmp.Or(firstFault, err)
		default:
			return nil, err
		}
	}
	if checked == nil && firstFault != nil {
		return nil, firstFault
	}
	a.show(skipped)
	return checked, nil
}

func (c *checkCommand) checksSchema() bool {
	return c.Requirements == nil || c.Only != "" || c.Rule != nil
}

func (c *checkCommand) check(a *app, parked qtrans.Parked, requirements []*qtrans.Query) (checked report.Checked, err error) {
	m, err := parked.Open(a.ctx)
	if err != nil {
		return checked, err
	}
	if checked = (report.Checked{Model: m.Name(), IsValidated: c.checksSchema()}); checked.IsValidated {
		if checked.Violations, err = m.Check(a.ctx, qtrans.CheckOptions{
			SkipStructure: c.Only == "rules", SkipRules: c.Only == "structure", Rules: c.Rule, Progress: a.progress.SetShare,
		}); err != nil {
			return checked, err
		}
	}
	for _, query := range requirements {
		audit, err := query.Audit(a.ctx, m)
		if err != nil {
			return checked, err
		}
		checked.Audits = append(checked.Audits, audit)
		a.watch(func() diag.List { return audit.Warnings })
	}
	// A flaw that is a finding needs no warning as well.
	warnings := m.Warnings()
	a.watch(func() diag.List { return warnings })
	for _, warning := range warnings {
		a.shown[warning] = slices.ContainsFunc(checked.Violations, func(f qtrans.Finding) bool { return f.Code == warning.Code })
	}
	return checked, nil
}

func (c *checkCommand) report(a *app, checked []report.Checked, isSeveral bool) error {
	var all []qtrans.Finding
	for _, model := range checked {
		all = append(all, model.Findings()...)
	}
	isLong := c.Format == plainText && a.onTerminal && !isFile(c.Output) && len(all) > longReport
	if err := a.print(c.Output, formatFlags{c.Format}.printer(a, isSeveral), func(printer report.Printer) error {
		if c.Format == report.HTML {
			return printer.Page(checked, c.Summary)
		}
		if !c.Summary {
			printer.Findings(all)
		}
		if a.showWarnings(); isLong && !c.Summary {
			_, _ = a.out.WriteString("\n")
		}
		if c.Summary || isLong {
			printer.BrokenRules(all)
		}
		return nil
	}); err != nil {
		return err
	}
	a.showWarnings()
	for _, model := range checked {
		if c.Format == plainText || isFile(c.Output) {
			a.say(model.Summary() + "\n")
		}
	}
	if len(all) > 0 {
		return errFindings
	}
	return nil
}
