package schema

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
)

// A Schema is a module together with all that it imports: what its long form
// would hold.
type Schema struct {
	Name string
	// Root is where the names in queries and models are looked up.
	Root *Scope
	// Objects are all that the schema includes, module by module.
	Objects []Object
	// Entities are the entities among them.
	Entities []*Entity
	// Partial is nil unless this is only a part of the schema.
	Partial *Partial
	// Attachment is for the packages assist and typeinfo alone.
	Attachment support.Attachment

	scopes    []*Scope
	included  map[string]Object
	spellings spellings
	enumItems func() (map[string][]*DefinedType, error)

	// tolerated is nil unless the schema is being linked as a draft.
	tolerated *diag.List

	typesMu      sync.Mutex
	mu           sync.Mutex
	combinations map[string][]*Combination
	warnings     diag.List
}

// Entity returns the entity of that name, or nil. Case is ignored.
func (s *Schema) Entity(name string) *Entity {
	e, _ := s.Root.Lookup(name).(*Entity)
	return e
}

// AnswersTo reports whether a model or query that names a schema means this one.
func (s *Schema) AnswersTo(name string) bool { return SameName(s.Name, name) }

// SameName reports whether two schema names agree but for case, an object
// identifier, and a suffix for a long form or an addendum.
func SameName(a, b string) bool { return plainName(a) == plainName(b) }

func plainName(name string) string {
	name, _, _ = strings.Cut(strings.ToLower(name), "{")
	name = strings.TrimSuffix(strings.TrimSpace(name), "_lf")
	if version, suffix, _ := strings.Cut(name, "_"); strings.HasPrefix(name, "ifc") &&
		(strings.HasPrefix(suffix, "add") || strings.HasPrefix(suffix, "tc")) {
		return version
	}
	// Some exporters keep to the name that AP203's second edition had as a draft.
	if name == "configuration_control_3d_design_ed2_mim" {
		return "ap203_configuration_controlled_3d_design_of_mechanical_parts_and_assemblies_mim"
	}
	return name
}

// IsOpen reports whether the whole schema has subtypes or choices of an object that this one lacks.
func (s *Schema) IsOpen(object Object) bool {
	return s.Partial != nil && s.Partial.Open[object.Declaration().Key]
}

// Scope returns the scope of the module with a name, or nil. Case is ignored.
func (s *Schema) Scope(name string) *Scope {
	if s.AnswersTo(name) {
		return s.Root
	}
	for _, scope := range s.scopes {
		if name != "" && strings.EqualFold(scope.Name(), name) {
			return scope
		}
	}
	return nil
}

// Modules returns the schema's own module, and then all that it imports.
func (s *Schema) Modules() []*Module {
	scopes := []*Scope{s.Root}
	var modules []*Module
	for at := 0; at < len(scopes); at++ {
		modules = append(modules, scopes[at].module)
		for _, source := range scopes[at].sources {
			if !slices.Contains(scopes, source) {
				scopes = append(scopes, source)
			}
		}
	}
	return modules
}

// Includes reports whether an object is part of the schema.
func (s *Schema) Includes(object Object) bool {
	return s.included[object.Declaration().Key] == object
}

// Enumerations returns the types that have an item with a lower-case name.
func (s *Schema) Enumerations(item string) ([]*DefinedType, error) {
	items, err := s.enumItems()
	return items[item], err
}

func (s *Schema) indexEnumerations() (map[string][]*DefinedType, error) {
	items := map[string][]*DefinedType{}
	for _, scope := range s.scopes {
		for _, object := range scope.objects {
			d, ok := object.(*DefinedType)
			if !ok || !d.Source.Enumeration {
				continue
			}
			if _, err := d.Type(); err != nil {
				return nil, err
			}
			for _, item := range d.Underlying().Items {
				items[item] = append(items[item], d)
			}
		}
	}
	return items, nil
}

// Warn records a warning about the schema's text.
func (s *Schema) Warn(warnings ...diag.Diagnostic) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.warnings.Add(warnings...)
}

// Warnings returns the warnings raised by the declarations loaded so far, by file and line, since those may load in any order.
func (s *Schema) Warnings() diag.List {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.SortedStableFunc(slices.Values(s.warnings), func(a, b diag.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, a.Column-b.Column)
	})
}

// LoadAll parses every declaration and resolves its types, and returns all the
// faults that it meets.
func (s *Schema) LoadAll() error {
	var faults diag.List
	for _, object := range s.Objects {
		_, err := Needs(object)
		faults.Add(diag.From(err)...)
	}
	return faults.Err()
}
