package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/fileset"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/support"
)

type databaseCommand struct {
	Import importCommand     `cmd:"" help:"Store models, each whole or not at all, in place of any of the same name."`
	List   listModelsCommand `cmd:"" help:"List the models."`
	Remove removeCommand     `cmd:"" help:"Drop models."`
	Lib    libraryCommand    `cmd:"" help:"Store, list, show or drop global query libraries."`
	Shard  shardCommand      `cmd:"" help:"Spread the models over the workers of a Citus cluster."`
}

type locationFlag struct {
	DB string `name:"db" required:"" placeholder:"FILE|URL" help:"A SQLite file or a postgres:// URL."`
}

func (f locationFlag) open(a *app, create bool) (err error) {
	if create {
		a.database, err = a.session.CreateDatabase(a.ctx, f.DB)
		a.showWarnings()
		return err
	}
	return databaseFlags{&f.DB}.open(a)
}

type importCommand struct {
	Models   []string     `arg:"" name:"model" help:"A STEP, IFC or XML file, a folder or a pattern. - is standard input."`
	Location locationFlag `embed:""`
	Schemas  schemaFlags  `embed:""`
	Reading  readingFlags `embed:""`
	Name     string       `placeholder:"NAME" help:"What to call the one model. The default is its path as it is given."`
}

// Run implements the command.
func (c *importCommand) Run(a *app) error {
	files, err := fileset.Models.Expand(c.Models)
	if err != nil {
		return err
	}
	if !c.Reading.Link {
		if err := c.checkName(len(files)); err != nil {
			return err
		}
	}
	if err := c.Schemas.load(a); err != nil {
		return err
	}
	if err := c.Location.open(a, true); err != nil {
		return err
	}
	// XML documents wait, and with --link all files do, since each may refer to any other.
	var documents qtrans.ParkedModels
	var others fileset.Sifter
	for _, f := range files {
		m, err := c.open(a, f.Path)
		if err == nil && (m.Documents() != nil || c.Reading.Link) {
			documents = append(documents, a.parked(m))
		} else if err == nil {
			err = c.store(a, m)
		}
		switch {
		case others.Skips(f, err), err == nil:
		case f.Below == "" || diag.From(err)[0].Code == diag.Database:
			return err
		default:
			a.skipFile(err)
		}
	}
	a.leaveOut(others.Report())
	if documents, err = documents.Link(a.ctx); err == nil && c.Reading.Link {
		documents, err = documents.LinkPart21(a.ctx)
	}
	if err = cmp.Or(err, c.checkName(len(documents))); err != nil {
		return err
	}
	for _, document := range documents {
		m, err := document.Open(a.ctx)
		if err == nil {
			err = c.store(a, m)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *importCommand) checkName(models int) error {
	if c.Name != "" && models > 1 {
		return request.Usagef("--name is for one model, and there are %d", models)
	}
	return nil
}

func (c *importCommand) open(a *app, path string) (*qtrans.Model, error) {
	in, err := a.input(path)
	if err != nil {
		return nil, err
	}
	a.progress.Set("reading "+support.EscapeControls(path), 0, 0)
	return a.session.Open(in.WithEncoding(c.Reading.Encoding))
}

func (c *importCommand) store(a *app, m *qtrans.Model) error {
	defer func() { _ = m.Close() }()
	defer limitGarbage()()
	name := support.EscapeControls(m.Name())
	err := a.database.Import(a.ctx, m, qtrans.ImportOptions{Name: c.Name, Progress: func(done int) {
		a.progress.Set(fmt.Sprintf("importing %s: %d%%", name, 100*done/max(m.Len(), 1)), 0, 0)
	}})
	if a.show(m.Warnings()); err == nil {
		a.say(fmt.Sprintf("%s: %d instances\n", name, m.Len()))
	}
	return err
}

// limitGarbage allows a fixed amount. Most of the heap is the model's columns, which the usual pace would double for nothing.
func limitGarbage() (restore func()) {
	const allowed = 24 << 20
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	usual := debug.SetMemoryLimit(-1)
	debug.SetMemoryLimit(min(usual, int64(memory.Sys-memory.HeapIdle)+allowed))
	return func() { debug.SetMemoryLimit(usual) }
}

type listModelsCommand struct {
	Models   []string     `arg:"" optional:"" name:"model" help:"A name, a folder or a pattern. The default is all."`
	Location locationFlag `embed:""`
	Output   formatFlags  `embed:""`
}

// Run implements the command.
func (c *listModelsCommand) Run(a *app) error {
	if err := c.Location.open(a, false); err != nil {
		return err
	}
	models, err := a.database.List(a.ctx, c.Models...)
	if err == nil {
		c.Output.printer(a, false).StoredModels(models)
	}
	return err
}

type removeCommand struct {
	Models   []string     `arg:"" name:"model" help:"A name, a folder or a pattern."`
	Location locationFlag `embed:""`
}

// Run implements the command. It drops nothing if any name is unknown.
func (c *removeCommand) Run(a *app) error {
	if err := c.Location.open(a, false); err != nil {
		return err
	}
	models, err := a.database.List(a.ctx, c.Models...)
	for _, m := range models {
		if err := a.database.Remove(a.ctx, m.Name); err != nil {
			return err
		}
		a.say(support.EscapeControls(m.Name) + ": removed\n")
	}
	return err
}

type libraryCommand struct {
	Files    []string     `arg:"" optional:"" name:"library" help:"A query-lib of global scope, or one that removes another. With none, the libraries are listed."`
	Location locationFlag `embed:""`
	Remove   []string     `placeholder:"ID" help:"Drop this library. May repeat."`
	Show     string       `placeholder:"ID" help:"Print this library."`
	Output   formatFlags  `embed:""`
}

// Run implements the command.
func (c *libraryCommand) Run(a *app) error {
	if err := c.Location.open(a, len(c.Files) > 0); err != nil {
		return err
	}
	for _, id := range c.Remove {
		if found, err := a.database.RemoveLibrary(a.ctx, id); err != nil {
			return err
		} else if !found {
			return unknownLibrary(id)
		}
	}
	for _, path := range c.Files {
		if err := a.loader().Each([]string{path}, func(in qtrans.Input) error {
			changed, err := a.database.LoadLibrary(a.ctx, in)
			if err == nil && !changed {
				err = diag.InFile(path, diag.WrongKind, "a database keeps only global libraries").WithHint(`give it scope="global"`)
			}
			return err
		}); err != nil {
			return err
		}
	}
	libraries, err := a.database.Libraries(a.ctx)
	switch at := slices.IndexFunc(libraries, func(l qtrans.StoredLibrary) bool { return strings.EqualFold(l.ID, c.Show) }); {
	case err != nil:
		return err
	case at >= 0:
		return a.write("", []byte(libraries[at].Text))
	case c.Show != "":
		return unknownLibrary(c.Show)
	case len(c.Files)+len(c.Remove) == 0:
		c.Output.printer(a, false).StoredLibraries(libraries)
	}
	return nil
}

func unknownLibrary(id string) error {
	return diag.InFile("", diag.UnknownLibrary, fmt.Sprintf("the database has no library %q", id))
}

type shardCommand struct {
	Location locationFlag `embed:""`
}

// Run implements the command.
func (c *shardCommand) Run(a *app) error {
	if err := c.Location.open(a, dbschema.DialectOf(c.Location.DB) == dbschema.PostgreSQL); err != nil {
		return err
	}
	a.progress.Set("sharding", 0, 0)
	return a.database.Shard(a.ctx)
}
