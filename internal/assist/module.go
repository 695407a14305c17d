package assist

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/front/draft"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A module is a SCHEMA that is being written, or the declarations outside any. It is its own schema.Parser, which
// reads only names and types and never fails, so that a fault in one line leaves the dictionary whole.
type module struct {
	*express
	schema.Module
	declarations map[int]*declaration
	constants    map[int]member
	// kinds has the keys that its types may name.
	kinds map[string]schema.DeclarationKind
	// names is the session's schema for a file of rules, and else the module's own. It is nil if there is none.
	names  *names
	isOwn  bool
	linked *schema.Schema
}

func (x *express) nameOf(l draft.Lexeme) ir.Name {
	return ir.Name{Text: l.Text, Span: x.source.Span(l.Start, l.End)}
}

// spanOf returns the text of some lexemes, from first up to end.
func (x *express) spanOf(first, end int) diag.Span {
	return x.source.Span(x.code.at(first).Start, x.code.at(end-1).End)
}

// moduleOf returns that around a declaration, which it links on first use.
func (x *express) moduleOf(d *declaration) *module {
	if d = d.within("SCHEMA"); d == nil {
		d = x.outline
	}
	if x.modules[d] == nil {
		x.modules[d] = x.newModule(d)
		x.modules[d].link()
	}
	return x.modules[d]
}

func (x *express) newModule(of *declaration) *module {
	m := &module{express: x, declarations: map[int]*declaration{}, constants: map[int]member{}, kinds: map[string]schema.DeclarationKind{}}
	m.Name, m.Parser = x.nameOf(of.name(x.code)), m
	declare := func(d schema.Declaration) {
		if d.Name.Text != "" && m.kinds[d.Name.Key()] == "" {
			m.kinds[d.Name.Key()], m.Declarations = d.Kind, append(m.Declarations, d)
		}
	}
	for _, d := range of.children {
		if d.keyword != "SCHEMA" && d.keyword != "SUBTYPE_CONSTRAINT" {
			m.declarations[x.code[d.first].Start] = d
			declare(x.declared(d))
		}
	}
	for _, c := range of.members {
		m.constants[x.code[c.name].Start] = c
		declare(schema.Declaration{Kind: schema.ConstantDeclaration, Name: x.nameOf(x.code[c.name]), Span: x.statement(c)})
	}
	for i := of.first; i < of.end && (of.children == nil || i < of.children[0].first); i++ {
		if x.code.is(i, "FROM") && x.code.at(i+1).Class == draft.Name {
			m.Imports = append(m.Imports, x.importAt(i))
		}
	}
	return m
}

func (x *express) importAt(from int) schema.Import {
	imp := schema.Import{Schema: x.nameOf(x.code[from+1]), Use: x.code.is(from-1, "USE")}
	for i := from + 3; x.code.is(from+2, "(") && x.code.at(i).Class == draft.Name; i += 2 {
		if name := x.nameOf(x.code[i]); x.code.is(i-1, "AS") {
			imp.Items[len(imp.Items)-1].As = name
		} else if x.code.is(i-1, "(", ",") {
			imp.Items = append(imp.Items, schema.ImportItem{Name: name, As: name})
		} else {
			break
		}
	}
	return imp
}

func (x *express) statement(m member) diag.Span {
	return x.spanOf(m.name, x.code.next(m.typeAt, ";", "END_LOCAL", "END_CONSTANT", "END_ENTITY"))
}

func (x *express) declared(d *declaration) schema.Declaration {
	source := schema.Declaration{Kind: schema.DeclarationKind(d.keyword), Name: x.nameOf(d.name(x.code)), Span: x.spanOf(d.first, d.end)}
	if d.rules > 0 && !d.isAlgorithm() {
		source.RulesAt = x.code[d.rules].Start
	}
	source.Enumeration = d.keyword == "TYPE" && d.find(x.code, "ENUMERATION") >= 0
	if d.keyword == "ENTITY" {
		for _, super := range d.listAfter(x.code, "SUBTYPE") {
			source.Bases = append(source.Bases, x.nameOf(super))
		}
	}
	return source
}

