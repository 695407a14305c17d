package main

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/schema"
)

type schemaCommand struct {
	List   listSchemasCommand  `cmd:"" help:"List the installed and built-in schemas."`
	Show   showSchemaCommand   `cmd:"" help:"Describe an entity or type, or list a schema's entities."`
	Add    addSchemaCommand    `cmd:"" help:"Install schemas from files, for all later commands."`
	Get    getSchemaCommand    `cmd:"" help:"Download a full schema, and install it."`
	Export exportSchemaCommand `cmd:"" help:"Write a schema as one long form with all that it imports, or an XSD as an ontology."`
}

type listSchemasCommand struct {
	Output formatFlags `embed:""`
}

// Run implements the command.
func (c *listSchemasCommand) Run(a *app) error {
	installed, err := catalog.Installed()
	var rows []report.SchemaRow
	for _, d := range builtin.Dictionaries {
		row := report.SchemaRow{Name: d.Short, Schema: strings.ToLower(d.Name), Origin: "built-in"}
		if at := slices.IndexFunc(installed, func(i catalog.Installation) bool { return schema.SameName(i.Name, d.Name) }); at >= 0 {
			row.Schema, row.Origin, row.File = installed[at].Name, "installed", installed[at].Path
			installed = slices.Delete(installed, at, at+1)
		}
		rows = append(rows, row)
	}
	for _, i := range installed {
		rows = append(rows, report.SchemaRow{Name: i.Name, Schema: i.Name, Origin: "installed", File: i.Path})
	}
	c.Output.printer(a, false).Schemas(rows)
	return err
}

type showSchemaCommand struct {
	Name    string      `arg:"" optional:"" help:"An entity, a type, a built-in view or a schema."`
	Schemas schemaFlags `embed:""`
}

// Run implements the command.
func (c *showSchemaCommand) Run(a *app) error {
	if err := c.Schemas.load(a); err != nil {
		return err
	}
	dictionary, err := c.find(a)
	if err != nil {
		return err
	}
	// A view is shown unless the schema that was given has the name. With none given, its capitals tell it from an entity.
	library, view, isView := builtin.FindView(c.Name)
	if isView && (dictionary.Root.Lookup(c.Name) == nil || len(c.Schemas.Schema) == 0 && view.Name == c.Name) {
		return a.write("", []byte(report.View(library, view)))
	}
	text, err := report.Declaration(dictionary, c.Name)
	if err != nil {
		return err
	}
	return a.write("", []byte(text))
}

// find looks, if no schema is given, through those installed and then the latest built-in ones.
func (c *showSchemaCommand) find(a *app) (*schema.Schema, error) {
	if named, err := a.session.Schema(c.Name); len(c.Schemas.Schema) > 0 || c.Name == "" {
		return named, err
	} else if d := builtin.Find(c.Name); err == nil && (named.AnswersTo(c.Name) || d != nil && strings.EqualFold(d.Short, c.Name)) {
		c.Name = ""
		return named, nil
	}
	installed, err := catalog.Installed()
	if err != nil {
		return nil, err
	}
	var names []string
	for _, i := range installed {
		names = append(names, i.Name)
	}
	latest := []string{"AP242", "AP214", "AP203e2", "AP203", "AP210"}
	if strings.HasPrefix(strings.ToLower(c.Name), "ifc") {
		latest = []string{"IFC4X3", "IFC4", "IFC2X3", "IFC4X1"}
	}
	for _, name := range slices.Concat(names, latest) {
		if dictionary, err := a.session.Schema(name); err != nil || dictionary.Root.Lookup(c.Name) != nil {
			return dictionary, err
		}
	}
	return a.session.Schema(latest[0])
}

type addSchemaCommand struct {
	Paths     []string `arg:"" name:"file" help:"An EXPRESS file, an XSD, or a folder of them."`
	rulesFlag `embed:""`
}

// Run implements the command.
func (c *addSchemaCommand) Run(a *app) error {
	var schemas catalog.Catalog
	for _, path := range c.Rules {
		source, err := textfile.Read(path)
		if err == nil {
			err = schemas.AddRules(source, true)
		}
		if err != nil {
			return err
		}
	}
	for _, path := range c.Paths {
		if err := schemas.AddPath(textfile.Files{}, path); err != nil {
			return err
		}
	}
	a.watch(schemas.Warnings)
	return a.install(&schemas)
}

func (a *app) install(schemas *catalog.Catalog) error {
	a.progress.Set("checking the schema", 0, 0)
	<-a.handlesSignals
	a.installing.Lock()
	defer a.installing.Unlock()
	installed, err := schemas.Install()
	for _, i := range installed {
		a.say("installed " + i.Name + " as " + support.EscapeControls(i.Path) + "\n")
	}
	return err
}

type exportSchemaCommand struct {
	Arguments []string    `arg:"" optional:"" name:"schema" help:"The same as --schema."`
	Schemas   schemaFlags `embed:""`
	To        string      `enum:"express,pgraph" default:"express" placeholder:"SYNTAX" help:"express, or for an XSD pgraph."`
	Prefix    string      `default:"PRO" placeholder:"NAME" help:"What each name in a pgraph starts with."`
	Output    string      `short:"o" placeholder:"FILE" help:"Write to a file instead of standard output."`
}

// Run implements the command.
func (c *exportSchemaCommand) Run(a *app) error {
	c.Schemas.Schema = append(c.Schemas.Schema, c.Arguments...)
	if err := c.Schemas.load(a); err != nil {
		return err
	}
	export := a.session.LongForm
	if c.To == "pgraph" {
		export = func() ([]byte, error) { return a.session.Ontology(c.Prefix) }
	}
	text, err := export()
	if err != nil {
		return err
	}
	return a.write(c.Output, text)
}
