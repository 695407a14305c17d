package typeinfo

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Mapped returns the entity of a mapping, which may be nil, that a name means. A
// name that the schema has too is the mapping's only if it has the table's capitals.
func Mapped(s *schema.Schema, mapping *ir.Library, name string) *ir.LibraryEntity {
	if mapping == nil {
		return nil
	}
	for _, entity := range mapping.Entities {
		if strings.EqualFold(entity.Name.Text, name) && (s.Root.Lookup(name) == nil || name == entity.Name.Text && name != entity.Name.Key()) {
			return entity
		}
	}
	return nil
}

// MappedKinds reports whether an entity of a mapping defines an attribute as values, and as instances.
func MappedKinds(entity *ir.LibraryEntity, name ir.Name) (values, instances bool) {
	for _, a := range entity.Attributes {
		if a.Name.Key() == name.Key() {
			values, instances = values || a.Value, instances || !a.Value
		}
	}
	return values, instances
}

// MappedStep returns a Type, Fwd, Inv or Val as a step whose names are the mapping's.
func MappedStep(step ir.Step) *ir.Call {
	return &ir.Call{At: ir.At{Span: step.Pos()}, Library: ir.Name{Text: ir.MappingID, Span: step.Pos()}, Step: step}
}

// NoMappedAttribute returns the error for a name that is no attribute of a library's entity.
func NoMappedAttribute(entity *ir.LibraryEntity, name ir.Name) error {
	var names []string
	for _, a := range entity.Attributes {
		names = append(names, a.Name.Text)
	}
	return diag.Errorf(name.Span, diag.UnknownAttribute, "%s has no attribute %q", entity.Name.Text, name.Text).
		WithHint(ident.Suggest(name.Text, names))
}

// MappedTarget returns the entity of a mapping that an attribute leads to, if it has just one target.
func MappedTarget(mapping *ir.Library, entity *ir.LibraryEntity, name ir.Name) *ir.LibraryEntity {
	var labels []ir.Name
	count := 0
	for _, a := range entity.Attributes {
		if !a.Value && a.Name.Key() == name.Key() {
			labels, count = a.Label, count+1
		}
	}
	for _, target := range mapping.Entities {
		if count == 1 && len(labels) == 1 && target.Name.Key() == labels[0].Key() {
			return target
		}
	}
	return nil
}
