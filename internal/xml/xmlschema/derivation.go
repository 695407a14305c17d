package xmlschema

import (
	"slices"

	"github.com/qtrans/qtrans/internal/xml/datatype"
)

// A Blocked is a set of the ways in which something else could stand for an element or a type.
type Blocked uint8

// The ways.
const (
	Extension Blocked = 1 << iota
	Restriction
	Substitution
)

// Derivation returns the ways in which a type comes from another, and those that the types above it, as far as that one, block.
func (t *Type) Derivation(from *Type) (ways, blocked Blocked) {
	for ; t != from && t.Base != nil; t = t.Base {
		ways, blocked = ways|t.Way, blocked|t.Base.Blocked
	}
	if t == from {
		return ways, blocked
	}
	if from.Simple != nil && t.Simple != from.Simple || from.Simple == nil && t.Way == 0 {
		ways |= Restriction
	}
	return ways | t.Way, blocked
}

// Blocks reports whether a member of the element's substitution group is kept from standing for it.
func (e *Element) Blocks(member *Element) bool {
	ways, blocked := member.Type.Derivation(e.Type)
	return e != member && (ways|Substitution)&(e.Blocked|blocked) != 0
}

// Restricts reports whether a simple type is another, or comes from it or from one of its members.
func Restricts(t, other *datatype.Type) bool {
	for base := t; base != nil; base = base.Base {
		if base == other {
			return true
		}
	}
	return other == datatype.BuiltIn("anySimpleType") || other == datatype.BuiltIn("anyAtomicType") && t.Item == nil ||
		other == datatype.BuiltIn("decimal") && t.Kind() == datatype.Integer && t.Members == nil ||
		slices.ContainsFunc(other.Members, func(member *datatype.Type) bool { return Restricts(t, member) })
}
