package check

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
)

// mapping returns the library of the mapping tables, or nil.
func (c *checker) mapping() *ir.Library {
	if found := named(c.Libraries, ir.MappingID, libraryID); len(found) > 0 {
		return found[0]
	}
	return nil
}

func (c *checker) mappedEntity(name ir.Name) *ir.LibraryEntity {
	return typeinfo.Mapped(c.Schema, c.mapping(), name.Text)
}

// isMappedAttribute reports whether a name is an attribute of the mapping's entity
// that the instances were last seen to be. A name that is nobody's counts too, for its error.
func (c *checker) isMappedAttribute(in flow, name ir.Name) bool {
	if c.mapping() == nil || !slices.Contains(c.mapping().Entities, in.entity) {
		return false
	}
	if values, instances := typeinfo.MappedKinds(in.entity, name); values || instances {
		return true
	}
	_, err := in.types.Attributes(name)
	return err != nil && c.mappedEntity(name) == nil && c.Schema.Entity(name.Text) == nil
}

// otherMappedOwner returns the one entity of the mapping that has an attribute, unless the instances are known to be that.
func (c *checker) otherMappedOwner(in flow, attribute ir.Name) ir.Name {
	if c.mapping() == nil {
		return ir.Name{}
	}
	owner, err := findOwner(c.mapping(), ir.Attribute{Name: attribute}, flow{})
	if err != nil || owner == in.entity {
		return ir.Name{}
	}
	return ir.Name{Text: owner.Name.Text, Span: attribute.Span}
}

// mappedAttribute returns the step to an attribute's instances and, if withValues is set, its values.
func mappedAttribute(entity *ir.LibraryEntity, name ir.Name, withValues bool) ir.Step {
	at, attribute := ir.At{Span: name.Span}, ir.Attribute{Entity: ir.Name{Text: entity.Name.Text, Span: name.Span}, Name: name}
	fwd := typeinfo.MappedStep(&ir.Fwd{At: at, Attribute: attribute})
	val := typeinfo.MappedStep(&ir.Val{At: at, Attribute: attribute, Output: ir.Values})
	switch values, instances := typeinfo.MappedKinds(entity, name); {
	case !values || !withValues:
		return fwd
	case !instances:
		return val
	}
	return &ir.Combine{At: at, Op: ir.Union, Branches: []ir.Path{{fwd}, {val}}}
}

// Table binds the definitions of the mapping that are wanted, as a library of
// their own. One that fails is left out, with a warning that gives the reason.
func Table(id ir.Name, env Environment, wanted func(entity, attribute ir.Name) bool) (*ir.Library, diag.List) {
	c := newChecker(env)
	mapping := c.mapping()
	bound := &ir.Library{At: ir.At{Span: id.Span}, ID: id, Scope: ir.TransactionScope}
	var notes diag.List
	// Each has a checker of its own, so that it hears of the faults in all that it uses.
	try := func(title string, bind func(*checker) (walk, error)) (ir.Path, bool) {
		c := newChecker(env)
		w, _ := bind(c)
		first := slices.IndexFunc(c.faults, func(d diag.Diagnostic) bool { return d.Severity == diag.Error })
		if first < 0 {
			notes.Add(c.faults...)
			return w.path, true
		}
		note := c.faults[first]
		if env.Lint && note.Code != diag.Untranslated {
			notes.Add(c.faults...)
			return nil, false
		}
		note.Severity, note.Code, note.Message = diag.Warning, diag.Untranslated, title+" is left out: "+note.Message
		notes.Add(note)
		return nil, false
	}
	for _, entity := range mapping.Entities {
		if !wanted(entity.Name, ir.Name{}) {
			continue
		}
		e := &ir.LibraryEntity{At: entity.At, Name: entity.Name}
		var kept bool
		if e.Type, kept = try(entity.Name.Text, func(c *checker) (walk, error) { return c.typeDefinition(mapping, entity, entity.Span) }); kept {
			bound.Entities = append(bound.Entities, e)
		}
		for _, attribute := range entity.Attributes {
			title, a := entity.Name.Text+"."+attribute.Name.Text, *attribute
			if len(a.Label) > 0 {
				title += " to " + a.Label[0].Text
			}
			var ok bool
			switch {
			case !wanted(entity.Name, a.Name):
			case !kept && !env.Lint:
				notes.Add(diag.Warningf(a.Span, diag.Untranslated, "%s is left out: its entity is", entity.Name.Text+"."+a.Name.Text))
			default:
				if a.Path, ok = try(title, func(c *checker) (walk, error) { return c.attributeDefinition(mapping, entity, attribute, a.Span) }); ok {
					e.Attributes = append(e.Attributes, &a)
				}
			}
		}
	}
	return bound, notes
}
