package xsd

import (
	"encoding/xml"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

// configuration has the rules that name each type. A composition that names none is under nil.
type configuration map[*xmlschema.Type][]*rule

func (c *compiler) configure(files []*Rules) configuration {
	rules := configuration{}
	for _, f := range files {
		for _, r := range f.all {
			if len(r.targets) == 0 {
				rules[nil] = append(rules[nil], r)
			}
			for _, target := range r.targets {
				for _, t := range c.typesNamed(target) {
					rules[t] = append(rules[t], r)
				}
			}
		}
	}
	return rules
}

func (c *compiler) typesNamed(target node) (types []*xmlschema.Type) {
	var known []string
	take := func(name string, t *xmlschema.Type) {
		if known = append(known, name); name == target.get("Name") && t != c.Any && !slices.Contains(types, t) {
			types = append(types, t)
		}
	}
	what := "element with a type"
	if target.Tag == "Element" {
		for _, e := range c.declarations {
			take(e.Name.Local, e.Type)
		}
	} else {
		what = "complex type"
		for _, t := range c.Types {
			take(t.Name.Local, t)
		}
	}
	if types == nil {
		fail(diag.Errorf(target.valueSpan("Name"), diag.UnknownEntity, "the schema has no %s named %q", what, target.get("Name")).
			WithHint(ident.Suggest(target.get("Name"), known)))
	}
	return types
}

func (rules configuration) of(t *xmlschema.Type, kind string) []*rule {
	return slices.DeleteFunc(slices.Clone(rules[t]), func(r *rule) bool { return r.Tag != kind })
}

// isOrdered goes by the last rule for the nearest type that has one.
func (rules configuration) isOrdered(t *xmlschema.Type, list string) bool {
	for ; t != nil; t = t.Base {
		for _, r := range slices.Backward(rules.of(t, ordered)) {
			if r.get("Type") == list {
				return r.get("Value") == "enable"
			}
		}
	}
	return true
}

// attributeNamed prefers the one with no namespace, and is nil if there is none.
func attributeNamed(t *xmlschema.Type, name string) *xmlschema.Attribute {
	if a := t.Attribute(xml.Name{Local: name}); a != nil {
		return a
	}
	if at := slices.IndexFunc(t.Attributes, func(a *xmlschema.Attribute) bool { return a.Name.Local == name }); at >= 0 {
		return t.Attributes[at]
	}
	return nil
}

func neededAttribute(t *xmlschema.Type, name string, at diag.Span) *xmlschema.Attribute {
	a := attributeNamed(t, name)
	if a == nil {
		var known []string
		for _, a := range t.Attributes {
			known = append(known, a.Name.Local)
		}
		fail(diag.Errorf(at, diag.UnknownAttribute, "%s has no attribute %q", t, name).WithHint(ident.Suggest(name, known)))
	}
	return a
}

func (r *rule) attributeIn(t *xmlschema.Type, index int) *xmlschema.Attribute {
	return neededAttribute(t, r.attributes[index].get("Name"), r.attributes[index].valueSpan("Name"))
}

// stray uses, unless the rule says otherwise, the only element that the type holds, and its attribute Name.
func (r *rule) stray(t *xmlschema.Type) *xmlschema.Stray {
	var found []*xmlschema.Element
	var known []string
	for _, leaf := range t.Content.Leaves() {
		if e := leaf.Element; e != nil && !slices.Contains(known, e.Name.Local) {
			if known = append(known, e.Name.Local); r.name.Element == nil || r.name.get("Name") == e.Name.Local {
				found = append(found, e)
			}
		}
	}
	switch {
	case len(found) == 1 && len(r.attributes) == 1:
		return &xmlschema.Stray{As: found[0], Attribute: r.attributeIn(found[0].Type, 0).Name}
	case len(found) == 1 && attributeNamed(found[0].Type, "name") != nil:
		return &xmlschema.Stray{As: found[0], Attribute: attributeNamed(found[0].Type, "name").Name}
	case len(found) == 1:
		return &xmlschema.Stray{As: found[0], Attribute: neededAttribute(found[0].Type, "Name", r.span()).Name}
	case r.name.Element == nil:
		fail(diag.Errorf(r.span(), diag.Structure, "%s has %d kinds of child, so the rule needs a <Child Name=\"…\"/>", t, len(found)).
			WithHint(strings.Join(known[:min(len(known), 8)], ", ")))
	}
	fail(diag.Errorf(r.name.valueSpan("Name"), diag.UnknownEntity, "%s has no child %q", t, r.name.get("Name")).
		WithHint(ident.Suggest(r.name.get("Name"), known)))
	return nil
}
