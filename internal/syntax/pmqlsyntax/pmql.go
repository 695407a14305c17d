// Package pmqlsyntax is SABLE's PMQL behind the interface of a front end.
package pmqlsyntax

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/layout"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/lang/sable"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/ir"
)

// FrontEnd reads PMQL documents.
type FrontEnd struct{}

// Detect goes by the root element.
func (FrontEnd) Detect(in syntax.Input) syntax.Match { return syntax.When(sable.IsDocument(in.Source)) }

// Parse reads a document and the files of properties that it names.
func (FrontEnd) Parse(in syntax.Input) (syntax.Text, diag.List) {
	document, err := sable.ParseWithin(in.Files, in.Source, in.Folder)
	if document == nil {
		return nil, diag.From(err)
	}
	return text{document, in.Source}, diag.From(err)
}

// Recover goes on after ill-formed XML and misplaced elements.
func (FrontEnd) Recover(in syntax.Input) (syntax.Text, diag.List, repair.Damage) {
	document, faults, damage := sable.RecoverWithin(in.Files, in.Source, in.Folder)
	if document == nil {
		return nil, faults, damage
	}
	return text{document, in.Source}, faults, damage
}

type text struct {
	document *sable.Document
	source   *diag.Source
}

func (t text) Outline() ir.Document { return t.document.Outline() }

func (t text) Resolve(env syntax.Env) syntax.Resolved {
	query, used, faults := t.document.Query(sable.Environment{Schema: env.Schema, Views: env.Views, Params: env.Params})
	resolved := syntax.OfQuery(query, faults)
	resolved.Used = used
	return resolved
}

func (t text) Format() (string, error) { return layout.XML(t.source) }

func (t text) Lint(syntax.Env) diag.List { return t.document.UnusedProperties() }

func (t text) UsesParams() bool { return t.document.UsesProperties() }
