package assist

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// An sdai is a query or a library in SDAI XML.
type sdai struct {
	*markup
	names *names
}

func readSDAI(in Input, m *markup) *sdai {
	var own []*ir.Library
	if root := m.root(); root.is("query-lib") {
		own = append(own, libraryOf(root))
	} else {
		for _, e := range root.each("query-lib") {
			own = append(own, libraryOf(e))
		}
	}
	s := &sdai{m, in.namesFor(outlineOf(m))}
	if s.names != nil {
		s.names.Libraries = slices.Concat(s.names.Libraries, own)
	}
	return s
}

// outlineOf has all that the choice of a schema goes by: the schemas and the libraries that are named.
func outlineOf(m *markup) *ir.Query {
	q := &ir.Query{Results: []*ir.Result{{}}}
	for _, e := range m.all {
		for _, a := range e.attributes {
			name, isSchema := strings.CutPrefix(a.value, xmldoc.SchemaPrefix)
			if id, isLibrary := strings.CutPrefix(a.value, xmldoc.LibraryPrefix); isLibrary {
				q.Results[0].Path = append(q.Results[0].Path, &ir.Call{Library: ir.Name{Text: strings.TrimPrefix(id, "#")}, Step: &ir.Type{}})
			} else if isSchema || e.is("result") && a.name == "schema" {
				q.Schemas = append(q.Schemas, ir.Name{Text: name})
			}
		}
	}
	return q
}

// libraryID returns "" if a step's names are the schema's.
func libraryID(e *element) string {
	space := e.namespace()
	if id, ok := strings.CutPrefix(space, xmldoc.LibraryPrefix); ok {
		return strings.TrimPrefix(id, "#")
	} else if strings.HasPrefix(space, xmldoc.MappingPrefix) {
		return ir.MappingID
	}
	return ""
}

func (s *sdai) addValues(c *choices, e *element, a xmlAttribute) {
	switch key := local(a.name); {
	case strings.HasPrefix(a.name, "xmlns"):
		c.start, c.end = a.valueStart, wordAt(s.text, c.end, ":./#-").end
		s.addNamespaces(c)
	case key == xmldoc.PrefixList:
		for _, n := range e.namespaces() {
			if n.prefix != "" && strings.HasPrefix(n.name, "jsdai:") {
				c.add(&meaning{Candidate: Candidate{n.prefix, n.name, Module}})
			}
		}
	case sdaiWords[key] != "":
		c.addWords(Keyword, sdaiWords[key])
	case key == "instances" && e.is("items"):
		c.addWords(Keyword, "include exclude")
	case key == "result":
		for _, result := range s.root().each("result") {
			if result.end <= e.start {
				c.add(result.definition("name", Variable, "result"))
			}
		}
	case key == "param":
		for _, param := range e.within("query-fwd", "query-val").each("param") {
			c.add(param.definition("name", Variable, "parameter"))
		}
	case key == "target" && e.is("query-fwd"):
		for _, entity := range e.within("query-lib").each("query-ent") {
			c.add(entity.definition("name", View, "view"))
		}
		if s.names != nil {
			s.names.addEntities(c, nil)
		}
	case key == "attr" && e.is("query-fwd", "query-val"), key == "name", key == "id":
		c.otherwise = func(string) *meaning { return e.definition(key, s.kindOfValue(e, a), sdaiTags[local(e.name)].about) }
	case s.names == nil:
	case libraryID(e) != "" && e.is("type", "fwd", "inv", "val"):
		s.addOfLibrary(c, e, key)
	default:
		s.addOfSchema(c, e, key)
	}
}

func (s *sdai) addNamespaces(c *choices) {
	c.addWords(Module, xmldoc.QueryNamespace+" "+xmldoc.ExtensionNamespace)
	if s.names != nil {
		own := s.names.Schema
		c.add(&meaning{Candidate: Candidate{xmldoc.SchemaPrefix + own.Name, "schema", Module}, at: own.Modules()[0].Name.Span})
		for _, l := range s.names.Libraries {
			if l.ID.Text != ir.MappingID {
				c.add(&meaning{Candidate: Candidate{xmldoc.LibraryPrefix + l.ID.Text, "library", Module}, at: l.ID.Span})
			}
		}
	}
	for _, id := range builtin.LibraryNames {
		c.add(&meaning{Candidate: Candidate{xmldoc.LibraryPrefix + id, "built-in library", Module}})
	}
}

// owners returns the entities on which a step's attribute is looked up.
func (s *sdai) owners(e *element) typeinfo.Set {
	named := e.get("ent").value
	if e.is("include", "exclude") {
		named = e.parent.get("ent").value
	}
	if entity, _, isDotted := strings.Cut(e.get("attr").value, "."); isDotted {
		named = entity
	}
	if entity := s.names.Schema.Entity(named); entity != nil {
		return typeinfo.Of(s.names.Schema, entity)
	} else if e.is("inv") {
		return typeinfo.Of(s.names.Schema)
	}
	return s.reached(e).Types
}

