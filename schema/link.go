package schema

import (
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/ir"
)

// maxInheritanceDepth is far above any real schema's, and keeps the work on
// lineages small.
const maxInheritanceDepth = 500

// Link makes the schema that root declares. Imports are found among available,
// and so are the modules of rules that apply to root.
func Link(root *Module, available []*Module) (*Schema, error) {
	return link(root, available, nil, false)
}

// LinkDraft is Link for modules that are still being written. It goes on without each name that is at fault, so if there
// are errors the schema is fit only for finding more. It is nil if the last error leaves nothing to go on with.
// With whole, the schema includes all that the imported modules declare, whether it needs that or not.
func LinkDraft(root *Module, available []*Module, whole bool) (*Schema, diag.List) {
	var faults diag.List
	s, err := link(root, available, &faults, whole)
	if s != nil {
		s.tolerated = nil
	}
	return s, append(faults, diag.From(err)...)
}

// tolerate returns an error unless the schema is being linked as a draft, which keeps it for later.
func (s *Schema) tolerate(err error) error {
	const most = 1000
	if s.tolerated == nil || len(*s.tolerated) >= most {
		return err
	}
	s.tolerated.Add(diag.From(err)...)
	return nil
}

func link(root *Module, available []*Module, tolerated *diag.List, whole bool) (*Schema, error) {
	s := &Schema{
		tolerated: tolerated,
		Name:      root.Name.Text, Partial: root.Partial, spellings: indexSpellings(root.Spellings), combinations: map[string][]*Combination{},
	}
	s.enumItems = sync.OnceValues(s.indexEnumerations)
	l := linker{schema: s, available: available, scopes: map[*Module]*Scope{}}
	var err error
	if s.Root, err = l.scope(root); err != nil {
		return nil, err
	}
	for _, scope := range s.scopes {
		if err := scope.checkImports(); err != nil {
			return nil, err
		}
	}
	if err := linkBases(s.scopes); err != nil {
		return nil, err
	}
	if err := s.include(whole); err != nil {
		return nil, err
	}
	s.Root.open = true
	if err := l.addRules(root); err != nil {
		return nil, err
	}
	for _, object := range s.Objects {
		switch o := object.(type) {
		case *Entity:
			s.Entities = append(s.Entities, o)
			for _, super := range o.Supertypes {
				super.Subtypes = append(super.Subtypes, o)
			}
		case *Constraint:
			if o.For != nil {
				o.For.Constraints = append(o.For.Constraints, o)
			}
		}
	}
	return s, nil
}

// OnlyAdds reports whether the module has no data of its own, and only adds
// rules or functions to another.
func (m *Module) OnlyAdds() bool {
	has := func(kinds ...DeclarationKind) bool {
		return slices.ContainsFunc(m.Declarations, func(d Declaration) bool { return slices.Contains(kinds, d.Kind) })
	}
	return !has(EntityDeclaration) && (m.Name.Text == "" || has(RuleDeclaration) || has(FunctionDeclaration) && !has(TypeDeclaration))
}

type linker struct {
	schema    *Schema
	available []*Module
	scopes    map[*Module]*Scope
}

func (l *linker) scope(m *Module) (*Scope, error) {
	if scope := l.scopes[m]; scope != nil {
		return scope, nil
	}
	scope := &Scope{
		Schema: l.schema, module: m, own: make(map[string]Object, len(m.Declarations)), objects: make([]Object, 0, len(m.Declarations)),
	}
	l.scopes[m] = scope
	l.schema.scopes = append(l.schema.scopes, scope)
	if err := scope.declare(m.Declarations); err != nil {
		return nil, err
	}
	for _, imp := range m.Imports {
		from, err := l.module(imp.Schema)
		if err != nil {
			return nil, err
		}
		source, err := l.scope(from)
		if err != nil {
			return nil, err
		}
		scope.sources = append(scope.sources, source)
	}
	return scope, nil
}

func (s *Scope) declare(declarations []Declaration) error {
	for i := range declarations {
		source := &declarations[i]
		object := declare(Declared{Name: source.Name.Text, Key: source.Name.Key(), Scope: s, Source: source})
		key := object.Declaration().Key
		if first := s.own[key]; first != nil {
			line, _ := first.Declaration().Source.Name.Span.Position()
			if err := s.Schema.tolerate(diag.Errorf(source.Name.Span, diag.Duplicate, "%s is already declared, on line %d",
				source.Name.Text, line)); err != nil {
				return err
			}
			continue
		}
		s.own[key] = object
		s.objects = append(s.objects, object)
	}
	return nil
}

