package check

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// named returns the items with a name. An exact match wins; else case is ignored.
func named[T any](items []T, name string, nameOf func(T) string) []T {
	var exact, folded []T
	for _, item := range items {
		if nameOf(item) == name {
			exact = append(exact, item)
		} else if strings.EqualFold(nameOf(item), name) {
			folded = append(folded, item)
		}
	}
	if exact != nil {
		return exact
	}
	return folded
}

func namesOf[T any](items []T, nameOf func(T) string) []string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = nameOf(item)
	}
	return names
}

func libraryID(l *ir.Library) string              { return l.ID.Text }
func entityName(e *ir.LibraryEntity) string       { return e.Name.Text }
func attributeName(a *ir.LibraryAttribute) string { return a.Name.Text }

// BuiltInPrefix starts the id of a built-in library. A query names it without, and a loaded library of that name hides it.
const BuiltInPrefix = "built-in "

func (c *checker) findLibrary(id ir.Name) (*ir.Library, error) {
	id.Text, _ = view.Unprefixed(id)
	found := named(c.Libraries, id.Text, libraryID)
	if len(found) == 0 {
		if l := c.Views.BuiltIn(); l != nil && (l.ID.Text == id.Text || l.ID.Text == BuiltInPrefix+id.Key() || id.Text == ir.MappingID) {
			return l, nil
		}
	}
	if len(found) == 0 && id.Text == ir.MappingID {
		return nil, diag.Errorf(id.Span, diag.UnknownLibrary, "this namespace needs a mapping table").WithHint("give it with --mapping")
	}
	if len(found) == 0 {
		return nil, guess.Name(diag.Errorf(id.Span, diag.UnknownLibrary, "the library %q is not loaded", id.Text).
			WithHint("load it first, with --lib"), id.Text, namesOf(c.Libraries, libraryID), id.Span)
	}
	library := found[len(found)-1]
	c.sameSchema(library.Schemas)
	return library, nil
}

func title(library *ir.Library) string {
	if library.ID.Text == ir.MappingID {
		return "the mapping"
	}
	return "the library " + strings.TrimPrefix(library.ID.Text, BuiltInPrefix)
}

func (c *checker) findEntity(library *ir.Library, name ir.Name) (*ir.LibraryEntity, error) {
	found := c.Views.In(library, name)
	if found == nil {
		return nil, guess.Name(diag.Errorf(name.Span, diag.UnknownEntity, "%s has no entity %q", title(library), name.Text),
			name.Text, namesOf(library.Entities, entityName), name.Span)
	}
	return found, nil
}

// findOwner returns the entity whose attribute a step names. Without ent, that
// is the entity last seen, or else the only one with such an attribute.
func (c *checker) findOwner(library *ir.Library, written ir.Attribute, in flow) (*ir.LibraryEntity, error) {
	if written.Entity.Text != "" {
		return c.findEntity(library, written.Entity)
	}
	if in.entity != nil && (slices.Contains(library.Entities, in.entity) || c.Views.Home(in.entity) == library) {
		return in.entity, nil
	}
	owners := c.Views.Declaring(library, written.Name.Text)
	switch name := written.Name; len(owners) {
	case 0:
		var all []*ir.LibraryAttribute
		for _, entity := range library.Entities {
			all = append(all, entity.Attributes...)
		}
		return nil, guess.Name(diag.Errorf(name.Span, diag.UnknownAttribute, "no entity of %s has an attribute %q", title(library), name.Text),
			name.Text, namesOf(all, attributeName), name.Span)
	case 1:
		return owners[0], nil
	default:
		return nil, diag.Errorf(name.Span, diag.AmbiguousAttribute,
			"both %s and %s have an attribute %q", owners[0].Name.Text, owners[1].Name.Text, name.Text).
			WithHint("say which with ent")
	}
}

// findDefinitions chooses among an attribute's definitions: those with the
// label, else the unlabelled one, else (if no label is asked for) all.
func findDefinitions(
	entity *ir.LibraryEntity, name ir.Name, args int, value bool, label []ir.Name,
) (found []*ir.LibraryAttribute, labelled bool, err error) {
	all, err := view.Taking(entity, name, args)
	if err != nil {
		return nil, false, err
	}
	all = slices.DeleteFunc(all, func(a *ir.LibraryAttribute) bool { return a.Value != value })
	if len(all) == 0 && value {
		return nil, false, diag.Errorf(name.Span, diag.AttributeKind, "%s.%s is a query-fwd", entity.Name.Text, name.Text).
			WithHint("follow it with fwd")
	} else if len(all) == 0 {
		return nil, false, diag.Errorf(name.Span, diag.AttributeKind, "%s.%s is a query-val", entity.Name.Text, name.Text).
			WithHint("read it with val")
	}
	for _, wanted := range [][]ir.Name{label, nil} {
		found = slices.DeleteFunc(slices.Clone(all), func(a *ir.LibraryAttribute) bool { return lastKey(a.Label) != lastKey(wanted) })
		if len(found) > 0 {
			return found, len(wanted) > 0, nil
		}
	}
	if len(label) > 0 {
		return nil, false, diag.Errorf(label[0].Span, diag.UnknownName,
			"%s.%s has no definition for %q", entity.Name.Text, name.Text, lastKey(label))
	}
	return all, false, nil
}

func lastKey(names []ir.Name) string {
	if len(names) == 0 {
		return ""
	}
	return names[len(names)-1].Key()
}
