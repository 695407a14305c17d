// Package arm takes the EXPRESS of an application reference model and gives its entities and
// selects by name, for the mapping tables that define them.
//
// It does not link the modules as package schema does. A specification's modules form no one
// schema, some of their imports are rarely at hand, and a query reads only a few declarations.
package arm

import (
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Module is one SCHEMA of an ARM. It is safe for concurrent use.
type Module struct {
	Name    ir.Name
	Imports []schema.Import
	// Declarations are its entities and types.
	Declarations []*Declaration
}

// A Declaration is an entity or a type, which is parsed on first use.
type Declaration struct {
	*schema.Declaration
	Module *Module

	parser schema.Parser
	parse  sync.Once
	body   *schema.EntityBody
	typ    *schema.Type
	err    error
}

// NewModule keeps what a mapping needs of a module.
func NewModule(declared *schema.Module) *Module {
	m := &Module{Name: declared.Name, Imports: declared.Imports}
	for i := range declared.Declarations {
		if d := &declared.Declarations[i]; d.Kind == schema.EntityDeclaration || d.Kind == schema.TypeDeclaration {
			m.Declarations = append(m.Declarations, &Declaration{Declaration: d, Module: m, parser: declared.Parser})
		}
	}
	return m
}

// IsEntity reports whether the declaration, which may be nil, is an entity's.
func (d *Declaration) IsEntity() bool { return d != nil && d.Kind == schema.EntityDeclaration }

// Err parses the declaration, and returns its syntax error. The other methods take such a one as empty.
func (d *Declaration) Err() error {
	if d == nil {
		return nil
	}
	d.parse.Do(func() {
		if d.IsEntity() {
			d.body, d.err = d.parser.Entity(d.Declaration)
		} else {
			d.typ, d.err = d.parser.Type(d.Declaration)
		}
	})
	return d.err
}

// Attributes returns an entity's own, with the names in them not resolved.
func (d *Declaration) Attributes() []*schema.Attribute {
	if !d.IsEntity() || d.Err() != nil {
		return nil
	}
	return d.body.Attributes
}

// Attribute returns an entity's own attribute of a name, or nil. It parses only an entity whose text has the name.
func (d *Declaration) Attribute(name string) *schema.Attribute {
	if !d.Mentions(name) {
		return nil
	}
	for _, a := range d.Attributes() {
		if strings.EqualFold(a.Name.Text, name) {
			return a
		}
	}
	return nil
}

// Mentions reports whether the text of an entity, which may be nil, has a name.
func (d *Declaration) Mentions(name string) bool {
	return d.IsEntity() && ident.Mentions(d.Span.Text(), name)
}

// IsAbstract reports whether an entity has no instances but its subtypes'.
func (d *Declaration) IsAbstract() bool { return d.IsEntity() && d.Err() == nil && d.body.Abstract }

// IsSelect reports whether the declaration, which may be nil, is a select's.
func (d *Declaration) IsSelect() bool {
	return d != nil && !d.IsEntity() && d.Err() == nil && d.typ.Kind == schema.Select
}

// IsEmptySelect reports whether a select has only the choices that others add.
func (d *Declaration) IsEmptySelect() bool { return d.IsSelect() && len(d.typ.Choices) == 0 }

// A Schema is some modules with one space of names. A nil Schema has none.
type Schema struct {
	Modules []*Module

	byKey      map[string]*Declaration
	extensions map[*Declaration][]*Declaration
}

// New joins modules. Of two declarations with one name, the earlier counts.
func New(modules []*Module) *Schema {
	if len(modules) == 0 {
		return nil
	}
	s := &Schema{Modules: modules, byKey: map[string]*Declaration{}, extensions: map[*Declaration][]*Declaration{}}
	for _, m := range slices.Backward(modules) {
		for _, d := range m.Declarations {
			s.byKey[d.Name.Key()] = d
		}
	}
	for _, m := range modules {
		for _, imp := range m.Imports {
			for _, item := range imp.Items {
				if d := s.Lookup(item.Name.Text); d != nil && s.Lookup(item.As.Text) == nil {
					s.byKey[item.As.Key()] = d
				}
			}
		}
	}
	for _, m := range modules {
		for _, d := range m.Declarations {
			if base := s.BasedOn(d); base != nil {
				s.extensions[base] = append(s.extensions[base], d)
			}
		}
	}
	return s
}

// Lookup returns the declaration of a name, or nil.
func (s *Schema) Lookup(name string) *Declaration {
	if s == nil {
		return nil
	}
	return s.byKey[strings.ToLower(name)]
}

// BasedOn returns the type that a type extends, or nil.
func (s *Schema) BasedOn(d *Declaration) *Declaration {
	if d == nil || d.IsEntity() || len(d.Bases) == 0 {
		return nil
	}
	return s.Lookup(d.Bases[0].Text)
}

// A Range is what a type can hold, through aggregates, defined types and selects.
type Range struct {
	// Target is the entity or select that the type is, or is an aggregate of. It is nil for any other.
	Target   *Declaration
	Entities []*Declaration
	// Values are the simple types and enumerations.
	Values []schema.Kind
	// Open is set if it leads to a name that is not loaded.
	Open bool
}

// Range returns what a type can hold.
func (s *Schema) Range(t *schema.Type) Range {
	var r Range
	s.add(&r, t, map[*Declaration]bool{})
	return r
}

// RangeOf is Range for the type of a name.
func (s *Schema) RangeOf(name ir.Name) Range {
	return s.Range(&schema.Type{Kind: schema.Named, Name: name})
}

func (s *Schema) add(r *Range, t *schema.Type, seen map[*Declaration]bool) {
	switch {
	case t.Kind.IsAggregate():
		s.add(r, t.Element, seen)
	case t.Kind == schema.Select:
		for _, choice := range t.Choices {
			s.add(r, choice, seen)
		}
	case t.Kind != schema.Named:
		r.Values = append(r.Values, t.Kind)
	default:
		s.addNamed(r, s.Lookup(t.Name.Text), seen)
	}
}

func (s *Schema) addNamed(r *Range, d *Declaration, seen map[*Declaration]bool) {
	if seen[d] {
		return
	}
	seen[d] = true
	if r.Target == nil && (d.IsEntity() || d.IsSelect()) {
		r.Target = d
	}
	switch {
	case d.IsEntity():
		r.Entities = append(r.Entities, d)
	case d == nil || d.Err() != nil:
		r.Open = true
	default:
		for _, relative := range s.family(d) {
			if relative.Err() == nil {
				s.add(r, relative.typ, seen)
			}
		}
	}
}

// family returns the types whose choices a type has: itself, all that extend it, and its bases.
func (s *Schema) family(d *Declaration) []*Declaration {
	family := []*Declaration{d}
	for i := 0; i < len(family); i++ {
		for _, extension := range s.extensions[family[i]] {
			// Each type has one base, so only the first can be met again.
			if extension != d {
				family = append(family, extension)
			}
		}
	}
	return append(family, s.Bases(d)...)
}

// Bases returns the types that a type extends, nearest first.
func (s *Schema) Bases(d *Declaration) (bases []*Declaration) {
	for base := s.BasedOn(d); base != nil && base != d && !slices.Contains(bases, base); base = s.BasedOn(base) {
		bases = append(bases, base)
	}
	return bases
}
