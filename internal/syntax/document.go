package syntax

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// A Document is the Text of a syntax that needs no schema to become IR.
type Document struct {
	IR        ir.Document
	Source    *diag.Source
	Formatter func(*diag.Source) (string, error)
}

// Outline returns the whole document.
func (d Document) Outline() ir.Document { return d.IR }

// Resolve returns the document, whatever the schema.
func (d Document) Resolve(Env) Resolved { return Resolved{Document: d.IR} }

// Format calls the formatter.
func (d Document) Format() (string, error) { return d.Formatter(d.Source) }

// OfQuery is the Resolved for a query that may be nil.
func OfQuery(query *ir.Query, faults diag.List) Resolved {
	if query == nil {
		return Resolved{Faults: faults}
	}
	return Resolved{Document: query, Faults: faults}
}

// When returns Yes or No.
func When(matches bool) Match {
	if matches {
		return Yes
	}
	return No
}
