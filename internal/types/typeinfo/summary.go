// Package typeinfo takes a schema and a name or an expression, and gives what its value can be and
// what the name can mean. The checker, the canonical form and the evaluator all ask it, so that they agree.
package typeinfo

import (
	"slices"

	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/schema"
)

// A Summary lists what can be found in a value of some type, looking through
// defined types, selects and aggregates.
type Summary struct {
	Entities []*schema.Entity
	// Scalars are the simple and enumeration types.
	Scalars []*schema.Type
	// Tags are the defined types that a value or member can carry.
	Tags []*schema.DefinedType
	// Selects are the select types passed on the way.
	Selects []*schema.DefinedType
	// Depth is the deepest nesting of aggregates: 0 if there is none.
	Depth int
	// Open is set if a generic type admits anything else.
	Open bool
}

// Summarize returns the summary of a value of any of the types. Its lists may be shared, and must not be changed in place.
func Summarize(types ...*schema.Type) Summary {
	if len(types) == 0 || slices.ContainsFunc(types, func(t *schema.Type) bool { return t != types[0] }) {
		return summarize(types...)
	}
	member, depth := types[0], 0
	for member.Kind.IsAggregate() {
		member, depth = member.Element, depth+1
	}
	if member.Defined == nil || member.Base().Kind != schema.Select {
		return summarize(types[0])
	}
	// A select such as IfcValue has over a hundred choices, and every pass asks about each step that reads one.
	s := *support.Attached(&member.Defined.Attachment, func() *Summary {
		s := summarize(member)
		s.Entities, s.Scalars, s.Tags, s.Selects = slices.Clip(s.Entities), slices.Clip(s.Scalars), slices.Clip(s.Tags), slices.Clip(s.Selects)
		return &s
	})
	s.Depth += depth
	return s
}

func summarize(types ...*schema.Type) Summary {
	var s Summary
	seen := map[schema.Object]bool{}
	for _, t := range types {
		s.add(t, 0, seen)
	}
	return s
}

func (s *Summary) add(t *schema.Type, depth int, seen map[schema.Object]bool) {
	if t.Defined != nil {
		if seen[t.Defined] {
			if t.Base().Kind.IsAggregate() {
				s.Depth = max(s.Depth, depth+1)
			}
			return
		}
		seen[t.Defined] = true
		if t.Base().Kind == schema.Select {
			s.Selects = append(s.Selects, t.Defined)
			s.add(t.Defined.Underlying(), depth, seen)
			return
		}
		s.Tags = append(s.Tags, t.Defined)
	}
	switch base := t.Base(); {
	case base.Entity != nil:
		if !seen[base.Entity] {
			seen[base.Entity] = true
			s.Entities = append(s.Entities, base.Entity)
		}
	case base.Kind == schema.Select:
		for _, choice := range base.Choices {
			s.add(choice, depth, seen)
		}
	case base.Kind.IsAggregate():
		s.Depth = max(s.Depth, depth+1)
		s.add(base.Element, depth+1, seen)
	case base.Kind == schema.Generic || base.Kind == schema.GenericEntity:
		s.Open = true
	default:
		s.Scalars = append(s.Scalars, base)
	}
}

// Chosen returns the summary of the values that a select attribute picks out
// when it names d. Its Tags are those that match.
func Chosen(d *schema.DefinedType) (Summary, error) {
	t, err := d.Type()
	if err != nil {
		return Summary{}, err
	}
	s := Summarize(t)
	if t.Base().Kind != schema.Select {
		s.Tags = s.Tags[:1]
	}
	return s, nil
}

// Has reports whether any scalar is of one of the kinds.
func (s Summary) Has(kinds ...schema.Kind) bool {
	return slices.ContainsFunc(s.Scalars, func(t *schema.Type) bool { return slices.Contains(kinds, t.Kind) })
}

// Only reports whether there are scalars, and all are of those kinds.
func (s Summary) Only(kinds ...schema.Kind) bool {
	return len(s.Scalars) > 0 && !slices.ContainsFunc(s.Scalars, func(t *schema.Type) bool { return !slices.Contains(kinds, t.Kind) })
}

// HasNumbers reports whether any scalar is a number.
func (s Summary) HasNumbers() bool { return s.Has(schema.Integer, schema.Real, schema.Number) }

// HoldsInstances reports whether a value can be or hold a reference. A select
// that nothing has extended yet is meant for references.
func (s Summary) HoldsInstances() bool { return len(s.Entities) > 0 || s.Open || len(s.Scalars) == 0 }

// HoldsValues reports whether a value can be or hold anything but a reference.
func (s Summary) HoldsValues() bool { return len(s.Scalars) > 0 || s.Open }
