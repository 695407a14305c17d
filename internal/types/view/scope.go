// Package view says what a name means when it may be a view's. A view is an entity of a
// query library, a mapping table or a built-in library, with attributes that are defined by paths.
//
// It takes the libraries and a parsed name, and gives the view or the step that the name
// stands for. Every syntax asks here, so that they agree. The checker then expands the step.
package view

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Scope is the libraries whose entities can be named without a prefix. It loads
// definitions as they are used, so it is for one goroutine at a time. A nil Scope has none.
type Scope struct {
	Schema *schema.Schema
	// Inside is set for the definitions of the only library, which see its private attributes.
	Inside bool

	libraries []*ir.Library
	builtIn   func() *ir.Library
	// members are the entities that were made from a family, by their names.
	members  map[member]*ir.LibraryEntity
	homes    map[*ir.LibraryEntity]*ir.Library
	indexes  map[*ir.Library]Index
	warnings diag.List
}

// NewScope takes libraries of which the later hide the earlier. builtIn, which may be nil or return nil,
// is called only for a name that nothing else explains, so that other queries do not pay for it.
func NewScope(s *schema.Schema, libraries []*ir.Library, builtIn func() *ir.Library) *Scope {
	return &Scope{
		Schema: s, libraries: libraries, builtIn: builtIn,
		members: map[member]*ir.LibraryEntity{}, homes: map[*ir.LibraryEntity]*ir.Library{}, indexes: map[*ir.Library]Index{},
	}
}

// BuiltIn returns the library that suits the schema, or nil.
func (s *Scope) BuiltIn() *ir.Library {
	if s == nil || s.builtIn == nil {
		return nil
	}
	return s.builtIn()
}

// all yields the libraries in the order in which they are searched. Those of global scope
// come after the built-in one, since the user did not ask for them.
func (s *Scope) all(yield func(*ir.Library) bool) {
	if s == nil {
		return
	}
	var global []*ir.Library
	for i, l := range slices.Backward(s.libraries) {
		switch {
		case slices.ContainsFunc(s.libraries[i+1:], func(later *ir.Library) bool { return later.ID.Key() == l.ID.Key() }):
		case len(l.Schemas) > 0 && !slices.ContainsFunc(l.Schemas, func(n ir.Name) bool { return s.Schema.AnswersTo(n.Text) }):
		case l.Scope == ir.GlobalScope:
			global = append(global, l)
		case !yield(l):
			return
		}
	}
	if l := s.BuiltIn(); l != nil && !yield(l) {
		return
	}
	for _, l := range global {
		if !yield(l) {
			return
		}
	}
}

// Entity returns the view that a bare name means, or nil. A name that the schema has too is a view's only if
// a mapping table has it with just those capitals, or else it may be the schema's entity with a view's attributes.
func (s *Scope) Entity(name ir.Name) *ir.LibraryEntity {
	if s == nil || name.Text == "" || strings.Contains(name.Text, " ") {
		return nil
	}
	if s.Schema.Root.Lookup(name.Text) != nil {
		for _, l := range s.libraries {
			if l.ID.Text != ir.MappingID || name.Text == name.Key() {
				continue
			}
			if e := s.In(l, name); e != nil && e.Name.Text == name.Text {
				return e
			} else if e != nil && s.indexes[l] != nil {
				return s.namesake(l, name)
			}
		}
		return nil
	}
	return s.Mapped(name)
}

// Mapped returns the view with a name, whether or not the schema has that name too, or nil.
func (s *Scope) Mapped(name ir.Name) *ir.LibraryEntity {
	for l := range s.all {
		if e := s.In(l, name); e != nil {
			return e
		}
	}
	return nil
}

// Spelling returns the name by which a query gets a view, or "" if there is none.
func (s *Scope) Spelling(e *ir.LibraryEntity) string {
	if word, _, _ := strings.Cut(e.Name.Text, " "); s.Entity(ir.Name{Text: word}) == e {
		return word
	}
	return ""
}

// In returns a library's entity, or nil. An exact match wins; else case is ignored; else a family may have it.
func (s *Scope) In(l *ir.Library, name ir.Name) *ir.LibraryEntity {
	if index := s.indexes[l]; index != nil {
		e := index.Entity(name)
		if e == nil || isFamily(e) {
			return s.member(l, name)
		}
		s.homes[e] = l
		return e
	}
	at := slices.IndexFunc(l.Entities, func(e *ir.LibraryEntity) bool { return e.Name.Text == name.Text })
	if at < 0 {
		at = slices.IndexFunc(l.Entities, func(e *ir.LibraryEntity) bool { return strings.EqualFold(e.Name.Text, name.Text) })
	}
	if at < 0 || isFamily(l.Entities[at]) {
		return s.member(l, name)
	}
	s.homes[l.Entities[at]] = l
	return l.Entities[at]
}

