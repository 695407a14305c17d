// Package audit is what a front end of requirements gives to a check: a query whose
// results say which elements each specification applies to and which fail it, and the words for those rows.
package audit

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Plan is the specifications of one document.
type Plan struct {
	Title          string
	Specifications []Specification
	// Outline has a result for each specification, of the elements that it applies to, and after it one for each of its requirements.
	Outline *ir.Query
}

// A Specification is what is required of some elements.
type Specification struct {
	Name, Identifier, Description, Instructions string
	// AppliesTo completes "elements that".
	AppliesTo string
	// NeedsElements is set if it fails when it applies to none.
	NeedsElements bool
	Requirements  []Requirement
	Span          diag.Span
}

// A Requirement has a result with a row for each element that fails it: the element, its GlobalId, its name, and the evidence.
type Requirement struct {
	// Text completes "it".
	Text, Instructions string
	// Found puts a row's evidence in words.
	Found func(Evidence) string
}

// Evidence is what a row says of an element that fails.
type Evidence struct {
	Schema *schema.Schema
	// Entity is the element's own.
	Entity string
	// EntityOf names that of an instance in a cell.
	EntityOf func(model.Value) string
	// Cells have the values of each column, with lists opened.
	Cells [][]model.Value
}
