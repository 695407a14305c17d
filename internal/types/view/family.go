package view

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/ir"
)

// A family is an entity whose name ends in a star. It stands for a view of each name with that
// prefix, and its attribute "*" for any attribute. Its paths get the names as these parameters.
const (
	star           = "*"
	entityParam    = "entity"
	suffixParam    = "suffix"
	attributeParam = "attribute"
)

type member struct {
	library *ir.Library
	name    string
}

func isFamily(e *ir.LibraryEntity) bool { return strings.HasSuffix(e.Name.Text, star) }

// ImpliedParams returns the parameters that the definitions of an entity have without declaring them.
func ImpliedParams(entity, attribute ir.Name) (params []string) {
	if strings.HasSuffix(entity.Text, star) {
		params = []string{entityParam, suffixParam}
	}
	if attribute.Text == star && params != nil {
		params = append(params, attributeParam)
	}
	return params
}

// member returns the view that a family of the library has for a name, or nil.
func (s *Scope) member(l *ir.Library, name ir.Name) *ir.LibraryEntity {
	if e, made := s.members[member{l, name.Text}]; made {
		return e
	}
	for _, family := range l.Entities {
		n := len(family.Name.Text) - len(star)
		if isFamily(family) && len(name.Text) > n && strings.EqualFold(name.Text[:n], family.Name.Text[:n]) &&
			!strings.ContainsFunc(name.Text, ident.EndsName) {
			e := instantiate(family, name, ir.Name{Text: name.Text[n:], Span: name.Span})
			s.members[member{l, name.Text}], s.homes[e] = e, l
			return e
		}
	}
	return nil
}

func instantiate(family *ir.LibraryEntity, name, suffix ir.Name) *ir.LibraryEntity {
	args := Arguments{entityParam: {Name: name, Identifier: true}, suffixParam: {Name: suffix, Identifier: true}}
	e := &ir.LibraryEntity{At: family.At, Name: name, Type: args.In(Load(family).Type), Faults: family.Faults}
	for _, written := range AttributeNames(family, true) {
		for _, a := range Definitions(family, ir.Name{Text: written}) {
			own := *a
			own.Path = args.In(a.Path)
			e.Attributes = append(e.Attributes, &own)
		}
	}
	return e
}

// IsOpen reports whether any name is an attribute of a view.
func IsOpen(e *ir.LibraryEntity) bool { return e != nil && Declares(e, star) }

// Declares reports whether a view has an attribute of just that name. It loads nothing.
func Declares(e *ir.LibraryEntity, name string) bool {
	return slices.ContainsFunc(e.Attributes, func(a *ir.LibraryAttribute) bool { return strings.EqualFold(a.Name.Text, name) })
}

// AttributeNames returns those of a view, each once.
func AttributeNames(e *ir.LibraryEntity, withPrivate bool) (names []string) {
	for _, a := range e.Attributes {
		if (withPrivate || !a.Private) && !slices.Contains(names, a.Name.Text) {
			names = append(names, a.Name.Text)
		}
	}
	return names
}

// Definitions returns those of a view's attribute. An exact match wins; else case is ignored; else "*" stands for it.
func Definitions(e *ir.LibraryEntity, name ir.Name) []*ir.LibraryAttribute {
	if e.Load != nil {
		e.Load(name.Text)
	}
	for _, matches := range []func(string) bool{
		func(own string) bool { return own == name.Text },
		func(own string) bool { return strings.EqualFold(own, name.Text) },
		func(own string) bool { return own == star },
	} {
		found := slices.DeleteFunc(slices.Clone(e.Attributes), func(a *ir.LibraryAttribute) bool { return !matches(a.Name.Text) })
		if len(found) > 0 {
			return found
		}
	}
	return nil
}
