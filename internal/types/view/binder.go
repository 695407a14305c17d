package view

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// A Binder expands the names of views to checked steps, for those who cannot call the checker themselves.
type Binder interface {
	Scope() *Scope
	// Test binds the test for a view.
	Test(e *ir.LibraryEntity, at ir.At) Bound
	// Attribute binds a name after a dot, whose meaning is nil if it is the schema's.
	Attribute(on Subject, meaning *Meaning, link Link) Bound
}

// A Bound is an inlined path with what is known of its end.
type Bound struct {
	Path ir.Path
	// Types are the entities that its instances can be, if that is known, and View the view that they are.
	Types []ir.Name
	View  *ir.LibraryEntity
	// Faults has an error if there is no path.
	Faults diag.List
}
