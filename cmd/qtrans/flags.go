package main

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/sema/column"
)

type schemaFlags struct {
	Schema    []string `sep:"none" placeholder:"FILE|DIR|NAME" help:"An EXPRESS file, an XSD or a folder of them, or the name of the schema to use, such as AP214 or IFC4. May repeat."`
	rulesFlag `embed:""`
}

type rulesFlag struct {
	Rules []string `sep:"none" placeholder:"FILE" help:"Configuration rules, which say how XML is read against its XSD. May repeat."`
}

// load reads the files first, so that a name can be that of any of them.
func (f schemaFlags) load(a *app) error {
	if err := a.loadEach(f.Rules, a.session.LoadRules); err != nil {
		return err
	}
	var names []string
	for _, arg := range f.Schema {
		if _, err := os.Stat(arg); errors.Is(err, fs.ErrNotExist) && arg != "" && !strings.ContainsAny(arg, `./\-`) {
			names = append(names, arg)
			continue
		}
		in, err := a.input(arg)
		if err == nil {
			err = a.session.LoadSchema(in)
		}
		if err != nil {
			return err
		}
	}
	switch len(names) {
	case 0:
		return nil
	case 1:
		return a.session.UseSchema(names[0])
	}
	return usagef("--schema can choose only one schema by name, and neither %s nor %s is a file", names[0], names[1])
}

type encodingFlag struct {
	Encoding string `placeholder:"NAME" help:"How a model's bytes above 127 are read, such as gbk, shift_jis or windows-1251."`
}

// Validate is kong's hook for a flag that has been read.
func (f encodingFlag) Validate() error {
	if _, err := textfile.Encoding(f.Encoding); f.Encoding != "" && err != nil {
		return errors.New(diag.From(err)[0].Message + aside(diag.From(err)[0].Hint))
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
	if err := a.loadEach(f.ARM, a.session.LoadARM); err != nil {
		return err
	}
	return a.loadEach(f.Mapping, a.session.LoadMapping)
}

type tableFlags struct {
	Show    []string `sep:"none" placeholder:"COLUMN,..." help:"Add columns: attribute paths, *, expressions or totals, each perhaps AS a heading."`
	Each    []string `sep:"none" placeholder:"PATH" help:"Give a row for each thing that the path reaches. May repeat."`
	GroupBy []string `sep:"none" placeholder:"COLUMN,..." help:"Give a row for each distinct key. --show then takes COUNT(), SUM(x), MIN(x), MAX(x) and AVG(x)."`
	Sort    []string `sep:"none" placeholder:"COLUMN[:desc],..." help:"Order the rows by columns or headings."`
	Limit   *int     `placeholder:"N" help:"Give only the first rows."`
}

func columnsIn(lists []string) (columns []string) {
	for _, list := range lists {
		columns = append(columns, column.Split(list)...)
	}
	return columns
}

func (f tableFlags) options() []qtrans.CompileOption {
	options := []qtrans.CompileOption{
		qtrans.Show(columnsIn(f.Show)...), qtrans.Each(columnsIn(f.Each)...),
		qtrans.GroupBy(columnsIn(f.GroupBy)...), qtrans.SortBy(columnsIn(f.Sort)...),
	}
	if f.Limit != nil {
		options = append(options, qtrans.Limit(*f.Limit))
	}
	return options
}

type rowFlags struct {
	Start bool `xor:"rows" help:"For a reference path: the instances that it holds for."`
	End   bool `xor:"rows" help:"For a reference path: what it reaches. This is the default."`
	Pairs bool `xor:"rows" help:"For a reference path: each start with each of its ends."`
}

func (f rowFlags) options() []qtrans.CompileOption {
	return []qtrans.CompileOption{qtrans.WithRows(f.rows())}
}

func (f rowFlags) rows() qtrans.PathRows {
	switch {
	case f.Start:
		return qtrans.Starts
	case f.End:
		return qtrans.Ends
	case f.Pairs:
		return qtrans.Pairs
	}
	return ""
}

// load reads the schemas, libraries and mapping tables.
func (f queryFlags) load(a *app) error {
	if err := f.Database.open(a); err != nil {
		return err
	}
	if err := f.Schemas.load(a); err != nil {
		return err
	}
	loadLibrary := a.session.LoadLibrary
	if a.database != nil && f.keepsLibraries && !a.hasProjectLibraries {
		loadLibrary = func(in qtrans.Input) error {
			_, err := a.database.LoadLibrary(a.ctx, in)
			return err
		}
	}
	return f.loadLibraries(a, loadLibrary)
}

func (f libraryFlags) loadLibraries(a *app, loadLibrary func(qtrans.Input) error) error {
	// The built-in libraries need no loading.
	files := slices.DeleteFunc(slices.Clone(f.Lib), func(arg string) bool {
		info, err := os.Stat(arg)
		return slices.Contains(builtin.LibraryNames, arg) && (err != nil || info.IsDir())
	})
	if err := a.loadEach(files, loadLibrary); err != nil {
		return err
	}
	return f.loadMappings(a)
}

func (a *app) loadEach(paths []string, load func(qtrans.Input) error) error {
	for _, path := range paths {
		in, err := a.input(path)
		if err == nil {
			err = load(in)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// query takes the query from -e or from the first argument, and returns the other arguments.
func (f queryFlags) query(a *app, args []string) (qtrans.Input, []string, error) {
	switch {
	case f.Text != nil:
		return qtrans.Text("-e", *f.Text).As(f.From).WithContext(a.ctx), args, nil
	case len(args) == 0:
		return qtrans.Input{}, nil, usagef("give a query: a file, or its text with -e")
	}
	in, err := a.input(args[0])
	return in.As(f.From), args[1:], err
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
	if p.params, err = f.params(); err == nil {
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

func (f queryFlags) params() (qtrans.Params, error) {
	params := qtrans.Params{}
	for _, setting := range f.Param {
		name, value, ok := strings.Cut(setting, "=")
		if !ok || name == "" {
			return nil, usagef("--param takes NAME=VALUE, not %q", setting)
		}
		if _, repeated := params[name]; repeated {
			return nil, usagef("--param gives %q twice", name)
		}
		params[name] = value
	}
	return params, nil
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