// Home returns the library of an entity that the scope has given, and nil for any other.
func (s *Scope) Home(e *ir.LibraryEntity) *ir.Library {
	if s == nil {
		return nil
	}
	return s.homes[e]
}

// Names returns those of all views, for a hint.
func (s *Scope) Names() (names []string) {
	for l := range s.all {
		for _, e := range l.Entities {
			if !isFamily(e) {
				names = append(names, e.Name.Text)
			}
		}
	}
	return names
}

// Call returns a Type, Fwd, Inv or Val as a step whose names are those of an entity's library.
func (s *Scope) Call(e *ir.LibraryEntity, step ir.Step, args []ir.Argument) *ir.Call {
	return &ir.Call{At: ir.At{Span: step.Pos()}, Library: ir.Name{Text: WithoutPrefix(s.homes[e]), Span: step.Pos()}, Step: step, Args: args}
}

// Test returns the step that keeps a view's instances.
func (s *Scope) Test(e *ir.LibraryEntity, at ir.At) *ir.Call {
	return s.Call(e, &ir.Type{At: at, Entities: []ir.Name{{Text: e.Name.Text, Span: at.Span}}}, nil)
}

// WithoutPrefix returns what a Call has for a library that the query does not name.
func WithoutPrefix(l *ir.Library) string {
	if l.ID.Text == ir.MappingID {
		return l.ID.Text
	}
	return "(" + l.ID.Text + ")"
}

// Unprefixed returns the id of the library in a Call, and whether the query named no library
// there. Such a call is always replaced by its steps.
func Unprefixed(library ir.Name) (id string, ok bool) {
	if library.Text == ir.MappingID {
		return library.Text, true
	}
	id, ok = strings.CutPrefix(library.Text, "(")
	if !ok {
		return library.Text, false
	}
	return strings.TrimSuffix(id, ")"), true
}

// Load returns the entity once its Type is there.
func Load(e *ir.LibraryEntity) *ir.LibraryEntity {
	if e.Load != nil {
		e.Load("")
	}
	return e
}

// IsEmpty reports whether a view can have no instances, as when the schema lacks all that it is mapped to.
func IsEmpty(e *ir.LibraryEntity) bool {
	if len(Load(e).Type) != 1 {
		return false
	}
	not, ok := e.Type[0].(*ir.Not)
	return ok && len(not.Path) == 0
}

// Types returns those that a view tests before it moves. It checks nothing, so a view
// may use its own attributes without seeming a cycle. find gives the entity that a call names, or nil.
func Types(s *schema.Schema, e *ir.LibraryEntity, find func(library, entity ir.Name) *ir.LibraryEntity) typeinfo.Set {
	return stated{s, find, map[*ir.LibraryEntity]bool{e: true}}.types(Load(e).Type)
}

// Types is the function Types, for the scope's own libraries.
func (s *Scope) Types(e *ir.LibraryEntity) typeinfo.Set {
	return Types(s.Schema, e, func(library, entity ir.Name) *ir.LibraryEntity {
		id, _ := Unprefixed(library)
		for l := range s.all {
			if strings.EqualFold(l.ID.Text, id) {
				return s.In(l, entity)
			}
		}
		return nil
	})
}

type stated struct {
	schema  *schema.Schema
	find    func(library, entity ir.Name) *ir.LibraryEntity
	entered map[*ir.LibraryEntity]bool
}

func (t stated) types(path ir.Path) typeinfo.Set {
	types := typeinfo.Of(t.schema)
	for _, step := range path {
		switch s := step.(type) {
		case *ir.Type:
			for _, name := range s.Entities {
				if e := t.schema.Entity(name.Text); e != nil {
					types = types.Narrow(e)
				}
			}
		case *ir.Combine:
			var each []typeinfo.Set
			for _, branch := range s.Branches {
				each = append(each, t.types(branch))
			}
			if len(each) > 0 {
				types = types.Meet(typeinfo.Union(each[0], each[1:]...))
			}
		case *ir.Call:
			if test, ok := s.Step.(*ir.Type); ok && len(test.Entities) > 0 {
				if e := t.find(s.Library, test.Entities[0]); e != nil && !t.entered[e] {
					t.entered[e] = true
					types = types.Meet(t.types(Load(e).Type))
				}
			}
		case *ir.Fwd, *ir.Inv, *ir.Val, *ir.Not, *ir.Closure, *ir.Filter, *ir.In, *ir.Shared: // these state no type
		}
		if (ir.Path{step}).Moves() {
			break
		}
	}
	return types
}
