package refpath

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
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
	views *view.Scope
	// linker is nil if there are no tables.
	*linker
}

// A linker holds what has been bound so far.
type linker struct {
	spec      *Specification
	entities  map[*element]*ir.LibraryEntity
	elements  map[*ir.LibraryEntity]*element
	unions    map[string]*element
	namesakes map[string]*ir.LibraryEntity
	own, all  map[*element]*population
	bound     map[source][]*boundEntry
	defined   map[source]*defined
	isDone    bool
	declaring map[string][]*ir.LibraryEntity
}

// Link reads tables as one, so that they may use and extend each other's
// entities. Entries that repeat are alternatives. With no tables it returns nil.
func Link(tables []*Table, dictionary *schema.Schema) *Mapping {
	m := Specify(tables, nil).Link(ir.MappingID, dictionary)
	if m == nil {
		return nil
	}
	for _, e := range m.Library.Entities {
		for _, name := range view.AttributeNames(view.Load(e), true) {
			e.Load(name)
		}
	}
	for _, e := range m.Library.Entities {
		e.Load = nil
	}
	m.isDone = true
	return m
}

// Link returns nil for a nil Specification. It reads an entry only when its
// entity's Load is called, and so the Mapping is not safe for concurrent use.
func (s *Specification) Link(id string, dictionary *schema.Schema) *Mapping {
	if s == nil {
		return nil
	}
	first := s.tables[0]
	m := &Mapping{
		Library: &ir.Library{At: first.At, ID: ir.Name{Text: id, Span: first.Span}, Scope: ir.SessionScope}, schema: dictionary,
		linker: &linker{
			spec: s, entities: make(map[*element]*ir.LibraryEntity, len(s.elements)),
			elements: make(map[*ir.LibraryEntity]*element, len(s.elements)), unions: map[string]*element{},
			own: map[*element]*population{}, all: map[*element]*population{}, bound: map[source][]*boundEntry{},
			namesakes: map[string]*ir.LibraryEntity{}, defined: map[source]*defined{}, declaring: map[string][]*ir.LibraryEntity{},
		},
	}
	for _, e := range s.elements {
		m.Library.Entities = append(m.Library.Entities, m.entity(e))
	}
	return m
}

// entity returns the view of an element. Until it is loaded, it declares only the attributes that the tables list for it.
func (m *Mapping) entity(e *element) *ir.LibraryEntity {
	if m.entities[e] == nil {
		m.entities[e] = m.newView(e, e.name, func() *population { return m.population(e) })
	}
	return m.entities[e]
}

func (m *Mapping) newView(e *element, name ir.Name, instances func() *population) *ir.LibraryEntity {
	made := &ir.LibraryEntity{At: ir.At{Span: name.Span}, Name: name}
	for _, part := range e.parts {
		for _, a := range part.attributes {
			made.Attributes = append(made.Attributes, a.declaration())
		}
	}
	var begun map[string]bool
	made.Load = func(name string) {
		if begun == nil {
			begun = map[string]bool{"": true}
			m.loadEntity(e, made, instances)
		}
		if key := strings.ToLower(name); !begun[key] {
			begun[key] = true
			m.loadAttribute(e, made, name)
		}
	}
	m.elements[made] = e
	return made
}

// loadEntity also declares all that can be named on the entity: the attributes of its supertypes, and of its subtypes.
func (m *Mapping) loadEntity(e *element, made *ir.LibraryEntity, instances func() *population) {
	declared := map[string]bool{}
	for _, a := range made.Attributes {
		declared[a.Name.Key()] = true
	}
	var faults diag.List
	for _, relative := range closure(e.subtree(), supertypesOf) {
		faults.Add(diag.From(relative.declared.Err())...)
		for _, a := range relative.attributes() {
			if !declared[a.name.Key()] {
				declared[a.name.Key()], made.Attributes = true, append(made.Attributes, a.declaration())
			}
		}
	}
	all := instances()
	made.Type, made.Faults = all.path, slices.Concat(all.faults, faults)
}

// attributes returns the entity's own entries, and an empty one for each attribute that the ARM gives it.
func (e *element) attributes() (all []*entry) {
	for _, part := range e.parts {
		all = append(all, part.attributes...)
	}
	for _, a := range e.declared.Attributes() {
		all = append(all, &entry{name: a.Name})
	}
	return all
}

