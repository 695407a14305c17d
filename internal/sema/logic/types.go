package logic

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Entities returns those that some atoms say a term is of.
func Entities(s *schema.Schema, atoms []*ir.Atom, t ir.Term) (entities []*schema.Entity) {
	for _, a := range atoms {
		if a.Kind == ir.IsOf && a.Path == nil && IsSame(a.Args[0], t) && a.Args[1].Kind == ir.WordTerm {
			if e := s.Entity(a.Args[1].Text); e != nil {
				entities = append(entities, e)
			}
		}
	}
	return entities
}

// IsSame reports whether two terms are one variable, or one instance.
func IsSame(a, b ir.Term) bool {
	return a.Kind == b.Kind && (a.IsVariable() && a.Variable == b.Variable || a.Kind == ir.InstanceTerm && a.Text == b.Text)
}

// Inside returns a term and, at any depth, those that some atoms make its members.
func Inside(atoms []*ir.Atom, t ir.Term) []ir.Term {
	terms := []ir.Term{t}
	for i := 0; i < len(terms) && i <= len(atoms); i++ {
		for _, a := range atoms {
			if a.Kind == ir.Member && IsSame(a.Args[1], terms[i]) {
				terms = append(terms, a.Args[2])
			}
		}
	}
	return terms
}

// TypeOf returns what some atoms say of a term or, failing that, what the schema says of an attribute whose value it is.
func TypeOf(s *schema.Schema, atoms []*ir.Atom, t ir.Term) typeinfo.Set {
	if entities := Entities(s, atoms, t); len(entities) > 0 {
		return typeinfo.Of(s).Narrow(entities...)
	}
	for i, a := range atoms {
		if a.Kind != ir.Has || a.Args[1].Kind != ir.WordTerm ||
			!slices.ContainsFunc(Inside(atoms, a.Args[2]), func(inner ir.Term) bool { return IsSame(inner, t) }) {
			continue
		}
		if a.Path != nil {
			var entities []*schema.Entity
			for _, name := range a.Types {
				entities = append(entities, s.Entity(name.Text))
			}
			return typeinfo.Of(s, entities...)
		}
		attributes, err := TypeOf(s, slices.Delete(slices.Clone(atoms), i, i+1), a.Args[0]).Attributes(a.Args[1].Name())
		if err == nil {
			return typeinfo.Reached(s, typeinfo.Summarize(typeinfo.Declared(attributes)...))
		}
		break
	}
	return typeinfo.Of(s)
}
