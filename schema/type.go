package schema

import (
	"slices"
	"strings"
	"sync/atomic"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
)

// Kind is the sort of a Type. Its value is the EXPRESS keyword, if there is one.
type Kind string

// The kinds of type.
const (
	Integer       Kind = "INTEGER"
	Real          Kind = "REAL"
	Number        Kind = "NUMBER"
	String        Kind = "STRING"
	Binary        Kind = "BINARY"
	Boolean       Kind = "BOOLEAN"
	Logical       Kind = "LOGICAL"
	Array         Kind = "ARRAY"
	List          Kind = "LIST"
	Set           Kind = "SET"
	Bag           Kind = "BAG"
	AnyAggregate  Kind = "AGGREGATE"
	Generic       Kind = "GENERIC"
	GenericEntity Kind = "GENERIC_ENTITY"
	Enumeration   Kind = "ENUMERATION"
	Select        Kind = "SELECT"
	Named         Kind = "named"
)

// IsAggregate reports whether values of the kind have members.
func (k Kind) IsAggregate() bool {
	return k == Array || k == List || k == Set || k == Bag || k == AnyAggregate
}

// IsNumeric reports whether values of the kind are numbers.
func (k Kind) IsNumeric() bool { return k == Integer || k == Real || k == Number }

// A Type is the type of an attribute or variable. Every defined type that it
// leads to is loaded.
type Type struct {
	Kind Kind

	// Name is that of a Named type, which is either Entity or Defined.
	Name    ir.Name
	Entity  *Entity
	Defined *DefinedType

	// Element is the type of an aggregate's members. Low and High may be nil.
	Element          *Type
	Low, High        ir.Expr
	Unique, Optional bool

	// Width is the most characters, bits or digits; with Fixed, just how many.
	Width ir.Expr
	Fixed bool

	// Items are an enumeration's names in lower case, and Choices a select's
	// types. Both include what BASED_ON adds.
	Items   []string
	Choices []*Type

	// Scope is where the names in Low, High and Width are looked up.
	Scope *Scope
}

// Base returns the type behind any defined types.
func (t *Type) Base() *Type {
	for t.Defined != nil {
		t = t.Defined.self.Element
	}
	return t
}

// Bounds returns those of Low, High and Width that the type has.
func (t *Type) Bounds() []ir.Expr {
	return slices.DeleteFunc([]ir.Expr{t.Low, t.High, t.Width}, func(bound ir.Expr) bool { return bound == nil })
}

// String returns the type as EXPRESS.
func (t *Type) String() string {
	switch {
	case t.Entity != nil:
		return t.Entity.Name
	case t.Defined != nil:
		return t.Defined.Name
	case t.Kind == Named:
		return t.Name.Text
	case t.Kind == Enumeration:
		return "ENUMERATION OF (" + strings.Join(t.Items, ", ") + ")"
	case t.Kind == Select:
		names := make([]string, len(t.Choices))
		for i, choice := range t.Choices {
			names[i] = choice.String()
		}
		return "SELECT (" + strings.Join(names, ", ") + ")"
	case t.Kind.IsAggregate():
		return t.aggregateText()
	case t.Width == nil:
		return string(t.Kind)
	case t.Fixed:
		return string(t.Kind) + "(" + ir.ExprText(t.Width) + ") FIXED"
	}
	return string(t.Kind) + "(" + ir.ExprText(t.Width) + ")"
}

func (t *Type) aggregateText() string {
	text := string(t.Kind)
	if t.Low != nil {
		text += " [" + ir.ExprText(t.Low) + ":" + ir.ExprText(t.High) + "]"
	}
	text += " OF "
	if t.Optional {
		text += "OPTIONAL "
	}
	if t.Unique {
		text += "UNIQUE "
	}
	return text + t.Element.String()
}

// A DefinedType is a TYPE declaration.
type DefinedType struct {
	Declared
	// BasedOn is the select or enumeration that this one extends, if any.
	BasedOn *DefinedType
	// Attachment is for the packages model and typeinfo alone.
	Attachment support.Attachment

	extensions []*DefinedType
	rules      once[[]DomainRule]

	loaded  atomic.Bool
	started bool
	err     error
	// self is the Named type for this declaration. Its Element is the underlying type.
	self Type
}

