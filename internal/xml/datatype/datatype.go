// Package datatype takes a text and a simple type of XML Schema 1.1, and gives the value that
// the text stands for and the facets that it breaks.
//
// Reading and validating are separate, so that a value which breaks a facet can still be queried.
package datatype

import (
	"errors"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/model"
)

// A Type is a built-in type, a list, a union, or a restriction of one.
type Type struct {
	// Name is empty for an anonymous type.
	Name      string
	IsBuiltIn bool
	// Base is nil unless it is a restriction.
	Base *Type
	// Item and Members are also those of the base.
	Item    *Type
	Members []*Type
	// Facets are its own.
	Facets []*Facet

	primitive  *primitive
	whitespace string
}

// Kind is the sort of value that a type has in a model.
type Kind uint8

// The kinds. A union is Mixed unless all its members are of one.
const (
	Text Kind = iota
	Integer
	Real
	Boolean
	List
	Mixed
)

// ListOf returns a list type.
func ListOf(item *Type) *Type { return &Type{Item: item, whitespace: collapse} }

// UnionOf returns a union type.
func UnionOf(members []*Type) *Type { return &Type{Members: members, whitespace: preserve} }

// Restricted returns a restriction that has no facets yet.
func (t *Type) Restricted() *Type {
	return &Type{Base: t, Item: t.Item, Members: t.Members, primitive: t.primitive, whitespace: t.whitespace}
}

// Kind returns the sort of the type's values.
func (t *Type) Kind() Kind {
	switch {
	case t.Item != nil:
		return List
	case t.primitive != nil:
		return t.primitive.kind
	}
	kind := t.Members[0].Kind()
	if kind == List || slices.ContainsFunc(t.Members[1:], func(member *Type) bool { return member.Kind() != kind }) {
		return Mixed
	}
	return kind
}

// IsString reports whether the type's values are just their characters, as a date's are not.
func (t *Type) IsString() bool { return t.primitive == BuiltIn("string").primitive }

// BuiltIn returns the name of the nearest built-in type that this one restricts, or "".
func (t *Type) BuiltIn() string {
	for ; t != nil; t = t.Base {
		if t.IsBuiltIn {
			return t.Name
		}
	}
	return ""
}

// String names the type, or the nearest base that has a name.
func (t *Type) String() string {
	switch {
	case t.Name != "":
		return t.Name
	case t.Base != nil:
		return t.Base.String()
	case t.Item != nil:
		return "list of " + t.Item.String()
	}
	names := make([]string, len(t.Members))
	for i, member := range t.Members {
		names[i] = member.String()
	}
	return strings.Join(slices.Compact(names), " or ")
}

// The values of the whiteSpace facet.
const (
	preserve = "preserve"
	replace  = "replace"
	collapse = "collapse"
)

func isBlank(r rune) bool { return r == ' ' || r == '\t' || r == '\n' || r == '\r' }

// Trim drops XML's blanks from the ends of a text.
func Trim(text string) string { return strings.Trim(text, " \t\n\r") }

// Fields splits a text at XML's blanks, which are fewer than Unicode's.
func Fields(text string) []string { return strings.FieldsFunc(text, isBlank) }

// Normalize applies the whiteSpace facet.
func (t *Type) Normalize(text string) string {
	switch {
	case t.whitespace == preserve || !strings.ContainsFunc(text, isBlank):
		return text
	case t.whitespace == collapse:
		return strings.Join(Fields(text), " ")
	}
	return breaksAsBlanks.Replace(text)
}

var breaksAsBlanks = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ")

// member returns the first of a union's members that takes a text, or nil. Any other type is its own.
func (t *Type) member(text string) *Type {
	if t.Members == nil {
		return t
	}
	for _, member := range t.Members {
		if member.Fault(text) == nil {
			return member.member(text)
		}
	}
	return nil
}

// Atoms returns the items of a text that are of a built-in type, also in lists and unions. The type may be nil.
func (t *Type) Atoms(text, builtIn string) (atoms []string) {
	switch {
	case !t.CanHold(builtIn):
	case t.Item != nil:
		for _, item := range Fields(text) {
			atoms = append(atoms, t.Item.Atoms(item, builtIn)...)
		}
	case t.Members != nil:
		return t.member(text).Atoms(text, builtIn)
	case t.Normalize(text) != "":
		return []string{t.Normalize(text)}
	}
	return atoms
}