// valueOf returns the type of the attribute that a step names.
func (s *sdai) valueOf(e *element) typeinfo.Static {
	name := e.get("attr").value
	attributes, _ := s.owners(e).Attributes(ir.Name{Text: name[strings.IndexByte(name, '.')+1:]})
	return typeinfo.Declared(attributes)
}

func (s *sdai) addOfSchema(c *choices, e *element, key string) {
	n := s.names
	switch c.otherwise = n.global; {
	case key == "ent" && e.is("inv"):
		n.addReferrers(c, s.reached(e).Types.Leaves())
	case key == "ent" && e.is("content"):
		n.addEntities(c, nil)
	case key == "ent":
		entities := s.reached(e).Types.Leaves()
		if n.addEntities(c, entities); e.is("type") {
			n.addSiblings(c, entities)
		}
	case key == "target":
		n.addEntities(c, typeinfo.Summarize(s.valueOf(e)...).Entities)
	case key == "select" && e.is("val"):
		held := typeinfo.Summarize(s.valueOf(e)...)
		addObjects(c, n, slices.Concat(held.Tags, held.Selects))
	case key == "select":
		c.add(n.byKind[schema.TypeDeclaration]...)
	case key == "attr" || key == "then":
		owners, keep := s.owners(e), filter(nil)
		switch local(e.name) {
		case "inv":
			keep = referringTo(s.reached(e).Types.Leaves())
		case "fwd", "include":
			keep = referringTo(nil)
		case "val":
			keep = func(a *schema.Attribute) bool { return typeinfo.Summarize(a.Type).HoldsValues() }
		}
		c.addOwn(owners.Leaves(), keep)
		n.addOfSubtypes(c, owners.Leaves(), keep)
		c.otherwise = func(word string) *meaning {
			if found, err := owners.Attributes(ir.Name{Text: word}); err == nil {
				return attributeMeaning(found[0])
			}
			return n.global(word)
		}
	default:
		c.otherwise = nil
	}
}

func (s *sdai) addOfLibrary(c *choices, e *element, key string) {
	library := check.Library(libraryID(e), s.names.Environment)
	if library == nil {
		return
	}
	switch key {
	case "ent", "target":
		for _, entity := range library.Entities {
			if c.admits(entity.Name.Text) {
				c.add(viewMeaning(entity))
			}
		}
	case "attr":
		owner, isInside := s.names.Views.In(library, ir.Name{Text: e.get("ent").value}), e.within("query-lib") != nil
		if owner == nil && !e.is("inv") {
			owner = s.reached(e).View
		}
		if c.addOfView(owner, isInside); owner == nil {
			for _, entity := range library.Entities {
				c.addDeclared(entity, isInside)
			}
		}
	}
}

func (s *sdai) kindOfValue(e *element, a xmlAttribute) Kind {
	switch key := local(a.name); {
	case strings.HasPrefix(a.name, "xmlns"):
		return String
	case key == "name" && e.is("query-ent"), (key == "ent" || key == "target") && libraryID(e) != "":
		return View
	case key == "ent" || key == "target":
		return Entity
	case key == "attr" || key == "then":
		return Attribute
	case key == "select":
		return Type
	case key == "param" || key == "result" || key == "name" && e.is("param", "result"):
		return Variable
	}
	return String
}

func (s *sdai) inner(e *element, a *xmlAttribute) language {
	self := func() value {
		if named := e.get("ent").value; named != "" {
			return s.names.population(named)
		}
		on := s.reached(e)
		return value{static: instancesOf(on.Types.Leaves())}
	}
	switch {
	case a != nil && local(a.name) == "formula" && a.valueStart > 0:
		return embedded(s.source.Span(a.valueStart, a.valueEnd), s.names, self)
	case a != nil:
		return nil
	case e.is("filter", "expression"):
		return embedded(e.content(), s.names, self)
	case e.within("val") != nil && !e.is("val", "and", "or"):
		return literal{e, func(c *choices) {
			if val := e.within("val"); s.names != nil && libraryID(val) == "" && e.is("eq", "neq") {
				c.addItems(s.valueOf(val))
				c.respell(strings.ToLower)
			}
		}}
	}
	return nil
}

func (s *sdai) symbols() []Symbol { return sdaiSymbols(s.top) }

func sdaiSymbols(parent *element) (all []Symbol) {
	for _, e := range parent.children {
		switch local(e.name) {
		case "query":
			all = append(all, sdaiSymbols(e)...)
		case "result":
			all = append(all, e.symbol("name", Variable, nil))
		case "query-lib":
			all = append(all, e.symbol("id", Module, sdaiSymbols(e)))
		case "query-ent":
			all = append(all, e.symbol("name", View, sdaiSymbols(e)))
		case "query-fwd", "query-val":
			all = append(all, e.symbol("attr", Attribute, nil))
		}
	}
	return all
}
