package main

import (
	"errors"
	"os"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/input/textfile"
)

type schemaFlags struct {
	Schema    []string `sep:"none" placeholder:"FILE|DIR|NAME" help:"An EXPRESS file, an XSD or a folder of them, or the name of the schema to use, such as AP214 or IFC4. May repeat."`
	rulesFlag `embed:""`
}

type rulesFlag struct {
	Rules []string `sep:"none" placeholder:"FILE" help:"Configuration rules, which say how XML is read against its XSD. May repeat."`
}

func (f schemaFlags) load(a *app) error {
	return a.loader().Load(request.Setting{Schema: f.Schema, Rules: f.Rules})
}

type encodingFlag struct {
	Encoding string `placeholder:"NAME" help:"How a model's bytes above 127 are read, such as gbk, shift_jis or windows-1251."`
}

// Validate is kong's hook for a flag that has been read.
func (f encodingFlag) Validate() error {
	if _, err := textfile.Encoding(f.Encoding); f.Encoding != "" && err != nil {
		return errors.New(diag.From(err)[0].Message + request.Aside(diag.From(err)[0].Hint))
	}
	return nil
}

type readingFlags struct {
	encodingFlag `embed:""`
	Link         bool `help:"Join the given Part 21 files by their references to each other."`
}

func inEncoding[T any](f encodingFlag, read func(qtrans.Input) (T, error)) func(qtrans.Input) (T, error) {
	return func(in qtrans.Input) (T, error) { return read(in.WithEncoding(f.Encoding)) }
}

type databaseFlags struct {
	DB *string `name:"db" placeholder:"FILE|URL" help:"A SQLite file or a postgres:// URL. Models are then names in it, and the default is all."`
}

func (f databaseFlags) open(a *app) (err error) {
	if f.DB != nil {
		a.database, err = a.session.OpenDatabase(a.ctx, *f.DB)
	}
	return err
}

type syntaxFlags struct {
	From qtrans.Syntax `enum:",${syntaxes}" default:"" placeholder:"SYNTAX" help:"${syntaxList}. The default goes by the extension, then the content."`
}

type queryFlags struct {
	Schemas      schemaFlags `embed:""`
	Text         *string     `name:"expr" short:"e" placeholder:"TEXT" help:"The query itself, in place of a file."`
	syntaxFlags  `embed:""`
	Database     databaseFlags `embed:""`
	libraryFlags `embed:""`
	Param        []string `sep:"none" placeholder:"NAME=VALUE" help:"A parameter's value. May repeat."`
	// keepsLibraries is set by the one command that may change the database's libraries.
	keepsLibraries bool
}

type libraryFlags struct {
	Lib          []string `sep:"none" placeholder:"FILE" help:"A query library, or Prolog clauses. May repeat; they are read in order."`
	mappingFlags `embed:""`
}

type mappingFlags struct {
	Mapping []string `sep:"none" placeholder:"FILE|DIR" help:"A mapping table, or a folder or pattern of them, whose names can then be used. May repeat."`
	ARM     []string `name:"arm" sep:"none" placeholder:"FILE|DIR" help:"The EXPRESS of the tables' ARM, unless it is an arm.exp beside them. May repeat."`
}

func (f mappingFlags) loadMappings(a *app) error {
	return a.loader().Load(request.Setting{Mapping: f.Mapping, ARM: f.ARM})
}

type tableFlags struct {
	Show    []string `sep:"none" placeholder:"COLUMN,..." help:"Add columns: attribute paths, *, expressions or totals, each perhaps AS a heading."`
	Each    []string `sep:"none" placeholder:"PATH" help:"Give a row for each thing that the path reaches. May repeat."`
	GroupBy []string `sep:"none" placeholder:"COLUMN,..." help:"Give a row for each distinct key. --show then takes COUNT(), SUM(x), MIN(x), MAX(x) and AVG(x)."`
	Sort    []string `sep:"none" placeholder:"COLUMN[:desc],..." help:"Order the rows by columns or headings."`
	Limit   *int     `placeholder:"N" help:"Give only the first rows."`
}