// CanHold reports whether a type, which may be nil, can have Atoms of a built-in one.
func (t *Type) CanHold(builtIn string) bool {
	return t != nil && (t.BuiltIn() == builtIn || t.Item.CanHold(builtIn) ||
		slices.ContainsFunc(t.Members, func(member *Type) bool { return member.CanHold(builtIn) }))
}

// CanBeList reports whether the type is a list, or a union that has one.
func (t *Type) CanBeList() bool {
	return t.Item != nil || slices.ContainsFunc(t.Members, (*Type).CanBeList)
}

// ErrUnheld is for a valid number that a model has no value for, such as INF.
var ErrUnheld = errors.New("is beyond the numbers that a query can compare")

// Value returns what a text stands for. If that is not of the type's kind, it returns the text itself, and why.
func (t *Type) Value(text string) (model.Value, error) {
	text = t.Normalize(text)
	switch member := t.member(text); {
	case t.Item != nil:
		return t.listValue(text)
	case member == nil && t.Kind() != Text && t.Kind() != Mixed:
		return t.Members[0].Value(text)
	case member == nil || member.Item != nil:
		return model.StringValue(text), nil
	case member != t:
		return member.Value(text)
	case t.Kind() == Text:
		return model.StringValue(text), nil
	case !t.primitive.isPlain(text) && !t.primitive.takes(text):
		return model.StringValue(text), errors.New("is no " + t.BuiltIn())
	case t.Kind() == Boolean:
		return model.BooleanValue(text == "true" || text == "1"), nil
	case t.Kind() == Integer:
		if n, err := strconv.ParseInt(text, 10, 64); err == nil {
			return model.IntegerValue(n), nil
		}
	case !strings.Contains(text, "N"):
		if x, err := strconv.ParseFloat(text, 64); err == nil {
			return model.RealValue(x), nil
		}
	}
	return model.StringValue(text), ErrUnheld
}

// IsPlainValue reports whether Value is sure to take a text, far faster than it would. It is false if there is any doubt.
func (t *Type) IsPlainValue(text string) bool {
	if t.Item == nil {
		return t.primitive != nil && t.primitive.isPlain(text)
	}
	for item := range strings.SplitSeq(text, " ") {
		if t.Item.primitive == nil || !t.Item.primitive.isPlain(item) {
			return false
		}
	}
	return true
}

func (t *Type) listValue(text string) (model.Value, error) {
	var members []model.Value
	var first error
	for _, item := range Fields(text) {
		member, err := t.Item.Value(item)
		if members = append(members, member); first == nil && err != nil {
			first = errors.New("has an item that " + err.Error())
		}
	}
	return model.ListValue(members), first
}

// TextOf returns the plainest text for a value.
func TextOf(v model.Value) string {
	switch v.Kind() {
	case model.Real:
		if text := strconv.FormatFloat(v.Float(), 'f', -1, 64); len(text) < 32 {
			return text
		}
	case model.Aggregate:
		items := make([]string, len(v.Members()))
		for i, member := range v.Members() {
			items[i] = TextOf(member)
		}
		return strings.Join(items, " ")
	}
	return v.ScalarText()
}

// equal compares two normalised texts by their values.
func (t *Type) equal(a, b string) bool {
	switch {
	case a == b:
		return true
	case t.Item != nil:
		return slices.EqualFunc(Fields(a), Fields(b), t.Item.equal)
	case t.Members != nil:
		member := t.member(a)
		return member != nil && member == t.member(b) && member.Equal(a, b)
	case t.primitive.compare == nil || !t.primitive.takes(a) || !t.primitive.takes(b):
		return false
	}
	order, known := t.primitive.compare(a, b)
	return known && order == 0
}

// Equal reports whether two texts stand for one value.
func (t *Type) Equal(a, b string) bool { return t.equal(t.Normalize(a), t.Normalize(b)) }

// Order compares a normalised text of the type with one of another. It is unknown unless both are of one primitive type.
func (t *Type) Order(a string, other *Type, b string) (order int, isKnown bool) {
	t, other = t.member(a), other.member(b)
	switch {
	case t == nil || other == nil || t.primitive == nil || t.primitive != other.primitive:
		return 0, false
	case t.primitive.compare == nil:
		return strings.Compare(a, b), true
	case !t.primitive.takes(a) || !t.primitive.takes(b):
		return 0, false
	}
	return t.primitive.compare(a, b)
}

func rational(text string) *big.Rat {
	// Any more digits would only cost time.
	const longest = 10_000
	x, ok := new(big.Rat).SetString(text[:min(len(text), longest)])
	if !ok {
		return new(big.Rat)
	}
	return x
}
