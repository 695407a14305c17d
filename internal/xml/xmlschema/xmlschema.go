// Package xmlschema is the components of an XML Schema, each with the entity or
// attribute that stands for it in the dictionary. It is what the reader, the
// checker and the writer of XML data share. Nothing changes once frontend/xsd has built it.
package xmlschema

import (
	"cmp"
	"encoding/xml"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/schema"
)

// The namespaces that need no schema.
const (
	Namespace         = "http://www.w3.org/2001/XMLSchema"
	InstanceNamespace = "http://www.w3.org/2001/XMLSchema-instance"
	XMLNamespace      = "http://www.w3.org/XML/1998/namespace"
)

// Prefix opens the name of every dictionary of XML data, so that IFC4.xsd is not taken for IFC4.
const Prefix = "xsd_"

// What every dictionary of XML data has.
const (
	// RootEntity is the supertype of all, and AnyEntity that of an element with no declared type.
	RootEntity = "xml_element"
	AnyEntity  = "xml_any"
	// NameField is the element's name as it is written.
	NameField = "xml_name"
	NilField  = "xml_nil"
	// WrittenField has the name and text of each attribute that the other fields do not give back as it is written.
	WrittenField = "xml_attributes"
	// DefaultsField has the names of the attributes that have their defaults.
	DefaultsField = "xml_defaults"
	// TextField has the text before each child and after the last, unless the other fields give it back.
	TextField = "xml_text"
)

// OpenContent is what is unchecked of a type that can have further children anywhere.
const OpenContent = "openContent"

// ChoiceTypes name the defined type of each kind of value that a union can have.
var ChoiceTypes = map[datatype.Kind]string{
	datatype.Text: "xml_string", datatype.Integer: "xml_integer", datatype.Real: "xml_real", datatype.Boolean: "xml_boolean",
}

// A Schema has its global components in the order of their declarations.
type Schema struct {
	Elements        []*Element
	SimpleTypes     []*datatype.Type
	AttributeGroups []*AttributeGroup
	// Types are all the complex ones, each after its base.
	Types []*Type
	// Any is the type that allows everything.
	Any *Type

	ElementsByName   map[xml.Name]*Element
	AttributesByName map[xml.Name]*Attribute
	TypesByName      map[xml.Name]*Type
	SimpleByName     map[xml.Name]*datatype.Type

	// Fields are by the keys of entity and attribute, joined by a dot.
	Fields map[string]*Field
	// ChildrenField depends on the names that the schema itself takes.
	ChildrenField string
}

// A Holder is the parser of a module that an XML Schema describes.
type Holder interface{ Components() (*Schema, error) }

// Describes reports whether a dictionary is of XML data.
func Describes(dictionary *schema.Schema) bool {
	if dictionary == nil {
		return false
	}
	_, ok := dictionary.Modules()[0].Parser.(Holder)
	return ok
}

// Of returns the components behind a dictionary.
func Of(dictionary *schema.Schema) (*Schema, error) {
	if !Describes(dictionary) {
		return nil, diag.InFile("", diag.WrongKind, dictionary.Name+" is not from an XML Schema")
	}
	return dictionary.Modules()[0].Parser.(Holder).Components()
}

// Global returns the global element with a name or, failing that, the first with its local name, or nil.
func (s *Schema) Global(name xml.Name) *Element {
	if e := s.ElementsByName[name]; e != nil {
		return e
	}
	if at := slices.IndexFunc(s.Elements, func(e *Element) bool { return e.Name.Local == name.Local }); at >= 0 {
		return s.Elements[at]
	}
	return nil
}

// A Given is a default or a fixed value.
type Given struct {
	Text    string
	IsFixed bool
}

