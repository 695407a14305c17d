package xsd

import (
	"encoding/xml"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

// complexType compiles a complex type. For an anonymous one, of is its element.
func (c *compiler) complexType(n node, of *xmlschema.Element) *xmlschema.Type {
	return once(c, c.complexTypes, n, func() *xmlschema.Type {
		t := &xmlschema.Type{
			At: n.span(), Of: of, IsAbstract: n.isTrue("abstract"), IsMixed: n.isTrue("mixed"), Blocked: blocked(n) &^ xmlschema.Substitution,
		}
		if of == nil {
			t.Name = xml.Name{Space: n.doc.namespace, Local: n.get("name")}
		}
		content, isDerived := n.child("complexContent")
		if !isDerived {
			content, isDerived = n.child("simpleContent")
		}
		if isDerived {
			c.derive(t, content)
		} else {
			c.body(t, n)
		}
		if n.doc.hasOpenContent {
			t.Unchecked = append(t.Unchecked, xmlschema.OpenContent)
		}
		if root := n.doc.root(); root.get("defaultAttributes") != "" && n.get("defaultAttributesApply") != "false" {
			c.useGroup(t, c.attributeGroup(c.find("attributeGroup", root, "defaultAttributes", root.get("defaultAttributes"))))
		}
		if excludesNames(t) {
			t.Unchecked = append(t.Unchecked, "notQName")
		}
		c.Types = append(c.Types, t)
		return t
	})
}

func excludesNames(t *xmlschema.Type) bool {
	return slices.ContainsFunc(t.AnyAttribute, func(w *xmlschema.Wildcard) bool { return w.ExcludesNames }) ||
		slices.ContainsFunc(t.Content.Leaves(), func(p *xmlschema.Particle) bool { return p.Wildcard != nil && p.Wildcard.ExcludesNames })
}

func (c *compiler) derive(t *xmlschema.Type, content node) {
	children := content.children()
	if len(children) != 1 || children[0].Tag != "extension" && children[0].Tag != "restriction" {
		fail(diag.Errorf(content.span(), diag.Structure, "<%s> holds one extension or restriction", content.FullTag()))
	}
	how := children[0]
	t.Way = parseBlocked(how.Tag)
	base, simple := c.namedType(how, "base", how.need("base"))
	if t.IsMixed = t.IsMixed || content.isTrue("mixed"); base == nil {
		base = &xmlschema.Type{Simple: simple}
	} else if base != c.Any {
		t.Base = base
	}
	for _, a := range base.Attributes {
		inherited := *a
		t.Attributes = append(t.Attributes, &inherited)
	}
	t.Assertions, t.Simple = slices.Clone(base.Assertions), base.Simple
	if c.body(t, how); how.Tag == "extension" {
		t.IsMixed, t.Content = t.IsMixed || base.IsMixed, c.extended(base.Content, t.Own)
		t.AnyAttribute, t.Unchecked = append(t.AnyAttribute, base.AnyAttribute...), append(t.Unchecked, base.Unchecked...)
	}
	if content.Tag != "simpleContent" {
		return
	}
	if inline, ok := how.child("simpleType"); ok {
		t.Simple = c.simpleType(inline)
	} else if t.Simple == nil && !base.IsMixed {
		fail(diag.Errorf(how.valueSpan("base"), diag.TypeMismatch, "%s has no simple content", how.get("base")))
	} else if t.Simple == nil {
		t.Simple = datatype.BuiltIn("string")
	}
	if t.IsMixed, t.Content = false, nil; how.Tag == "restriction" {
		t.Simple = c.restricted(t.Simple, how, false)
	}
}

func (c *compiler) extended(base, own *xmlschema.Particle) *xmlschema.Particle {
	switch {
	case base == nil:
		return own
	case own == nil:
		return base
	case base.Compositor == "all" && own.Compositor == "all":
		return &xmlschema.Particle{Min: own.Min, Max: 1, Compositor: "all", Parts: slices.Concat(base.Parts, own.Parts)}
	}
	return &xmlschema.Particle{Min: 1, Max: 1, Compositor: "sequence", Parts: []*xmlschema.Particle{base, own}}
}

// body reads what a type itself declares.
func (c *compiler) body(t *xmlschema.Type, n node) {
	for _, child := range n.children() {
		switch child.Tag {
		case "sequence", "choice", "all", "group":
			if t.Own != nil {
				fail(diag.Errorf(child.span(), diag.Structure, "a type has only one sequence, choice, all or group"))
			}
			t.Own = c.particle(child, t)
			t.Content = t.Own
		case "attribute", "attributeGroup", "anyAttribute":
			c.use(t, child)
		case "assert":
			t.Assertions = append(t.Assertions, child.need("test"))
		case xmlschema.OpenContent:
			t.Unchecked = append(t.Unchecked, xmlschema.OpenContent)
		default:
			if n.Tag != "restriction" || child.Tag != "simpleType" && !slices.Contains(datatype.FacetNames, child.Tag) {
				child.misplaced()
			}
		}
	}
}

func (c *compiler) use(t *xmlschema.Type, n node) {
	switch n.Tag {
	case "attribute":
		setAttribute(t, *c.attribute(n, false))
	case "attributeGroup":
		c.useGroup(t, c.attributeGroup(c.find(n.Tag, n, "ref", n.need("ref"))))
	case "anyAttribute":
		t.AnyAttribute = append(t.AnyAttribute, wildcard(n))
	default:
		n.misplaced()
	}
}

func (c *compiler) useGroup(t *xmlschema.Type, group *xmlschema.AttributeGroup) {
	for _, a := range group.Attributes {
		used := *a
		used.Group = group
		setAttribute(t, used)
	}
	t.Groups = append(t.Groups, group)
	for _, w := range group.AnyAttribute {
		if !slices.Contains(t.AnyAttribute, w) {
			t.AnyAttribute = append(t.AnyAttribute, w)
		}
	}
}

func setAttribute(t *xmlschema.Type, a xmlschema.Attribute) {
	if inherited := t.Attribute(a.Name); inherited != nil {
		*inherited = a
	} else {
		t.Attributes = append(t.Attributes, &a)
	}
}

func (c *compiler) attribute(n node, isGlobal bool) *xmlschema.Attribute {
	a := &xmlschema.Attribute{Type: datatype.BuiltIn("anySimpleType")}
	if ref := n.get("ref"); ref != "" && !isGlobal {
		declared := c.find(n.Tag, n, "ref", ref)
		a = c.attribute(declared, true)
	} else {
		a.Name = nameOf(n, isGlobal, "attributeFormDefault")
	}
	if _, isInline := n.child("simpleType"); isInline || n.get("type") != "" {
		a.Type = c.simpleOf(n, "type")
	}
	if own := given(n); own != nil {
		a.Given = own
	}
	a.IsRequired, a.IsProhibited = n.get("use") == "required", n.get("use") == "prohibited"
	return a
}

func (c *compiler) attributeGroup(n node) *xmlschema.AttributeGroup {
	return once(c, c.attributeGroups, n, func() *xmlschema.AttributeGroup {
		var uses xmlschema.Type
		for _, child := range n.children() {
			c.use(&uses, child)
		}
		return &xmlschema.AttributeGroup{Name: n.get("name"), Attributes: uses.Attributes, Groups: uses.Groups, AnyAttribute: uses.AnyAttribute}
	})
}
