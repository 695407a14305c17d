package typeinfo

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/schema"
)

// A Static lists the types that an expression can have. It is nil if they are unknown.
type Static []*schema.Type

// Simple returns the static type of one kind.
func Simple(kind schema.Kind) Static { return Static{{Kind: kind}} }

// Instances returns the static type of an entity's instances. The entity may be nil.
func Instances(e *schema.Entity) Static {
	if e == nil {
		return Simple(schema.GenericEntity)
	}
	return Static{{Kind: schema.Named, Entity: e}}
}

// Declared returns the static type of any of the attributes.
func Declared(attributes []*schema.Attribute) Static {
	var s Static
	for _, a := range attributes {
		s = append(s, a.Type)
	}
	return s
}

// Collected returns the static type of an aggregate of s.
func (s Static) Collected(kind schema.Kind) Static {
	if s == nil {
		s = Simple(schema.Generic)
	}
	collected := make(Static, len(s))
	for i, t := range s {
		collected[i] = &schema.Type{Kind: kind, Element: t}
	}
	return collected
}

// Choices returns the types with each select replaced by its choices, at any depth.
func (s Static) Choices() Static {
	var choices Static
	var seen map[*schema.Type]bool
	for pending := slices.Clone(s); len(pending) > 0; pending = pending[1:] {
		switch base := pending[0].Base(); {
		case base.Kind != schema.Select:
			choices = append(choices, pending[0])
		case len(base.Choices) == 0:
			choices = append(choices, Instances(nil)...)
		case !seen[base]:
			if seen == nil {
				seen = map[*schema.Type]bool{}
			}
			seen[base], pending = true, append(pending, base.Choices...)
		}
	}
	return choices
}

// Members returns the static type of an aggregate's members.
func (s Static) Members() Static {
	var members Static
	for _, choice := range s.Choices() {
		if base := choice.Base(); base.Kind.IsAggregate() {
			members = append(members, base.Element)
		} else if base.Kind == schema.Generic {
			return nil
		}
	}
	return members
}

// Flattened returns the static type of the value, or of its members if it is an aggregate.
func (s Static) Flattened() Static {
	if s == nil {
		return nil
	}
	return append(slices.DeleteFunc(s.Choices(), func(t *schema.Type) bool { return t.Base().Kind.IsAggregate() }), s.Members()...)
}

// Entities returns what is known of the value when it is an instance.
func (s Static) Entities(dictionary *schema.Schema) Set {
	var entities []*schema.Entity
	for _, choice := range s.Choices() {
		if base := choice.Base(); base.Entity != nil {
			entities = append(entities, base.Entity)
		} else if base.Kind == schema.Generic || base.Kind == schema.GenericEntity {
			return Of(dictionary)
		}
	}
	return Of(dictionary, entities...)
}

// Items returns the enumeration types among the choices that have an item.
func (s Static) Items(item string) Static {
	return slices.DeleteFunc(s.Choices(), func(t *schema.Type) bool { return !slices.Contains(t.Base().Items, item) })
}

// A Class is a set of the broad sorts of value. Values of different sorts are never equal.
type Class uint8

// The classes.
const (
	Numbers Class = 1 << iota
	Strings
	Binaries
	Logicals
	Items
	Entities
	Aggregates
	Anything = 1<<iota - 1
)

var classNames = []string{"a number", "a string", "a binary", "a logical", "an enumeration item", "an instance", "an aggregate"}

// String names the classes, as in "a number or a string".
func (c Class) String() string {
	var names []string
	for i, name := range classNames {
		if c&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, " or ")
}

// Class returns the sorts of value that the expression can have.
func (s Static) Class() Class {
	if s == nil {
		return Anything
	}
	var class Class
	for _, choice := range s.Choices() {
		class |= ClassOf(choice)
	}
	return class
}

// ClassOf returns the class of a type that is not a select.
func ClassOf(t *schema.Type) Class {
	switch kind := t.Base().Kind; {
	case kind.IsNumeric():
		return Numbers
	case kind == schema.String:
		return Strings
	case kind == schema.Binary:
		return Binaries
	case kind == schema.Boolean || kind == schema.Logical:
		return Logicals
	case kind == schema.Enumeration:
		return Items
	case kind == schema.Named || kind == schema.GenericEntity:
		return Entities
	case kind.IsAggregate():
		return Aggregates
	}
	return Anything
}
