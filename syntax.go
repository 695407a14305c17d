package qtrans

import (
	"fmt"
	"slices"

	"github.com/qtrans/qtrans/internal/front/grammar"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/internal/syntax/all"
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
	// IDS is buildingSMART's Information Delivery Specification 1.0. Each specification is a result: the elements that fail it.
	IDS Syntax = "ids" //nolint:revive // It is no plural of ID.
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

// parse reads a query, a library or a mapping table. The modules only help to tell its syntax.
func parse(in Input, rows PathRows, modules []syntax.Module) (*syntax.Unit, error) {
	if !slices.Contains([]PathRows{"", Ends, Starts, Pairs}, rows) {
		return nil, fmt.Errorf("qtrans: unknown kind of row %q", rows)
	}
	return parseAs(in, syntax.Input{Rows: string(rows), Modules: modules})
}

// parseAs fills in what the input itself says of how it is to be read.
func parseAs(in Input, how syntax.Input) (*syntax.Unit, error) {
	source, err := in.text()
	if err != nil {
		return nil, err
	}
	how.Source, how.Syntax, how.Folder, how.Files = source, string(in.syntax), in.folder(), in.access()
	return grammar.Within(in.context(), source, func() (*syntax.Unit, error) { return all.Syntaxes.Parse(how) })
}

// Format returns a query, library, mapping table, EXPRESS schema or file of rules in its standard layout, as UTF-8.
// It keeps comments and meaning, and needs no schema. A table in HTML is returned as it is.
func Format(in Input) ([]byte, error) {
	unit, err := parseAs(in, syntax.Input{TakesSchemas: true})
	if err != nil {
		return nil, err
	}
	formatted, err := unit.Format()
	return []byte(formatted), err
}