func (m *module) link() {
	if m.isRules() {
		outline := &ir.Library{}
		for _, imp := range m.Imports {
			outline.Schemas = append(outline.Schemas, imp.Schema)
		}
		if m.names = m.in.namesFor(outline); m.names != nil {
			return
		}
	}
	available := m.available()
	// Imports that are wrong, or not yet whole, must not take the schema's own names with them.
	for _, imports := range [][]schema.Import{m.usable(available, true), m.usable(available, false), nil} {
		if s, err := schema.Link(m.with(imports, available), available); err == nil {
			m.linked, m.names, m.isOwn = s, newNames(compile.Vocabulary{}, s), true
			return
		}
	}
}

// isRules reports whether the module only adds to another schema.
func (m *module) isRules() bool {
	return m.OnlyAdds() && !slices.ContainsFunc(m.Imports, func(imp schema.Import) bool { return m.schemaNamed(imp.Schema.Text) != nil })
}

// available returns the module itself and all that it imports, from its own text or else from the session.
func (m *module) available() []*schema.Module {
	all, seen := []*schema.Module{&m.Module}, map[string]bool{m.Name.Key(): true}
	var own []*module
	for i := 0; i < len(all); i++ {
		for _, imp := range all[i].Imports {
			if seen[imp.Schema.Key()] {
				continue
			}
			seen[imp.Schema.Key()] = true
			if d := m.schemaNamed(imp.Schema.Text); d != nil {
				own = append(own, m.newModule(d))
				all = append(all, &own[len(own)-1].Module)
			} else if s, err := m.in.Schemas.Find([]ir.Name{imp.Schema}); err == nil {
				for _, other := range s.Modules() {
					if key := other.Name.Key(); key == imp.Schema.Key() || !seen[key] && m.schemaNamed(key) == nil {
						seen[key], all = true, append(all, other)
					}
				}
			}
		}
	}
	kinds := map[string]schema.DeclarationKind{}
	learn(kinds, all)
	for _, other := range own {
		other.kinds, other.Imports = kinds, other.usable(all, true)
	}
	return all
}

// schemaNamed returns nil unless the text declares it.
func (x *express) schemaNamed(name string) *declaration {
	for _, d := range x.outline.children {
		if d.keyword == "SCHEMA" && strings.EqualFold(d.name(x.code).Text, name) {
			return d
		}
	}
	return nil
}

// addSchemas adds those that can be imported.
func (x *express) addSchemas(c *choices) {
	for _, d := range x.outline.children {
		if name := x.nameOf(d.name(x.code)); d.keyword == "SCHEMA" && name.Text != "" {
			c.add(&meaning{Candidate: Candidate{name.Text, "schema", Module}, at: name.Span})
		}
	}
	if n := x.in.namesFor(&ir.Library{}); n != nil {
		for _, m := range n.Schema.Modules() {
			c.add(&meaning{Candidate: Candidate{m.Name.Text, "schema", Module}, at: m.Name.Span})
		}
	}
}

func moduleNamed(all []*schema.Module, name string) *schema.Module {
	for _, m := range all {
		if strings.EqualFold(m.Name.Text, name) {
			return m
		}
	}
	return nil
}

// learn takes note of the names that some modules declare.
func learn(kinds map[string]schema.DeclarationKind, others []*schema.Module) {
	for _, other := range others {
		for _, d := range other.Declarations {
			if kinds[d.Name.Key()] == "" {
				kinds[d.Name.Key()] = d.Kind
			}
		}
	}
}

// usable returns the imports from schemas that are there. Without items, each takes all.
func (m *module) usable(available []*schema.Module, withItems bool) (imports []schema.Import) {
	for _, imp := range m.Imports {
		if !withItems {
			imp.Items = nil
		}
		if moduleNamed(available, imp.Schema.Text) != nil {
			imports = append(imports, imp)
		}
	}
	return imports
}

// with gives the module some imports, and drops the supertypes that it then cannot have.
func (m *module) with(imports []schema.Import, available []*schema.Module) *schema.Module {
	clear(m.kinds)
	if imports == nil {
		available = available[:1]
	}
	learn(m.kinds, available)
	for _, imp := range imports {
		for _, item := range imp.Items {
			m.kinds[item.As.Key()] = m.kinds[item.Name.Key()]
		}
	}
	m.Imports = imports
	for i := range m.Declarations {
		d := &m.Declarations[i]
		d.Bases = slices.DeleteFunc(d.Bases, func(super ir.Name) bool {
			return m.kinds[super.Key()] != schema.EntityDeclaration || super.Key() == d.Name.Key()
		})
	}
	return &m.Module
}
