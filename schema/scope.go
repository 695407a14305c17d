package schema

import (
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/ir"
)

// A Scope is the names that one module can use: its own and those it imports.
type Scope struct {
	Schema *Schema

	module  *Module
	own     map[string]Object
	objects []Object
	// outer is nil but for the scope inside an algorithm.
	outer *Scope
	// sources[i] is the scope that module.Imports[i] names.
	sources []*Scope
	// open scopes also see all that the linked schema includes.
	open     bool
	imported sync.Map // key to Object
}

// Name returns the module's name.
func (s *Scope) Name() string { return s.module.Name.Text }

// Added reports whether the module only adds rules or functions to the schema.
func (s *Scope) Added() bool {
	return s.open && s != s.Schema.Root || s.outer != nil && s.outer.Added()
}

// Lookup returns the object that a name means here, or nil. Case is ignored.
func (s *Scope) Lookup(name string) Object {
	return s.byKey(s.Schema.FirstKey(name, false, func(key string) bool { return s.byKey(key) != nil }))
}

func (s *Scope) byKey(key string) Object {
	if object := s.own[key]; object != nil {
		return object
	} else if s.outer != nil {
		return s.outer.byKey(key)
	}
	if object, ok := s.imported.Load(key); ok {
		return object.(Object)
	}
	if object := s.find(key, true, map[sought]bool{}); object != nil {
		s.imported.Store(key, object)
		return object
	}
	switch {
	case !s.open:
		return nil
	case s != s.Schema.Root:
		return s.Schema.Root.byKey(key)
	}
	return s.Schema.included[key]
}

type sought struct {
	scope *Scope
	key   string
}

// find follows imports. A USE is passed on to those who import from the
// importer, and a REFERENCE is not. Modules may import each other.
func (s *Scope) find(key string, withReferences bool, seen map[sought]bool) Object {
	if object := s.own[key]; object != nil {
		return object
	}
	if len(s.sources) == 0 || seen[sought{s, key}] {
		return nil
	}
	seen[sought{s, key}] = true
	for i, imp := range s.module.Imports {
		if !imp.Use && !withReferences {
			continue
		}
		there := key
		if len(imp.Items) > 0 {
			at := slices.IndexFunc(imp.Items, func(item ImportItem) bool { return strings.EqualFold(item.As.Text, key) })
			if at < 0 {
				continue
			}
			there = imp.Items[at].Name.Key()
		}
		if object := s.sources[i].find(there, false, seen); importable(object, imp.Use) {
			return object
		}
	}
	return nil
}

func importable(object Object, use bool) bool {
	switch o := object.(type) {
	case *Entity, *DefinedType:
		return true
	case *Constant:
		return !use
	case *Algorithm:
		return !use && o.Source.Kind != RuleDeclaration
	}
	return false
}

// Entity returns the entity that a name means here, or an error that suggests one.
func (s *Scope) Entity(name ir.Name) (*Entity, error) {
	object := s.Lookup(name.Text)
	if e, ok := object.(*Entity); ok {
		return e, nil
	}
	if object != nil {
		kind := strings.ToLower(string(object.Declaration().Source.Kind))
		return nil, diag.Errorf(name.Span, diag.UnknownEntity, "%s is a %s, not an entity", name.Text, kind)
	}
	return nil, s.unknown(name, diag.UnknownEntity, "entity", EntityDeclaration)
}

func (s *Scope) unknown(name ir.Name, code diag.Code, what string, kinds ...DeclarationKind) error {
	where := s.Name()
	if where == "" {
		where = s.Schema.Name
	}
	names := s.Names(kinds...)
	if code == diag.UnknownType {
		names = append(names, "INTEGER", "REAL", "NUMBER", "STRING", "BINARY", "BOOLEAN", "LOGICAL")
	}
	return guess.Name(diag.Errorf(name.Span, code, "%s has no %s %q", where, what, name.Text), name.Text, names, name.Span)
}

// Names returns the names of the given kinds that can be used here, or all names.
func (s *Scope) Names(kinds ...DeclarationKind) []string {
	var names []string
	for _, scope := range s.Schema.scopes {
		for _, object := range scope.objects {
			d := object.Declaration()
			if (len(kinds) == 0 || slices.Contains(kinds, d.Source.Kind)) && s.Lookup(d.Key) == object {
				names = append(names, d.Name)
			}
		}
	}
	return names
}

// checkImports reports a listed item that its schema does not offer.
func (s *Scope) checkImports() error {
	for i, imp := range s.module.Imports {
		for _, item := range imp.Items {
			if err := s.Schema.tolerate(s.checkImport(s.sources[i], imp, item)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *Scope) checkImport(source *Scope, imp Import, item ImportItem) error {
	object := source.find(item.Name.Key(), false, map[sought]bool{})
	switch own := s.own[item.As.Key()]; {
	case object == nil && source.find(item.Name.Key(), true, map[sought]bool{}) != nil:
		return diag.Errorf(item.Name.Span, diag.UnknownName, "%s only references %s, so it cannot pass it on", imp.Schema.Text, item.Name.Text).
			WithHint("import it from the schema that declares it")
	case object == nil:
		return source.unknown(item.Name, diag.UnknownName, "declaration")
	case !importable(object, imp.Use):
		return diag.Errorf(item.Name.Span, diag.Structure, "%s cannot be imported this way", item.Name.Text).
			WithHint("USE takes entities and types; REFERENCE also takes functions, procedures and constants")
	case own != nil && own != object:
		return diag.Errorf(item.As.Span, diag.Duplicate, "%s already declares %s", s.Name(), item.As.Text).
			WithHint("import it under another name with AS")
	}
	return nil
}

// Enumerations is that of the Schema, but the types declared inside an algorithm come first.
func (s *Scope) Enumerations(item string) (types []*DefinedType, _ error) {
	for ; s.outer != nil && types == nil; s = s.outer {
		for _, object := range s.objects {
			// The algorithm has loaded them.
			if d, ok := object.(*DefinedType); ok && d.Source.Enumeration && slices.Contains(d.Underlying().Items, item) {
				types = append(types, d)
			}
		}
	}
	if types != nil {
		return types, nil
	}
	return s.Schema.Enumerations(item)
}