type rowFlags struct {
	Start bool `xor:"rows" help:"For a reference path: the instances that it holds for."`
	End   bool `xor:"rows" help:"For a reference path: what it reaches. This is the default."`
	Pairs bool `xor:"rows" help:"For a reference path: each start with each of its ends."`
}

func shapeOf(rows rowFlags, table tableFlags) request.Shape {
	return request.Shape{Rows: request.Rows(rows), Table: request.Table(table)}
}

func settingOf(schemas schemaFlags, libraries libraryFlags) request.Setting {
	return request.Setting{Schema: schemas.Schema, Rules: schemas.Rules, Lib: libraries.Lib, Mapping: libraries.Mapping, ARM: libraries.ARM}
}

func (f queryFlags) setting() request.Setting { return settingOf(f.Schemas, f.libraryFlags) }

// load opens the database, and reads the schemas, libraries and mapping tables.
func (f queryFlags) load(a *app) error {
	if err := f.Database.open(a); err != nil {
		return err
	}
	loader := a.loader()
	if a.database != nil && f.keepsLibraries && !a.hasProjectLibraries {
		loader.Library = func(in qtrans.Input) error {
			_, err := a.database.LoadLibrary(a.ctx, in)
			return err
		}
	}
	return loader.Load(f.setting())
}

func (f libraryFlags) loadLibraries(a *app) error {
	return a.loader().Load(settingOf(schemaFlags{}, f))
}

func (a *app) loader() request.Loader { return request.Loader{Session: a.session, Input: a.input} }

// split returns the path of the query, unless -e gives its text, and the other arguments.
func (f queryFlags) split(args []string) (path string, rest []string, _ error) {
	switch {
	case f.Text != nil:
		return "", args, nil
	case len(args) == 0:
		return "", nil, request.Usagef("give a query: a file, or its text with -e")
	}
	return args[0], args[1:], nil
}

// query takes the query from -e or from the first argument, and returns the other arguments.
func (f queryFlags) query(a *app, args []string) (in qtrans.Input, rest []string, err error) {
	path, rest, err := f.split(args)
	if f.Text != nil {
		in = qtrans.Text("-e", *f.Text).WithContext(a.ctx)
	} else if err == nil {
		in, err = a.input(path)
	}
	return in.As(f.From), rest, err
}

// A prepared is a query with all that it runs on.
type prepared struct {
	query     *qtrans.Query
	params    qtrans.Params
	models    qtrans.ParkedModels
	isSeveral bool
}

// prepare compiles the query while the models are read. An error in the query does not wait for them.
func (f queryFlags) prepare(
	a *app, in qtrans.Input, models []string, how readingFlags, options ...qtrans.CompileOption,
) (p prepared, err error) {
	if p.params, err = request.Params(f.Param); err == nil {
		err = f.load(a)
	}
	if err != nil {
		return p, err
	}
	opened := a.beginOpening(models, how)
	if p.query, err = a.session.Compile(in, options...); err != nil {
		return p, err
	}
	a.watch(p.query.Warnings)
	p.models, p.isSeveral, err = opened()
	return p, err
}

type formatFlags struct {
	Format report.Format `enum:",table,tsv,csv,json,jsonl" default:"" placeholder:"FORMAT" help:"table, tsv, csv, json or jsonl. The default is table on a terminal, else tsv."`
}

func (f formatFlags) printer(a *app, manyModels bool) report.Printer {
	p := report.Printer{Out: a.out, Format: f.Format, ManyModels: manyModels, Colour: hasColour(os.Stdout), Width: terminalWidth()}
	switch {
	case p.Format != "":
	case a.onTerminal:
		p.Format = report.Table
	default:
		p.Format = report.TSV
	}
	return p
}
