package qtrans

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/expressq"
	"github.com/qtrans/qtrans/frontend/prolog"
	"github.com/qtrans/qtrans/frontend/refpath"
	"github.com/qtrans/qtrans/frontend/sable"
	"github.com/qtrans/qtrans/frontend/xmlq"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Syntax is a language that queries are written in.
type Syntax string

// The syntaxes.
const (
	// XML is SDAI XML V1.1.
	XML Syntax = "xml"
	// EXPRESS is any expression, such as a QUERY.
	EXPRESS Syntax = "express"
	// SDAI is the query string of the SDAI API: a logical expression in which
	// ENTITY is each instance of the source.
	SDAI Syntax = "sdai"
	// RefPath is a reference path of an ISO 10303 mapping table.
	RefPath Syntax = "refpath"
	// SABLE is PMQL, the partial model query language of the SABLE project.
	SABLE Syntax = "sable"
	// Prolog is navigation predicates: goals, and the clauses that they call.
	Prolog Syntax = "prolog"
	// SQL is only written: statements for the tables of a Database.
	SQL Syntax = "sql"
)

// As returns the input marked as a query in a syntax. An unmarked query's
// syntax is told by its file's extension, and then by its content.
func (in Input) As(syntax Syntax) Input {
	in.syntax = syntax
	return in
}

// PathRows says what the rows of a reference path are.
type PathRows string

// The kinds of row. A path gives its ends unless it is told otherwise.
const (
	// Ends are the distinct instances or values that the path reaches.
	Ends PathRows = "end"
	// Starts are the instances that it holds for.
	Starts PathRows = "start"
	// Pairs are each start with each of its ends.
	Pairs PathRows = "pairs"
)

// A reading is a parsed text. PMQL and a reference path become queries only once
// the schema is known. If a path is a document too, the schema says which is meant.
type reading struct {
	syntax   Syntax
	source   *diag.Source
	document ir.Document
	path     *refpath.Path
	table    *refpath.Table
	pmql     *sable.Document
	program  *prolog.Program
	rows     refpath.Rows
	warnings diag.List
	// pathWarnings hold only if the text is taken as a path.
	pathWarnings diag.List
}

// parse reads a query, a library or a mapping table. The programs only help to tell its syntax.
func parse(in Input, rows PathRows, programs []*prolog.Program) (*reading, error) {
	source, err := in.text()
	if err != nil {
		return nil, err
	}
	r, known := &reading{source: source}, false
	if r.rows, known = map[PathRows]refpath.Rows{"": refpath.Ends, Ends: refpath.Ends, Starts: refpath.Starts, Pairs: refpath.Pairs}[rows]; !known {
		return nil, fmt.Errorf("qtrans: unknown kind of row %q", rows)
	}
	switch {
	case in.syntax == SABLE, in.syntax == "" && sable.IsDocument(source):
		r.syntax = SABLE
		r.pmql, err = sable.Parse(source, in.folder())
	case in.syntax != EXPRESS && in.syntax != SDAI && in.syntax != Prolog && refpath.IsTable(source):
		r.table, err = refpath.ReadTable(source)
	case len(source.Text()) > maxPlainQuery && !textfile.StartsAsXML(source.Text()) && !strings.HasPrefix(source.Text(), "ISO-10303-21"):
		err = diag.Errorf(source.Span(0, 0), diag.Limit, "a query that is not XML can have at most %d MB", maxPlainQuery>>20)
	default:
		if r.syntax = in.syntax; r.syntax == "" {
			r.syntax = detect(source, rows != "", programs)
		}
		err = r.read(source, r.syntax)
	}
	if err == nil && rows != "" && r.path == nil {
		err = diag.Errorf(source.Span(0, 0), diag.WrongKind, "--%s is for a reference path, and this is not one", rows)
	}
	return r, err
}

const maxPlainQuery = 1 << 20

// expressionOrPath is the syntax of a text that parses as both.
const expressionOrPath Syntax = "express or refpath"

func (r *reading) read(source *diag.Source, syntax Syntax) error {
	switch syntax {
	case XML:
		r.document, r.warnings = xmlq.Parse(source, expressq.ParseExpression)
	case EXPRESS:
		r.setQuery(expressq.ParseQuery(source))
	case SDAI:
		r.setQuery(expressq.ParseWhere(source))
	case RefPath:
		r.path, r.pathWarnings = refpath.Parse(source)
	case Prolog:
		r.program, r.warnings = prolog.Parse(source)
	case expressionOrPath:
		return cmp.Or(r.read(source, EXPRESS), r.read(source, RefPath))
	default:
		return fmt.Errorf("qtrans: unknown syntax %q", syntax)
	}
	return cmp.Or(r.warnings.Err(), r.pathWarnings.Err())
}

