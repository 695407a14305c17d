// Package ids reads buildingSMART's Information Delivery Specification 1.0.
//
// The classes and attributes that a pattern names are in the schema, so Parse only checks the form, and Query does the rest.
package ids

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/lang/ids"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Document is a parsed IDS file.
type Document struct{ parsed *ids.Document }

// Parse reads a document. It is nil if the diagnostics hold an error.
func Parse(source *diag.Source) (*Document, diag.List) {
	parsed, faults := ids.Parse(source)
	if faults.Err() != nil {
		return nil, faults
	}
	return &Document{parsed}, faults
}

// Query returns the document in the IR, with a result for each specification: the elements that fail it.
// Its steps call the views of the built-in library. It is nil, with an error, if the schema is not IFC.
func (d *Document) Query(s *schema.Schema) (*ir.Query, diag.List) {
	return d.parsed.Query(s, compile.Vocabulary{}.Views(s, nil)())
}
