package assist

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/front/draft"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/schema"
)

var builtInFunctions = sync.OnceValue(func() map[string]*meaning {
	all := map[string]*meaning{}
	for name, signature := range eval.Signatures() {
		all[name] = &meaning{Candidate: Candidate{name, signature, Function}, explain: explained(signature, "A built-in function.")}
	}
	return all
})

// addInExpression adds what can stand at an index.
func (s *scope) addInExpression(c *choices, i int) {
	switch code := s.code; {
	case code.is(i-1, ".", `\`):
		if s.names != nil {
			s.addQualifiers(c, i)
		}
		return
	case code.is(i-1, "(") && code.is(i-2, "QUERY"), code.is(i-1, "REPEAT", "ALIAS") && code.is(i+1, ":=", "FOR"):
		// A new name stands here.
	case s.endsOperand(i - 1):
		if c.addWords(Keyword, "AND OR XOR IN LIKE DIV MOD"); s.outline != nil {
			c.addWords(Keyword, "THEN TO BY OF WHILE UNTIL FOR")
		}
	default:
		s.addOperands(c, i)
	}
	c.otherwise = s.find
}

func (s *scope) endsOperand(i int) bool {
	class := s.code.at(i).Class
	return class == draft.Name || class == draft.Number || class == draft.String ||
		s.code.is(i, ")", "]", "}", "?", "SELF", "TRUE", "FALSE", "UNKNOWN") || s.outline == nil && s.code.is(i, "ENTITY")
}

// operandStart returns the index at which the operand before an index starts, with all its qualifiers.
func (s *scope) operandStart(i int) int {
	for {
		for s.code.is(i-1, ")", "]") {
			open := s.opening(i - 1)
			if open < 0 {
				return i
			}
			if i = open; !s.endsOperand(i-1) && !s.code.is(i-1, "QUERY") {
				return i
			}
		}
		if s.endsOperand(i-1) || s.code.is(i-1, "QUERY") {
			i--
		}
		if !s.code.is(i-1, ".", `\`) {
			return i
		}
		i--
	}
}

func (s *scope) valueBefore(i int) value {
	static := s.typeOf(s.operandStart(i), i)
	e := s.machine.ViewOf(static.Flattened())
	return value{static, e, e != nil && e.Name.Text == s.code.at(i-1).Text}
}

// addQualifiers adds what can follow a dot or a backslash.
func (s *scope) addQualifiers(c *choices, i int) {
	n, owner := s.names, s.code.at(i-2).Text
	if d, ok := n.Schema.Root.Lookup(owner).(*schema.DefinedType); ok && s.operandStart(i-1) == i-2 && s.variable(owner) == nil {
		if t, err := d.Type(); err == nil && t.Base().Kind == schema.Enumeration {
			c.addItems(typeinfo.Static{t})
			return
		}
	}
	v := s.valueBefore(i - 1)
	if s.code.is(i-1, ".") {
		n.addOfValue(c, v, s.withViews())
		return
	}
	entities := n.subject(v).Types.Leaves()
	if s.code.is(i-2, "SELF") {
		n.addSupertypes(c, entities)
	}
	if n.addEntities(c, entities); s.withViews() {
		n.addViews(c, entities)
	}
	n.addSiblings(c, entities)
	c.otherwise = n.global
}

func (s *scope) addOperands(c *choices, i int) {
	if s.names != nil {
		// A name beside a value of an enumeration is one of its items.
		compared := i - 1
		if open := s.opening(i); s.code.is(open, "[") && s.code.is(i-1, "[", ",") {
			compared = open - 1
		}
		if s.code.is(compared, "=", "<>", ":=:", ":<>:", ":=", "<", ">", "<=", ">=") && compared == i-1 ||
			s.code.is(compared, "IN") && compared < i-1 {
			c.addItems(s.valueBefore(compared).static)
		}
	}
	for _, v := range slices.Backward(s.variables) {
		if v.Kind == Variable || v.Kind == Attribute {
			c.add(v.meaning)
		}
	}
	if s.self != nil || s.express.self != nil {
		c.add(&meaning{Candidate: Candidate{"SELF", listed(s.self, (*schema.Type).String), Keyword}})
	}
	populations := func() {
		if s.addDeclared(c, Entity); s.names != nil && s.withViews() {
			s.names.addViews(c, nil)
		}
	}
	if s.code.is(i-1, "<*") {
		populations()
	}
	c.addWords(Keyword, "QUERY NOT TRUE FALSE UNKNOWN PI CONST_E")
	if s.in.Syntax == "sdai" {
		c.addWords(Keyword, "ENTITY")
	}
	// A schema's own function hides a built-in one.
	for _, name := range slices.Sorted(maps.Keys(builtInFunctions())) {
		if s.code.is(i+1, "(") || s.find(name) == builtInFunctions()[name] {
			c.add(builtInFunctions()[name])
		}
	}
	populations()
	if s.addDeclared(c, Function, Variable); s.names != nil {
		c.add(s.names.enumerations...)
	}
}

// addCaseLabels adds the items that the selector of the CASE around an index can be.
func (s *scope) addCaseLabels(c *choices, d *declaration, i int) {
	for at, depth := i-1, 0; at > d.first && s.names != nil; at-- {
		if s.code.is(at, "END_CASE") {
			depth++
		} else if s.code.is(at, "CASE") {
			if depth--; depth < 0 {
				c.addItems(s.typeOf(at+1, s.code.next(at+1, "OF")))
				return
			}
		}
	}
}

// addInString completes 'SCHEMA.ENTITY.ATTRIBUTE', as TYPEOF and USEDIN take it.
func (s *scope) addInString(c *choices, text *draft.Lexeme, i int) {
	if s.names == nil || c.start <= text.Start {
		return
	}
	n, open := s.names, s.opening(i)
	parts := strings.Split(strings.TrimLeft(s.source.Text()[text.Start:c.start], "'"), ".")
	isRole := open >= 0 && strings.EqualFold(s.code.at(open-1).Text, "usedin") && s.code.is(i-1, ",")
	var targets []*schema.Entity
	if isRole {
		targets = n.subject(s.valueBefore(i - 1)).Types.Leaves()
	}
	switch {
	case parts[len(parts)-1] != "":
	case len(parts) == 1 && (isRole || s.code.is(i+1, "IN") || s.code.is(i-1, "(", "[") || s.code.is(i-1, "|", "AND", "OR", "NOT")):
		c.add(&meaning{Candidate: Candidate{n.Schema.Name, "schema", Module}, at: n.Schema.Modules()[0].Name.Span})
	case len(parts) == 1 || n.Schema.Scope(parts[0]) == nil:
	case len(parts) == 2 && isRole:
		n.addReferrers(c, targets)
		c.otherwise = n.global
	case len(parts) == 2:
		s.addDeclared(c, Entity, Type)
	case len(parts) == 3 && n.Schema.Entity(parts[1]) != nil:
		c.addOwn([]*schema.Entity{n.Schema.Entity(parts[1])}, referringTo(targets))
	}
	c.respell(strings.ToUpper)
}
