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
	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/sema/canon"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/sema/optimize"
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
	// JSDAI inlines libraries, spells literals as JSDAI compares them, and
	// warns of each step that JSDAI would still get wrong.
	JSDAI bool
	// Params replace the parameters that they name. Others stay parameters.
	Params Params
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
	text, err := parse(in, options.Rows, s.currentVocabulary().programs)
	if err != nil {
		return Translation{}, err
	}
	document, dictionary, faults := s.canonical(text, options)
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
			found.Add(canon.JSDAIFaults(document, dictionary)...)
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

func (s *Session) canonical(text *reading, options TranslateOptions) (ir.Document, *schema.Schema, diag.List) {
	if library, ok := text.document.(*ir.Library); ok && library.Remove {
		return &ir.Library{At: library.At, ID: library.ID, Remove: true}, nil, text.warnings
	}
	v := s.currentVocabulary()
	if text.table != nil {
		v.tables = v.tables.with(text.table)
	}
	dictionary, err := s.schemas.Find(schemaNames(text.outline(), v.libraries))
	if err != nil {
		return nil, nil, diag.From(err)
	}
	bound := binder{vocabulary: v, Environment: check.Environment{Schema: dictionary}, params: options.Params}.bind(text)
	if text.program != nil && bound.document != nil {
		var found diag.List
		bound.document, found = asPaths(text.program, bound.document.(*ir.Query), dictionary)
		bound.faults.Add(found...)
	}
	if bound.faults.Err() != nil {
		return nil, nil, bound.faults
	}
	if text.table == nil && text.program == nil {
		bound.faults.Add(unusedParams(bound.document, bound.used, options.Params)...)
	}
	if options.To == SQL {
		return bound.document, dictionary, bound.faults
	}
	asPath := options.To == RefPath || options.To == Prolog
	document, err := canon.Document(bound.document, bound.env, canon.Options{JSDAI: options.JSDAI && !asPath, Params: options.Params, SelfContained: asPath})
	return document, dictionary, append(bound.faults, diag.From(err)...)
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