// Marker returns a string type that belongs to no schema, for telling some
// strings from others.
func Marker(name string) *DefinedType {
	d := &DefinedType{Declared: Declared{Name: name, Key: name}}
	d.self = Type{Kind: Named, Defined: d, Element: &Type{Kind: String}}
	d.loaded.Store(true)
	return d
}

// Type returns the Named type that stands for the declaration, loading it.
func (d *DefinedType) Type() (*Type, error) {
	if !d.loaded.Load() {
		if err := d.Scope.resolve(&Type{Kind: Named, Defined: d}); err != nil {
			return nil, err
		}
	}
	return &d.self, d.err
}

// Underlying returns what a loaded type is defined as.
func (d *DefinedType) Underlying() *Type { return d.self.Element }

// Rules returns the type's WHERE rules.
func (d *DefinedType) Rules() ([]DomainRule, error) { return d.rules.get(d.domainRules) }

// A typeLoader resolves a type and all that it leads to. Types may refer to
// each other, so none counts as loaded until all are.
type typeLoader struct{ started []*DefinedType }

func (s *Scope) resolve(t *Type) error {
	s.Schema.typesMu.Lock()
	defer s.Schema.typesMu.Unlock()
	var loader typeLoader
	err := loader.resolve(s, t)
	if err == nil {
		err = loader.refuseCycles()
	}
	for _, d := range loader.started {
		d.err = err
		d.loaded.Store(true)
	}
	return err
}

func (l *typeLoader) resolve(scope *Scope, t *Type) error {
	t.Scope = scope
	if t.Kind == Named && t.Defined == nil {
		switch object := scope.Lookup(t.Name.Text).(type) {
		case *Entity:
			t.Entity = object
		case *DefinedType:
			t.Defined = object
		default:
			return scope.unknown(t.Name, diag.UnknownType, "type or entity")
		}
	}
	if t.Defined != nil {
		return l.load(t.Defined)
	}
	for _, choice := range t.Choices {
		if err := l.resolve(scope, choice); err != nil {
			return err
		}
	}
	if t.Element != nil {
		return l.resolve(scope, t.Element)
	}
	return nil
}

func (l *typeLoader) load(d *DefinedType) error {
	if d.started {
		return d.err
	}
	d.started = true
	l.started = append(l.started, d)
	var underlying *Type
	for _, relative := range d.family() {
		own, err := relative.Scope.module.Parser.Type(relative.Source)
		if err == nil {
			err = l.resolve(relative.Scope, own)
		}
		switch {
		case err != nil:
			return err
		case underlying == nil:
			underlying = own
		case own.Kind != underlying.Kind:
			return diag.Errorf(relative.Source.Name.Span, diag.Structure, "%s is not of the same kind as the type that it extends", relative.Name)
		default:
			underlying.extend(own)
		}
	}
	d.self = Type{Kind: Named, Name: d.Source.Name, Defined: d, Element: underlying, Scope: d.Scope}
	return nil
}

func (t *Type) extend(with *Type) {
	for _, item := range with.Items {
		if !slices.Contains(t.Items, item) {
			t.Items = append(t.Items, item)
		}
	}
	for _, choice := range with.Choices {
		if !slices.ContainsFunc(t.Choices, func(c *Type) bool { return c.Entity == choice.Entity && c.Defined == choice.Defined }) {
			t.Choices = append(t.Choices, choice)
		}
	}
}

// family returns the types whose items d admits: its bases, itself, and all
// that extend it.
func (d *DefinedType) family() []*DefinedType {
	family := []*DefinedType{d}
	for i := 0; i < len(family); i++ {
		family = append(family, family[i].extensions...)
	}
	for base := d.BasedOn; base != nil; base = base.BasedOn {
		family = slices.Insert(family, 0, base)
	}
	return family
}

func (l *typeLoader) refuseCycles() error {
	for _, d := range l.started {
		steps := 0
		for next := d.Underlying().Defined; next != nil && !next.loaded.Load(); next = next.Underlying().Defined {
			if steps++; steps > len(l.started) {
				return diag.Errorf(d.Source.Name.Span, diag.Cycle, "type %s is defined as itself", d.Name)
			}
		}
	}
	return nil
}