func (r *reading) setQuery(query *ir.Query, faults diag.List) {
	if r.warnings = faults; query != nil {
		r.document = query
	}
}

// faults returns what reading found. Of a text that is both an expression and a path, that is the expression's.
func (r *reading) faults() diag.List {
	if r.document != nil || r.program != nil {
		return r.warnings
	}
	return r.pathWarnings
}

var (
	xmlStart = support.LazyRegexp(`^(ISO-10303-21|<[?!]|<[\w:.-]+(\s+[\w:.-]+\s*=\s*["']|\s*/>|\s*$))|^<(?s:.*)</`)
	// pathSign is what a path has and EXPRESS does not.
	pathSign    = support.LazyRegexp("->|<-[\\sA-Za-z]|=>|\\*>|[→←⇒⇐–`‘#]|=\\s*\\.\\w+\\.|\\{[^<]*\\}|\\[i\\]|&[lg]t;|MAPPING_OF")
	expressSign = support.LazyRegexp(`(?i)\b(QUERY|SIZEOF|EXISTS|TYPEOF|USEDIN)\s*\(|^(SCHEMA|RULE|FUNCTION)\s+\w+\s*(;|\(|FOR\b)`)
)

func isProlog(source *diag.Source, programs []*prolog.Program) bool {
	extension := strings.ToLower(filepath.Ext(source.Name()))
	return extension == ".pl" || extension != ".exp" && extension != ".xml" && extension != ".refpath" &&
		!textfile.StartsAsXML(source.Text()) && len(source.Text()) <= maxPlainQuery && prolog.IsProgram(source, programs)
}

func detect(source *diag.Source, pathWanted bool, programs []*prolog.Program) Syntax {
	text, extension := strings.TrimSpace(source.Text()), strings.ToLower(filepath.Ext(source.Name()))
	switch {
	case extension == ".refpath":
		return RefPath
	case isProlog(source, programs):
		return Prolog
	case extension == ".xml", extension != ".exp" && strings.ContainsAny(text, "<-") && xmlStart().MatchString(text):
		return XML
	case expressq.IsWhere(source):
		return SDAI
	case extension == ".exp", text == "":
		return EXPRESS
	}
	path, _ := refpath.Parse(source)
	expression, _ := expressq.ParseQuery(source)
	var sign []int
	if strings.ContainsAny(text, "(; \t\r\n") {
		sign = expressSign().FindStringIndex(text)
	}
	switch {
	case sign != nil && (sign[0] == 0 || path == nil || expression != nil):
		return EXPRESS
	case pathWanted, expression == nil && (path != nil || pathSign().MatchString(text)):
		return RefPath
	case path == nil && strings.Contains(text, "<-") && !strings.Contains(text, "("):
		return RefPath
	case path == nil:
		return EXPRESS
	}
	return expressionOrPath
}

// outline returns what is known without a schema: the names of schemas, libraries and results.
func (r *reading) outline() ir.Document {
	switch {
	case r.document != nil:
		return r.document
	case r.pmql != nil:
		return r.pmql.Outline()
	case r.program != nil:
		return r.program.Outline()
	case r.table != nil:
		return &ir.Library{At: r.table.At, ID: r.table.Name}
	}
	return &ir.Query{At: r.path.At, Results: []*ir.Result{{At: r.path.At}}}
}

// resolve returns the document that the text means for a schema, which is nil if
// there are errors. It also returns the names of the parameters that it has put in.
func (r *reading) resolve(dictionary *schema.Schema, v vocabulary, params Params) (document ir.Document, used []string, faults diag.List) {
	var query *ir.Query
	switch mapping := v.tables.mapping(dictionary); {
	case r.program != nil:
		if query, faults = r.program.Query(v.programs); faults.Err() != nil {
			query = nil
		}
	case r.pmql != nil:
		env := sable.Environment{Schema: dictionary, Params: params}
		if mapping != nil {
			env.Mapping = mapping.Library
		}
		query, used, faults = r.pmql.Query(env)
	case r.path == nil || r.document != nil && r.path.ReadsAsExpression(dictionary, mapping):
		return r.document, nil, slices.Clone(r.warnings)
	default:
		query, faults = r.path.Query(dictionary, mapping, r.rows)
		faults = slices.Concat(r.pathWarnings, faults)
	}
	if query == nil {
		return nil, nil, faults
	}
	return query, used, faults
}
