package xsd

import (
	"encoding/xml"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

// A compiler makes each declaration's component, once.
type compiler struct {
	*globals
	*xmlschema.Schema
	// declarations are all the elements, the local ones too.
	declarations []*xmlschema.Element

	elements        map[node]*xmlschema.Element
	complexTypes    map[node]*xmlschema.Type
	simpleTypes     map[node]*datatype.Type
	modelGroups     map[node]*xmlschema.Particle
	attributeGroups map[node]*xmlschema.AttributeGroup
	wrappers        map[wrapped]*xmlschema.Type
	// sizes count the leaves of each model group.
	sizes  map[*xmlschema.Particle]int
	active map[node]bool
	// untyped are the elements whose types wait, since a type may hold an element of a type derived from it.
	untyped []node
}

type wrapped struct {
	element string
	simple  *datatype.Type
}

func compile(files *Files, warn func(diag.Diagnostic)) *compiler {
	anything := &xmlschema.Wildcard{IsNegated: true, Process: "lax"}
	c := &compiler{
		globals: collect(files, warn),
		Schema: &xmlschema.Schema{
			Any: &xmlschema.Type{
				IsMixed: true, Content: &xmlschema.Particle{Max: xmlschema.Unbounded, Wildcard: anything},
				AnyAttribute: []*xmlschema.Wildcard{anything},
			},
			ElementsByName: map[xml.Name]*xmlschema.Element{}, AttributesByName: map[xml.Name]*xmlschema.Attribute{},
			TypesByName: map[xml.Name]*xmlschema.Type{}, SimpleByName: map[xml.Name]*datatype.Type{}, Fields: map[string]*xmlschema.Field{},
		},
		elements: map[node]*xmlschema.Element{}, complexTypes: map[node]*xmlschema.Type{}, simpleTypes: map[node]*datatype.Type{},
		modelGroups: map[node]*xmlschema.Particle{}, attributeGroups: map[node]*xmlschema.AttributeGroup{},
		wrappers: map[wrapped]*xmlschema.Type{}, sizes: map[*xmlschema.Particle]int{}, active: map[node]bool{},
	}
	for _, k := range c.order {
		switch n := c.byKey[k]; n.Tag {
		case "element":
			c.ElementsByName[k.name] = c.element(n, nil)
			c.Elements = append(c.Elements, c.elements[n])
		case "complexType":
			c.TypesByName[k.name] = c.complexType(n, nil)
		case "simpleType":
			c.SimpleByName[k.name] = c.simpleType(n)
			c.SimpleTypes = append(c.SimpleTypes, c.simpleTypes[n])
		case "attribute":
			c.AttributesByName[k.name] = c.attribute(n, true)
		case "attributeGroup":
			c.AttributeGroups = append(c.AttributeGroups, c.attributeGroup(n))
		}
	}
	for i := 0; i < len(c.untyped); i++ {
		c.typeElement(c.untyped[i])
	}
	return c
}

// maxChain is how many declarations can each be defined by the next.
const maxChain = 200

// once remembers what build makes, and refuses a declaration that needs itself.
func once[T comparable](c *compiler, made map[node]T, n node, build func() T) T {
	switch component, isMade := made[n]; {
	case isMade:
		return component
	case c.active[n]:
		fail(diag.Errorf(n.valueSpan("name"), diag.Cycle, "%s is defined by itself", n.get("name")))
	case len(c.active) > maxChain:
		fail(diag.Errorf(n.span(), diag.Limit, "more than %d declarations are each defined by the next", maxChain))
	}
	c.active[n] = true
	made[n] = build()
	delete(c.active, n)
	return made[n]
}

// nameOf returns a declaration's name. formDefault is the attribute of the schema that says whether a local name is qualified.
func nameOf(n node, isGlobal bool, formDefault string) xml.Name {
	name := xml.Name{Space: n.get("targetNamespace"), Local: n.need("name")}
	if form := n.get("form"); isGlobal || form == "qualified" ||
		form == "" && name.Space == "" && n.doc.root().get(formDefault) == "qualified" {
		name.Space = n.doc.namespace
	}
	return name
}

func given(n node) *xmlschema.Given {
	if a := n.attr("fixed"); a != nil {
		return &xmlschema.Given{Text: a.Value, IsFixed: true}
	} else if a := n.attr("default"); a != nil {
		return &xmlschema.Given{Text: a.Value}
	}
	return nil
}

func blocked(n node) xmlschema.Blocked {
	if n.attr("block") != nil {
		return parseBlocked(n.get("block"))
	}
	return parseBlocked(n.doc.root().get("blockDefault"))
}

func parseBlocked(words string) (all xmlschema.Blocked) {
	for word := range strings.FieldsSeq(words) {
		all |= map[string]xmlschema.Blocked{
			"extension": xmlschema.Extension, "restriction": xmlschema.Restriction,
			"substitution": xmlschema.Substitution, "#all": ^xmlschema.Blocked(0),
		}[word]
	}
	return all
}

// element compiles an element. The owner of a global one is nil.
func (c *compiler) element(n node, owner *xmlschema.Type) *xmlschema.Element {
	return once(c, c.elements, n, func() *xmlschema.Element {
		e := &xmlschema.Element{
			At: n.span(), Name: nameOf(n, owner == nil, "elementFormDefault"), Owner: owner,
			IsAbstract: n.isTrue("abstract"), IsNillable: n.isTrue("nillable"), Given: given(n), Blocked: blocked(n),
		}
		for written := range strings.FieldsSeq(n.get("substitutionGroup")) {
			head := c.element(c.find("element", n, "substitutionGroup", written), nil)
			for _, other := range slices.Concat([]*xmlschema.Element{head}, head.Heads) {
				if !slices.Contains(e.Heads, other) {
					e.Heads = append(e.Heads, other)
				}
			}
		}
		c.declarations, c.untyped = append(c.declarations, e), append(c.untyped, n)
		return e
	})
}

// typeElement comes to each head before its members.
func (c *compiler) typeElement(n node) {
	e := c.elements[n]
	var simple *datatype.Type
	if n.get("type") != "" {
		e.Type, simple = c.namedType(n, "type", n.get("type"))
	}
	for _, child := range n.children() {
		switch child.Tag {
		case "complexType":
			e.Type = c.complexType(child, e)
		case "simpleType":
			simple = c.simpleType(child)
		case "key", "keyref", "unique", "alternative":
			e.Unchecked = append(e.Unchecked, strings.TrimSpace(child.Tag+" "+child.get("name")))
		default:
			child.misplaced()
		}
	}
	switch {
	case simple != nil:
		e.Type = c.wrapper(e, simple)
	case e.Type == nil && len(e.Heads) > 0:
		e.Type = e.Heads[0].Type
	case e.Type == nil:
		e.Type = c.Any
	}
}

// wrapper returns a type with only a value. Local elements of one name and type share it, and so an entity.
func (c *compiler) wrapper(e *xmlschema.Element, simple *datatype.Type) *xmlschema.Type {
	k := wrapped{e.Name.Local, simple}
	if shared := c.wrappers[k]; shared != nil && e.Owner != nil {
		return shared
	}
	t := &xmlschema.Type{At: e.At, Of: e, Simple: simple}
	if c.Types = append(c.Types, t); e.Owner != nil {
		c.wrappers[k] = t
	}
	return t
}

// namedType returns either kind of type.
func (c *compiler) namedType(from node, attribute, written string) (*xmlschema.Type, *datatype.Type) {
	if name := from.qualified(attribute, written); name.Space == xmlschema.Namespace {
		if name.Local == "anyType" {
			return c.Any, nil
		} else if builtIn := datatype.BuiltIn(name.Local); builtIn != nil {
			return nil, builtIn
		}
	}
	n := c.find(typeKind, from, attribute, written)
	if n.Tag == "simpleType" {
		return nil, c.simpleType(n)
	}
	return c.complexType(n, nil), nil
}
