package view

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// An Index answers for a library whose views inherit from each other. Such a view has all its attributes only once it is loaded.
type Index interface {
	// Entity returns the view with a name, in any case, or nil. It may be a select, which the library does not list.
	Entity(name ir.Name) *ir.LibraryEntity
	// Namesake returns nil, or the schema's entity of a name as a view with the attributes of the view of that name.
	Namesake(name ir.Name) (*ir.LibraryEntity, diag.List)
	// Declaring returns the views that have an attribute and do not inherit it.
	Declaring(attribute string) []*ir.LibraryEntity
	// Target returns the view that an attribute leads to, or nil.
	Target(owner *ir.LibraryEntity, attribute string) *ir.LibraryEntity
	// FallsThrough returns a warning if a name that is read as the schema's may have been meant as the view's.
	FallsThrough(owner *ir.LibraryEntity, attribute ir.Name) diag.List
}

// SetIndex gives a library its index.
func (s *Scope) SetIndex(l *ir.Library, index Index) { s.indexes[l] = index }

// Declaring returns the entities of a library that have an attribute, private or not.
func (s *Scope) Declaring(l *ir.Library, attribute string) []*ir.LibraryEntity {
	if index := s.indexes[l]; index != nil {
		return index.Declaring(attribute)
	}
	return slices.DeleteFunc(slices.Clone(l.Entities), func(e *ir.LibraryEntity) bool { return !Declares(e, attribute) })
}

func (s *Scope) namesake(l *ir.Library, name ir.Name) *ir.LibraryEntity {
	e, warnings := s.indexes[l].Namesake(name)
	if e != nil {
		s.homes[e] = l
	}
	if name.Span.Source != nil {
		s.warnings.Add(warnings...)
	}
	return e
}

// Warnings returns those about the names that have been resolved as the schema's.
func (s *Scope) Warnings() diag.List { return s.warnings }

func (s *Scope) fallThrough(e *ir.LibraryEntity, name ir.Name) {
	if index := s.indexes[s.homes[e]]; index != nil {
		s.warnings.Add(index.FallsThrough(e, name)...)
	}
}
