package typeinfo

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// LacksEntities reports whether a schema is a built-in dictionary that a database keeps from a release in which they were not complete.
func LacksEntities(s *schema.Schema) bool { return s.Partial != nil && len(s.Partial.Open) > 0 }

// OpenChoices warns of a test for a select whose choices a partial schema does not all have.
func OpenChoices(object schema.Object, at diag.Span) diag.List {
	d, ok := object.(*schema.DefinedType)
	if !ok || d.Scope.Schema.Partial == nil {
		return nil
	}
	s := d.Scope.Schema
	if t, err := d.Type(); err != nil || !slices.ContainsFunc(Summarize(t).Selects, func(d *schema.DefinedType) bool { return s.IsOpen(d) }) {
		return diag.From(err)
	}
	return diag.List{
		diag.Warningf(at, diag.PartialSchema, "the built-in dictionary lacks some choices of %s", d.Name).WithHint(s.Partial.Advice),
	}
}

// OpenSubtypes warns of a name that is looked for on subtypes, of which a partial schema lacks some.
func (s Set) OpenSubtypes(name ir.Name) diag.List {
	if !LacksEntities(s.schema) {
		return nil
	}
	if _, complete, _ := s.Own(name.Text); complete ||
		s.Known() && !slices.ContainsFunc(s.Leaves(), func(e *schema.Entity) bool { return s.schema.IsOpen(e) }) {
		return nil
	}
	return diag.List{diag.Warningf(name.Span, diag.PartialSchema,
		"entities that the built-in dictionary lacks may have an attribute %q too", name.Text).
		WithHint("name its entity, or " + s.schema.Partial.Advice)}
}
