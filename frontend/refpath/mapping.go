package refpath

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Mapping is some tables read against a schema.
type Mapping struct {
	// Library has a definition for each entry. One that cannot be translated has the reason in its Faults.
	Library *ir.Library

	schema  *schema.Schema
	entries map[*ir.LibraryEntity]*entry
	// known is what each entity's instances are. It is empty while the entity is being bound.
	known map[*ir.LibraryEntity]typeFacts
}

// Link reads tables as one, so that they may use and extend each other's
// entities. Entries that repeat are alternatives. With no tables it returns nil.
func Link(tables []*Table, dictionary *schema.Schema) *Mapping {
	if len(tables) == 0 {
		return nil
	}
	var entities []*entry
	for _, t := range tables {
		for _, e := range t.entities {
			merged := entity(&entities, e.name)
			merged.ways = append(merged.ways, e.ways...)
			for _, a := range e.attributes {
				attribute := merged.attribute(a.name, a.target)
				attribute.ways = append(attribute.ways, a.ways...)
			}
		}
	}
	m := &Mapping{
		Library: &ir.Library{At: tables[0].At, ID: ir.Name{Text: ir.MappingID, Span: tables[0].Span}, Scope: ir.SessionScope},
		schema:  dictionary, entries: map[*ir.LibraryEntity]*entry{}, known: map[*ir.LibraryEntity]typeFacts{},
	}
	for _, e := range entities {
		defined := &ir.LibraryEntity{At: ir.At{Span: e.name.Span}, Name: e.name}
		m.Library.Entities, m.entries[defined] = append(m.Library.Entities, defined), e
	}
	for _, defined := range m.Library.Entities {
		start := m.bindEntity(defined)
		for _, a := range m.entries[defined].attributes {
			defined.Attributes = append(defined.Attributes, m.bindAttribute(a, start)...)
		}
		unlabelSingles(defined.Attributes)
	}
	return m
}

// unlabelSingles keeps a select only where it tells definitions apart.
func unlabelSingles(attributes []*ir.LibraryAttribute) {
	for _, a := range attributes {
		if a.Value && !slices.ContainsFunc(attributes, func(other *ir.LibraryAttribute) bool {
			return other != a && other.Value && other.Name.Key() == a.Name.Key()
		}) {
			a.Label = nil
		}
	}
}

// Defines reports whether the table has an entry for an entity or, unless it is absent, for that attribute of it.
func (t *Table) Defines(entityName, attribute ir.Name) bool {
	return slices.ContainsFunc(t.entities, func(e *entry) bool {
		return e.name.Key() == entityName.Key() &&
			(attribute.Text == "" || slices.ContainsFunc(e.attributes, func(a *entry) bool { return a.name.Key() == attribute.Key() }))
	})
}

func (m *Mapping) entity(dictionary *schema.Schema, name string) *ir.LibraryEntity {
	if m == nil {
		return nil
	}
	return typeinfo.Mapped(dictionary, m.Library, name)
}

func (m *Mapping) names() (names []string) {
	if m != nil {
		for _, e := range m.Library.Entities {
			names = append(names, e.Name.Text)
		}
	}
	return names
}

// mapped returns the mapping's entity that a term stands for, if there is one.
func (b *binder) mapped(t *term) *ir.LibraryEntity {
	if t.template.Text == "" && b.mappedNames {
		return b.mapping.entity(b.schema, t.head.Text)
	}
	if b.mapping != nil && t.isMappingOf() {
		for _, e := range b.mapping.Library.Entities {
			if e.Name.Key() == t.head.Key() {
				return e
			}
		}
	}
	return nil
}

func (t *term) isMappingOf() bool {
	return t.head.Text != "" && slices.Contains([]string{"mapping_of", "subtype", "supertype"}, t.template.Key())
}

func (b *binder) mappedEntity(c cursor, t *term, e *ir.LibraryEntity) cursor {
	switch {
	case e != nil:
	case !t.isMappingOf():
		fail(diag.Errorf(t.Span, diag.Unsupported, "no table defines the template %s", t.template.Text))
	case b.mapping == nil:
		fail(diag.Errorf(t.head.Span, diag.UnknownEntity, "this template needs the table that maps %s", t.head.Text).
			WithHint("give it with --mapping"))
	default:
		fail(diag.Errorf(t.head.Span, diag.UnknownEntity, "no table that is loaded maps %s", t.head.Text).
			WithHint(ident.Suggest(t.head.Text, b.mapping.names())))
	}
	c = b.leave(c, t).then(typeinfo.MappedStep(&ir.Type{
		At: t.At, Entities: []ir.Name{{Text: e.Name.Text, Span: t.head.Span}}, Exact: t.exact,
	}))
	known := b.mapping.bindEntity(e)
	b.warnIfExcluded(c.typeFacts, known.oneOf, t.head.Name)
	c.typeFacts, c.left = c.both(known), nil
	c.anchored = true
	return c
}

// resolveMapped makes h an attribute of the mapping, if the entity has one of that
// name. After a template, a name is always the schema's.
func (b *binder) resolveMapped(h *pendingAttribute, e *ir.LibraryEntity, owner *term) bool {
	if owner.template.Text != "" {
		return false
	}
	values, instances := typeinfo.MappedKinds(e, h.Name)
	if values || instances {
		h.Entity, h.mapped = ir.Name{Text: e.Name.Text, Span: owner.head.Span}, &mappedKinds{values, instances}
		return true
	}
	if _, err := typeinfo.Of(b.schema, b.mapping.bindEntity(e).oneOf...).Attributes(h.Name); err != nil {
		fail(typeinfo.NoMappedAttribute(e, h.Name))
	}
	return false
}
