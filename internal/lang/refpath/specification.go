package refpath

import (
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/types/arm"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Specification is some tables with their ARM, before any schema is known. It is safe for concurrent use.
type Specification struct {
	tables   []*Table
	arm      *arm.Schema
	elements []*element
	byKey    map[string]*element
}

// An element is an entity of the ARM, with all that the tables say of it. A select is one whose subtypes are its choices.
type element struct {
	name ir.Name
	// parts are its entries, one for each table that has any.
	parts []*entry
	// declared is nil if no loaded ARM has it.
	declared             *arm.Declaration
	supertypes, subtypes []*element
	// missing are the supertypes of which nothing is loaded.
	missing []ir.Name

	merge  sync.Once
	byName map[string][]*entry
}

// Specify reads tables as one. The ARM may be nil. With no tables it returns nil.
func Specify(tables []*Table, model *arm.Schema) *Specification {
	if len(tables) == 0 {
		return nil
	}
	entities := 0
	for _, t := range tables {
		entities += len(t.entities)
	}
	s := &Specification{tables: tables, arm: model, byKey: make(map[string]*element, entities)}
	for _, t := range tables {
		for _, part := range t.entities {
			e := s.element(part.name)
			// The page that maps an entity spells it. Others may only name it, in small letters.
			if e.parts != nil && part.maps() && !e.isMapped() {
				e.name = part.name
			}
			e.parts = append(e.parts, part)
		}
	}
	s.declare()
	for _, e := range s.elements {
		s.relate(e)
	}
	return s
}

func (s *Specification) element(name ir.Name) *element {
	key := name.Key()
	e := s.byKey[key]
	if e == nil {
		e = &element{name: name}
		s.byKey[key], s.elements = e, append(s.elements, e)
	}
	return e
}

func (s *Specification) declare() {
	if s.arm == nil {
		return
	}
	for _, module := range s.arm.Modules {
		for _, d := range module.Declarations {
			if d.IsEntity() && s.arm.Lookup(d.Name.Text) == d {
				e := s.element(d.Name)
				// In small letters it could not be told from an entity of the schema.
				if e.name.Text == e.name.Key() && !e.isMapped() {
					e.name.Text = strings.ToUpper(e.name.Text)
				}
				e.declared = d
			}
		}
	}
}

// find returns the entity with a name, or one that the ARM imports under it, or nil.
func (s *Specification) find(name ir.Name) *element {
	if e := s.byKey[name.Key()]; e != nil {
		return e
	}
	if d := s.arm.Lookup(name.Text); d != nil {
		return s.byKey[d.Name.Key()]
	}
	return nil
}

var relative = support.LazyRegexp(`(?i)\b(SUPER|SUB)TYPE *\( *(\w+) *\)`)

// relate links an entity to the supertypes that the ARM gives, and to the relatives that its entries name.
func (s *Specification) relate(e *element) {
	if e.declared != nil {
		for _, name := range e.declared.Bases {
			if super := s.find(name); super != nil {
				link(e, super)
			} else {
				e.missing = append(e.missing, name)
			}
		}
	}
	for _, part := range e.parts {
		for _, name := range part.supertypes {
			link(e, s.find(name))
		}
		for _, w := range part.ways {
			if text := w.element.Text(); !strings.Contains(text, "TYPE") && !strings.Contains(text, "type") {
				continue
			}
			for _, match := range relative().FindAllStringSubmatch(w.element.words(), -1) {
				if other := s.find(ir.Name{Text: match[2]}); strings.EqualFold(match[1], "super") {
					link(e, other)
				} else {
					link(other, e)
				}
			}
		}
	}
}

// link passes over what would make an entity its own supertype, or adds nothing.
func link(sub, super *element) {
	if sub != nil && super != nil && !super.isA(sub) && !slices.Contains(sub.supertypes, super) {
		sub.supertypes, super.subtypes = append(sub.supertypes, super), append(super.subtypes, sub)
	}
}

// closure returns the elements with all that can be reached from them, nearest first.
func closure(start []*element, next func(*element) []*element) []*element {
	all, seen := []*element(nil), map[*element]bool{}
	for queue := slices.Clone(start); len(queue) > 0; queue = queue[1:] {
		if e := queue[0]; !seen[e] {
			seen[e], all, queue = true, append(all, e), append(queue, next(e)...)
		}
	}
	return all
}

func supertypesOf(e *element) []*element { return e.supertypes }

// lineage returns the entity and then its supertypes at any depth.
func (e *element) lineage() []*element { return closure([]*element{e}, supertypesOf) }

// subtree returns the entity and then its subtypes at any depth.
func (e *element) subtree() []*element {
	return closure([]*element{e}, func(e *element) []*element { return e.subtypes })
}

func (e *element) isA(other *element) bool {
	return e == other || len(e.supertypes) > 0 && len(other.subtypes) > 0 && slices.Contains(e.lineage(), other)
}

// isMapped reports whether the entity has a mapping of its own.
func (e *element) isMapped() bool { return slices.ContainsFunc(e.parts, (*entry).maps) }

// entries returns those of an attribute. The ones that have the same target are joined, as alternatives.
func (e *element) entries(name string) []*entry {
	e.merge.Do(func() {
		type signature struct {
			name, target string
			params       int
		}
		joined := map[signature]*entry{}
		e.byName = map[string][]*entry{}
		for _, part := range e.parts {
			for _, a := range part.attributes {
				key := signature{a.name.Key(), a.target.Key(), len(a.params)}
				if joined[key] == nil {
					joined[key] = &entry{name: a.name, target: a.target, params: a.params}
					e.byName[key.name] = append(e.byName[key.name], joined[key])
				}
				joined[key].ways, joined[key].private = append(joined[key].ways, a.ways...), a.private
			}
		}
	})
	return e.byName[strings.ToLower(name)]
}

// lists reports whether a table has an entry for an attribute of the entity itself. It joins none.
func (e *element) lists(name string) bool {
	return slices.ContainsFunc(e.parts, func(part *entry) bool {
		return slices.ContainsFunc(part.attributes, func(a *entry) bool { return strings.EqualFold(a.name.Text, name) })
	})
}

// aliases returns the names that an attribute has in an entity and its supertypes, by RENAMED.
func (e *element) aliases(name string) []string {
	names := []string{strings.ToLower(name)}
	var renamings [][]string
	for _, super := range e.lineage() {
		for _, part := range super.parts {
			for _, a := range part.attributes {
				if a.formerly != "" {
					renamings = append(renamings, []string{a.name.Key(), strings.ToLower(a.formerly)})
				}
			}
		}
		if !super.declared.Mentions("renamed") {
			continue
		}
		for _, a := range super.declared.Attributes() {
			if a.Redeclares.Name.Text != "" {
				renamings = append(renamings, []string{a.Name.Key(), a.Redeclares.Name.Key()})
			}
		}
	}
	for i := 0; i < len(names); i++ {
		for _, pair := range renamings {
			if slices.Contains(pair, names[i]) {
				names = union(names, pair)
			}
		}
	}
	return names
}

// declaration returns the entity's own of an attribute that has any of the names, or nil.
func (e *element) declaration(names []string) *schema.Attribute {
	for _, name := range names {
		if a := e.declared.Attribute(name); a != nil {
			return a
		}
	}
	return nil
}

// inForce returns the nearest declaration of an attribute, or nil.
func (e *element) inForce(name string) *schema.Attribute {
	names := e.aliases(name)
	for _, super := range e.lineage() {
		if a := super.declaration(names); a != nil {
			return a
		}
	}
	return nil
}

// A source is an entity that says what an attribute is: by its entries, or else by a formula or an INVERSE.
type source struct {
	owner *element
	// names are the attribute's, with commas between.
	names string
}

func (s source) aliases() []string { return strings.Split(s.names, ",") }

func (s source) entries() (all []*entry) {
	for _, name := range s.aliases() {
		all = append(all, s.owner.entries(name)...)
	}
	return all
}

func (s source) isMapped() bool { return slices.ContainsFunc(s.entries(), (*entry).maps) }

// computed returns nil unless the ARM says how the attribute is found.
func (s source) computed() *schema.Attribute {
	if a := s.owner.declaration(s.aliases()); a != nil && a.Kind != schema.Explicit {
		return a
	}
	return nil
}

// onlyAdds reports whether all the paths go on from those of a supertype, which then still count.
func (s source) onlyAdds() bool {
	return s.isMapped() && !slices.ContainsFunc(s.entries(), func(a *entry) bool {
		return slices.ContainsFunc(a.ways, func(w way) bool { return w.continues.Text == "" })
	})
}

// sources returns the nearest on each line of supertypes.
func (e *element) sources(name string) (found []source) {
	names := e.aliases(name)
	for _, super := range e.lineage() {
		own := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
			return !super.lists(name) && super.declared.Attribute(name) == nil
		})
		slices.Sort(own)
		if s := (source{super, strings.Join(own, ",")}); len(own) > 0 && (s.isMapped() || s.computed() != nil) {
			found = append(found, s)
		}
	}
	return slices.DeleteFunc(slices.Clone(found), func(s source) bool {
		return slices.ContainsFunc(found, func(lower source) bool { return lower != s && lower.owner.isA(s.owner) && !lower.onlyAdds() })
	})
}
