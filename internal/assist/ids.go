package assist

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/lang/ids"
	"github.com/qtrans/qtrans/internal/syntax/idssyntax"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/schema"
)

// An idsText is an Information Delivery Specification.
type idsText struct {
	*markup
	vocabulary compile.Vocabulary
	// byVersion has the names of each version of IFC that has been asked about.
	byVersion map[string]*names
}

func readRequirements(in Input, m *markup) dialect {
	return &idsText{m, in.Vocabulary, map[string]*names{}}
}

// namesAt returns those of the latest version that an element's specification names, or else of IFC4.
func (x *idsText) namesAt(e *element) *names {
	version := "IFC4"
	if specification := e.within("specification"); specification != nil {
		for _, known := range ids.Words("ifcVersion") {
			if slices.Contains(strings.Fields(specification.get("ifcVersion").value), known) {
				version = known
			}
		}
	}
	if _, isKnown := x.byVersion[version]; !isKnown {
		x.byVersion[version] = newNames(x.vocabulary, idssyntax.Dictionary(version))
	}
	return x.byVersion[version]
}

func (x *idsText) addTags(c *choices, e *element) {
	if e.parent == x.top {
		c.addTag("ids", "")
	}
	parent := local(e.parent.name)
	for _, name := range ids.Children(parent) {
		prefix := x.root().prefix()
		if ids.IsOfXSD(parent, name) {
			prefix = xsdPrefix(e)
		}
		c.addTag(strings.TrimPrefix(prefix+":"+name, ":"), "")
	}
}

func xsdPrefix(e *element) string {
	for _, n := range e.namespaces() {
		if n.name == ids.XSDNamespace {
			return n.prefix
		}
	}
	return "xs"
}

func (x *idsText) addAttributes(c *choices, e *element) {
	c.addWords(TagAttribute, strings.Join(ids.Attributes(local(e.parent.name), local(e.name)), " "))
}

func (x *idsText) addValues(c *choices, e *element, a xmlAttribute) {
	switch n := x.namesAt(e); {
	case a.name == "base":
		c.addWords(Keyword, "string double integer boolean date dateTime time duration")
	case a.name == "maxOccurs":
		c.addWords(Keyword, "unbounded")
	case a.name == "dataType" && n != nil:
		c.add(n.byKind[schema.TypeDeclaration]...)
		c.respell(strings.ToUpper)
	case a.name == "value" && e.is("enumeration"):
		x.addChoices(c, e.parent.parent)
	default:
		c.addWords(Keyword, strings.Join(ids.Words(a.name), " "))
	}
}

// kindOfChoice returns that of the simple values and the enumerations in a parameter, which may be nil.
func kindOfChoice(parameter *element) Kind {
	switch {
	case parameter.is("name") && parameter.parent.is("entity"):
		return Entity
	case parameter.is("name"):
		return Attribute
	case parameter.is("predefinedType"):
		return Item
	}
	return String
}

// addChoices adds what a parameter can be equal to.
func (x *idsText) addChoices(c *choices, parameter *element) {
	n := x.namesAt(parameter)
	if n == nil || parameter == nil || parameter.parent == nil {
		return
	}
	var types []*schema.Type
	switch facet := parameter.parent; {
	case kindOfChoice(parameter) == Entity:
		c.add(n.byKind[schema.EntityDeclaration]...)
		for _, name := range ids.TypedClasses(n.Schema) {
			c.add(&meaning{Candidate: Candidate{name, "an occurrence of " + name + "TYPE", Entity}})
		}
		c.respell(strings.ToUpper)
	case kindOfChoice(parameter) == Attribute:
		for _, a := range x.stored(n, applicableClass(facet)) {
			c.add(attributeMeaning(a))
		}
	case parameter.is("predefinedType"):
		types = typesOf(x.stored(n, facet), []string{"PredefinedType"})
	case facet.is("attribute"):
		types = typesOf(x.stored(n, applicableClass(facet)), writtenNames(facet))
	case facet.is("property") && parameter.is("value"):
		if dataType, ok := n.Schema.Root.Lookup(facet.get("dataType").value).(*schema.DefinedType); ok {
			if t, err := dataType.Type(); err == nil {
				types = append(types, t)
			}
		}
	}
	for _, t := range typeinfo.Summarize(types...).Scalars {
		if c.addWords(Item, strings.ToUpper(strings.Join(t.Items, " "))); t.Kind == schema.Boolean || t.Kind == schema.Logical {
			c.addWords(Keyword, "true false")
		}
	}
}

func typesOf(attributes []*schema.Attribute, names []string) (types []*schema.Type) {
	for _, a := range attributes {
		if slices.Contains(names, a.Name.Text) {
			types = append(types, a.Type)
		}
	}
	return types
}

// applicableClass returns the entity facet of the applicability that goes with a facet, or nil.
func applicableClass(facet *element) *element {
	for _, applicability := range facet.within("specification").each("applicability") {
		for _, class := range applicability.each("entity") {
			return class
		}
	}
	return nil
}

// writtenNames returns those that a facet, which may be nil, lists.
func writtenNames(facet *element) (names []string) {
	for _, parameter := range facet.each("name") {
		names = append(names, parameter.texts("simpleValue")...)
		for _, restriction := range parameter.each("restriction") {
			for _, choice := range restriction.each("enumeration") {
				names = append(names, choice.get("value").value)
			}
		}
	}
	return names
}

// stored returns the explicit attributes of the classes in an entity facet or, if it lists none, those of any object.
func (x *idsText) stored(n *names, class *element) (attributes []*schema.Attribute) {
	names := writtenNames(class)
	if names == nil {
		names = []string{"IfcObject"}
	}
	for _, name := range names {
		if e := n.Schema.Entity(name); e != nil {
			if table, err := n.Schema.Combine(e).Attributes(); err == nil {
				attributes = append(attributes, table.Held()...)
			}
		}
	}
	return attributes
}

func (x *idsText) kindOfValue(e *element, a xmlAttribute) Kind {
	switch {
	case a.name == "dataType":
		return Type
	case a.name == "value" && e.is("enumeration"):
		return kindOfChoice(e.parent.parent)
	case ids.Words(a.name) != nil:
		return Keyword
	}
	return String
}

func (x *idsText) inner(e *element, a *xmlAttribute) language {
	if a != nil || !e.is("simpleValue") {
		return nil
	}
	return simpleValue{literal{e, func(c *choices) { x.addChoices(c, e.parent) }}}
}

// A simpleValue is coloured by what it names.
type simpleValue struct{ literal }

func (s simpleValue) tokens() []Token {
	return []Token{{s.tagEnd, s.contentEnd, kindOfChoice(s.parent)}}
}

func (x *idsText) symbols() (all []Symbol) {
	for _, list := range x.root().each("specifications") {
		for _, specification := range list.each("specification") {
			all = append(all, specification.symbol("name", Variable, nil))
		}
	}
	return all
}
