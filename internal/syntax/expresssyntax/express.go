// Package expresssyntax is EXPRESS expressions, and the query strings of the SDAI API, behind the interface of a front end.
package expresssyntax

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/ir"
)

// FrontEnd reads any expression.
type FrontEnd struct{}

// Detect takes any text, since an expression has no sure sign.
func (FrontEnd) Detect(syntax.Input) syntax.Match { return syntax.Yes }

// Parse reads an expression.
func (FrontEnd) Parse(in syntax.Input) (syntax.Text, diag.List) {
	return parse(in.Source, expressq.ParseQuery)
}

// Recover reads an expression or a query string, which cannot be told apart until it has been repaired.
func (FrontEnd) Recover(in syntax.Input) (syntax.Text, diag.List, repair.Damage) {
	if _, faults := expressq.ParseQuery(in.Source); len(faults) > 0 && faults[0].Code == diag.WrongKind {
		return nil, nil, repair.Damage{}
	}
	query, faults, damage := expressq.RecoverQuery(in.Source)
	if query == nil {
		return nil, faults, damage
	}
	return syntax.Document{IR: query, Source: in.Source, Formatter: expressq.Format}, faults, damage
}

// Where reads a logical expression in which ENTITY is each instance.
type Where struct{ FrontEnd }

// Detect looks for ENTITY.
func (Where) Detect(in syntax.Input) syntax.Match { return syntax.When(expressq.IsWhere(in.Source)) }

// Parse reads a query string.
func (Where) Parse(in syntax.Input) (syntax.Text, diag.List) {
	return parse(in.Source, expressq.ParseWhere)
}

func parse(source *diag.Source, read func(*diag.Source) (*ir.Query, diag.List)) (syntax.Text, diag.List) {
	query, faults := read(source)
	if query == nil {
		return nil, faults
	}
	return syntax.Document{IR: query, Source: source, Formatter: expressq.Format}, faults
}
