// Package prolog reads navigation predicates: Prolog clauses over the facts instance_entity/2 and instance_attribute_value/3.
//
// It takes the part of the language whose meaning does not depend on the order of goals, and refuses the rest by name.
package prolog

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/prolog"
	"github.com/qtrans/qtrans/ir"
)

// A Program is the clauses and goals of one text. It embeds an ir.At.
type Program prolog.Program

// Parse reads a text. A goal follows "?-", or comes last with no full stop, or is
// all of the text. The program holds the clauses that could be read.
func Parse(source *diag.Source) (*Program, diag.List) {
	program, faults := prolog.Parse(source)
	return (*Program)(program), faults
}

// IsProgram reports whether a text is Prolog by its look: it has a clause,
// or it calls one of the facts or, if there are libraries, anything.
func IsProgram(source *diag.Source, libraries []*Program) bool {
	return prolog.IsProgram(source, unwrapped(libraries))
}

// Format puts each clause, and each goal of a rule, on a line of its own. It keeps comments, and one empty line where there were any.
func Format(source *diag.Source) (string, error) { return prolog.Format(source) }

// AsLibrary returns the program without its goals.
func (p *Program) AsLibrary() (*Program, error) {
	library, err := (*prolog.Program)(p).AsLibrary()
	return (*Program)(library), err
}

// Outline returns what is known before names are looked up: a query with its results or, if there is no goal, a library.
func (p *Program) Outline() ir.Document { return (*prolog.Program)(p).Outline() }

// Overlaps reports whether two programs define predicates of one name.
func (p *Program) Overlaps(other *Program) bool {
	return (*prolog.Program)(p).Overlaps((*prolog.Program)(other))
}

// Query returns a result for each of the program's goals or, if it has none, for each of its predicates.
// Of the files that define one predicate, the last counts. The query is nil if the diagnostics hold an error.
func (p *Program) Query(libraries []*Program) (*ir.Query, diag.List) {
	return (*prolog.Program)(p).Query(unwrapped(libraries))
}

func unwrapped(programs []*Program) (own []*prolog.Program) {
	for _, program := range programs {
		own = append(own, (*prolog.Program)(program))
	}
	return own
}
