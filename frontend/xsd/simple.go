package xsd

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/datatype"
)

func (c *compiler) simpleType(n node) *datatype.Type {
	return once(c, c.simpleTypes, n, func() (t *datatype.Type) {
		children := n.children()
		if len(children) != 1 {
			fail(diag.Errorf(n.span(), diag.Structure, "a simple type is one restriction, list or union"))
		}
		switch how := children[0]; how.Tag {
		case "restriction":
			t = c.restricted(c.simpleOf(how, "base"), how, true)
		case "list":
			if t = datatype.ListOf(c.simpleOf(how, "itemType")); t.Item.Item != nil {
				fail(diag.Errorf(how.span(), diag.Structure, "the items of a list cannot be lists"))
			}
		case "union":
			t = c.union(how)
		default:
			how.misplaced()
		}
		t.Name = n.get("name")
		return t
	})
}

// simpleOf returns the type that stands inside a node, or else the one that an attribute of it names.
func (c *compiler) simpleOf(n node, attribute string) *datatype.Type {
	if inline, ok := n.child("simpleType"); ok {
		return c.simpleType(inline)
	}
	return c.namedSimple(n, attribute, n.need(attribute))
}

func (c *compiler) namedSimple(n node, attribute, written string) *datatype.Type {
	_, simple := c.namedType(n, attribute, written)
	if simple == nil {
		fail(diag.Errorf(n.valueSpan(attribute), diag.TypeMismatch, "%s is a complex type, and a simple one is needed here", written))
	}
	return simple
}

// maxMembers bounds the types that a union tries, with those of the unions in it.
const maxMembers = 1000

func (c *compiler) union(n node) *datatype.Type {
	var members []*datatype.Type
	for written := range strings.FieldsSeq(n.get("memberTypes")) {
		members = append(members, c.namedSimple(n, "memberTypes", written))
	}
	for _, inline := range n.children() {
		members = append(members, c.simpleType(inline))
	}
	t := datatype.UnionOf(members)
	if len(members) == 0 {
		fail(diag.Errorf(n.span(), diag.Structure, "a union needs a member"))
	} else if weight(t) > maxMembers {
		fail(diag.Errorf(n.span(), diag.Limit, "the union is of too many types, or nests too deep"))
	}
	return t
}

// weight counts a nested union twice, since a text is validated against it to choose a member and again to read it.
func weight(t *datatype.Type) int {
	if t.Item != nil {
		return weight(t.Item)
	}
	total := 1
	for _, member := range t.Members {
		if total += weight(member); member.Members != nil || member.Item != nil {
			total += weight(member)
		}
	}
	return total
}

// restricted applies the facets in a node. Its other children are the caller's, unless it may have only facets.
func (c *compiler) restricted(base *datatype.Type, n node, isOnlyFacets bool) *datatype.Type {
	t := base.Restricted()
	for _, facet := range n.children() {
		if !slices.Contains(datatype.FacetNames, facet.Tag) {
			if isOnlyFacets && facet.Tag != "simpleType" {
				facet.misplaced()
			}
			continue
		}
		name := "value"
		if facet.Tag == datatype.Assertion {
			name = "test"
		}
		if facet.attr(name) == nil {
			facet.need(name)
		}
		if err := t.AddFacet(facet.Tag, facet.attr(name).Value); err != nil {
			fail(diag.Errorf(facet.valueSpan(name), diag.Structure, "%v", err))
		}
	}
	return t
}
