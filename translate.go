package qtrans

import (
	"context"
	"fmt"
	"slices"

	"github.com/qtrans/qtrans/backend/prologout"
	"github.com/qtrans/qtrans/backend/refpathout"
	"github.com/qtrans/qtrans/backend/sqldb"
	"github.com/qtrans/qtrans/backend/xmlout"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/sema/canon"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/sema/jsdai"
	"github.com/qtrans/qtrans/internal/sema/optimize"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// TranslateOptions adjust a translation.
type TranslateOptions struct {
	// To is the syntax to write: XML, which is the default, RefPath, Prolog or SQL.
	To Syntax
	// Database, unless it is nil, says whose SQL to write. The default is SQLite's.
	Database *Database
	// Rows says what the rows of a reference path that is translated are.
	Rows PathRows
	// Strict makes it an error to need anything beyond plain V1.1.
	Strict bool
	// JSDAI writes a spelling that JSDAI 4.5 answers as qtrans does, and warns of each part that has none.
	JSDAI bool
	// Params replace the parameters that they name. Others stay parameters.
	Params Params
	// Show, Each, GroupBy and SortBy shape each result's rows, as the options of those names do. So does Limit, unless it is nil.
	Show, Each, GroupBy, SortBy []string
	Limit                       *int
}

func (o TranslateOptions) layout() check.Layout {
	layout := check.Layout{
		Show: spans("--show", o.Show), Each: spans("--each", o.Each), GroupBy: spans("--group-by", o.GroupBy), Sort: spans("--sort", o.SortBy),
		Limit: o.Limit, Form: check.ToTranslate,
	}
	if o.Strict || o.JSDAI || o.To != "" && o.To != XML {
		layout.Form = check.ToPlain
	}
	return layout
}

// A Translation is a query or library in another syntax, or in its canonical form.
type Translation struct {
	Text     []byte
	Warnings diag.List
}

// Translate writes a query or a library in its one canonical spelling.
// Translating the text again gives the same bytes, and running it the same rows.
// A mapping table becomes a library, with a warning for each entry that is left out.
func (s *Session) Translate(in Input, options TranslateOptions) (Translation, error) {
	if !slices.Contains([]Syntax{"", XML, RefPath, Prolog, SQL}, options.To) {
		return Translation{}, fmt.Errorf("qtrans: cannot write the syntax %q", options.To)
	}
	if err := validateLayout(options.layout()); err != nil {
		return Translation{}, err
	}
	unit, err := parse(s.admit(in), options.Rows, s.currentVocabulary().Modules)
	if err != nil {
		return Translation{}, err
	}
	return support.Abandonable(in.context(), func() (Translation, error) { return s.translate(unit, in.open == nil, options) })
}

func (s *Session) translate(unit *syntax.Unit, isFile bool, options TranslateOptions) (Translation, error) {
	document, dictionary, faults := s.canonical(unit, isFile, options)
	if faults.Err() != nil {
		return Translation{}, faults
	}
	var written []byte
	var found diag.List
	switch options.To {
	case RefPath:
		written, found = refpathout.Write(document, dictionary)
	case Prolog:
		written, found = prologout.Write(document, dictionary)
	case SQL:
		written, found = writeSQL(document, dictionary, options)
	default:
		if written, found = xmlout.Write(document); options.JSDAI {
			if !options.Strict {
				found = jsdai.WithoutAdditions(found, document)
			}
			found.Add(jsdai.Faults(document, dictionary)...)
		}
	}
	for _, fault := range found {
		if fault.Code == diag.Extension && options.Strict {
			fault.Severity = diag.Error
		}
		faults.Add(fault)
	}
	if err := faults.Err(); err != nil {
		return Translation{}, err
	}
	return Translation{Text: written, Warnings: faults}, nil
}

func (s *Session) canonical(unit *syntax.Unit, isFile bool, options TranslateOptions) (ir.Document, *schema.Schema, diag.List) {
	if library := compile.QueryLibrary(unit); library != nil && library.Remove {
		return &ir.Library{At: library.At, ID: library.ID, Remove: true}, nil, unit.Faults
	}
	v, warnings := s.currentVocabulary(), diag.List(nil)
	if table := unit.Table(); table != nil {
		v, warnings = withTables(v, isFile, table)
	}
	dictionary, err := s.schemas.Find(v.SchemaNames(unit.Outline()))
	if err != nil {
		return nil, nil, diag.From(err)
	}
	if _, isQuery := unit.Outline().(*ir.Query); !options.layout().IsEmpty() && !isQuery {
		return nil, nil, diag.List{diag.Errorf(unit.Outline().Pos(), diag.WrongKind, "this is a library, and only a query has columns")}
	}
	bound := compile.Binder{Vocabulary: v, Schema: dictionary, Params: options.Params, Layout: options.layout()}.Bind(unit)
	bound.Faults.Add(warnings...)
	switch module := unit.Module(); {
	case bound.Document == nil, unit.Table() != nil:
	case module != nil:
		var found diag.List
		bound.Document, found = compile.AsPaths(module, bound.Document.(*ir.Query), dictionary)
		bound.Faults.Add(found...)
	default:
		bound.Faults.Add(unusedParams(bound.Document, bound.Used, options.Params)...)
	}
	if options.To == SQL || bound.Faults.Err() != nil {
		return bound.Document, dictionary, bound.Faults
	}
	asPath := options.To == RefPath || options.To == Prolog
	if options.JSDAI && !asPath {
		document, err := jsdai.Document(bound.Document, bound.Env, options.Params)
		return document, dictionary, append(bound.Faults, diag.From(err)...)
	}
	selects := map[Syntax]canon.Selects{RefPath: canon.AllSelects, Prolog: canon.NoSelects}[options.To]
	document, err := canon.Document(bound.Document, bound.Env, canon.Options{Params: options.Params, SelfContained: asPath, Selects: selects})
	return document, dictionary, append(bound.Faults, diag.From(err)...)
}

func writeSQL(document ir.Document, dictionary *schema.Schema, options TranslateOptions) ([]byte, diag.List) {
	query, ok := document.(*ir.Query)
	if !ok {
		return nil, diag.List{diag.Errorf(document.Pos(), diag.WrongKind, "only a query can be written as SQL")}
	}
	compiler := sqldb.Compiler{Dialect: dbschema.SQLite, Schema: dictionary, Params: options.Params}
	if options.Database != nil {
		compiler.Dialect = options.Database.store.Dialect
	}
	results := optimize.Results(context.Background(), query.Results, optimize.Target{Schema: dictionary, Indexed: true}, optimize.Rules)
	script, err := compiler.Script(results)
	faults := diag.From(err)
	for _, domain := range query.Domains {
		faults.Add(diag.Warningf(domain.Span, diag.Ignored, "each statement is for one model, so the domain is left out"))
	}
	return script, faults
}
