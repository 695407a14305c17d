package xsd

import (
	"slices"

	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

// An entity stands for a type, for elements of one name and type, or for all that have one name.
type entity struct {
	name       string
	supertypes []*entity
	// declares is the type whose fields it declares, if any.
	declares   *xmlschema.Type
	isAbstract bool
}

func (e *entity) isA(other *entity) bool {
	return e == other || slices.ContainsFunc(e.supertypes, func(super *entity) bool { return super.isA(other) })
}

// inherit leaves out a supertype that another implies.
func (e *entity) inherit(super *entity) {
	if super != nil && !e.isA(super) {
		e.supertypes = append(slices.DeleteFunc(e.supertypes, super.isA), super)
	}
}

// A nameGroup is the elements and the complex types that have one local name. The bare name means the instances of them all.
type nameGroup struct {
	elements []*xmlschema.Element
	types    []*xmlschema.Type
	// isLoose is set if one is a head with a member whose type is not derived from its own.
	isLoose bool
	entity  *entity
}

// A hierarchy gives each name, type and element its entity. One entity serves for several of them where their instances are the same.
type hierarchy struct {
	*compiler
	names     *namer
	entities  []*entity
	byName    map[string]*nameGroup
	ofType    map[*xmlschema.Type]*entity
	ofElement map[*xmlschema.Element]*entity
}

func (c *compiler) buildHierarchy() *hierarchy {
	h := &hierarchy{
		compiler: c, byName: map[string]*nameGroup{}, ofType: map[*xmlschema.Type]*entity{}, ofElement: map[*xmlschema.Element]*entity{},
	}
	spellings := h.gather()
	h.names = newNamer(spellings)
	h.ofType[c.Any] = h.add(xmlschema.AnyEntity)
	h.ofType[c.Any].declares, c.Any.Entity = c.Any, xmlschema.AnyEntity
	for _, spelling := range spellings {
		h.share(h.byName[spelling], h.add(h.names.bare[spelling]))
	}
	for _, t := range c.Types {
		if t.Of == nil {
			h.addType(t)
		}
	}
	for _, e := range c.declarations {
		h.addElement(e)
	}
	return h
}

// gather returns the names in a fixed order, the global ones first.
func (h *hierarchy) gather() (spellings []string) {
	named := func(spelling string) *nameGroup {
		if h.byName[spelling] == nil {
			h.byName[spelling], spellings = &nameGroup{}, append(spellings, spelling)
		}
		return h.byName[spelling]
	}
	for _, e := range h.Elements {
		named(e.Name.Local)
	}
	for _, t := range h.Types {
		if t.Of == nil {
			n := named(t.Name.Local)
			n.types = append(n.types, t)
		}
	}
	for _, e := range h.declarations {
		n := named(e.Name.Local)
		n.elements = append(n.elements, e)
		for _, head := range e.Heads {
			if !e.Type.IsA(head.Type) {
				named(head.Name.Local).isLoose = true
			}
		}
	}
	return spellings
}

func (h *hierarchy) add(name string) *entity {
	h.entities = append(h.entities, &entity{name: name})
	return h.entities[len(h.entities)-1]
}

// share lets the entity of a name be that of its type, or of its elements, if they cover all that the name means.
func (h *hierarchy) share(n *nameGroup, named *entity) {
	n.entity = named
	differs := func(test func(*xmlschema.Element) bool) bool {
		return n.isLoose || slices.ContainsFunc(n.elements, test)
	}
	switch last := len(n.types) - 1; {
	case last >= 0 && !differs(func(e *xmlschema.Element) bool { return !e.Type.IsA(n.types[0]) }) && n.types[last].IsA(n.types[0]):
		h.ofType[n.types[0]] = named
	case last < 0 && !differs(func(e *xmlschema.Element) bool { return !areAlike(e, n.elements[0]) }):
		for _, e := range n.elements {
			h.ofElement[e] = named
		}
	default:
		named.isAbstract = true
	}
}

func areAlike(a, b *xmlschema.Element) bool {
	return a.Type == b.Type && slices.Equal(a.Heads, b.Heads)
}

func (h *hierarchy) addType(t *xmlschema.Type) {
	if h.ofType[t] == nil {
		h.ofType[t] = h.add(h.names.fresh(t.Name.Local + "_type"))
	}
	own := h.ofType[t]
	own.inherit(h.ofType[t.Base])
	own.inherit(h.byName[t.Name.Local].entity)
	own.declares, own.isAbstract, t.Entity = t, t.IsAbstract, own.name
	if t.Name.Local != "" && h.TypesByName[t.Name] == t {
		h.names.alias(ident.ComplexTypes+t.Name.Local, own.name)
		h.names.alias(ident.ComplexTypes+h.names.bare[t.Name.Local], own.name)
	}
}

func (h *hierarchy) addElement(e *xmlschema.Element) {
	n := h.byName[e.Name.Local]
	supertypes := []*entity{h.ofType[e.Type], n.entity}
	if supertypes[0] == nil {
		supertypes[0] = h.ofType[e.Type.Base]
	}
	for _, head := range e.Heads {
		if e.Type.IsA(head.Type) {
			supertypes = append(supertypes, h.ofElement[head])
		} else {
			supertypes = append(supertypes, h.byName[head.Name.Local].entity)
		}
	}
	if h.ofElement[e] == nil {
		h.ofElement[e] = h.variant(e, supertypes)
	}
	own := h.ofElement[e]
	for _, super := range supertypes {
		own.inherit(super)
	}
	if e.Entity = own.name; e.Type.Of == e {
		h.ofType[e.Type], own.declares, e.Type.Entity = own, e.Type, own.name
	}
}

// variant returns the entity of an element that has not its name's alone.
func (h *hierarchy) variant(e *xmlschema.Element, supertypes []*entity) *entity {
	if typed := h.ofType[e.Type]; typed != nil && !slices.ContainsFunc(supertypes, func(super *entity) bool { return !typed.isA(super) }) {
		return typed
	}
	for _, other := range h.byName[e.Name.Local].elements {
		if h.ofElement[other] != nil && areAlike(e, other) {
			return h.ofElement[other]
		}
	}
	if e.Owner == nil {
		return h.add(h.names.fresh(e.Name.Local + "_element"))
	}
	return h.add(h.names.fresh(e.Owner.String() + "_" + e.Name.Local))
}
