package assist

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/lang/sable"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// A pmql is a query in SABLE's PMQL.
type pmql struct {
	*markup
	names *names
}

const (
	conditions = "eq neq lt lteq gt gteq and or xor not between notBetween oneOf notOneOf typeOf notTypeOf isNull isNotNull"
	pathStarts = "attribute metadata property"
	literals   = "string integer real number boolean logical enumeration binary"
	operands   = pathStarts + " " + literals + " sum subtract multiply divide"
)

// pmqlChildren has what may stand in each of the elements in a key.
var pmqlChildren = map[string]string{
	"sable_ql": "query property response description", "properties": "property", "query": "select", "select": "entity where except",
	"except": "entity", "where not and or xor": conditions, "attribute metadata": pathStarts + " " + conditions, "property": pathStarts,
	"eq neq lt lteq gt gteq sum subtract multiply divide min max isNull isNotNull choice": operands,
	"between notBetween": "min max " + operands, "oneOf notOneOf": "choice " + operands, "typeOf notTypeOf": "entity " + pathStarts,
	"response include": "content", "content": "entity path", "path": pathStarts + " include exclude",
}

// keyword returns the usual spelling of an element's name.
func keyword(e *element) string { return sable.Describe(local(e.name)).Name }

func named(parent *element, keywords ...string) []*element {
	return slices.DeleteFunc(slices.Clone(parent.children), func(e *element) bool { return !slices.Contains(keywords, keyword(e)) })
}

func (p *pmql) addTags(c *choices, e *element) {
	children, parent, prefix := "", keyword(e.parent), strings.TrimSuffix(e.parent.name, local(e.parent.name))
	if e.parent == p.top {
		children = "sable_ql"
	}
	for parents, own := range pmqlChildren {
		if slices.Contains(strings.Fields(parents), parent) {
			children = own
		}
	}
	for name := range strings.FieldsSeq(children) {
		c.addTag(prefix+name, "holds "+sable.Describe(name).Holds)
	}
}

func (p *pmql) addAttributes(c *choices, e *element) {
	c.addWords(TagAttribute, strings.Join(sable.Describe(local(e.name)).Attributes, " "))
}

func (p *pmql) addValues(c *choices, e *element, a xmlAttribute) {
	switch own, n := keyword(e), p.names; {
	case strings.HasSuffix(p.text[:c.start], "${"), own == "property" && a.name == "name":
		for _, property := range named(p.root(), "property") {
			c.add(property.definition("name", Variable, strings.TrimSuffix("property = "+property.get("value").value, " = ")))
		}
	case own == "metadata" && a.name == "name":
		c.addWords(Attribute, strings.Join(sable.Describe(own).Names, " "))
	case own == "boolean" && a.name == "value":
		c.addWords(Keyword, "true false")
	case own == "logical" && a.name == "value":
		c.addWords(Keyword, "true false unknown")
	case n == nil:
	case own == "entity" && a.name == "name":
		var known value
		if parent := keyword(e.parent); parent == "except" {
			known = p.subject(e)
		} else if parent == "typeOf" || parent == "notTypeOf" {
			known = p.operand(e.parent, p.subject(e))
		}
		entities := n.subject(known).Types.Leaves()
		n.addEntities(c, entities)
		n.addViews(c, entities)
		c.otherwise = n.global
	case own == "attribute" && a.name == "name":
		// A name in the arguments of an attribute is a string.
		if before := p.text[a.valueStart:c.start]; strings.Count(before, "(") == strings.Count(before, ")") {
			n.addOfValue(c, p.followed(p.subject(e), strings.TrimSuffix(before, ".")), true)
		}
	case (own == "enumeration" || own == "string") && a.name == "value":
		comparison := e.parent
		if keyword(comparison) == "choice" {
			comparison = comparison.parent
		}
		c.addItems(p.operand(comparison, p.subject(e)).static)
	}
}

// subject returns what the names in an element are read from.
func (p *pmql) subject(e *element) value {
	for at := e.parent; at != nil; at = at.parent {
		switch keyword(at) {
		case "attribute":
			return p.followed(p.subject(at), at.get("name").value)
		case "select", "content":
			for _, entity := range named(at, "entity") {
				return p.names.population(entity.get("name").value)
			}
			return value{}
		}
	}
	return value{}
}

func (p *pmql) followed(v value, dotted string) value {
	links, _ := view.ParseChain(ir.Name{Text: dotted})
	for _, link := range links {
		if link.Text != "" && link.Key() != ir.Self {
			v = p.names.follow(v, link)
		}
	}
	return v
}

// operand returns the end of the first path in an element.
func (p *pmql) operand(parent *element, from value) value {
	for _, e := range named(parent, "attribute") {
		return p.operand(e, p.followed(from, e.get("name").value))
	}
	return from
}

func (p *pmql) kindOfValue(e *element, a xmlAttribute) Kind {
	switch own := keyword(e); {
	case a.name == "name" && own == "entity":
		return p.names.kindOf(a.value, Entity)
	case a.name == "name" && (own == "attribute" || own == "metadata"):
		return Attribute
	case a.name == "name":
		return Variable
	case a.name == "value" && own == "enumeration":
		return Item
	case a.name == "value" && (own == "integer" || own == "real" || own == "number"):
		return Number
	}
	return String
}

func (p *pmql) inner(*element, *xmlAttribute) language { return nil }

func (p *pmql) symbols() (all []Symbol) {
	for _, e := range named(p.root(), "property", "query", "response") {
		if keyword(e) != "query" {
			all = append(all, e.symbol("name", Variable, nil))
		}
		for _, selection := range named(e, "select") {
			s := selection.symbol("name", Variable, nil)
			if entities := named(selection, "entity"); selection.get("name").value == "" && len(entities) > 0 {
				s = entities[0].symbol("name", Entity, nil)
				s.Start, s.End, s.Detail = selection.start, selection.end, "select"
			}
			all = append(all, s)
		}
	}
	return all
}
