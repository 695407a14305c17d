package datatype

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/internal/support/ident"
)

// A Facet restricts a type. Only an enumeration and a pattern have several values, of which any will do.
type Facet struct {
	Name   string
	Values []string

	patterns []pattern
}

// Assertion is the facet that is left to the evaluator.
const Assertion = "assertion"

// FacetNames are those of XML Schema 1.1.
var FacetNames = []string{
	"length", "minLength", "maxLength", "pattern", "enumeration", "whiteSpace", "maxInclusive", "maxExclusive", "minInclusive", "minExclusive",
	"totalDigits", "fractionDigits", Assertion, "explicitTimezone",
}

// AddFacet returns an error if the facet, or its value, does not suit the type.
func (t *Type) AddFacet(name, value string) error {
	if name != "pattern" && name != "enumeration" {
		value = Trim(value)
	}
	suits, isValid := t.admits(name, value)
	switch at := slices.IndexFunc(t.Facets, func(f *Facet) bool { return f.Name == name }); {
	case !suits:
		return fmt.Errorf("%s cannot restrict %s", name, t)
	case !isValid:
		return fmt.Errorf("%q is no value for %s of %s", value, name, t)
	case name == "whiteSpace":
		t.whitespace = value
	case at >= 0 && (name == "pattern" || name == "enumeration"):
		t.Facets[at].add(value)
	default:
		t.Facets = append(t.Facets, &Facet{Name: name})
		t.Facets[len(t.Facets)-1].add(value)
	}
	return nil
}

func (f *Facet) add(value string) {
	if f.Values = append(f.Values, value); f.Name == "pattern" {
		f.patterns = append(f.patterns, newPattern(value))
	}
}

func (t *Type) admits(name, value string) (suits, isValid bool) {
	p := t.primitive
	n, err := strconv.Atoi(value)
	isCount := n >= 0 && (err == nil || errors.Is(err, strconv.ErrRange))
	switch name {
	case "length", "minLength", "maxLength":
		return t.Item != nil || p != nil && p.length != nil, isCount
	case "totalDigits", "fractionDigits":
		return t.Kind() == Integer && p != nil || p != nil && t.Kind() == Real && !p.takes("INF"), isCount
	case "minInclusive", "minExclusive", "maxInclusive", "maxExclusive":
		return p != nil && p.isOrdered, p != nil && p.takes(value)
	case "whiteSpace":
		return true, slices.Contains([]string{preserve, replace, collapse}, value) && (value == collapse || t.whitespace != collapse)
	case "explicitTimezone":
		return p != nil && p.isMoment, slices.Contains([]string{"required", "prohibited", "optional"}, value)
	}
	return true, true
}

// A Fault is how a text breaks its type.
type Fault struct {
	// Facet is empty if the text is not even of the built-in type. Of is the type that has the facet.
	Facet string
	Of    *Type
	// Reason follows the text in a sentence.
	Reason, Hint string
	// IsUnevaluated is set if it is not known whether the facet is broken.
	IsUnevaluated bool
}

// Fault returns the first way in which a text breaks the type, or nil. It skips assertions.
func (t *Type) Fault(text string) *Fault {
	text = t.Normalize(text)
	switch {
	case t.Item != nil:
		for _, item := range Fields(text) {
			if fault := t.Item.Fault(item); fault != nil {
				fault.Reason = fmt.Sprintf("has the item %.40q, which %s", item, fault.Reason)
				return fault
			}
		}
	case t.Members != nil:
		member := t.member(text)
		if member == nil {
			return t.unionFault(text)
		}
		text = member.Normalize(text)
	case !t.primitive.takes(text):
		return &Fault{Of: t, Reason: "is no " + t.BuiltIn()}
	}
	return t.facetFault(t, text)
}

func (t *Type) unionFault(text string) *Fault {
	for _, member := range t.Members {
		if fault := member.Fault(text); fault.IsUnevaluated {
			return fault
		}
	}
	return &Fault{Of: t, Reason: "is no " + t.String()}
}

// facetFault tries those of the bases first.
func (t *Type) facetFault(owner *Type, text string) *Fault {
	if owner == nil {
		return nil
	}
	if fault := t.facetFault(owner.Base, text); fault != nil {
		return fault
	}
	for _, f := range owner.Facets {
		holds, err := t.holds(f, text)
		if holds {
			continue
		}
		fault := &Fault{Facet: f.Name, Of: owner, Reason: fmt.Sprintf("breaks %s %.80s", f.Name, strings.Join(f.Values, " | "))}
		switch {
		case err != nil:
			fault.Reason, fault.IsUnevaluated = "could not be validated against its pattern: "+err.Error(), true
		case owner.IsBuiltIn:
			fault.Facet, fault.Reason = "", "is no "+t.BuiltIn()
		case f.Name == "enumeration":
			fault.Hint = ident.Suggest(text, f.Values)
		}
		return fault
	}
	return nil
}

func (t *Type) holds(f *Facet, text string) (bool, error) {
	switch limit := f.Values[0]; f.Name {
	case "length", "minLength", "maxLength":
		length := len(Fields(text))
		if t.Item == nil {
			length = t.primitive.length(text)
		}
		return length < 0 || length == whole(limit) || f.Name == "minLength" && length > whole(limit) ||
			f.Name == "maxLength" && length < whole(limit), nil
	case "minInclusive", "minExclusive", "maxInclusive", "maxExclusive":
		order, known := t.primitive.compare(text, limit)
		return known && (order == 0 && f.Name[3] == 'I' || order != 0 && order > 0 == strings.HasPrefix(f.Name, "min")), nil
	case "totalDigits", "fractionDigits":
		before, after, _ := strings.Cut(strings.TrimLeft(text, "+-0"), ".")
		after = strings.TrimRight(after, "0")
		return len(after) <= whole(limit) && (f.Name == "fractionDigits" || len(before+after) <= whole(limit)), nil
	case "explicitTimezone":
		return limit == "optional" || endsInZone().MatchString(text) == (limit == "required"), nil
	case "enumeration":
		return slices.Contains(f.Values, text) || slices.ContainsFunc(f.Values, func(value string) bool { return t.Equal(value, text) }), nil
	case "pattern":
		return matchesAny(f.patterns, text)
	}
	return true, nil
}

// Assertions visits each assertion of a type, its bases, its item and the member that takes a text, with the text that it is about.
func (t *Type) Assertions(text string, visit func(owner *Type, test, text string)) {
	text = t.Normalize(text)
	for owner := t; owner != nil; owner = owner.Base {
		for _, f := range owner.Facets {
			if f.Name == Assertion {
				visit(owner, f.Values[0], text)
			}
		}
	}
	if t.Item != nil {
		for _, item := range Fields(text) {
			t.Item.Assertions(item, visit)
		}
	} else if member := t.member(text); member != nil && member != t {
		member.Assertions(text, visit)
	}
}