// loadAttribute puts an attribute's definitions in place of its declarations.
func (m *Mapping) loadAttribute(e *element, made *ir.LibraryEntity, name string) {
	isNamed := func(a *ir.LibraryAttribute) bool { return strings.EqualFold(a.Name.Text, name) }
	at := slices.IndexFunc(made.Attributes, isNamed)
	if at < 0 {
		return
	}
	written := made.Attributes[at].Name
	definitions := m.definitions(e, written)
	for i, d := range definitions {
		if own := *d; own.Name.Key() != written.Key() {
			own.Name, definitions[i] = written, &own
		}
	}
	// Binding may have loaded other attributes of the entity.
	at = slices.IndexFunc(made.Attributes, isNamed)
	made.Attributes = slices.Insert(slices.DeleteFunc(slices.Clone(made.Attributes), isNamed), at, definitions...)
}

// Within returns the mapping, which may be nil, for a query that can name all the views of a scope.
func (m *Mapping) Within(views *view.Scope) *Mapping {
	within := Mapping{schema: views.Schema}
	if m != nil {
		within = *m
		views.SetIndex(m.Library, index{m})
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
	if own.Inside = inside; !m.isDone {
		own.SetIndex(m.Library, index{m})
	}
	return own
}

// elementOf returns nil for a view that is not the tables'.
func (m *Mapping) elementOf(e *ir.LibraryEntity) *element {
	if m.linker == nil {
		return nil
	}
	return m.elements[e]
}

// Defines reports whether the table has an entry for an entity or, unless it is absent, for that attribute of it.
func (t *Table) Defines(entityName, attribute ir.Name) bool {
	return slices.ContainsFunc(t.entities, func(e *entry) bool {
		return e.name.Key() == entityName.Key() &&
			(attribute.Text == "" || slices.ContainsFunc(e.attributes, func(a *entry) bool { return a.name.Key() == attribute.Key() }))
	})
}

// Listing returns the definitions of one of the tables, for the checker. They are those that
// a query gets, with inherited attributes, or if asWritten is set, one for each entry as it stands.
func (m *Mapping) Listing(t *Table, asWritten bool) []*ir.LibraryEntity {
	var listing []*ir.LibraryEntity
	for _, part := range t.entities {
		e := m.spec.find(part.name)
		whole := view.Load(m.entity(e))
		listed := &ir.LibraryEntity{At: whole.At, Name: whole.Name, Type: whole.Type, Faults: whole.Faults}
		if own := m.ownPopulation(e); asWritten && own.valueType != nil {
			continue
		} else if asWritten && e.isMapped() {
			listed.Type, listed.Faults = own.path, own.faults
		}
		for _, name := range part.attributeNames(e, !asWritten && part.maps()) {
			if !asWritten {
				listed.Attributes = append(listed.Attributes, view.Definitions(whole, name)...)
			}
			for _, a := range m.bindEntries(source{e, name.Key()}) {
				// An entry with no mapping is passed over if others have one, but its table still hears of it.
				if part.has(a.entry) && (asWritten || !a.maps() && len(e.sources(name.Text)) > 0) {
					listed.Attributes = append(listed.Attributes, a.definitions(a.ways)...)
				}
			}
		}
		listing = append(listing, listed)
	}
	return listing
}

// attributeNames returns those that an entry lists, and perhaps all the others that its entity has.
func (e *entry) attributeNames(of *element, withInherited bool) (names []ir.Name) {
	all := e.attributes
	for _, super := range of.lineage() {
		for _, a := range super.attributes() {
			// What other tables list for the entity itself is theirs.
			if withInherited && !of.lists(a.name.Text) {
				all = append(slices.Clip(all), a)
			}
		}
	}
	for _, a := range all {
		if !slices.ContainsFunc(names, func(name ir.Name) bool { return name.Key() == a.name.Key() }) {
			names = append(names, a.name)
		}
	}
	return names
}

func (e *entry) has(attribute *entry) bool {
	return slices.ContainsFunc(e.attributes, func(a *entry) bool { return a.isFor(attribute.name, attribute.target, attribute.params) })
}