// An Element is a declaration.
type Element struct {
	At   diag.Span
	Name xml.Name
	Type *Type
	// Owner is the type that a local element stands in: the first, if that is through a model group.
	Owner *Type
	// Heads are the elements that it can stand in for, at any remove, the nearest first.
	Heads                  []*Element
	IsAbstract, IsNillable bool
	Blocked                Blocked
	// Given is nil if it has no default.
	Given *Given
	// Unchecked are the kinds of constraint on it that are not applied.
	Unchecked []string
	Entity    string
}

// StandsFor reports whether the element is another, or is in its substitution group.
func (e *Element) StandsFor(other *Element) bool {
	return e == other || slices.Contains(e.Heads, other)
}

// A Type is a complex type. An element of a simple type has one too, with only that content.
type Type struct {
	At diag.Span
	// Name is empty for an anonymous type, and Of is then its element, if it has one.
	Name xml.Name
	Of   *Element
	// Base is nil if it is derived from no complex type of the schema's.
	Base                *Type
	IsAbstract, IsMixed bool
	// Way is how it is derived, if it is, and Blocked are the ways that may not stand for it.
	Way, Blocked Blocked
	// Simple is nil unless its content is a value.
	Simple *datatype.Type
	// Content is nil if it has no children, and Own is the part that it declares itself.
	Content, Own *Particle
	// Attributes include those that are inherited.
	Attributes []*Attribute
	Groups     []*AttributeGroup
	// AnyAttribute has the wildcards for other attributes.
	AnyAttribute []*Wildcard
	Assertions   []string
	Unchecked    []string

	Entity string
	// Fields are the attributes that its entity declares.
	Fields []*Field
	// Children are the fields for child elements, inherited ones too, by local name. ValueField holds the content.
	Children   map[string]*Field
	ValueField *Field
	// Links include those that are inherited.
	Links []*Link
	// IDs are the attributes that a rule says identify an element.
	IDs []xml.Name
	// Stray is nil unless a rule says what an unknown child is.
	Stray *Stray
}

// String returns the name of the type, or of its element.
func (t *Type) String() string {
	if t.Of != nil {
		return t.Of.Name.Local
	}
	return cmp.Or(t.Name.Local, "anyType")
}

// IsA reports whether the type is another, or is derived from it.
func (t *Type) IsA(other *Type) bool { return t != nil && (t == other || t.Base.IsA(other)) }

// Attribute returns the one with a name, or nil.
func (t *Type) Attribute(name xml.Name) *Attribute {
	if at := slices.IndexFunc(t.Attributes, func(a *Attribute) bool { return a.Name == name }); at >= 0 {
		return t.Attributes[at]
	}
	return nil
}

// An Attribute is a declaration as one type uses it.
type Attribute struct {
	Name                     xml.Name
	Type                     *datatype.Type
	IsRequired, IsProhibited bool
	Given                    *Given
	// Group is the attribute group that it comes from, if any.
	Group *AttributeGroup
	// Field is nil if the attribute is prohibited.
	Field *Field
	// Place counts from 1 if its field is an array of several attributes.
	Place int
}

// An AttributeGroup has its attributes with those of the groups that it includes.
type AttributeGroup struct {
	Name         string
	Attributes   []*Attribute
	Groups       []*AttributeGroup
	AnyAttribute []*Wildcard
}

// A Field is an attribute of an entity.
type Field struct {
	// Spelling is what the schema or a rule calls it, and Name what EXPRESS can.
	Spelling, Name string
	// Type is nil if it holds elements, which are of Entity.
	Type   *datatype.Type
	Entity string
	// Size is 0 unless it is an array of several attributes.
	Size                           int
	IsRequired, IsMany, IsUnsorted bool
}

// A Link makes a reference of an attribute, or of the content if it has no source.
type Link struct {
	Source xml.Name
	Field  *Field
	// IsByRule is clear for an IDREF.
	IsByRule bool
}

// A Stray reads an unknown child as an element, one of whose attributes gets the child's name.
type Stray struct {
	As        *Element
	Attribute xml.Name
}
