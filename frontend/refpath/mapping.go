package refpath

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Mapping is some tables read against a schema.
type Mapping struct {
	// Library has a definition for each entry. One that cannot be translated has the reason in its Faults.
	Library *ir.Library

	schema *schema.Schema
	// views are what the names in a query can mean. If it is nil, that is the tables' own.
	views   *view.Scope
	entries map[*ir.LibraryEntity]*entry
	// known is what each entity's instances are. It is empty while the entity is being bound.
	known map[*ir.LibraryEntity]typeFacts
}

// Link reads tables as one, so that they may use and extend each other's
// entities. Entries that repeat are alternatives. With no tables it returns nil.
func Link(tables []*Table, dictionary *schema.Schema) *Mapping {
	m := LinkOnDemand(ir.MappingID, tables, dictionary)
	if m == nil {
		return nil
	}
	for _, e := range m.Library.Entities {
		for _, name := range append(view.AttributeNames(e, true), "") {
			e.Load(name)
		}
	}
	for _, e := range m.Library.Entities {
		e.Load = nil
	}
	return m
}

// LinkOnDemand is Link, but reads an entry only when its entity's Load is called, and so is not safe for concurrent use.
func LinkOnDemand(id string, tables []*Table, dictionary *schema.Schema) *Mapping {
	if len(tables) == 0 {
		return nil
	}
	m := &Mapping{
		Library: &ir.Library{At: tables[0].At, ID: ir.Name{Text: id, Span: tables[0].Span}, Scope: ir.SessionScope},
		schema:  dictionary, entries: map[*ir.LibraryEntity]*entry{}, known: map[*ir.LibraryEntity]typeFacts{},
	}
	for _, e := range merge(tables) {
		defined := &ir.LibraryEntity{At: ir.At{Span: e.name.Span}, Name: e.name}
		definitions := make([][]*ir.LibraryAttribute, len(e.attributes))
		for i, a := range e.attributes {
			definitions[i] = []*ir.LibraryAttribute{a.declaration()}
		}
		defined.Attributes, defined.Load = slices.Concat(definitions...), m.loader(defined, definitions)
		m.Library.Entities, m.entries[defined] = append(m.Library.Entities, defined), e
	}
	return m
}

// Within returns the mapping, which may be nil, for a query that can name all the views of a scope.
func (m *Mapping) Within(views *view.Scope) *Mapping {
	within := Mapping{schema: views.Schema}
	if m != nil {
		within = *m
	}
	within.views = views
	return &within
}

// scope returns the views of a query or, if inside is set, those of the tables' own paths. It may be nil.
func (m *Mapping) scope(inside bool) *view.Scope {
	if m == nil {
		return nil
	}
	if m.views != nil && !inside {
		return m.views
	}
	own := view.NewScope(m.schema, []*ir.Library{m.Library}, nil)
	own.Inside = inside
	return own
}

func merge(tables []*Table) (entities []*entry) {
	byKey := map[string]*entry{}
	for _, t := range tables {
		for _, e := range t.entities {
			merged := byKey[e.name.Key()]
			if merged == nil {
				merged = &entry{name: e.name}
				byKey[e.name.Key()], entities = merged, append(entities, merged)
			}
			merged.ways = append(merged.ways, e.ways...)
			for _, a := range e.attributes {
				attribute := merged.attribute(a.name, a.target, a.params)
				attribute.ways, attribute.private = append(attribute.ways, a.ways...), a.private
			}
		}
	}
	return entities
}

// loader returns an entity's Load. definitions has those of each attribute's entry, at first only its declaration.
func (m *Mapping) loader(e *ir.LibraryEntity, definitions [][]*ir.LibraryAttribute) func(string) {
	begun := map[string]bool{}
	return func(name string) {
		owner := m.bindEntity(e)
		if name == "" || begun[strings.ToLower(name)] {
			return
		}
		begun[strings.ToLower(name)] = true
		for i, a := range m.entries[e].attributes {
			if strings.EqualFold(a.name.Text, name) {
				definitions[i] = m.bindAttribute(a, owner)
			}
		}
		e.Attributes = slices.Concat(definitions...)
		unlabelSingles(e.Attributes)
	}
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