func (l *linker) module(name ir.Name) (*Module, error) {
	var names []string
	key := name.Key()
	for _, m := range l.available {
		if len(m.Name.Text) == len(key) && m.Name.Key() == key {
			return m, nil
		}
		names = append(names, m.Name.Text)
	}
	return nil, guess.Name(diag.Errorf(name.Span, diag.MissingSchema, "the imported schema %s is not loaded", name.Text).
		WithHint("give its file or folder as a further schema"), name.Text, names, name.Span)
}

func declare(d Declared) Object {
	switch d.Source.Kind {
	case EntityDeclaration:
		return &Entity{Declared: d}
	case TypeDeclaration:
		return &DefinedType{Declared: d}
	case ConstantDeclaration:
		return &Constant{Declared: d}
	case ConstraintDeclaration:
		return &Constraint{Declared: d}
	}
	return &Algorithm{Declared: d}
}

func linkBases(scopes []*Scope) error {
	for _, scope := range scopes {
		for _, object := range scope.objects {
			if err := linkBase(object); err != nil {
				return err
			}
		}
	}
	for _, scope := range scopes {
		for _, object := range scope.objects {
			if e, ok := object.(*Entity); ok {
				if err := e.traceLineage(nil); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func linkBase(object Object) error {
	d := object.Declaration()
	for _, name := range d.Source.Bases {
		if t, ok := object.(*DefinedType); ok {
			return d.Scope.Schema.tolerate(t.linkBasedOn(name))
		}
		base, err := d.Scope.Entity(name)
		if err != nil {
			if err = d.Scope.Schema.tolerate(err); err != nil {
				return err
			}
			continue
		}
		switch o := object.(type) {
		case *Entity:
			o.Supertypes = append(o.Supertypes, base)
		case *Algorithm:
			o.For = append(o.For, base)
		case *Constraint:
			o.For = base
		}
	}
	return nil
}

func (d *DefinedType) linkBasedOn(name ir.Name) error {
	base, ok := d.Scope.Lookup(name.Text).(*DefinedType)
	if !ok {
		return d.Scope.unknown(name, diag.UnknownType, "type", TypeDeclaration)
	}
	for ancestor := base; ancestor != nil; ancestor = ancestor.BasedOn {
		if ancestor == d {
			return diag.Errorf(name.Span, diag.Cycle, "type %s is based on itself", d.Name)
		}
	}
	d.BasedOn, base.extensions = base, append(base.extensions, d)
	return nil
}

func (e *Entity) traceLineage(below []*Entity) error {
	if e.lineage != nil {
		return nil
	}
	if slices.Contains(below, e) {
		return diag.Errorf(e.Source.Name.Span, diag.Cycle, "%s is its own supertype", e.Name)
	}
	for _, super := range e.Supertypes {
		if len(below) > maxInheritanceDepth {
			break
		}
		if err := super.traceLineage(append(below, e)); err != nil {
			return err
		}
	}
	e.lineage = append(mergeLineages(e.Supertypes), e)
	if len(below) > maxInheritanceDepth || len(e.lineage) > maxInheritanceDepth {
		return diag.Errorf(e.Source.Name.Span, diag.Limit, "inheritance at %s is more than %d entities deep", e.Name, maxInheritanceDepth)
	}
	return nil
}

// addRules includes each module of rules that imports nothing, or imports from
// a module that the schema already has.
func (l *linker) addRules(root *Module) error {
	s := l.schema
	for _, m := range l.available {
		applies := len(m.Imports) == 0 || slices.ContainsFunc(m.Imports, func(imp Import) bool {
			from, err := l.module(imp.Schema)
			return err != nil || l.scopes[from] != nil
		})
		if m == root || l.scopes[m] != nil || m.Passive || !m.OnlyAdds() || !applies || l.isForAnother(m) {
			continue
		}
		first := len(s.scopes)
		scope, err := l.scope(m)
		if err != nil {
			return err
		}
		scope.open = true
		if err := scope.checkImports(); err != nil {
			return err
		}
		if err := linkBases(s.scopes[first:]); err != nil {
			return err
		}
		for _, object := range scope.objects {
			s.admit(object)
		}
	}
	return nil
}

// isForAnother reports whether a module that imports nothing has a rule for an
// entity that only some other schema has. A name that none has is a typo.
func (l *linker) isForAnother(m *Module) bool {
	return len(m.Imports) == 0 && slices.ContainsFunc(m.Declarations, func(rule Declaration) bool {
		return slices.ContainsFunc(rule.Bases, func(name ir.Name) bool {
			return l.schema.Root.Lookup(name.Text) == nil && slices.ContainsFunc(l.available, func(other *Module) bool {
				return other != m && slices.ContainsFunc(other.Declarations, func(d Declaration) bool {
					return strings.EqualFold(d.Name.Text, name.Text)
				})
			})
		})
	})
}
