package assist

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/draft"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/ir"
)

// An express is an expression, a schema, or a file of rules and functions.
type express struct {
	source    *diag.Source
	all, code lexemes

	// An expression has names, and self unless there is no SELF.
	names *names
	self  func() value

	// Declarations have an outline.
	in      Input
	outline *declaration
	modules map[*declaration]*module
}

func readEXPRESS(in Input) *express {
	x := &express{source: in.Source, all: expressq.Lexemes(in.Source.Span(0, len(in.Source.Text()))), in: in}
	x.code = x.all.code()
	if expressq.Declares(in.Source) {
		x.outline, x.modules = outline(x.code), map[*declaration]*module{}
	} else {
		x.names = in.namesFor(&ir.Query{})
	}
	return x
}

// embedded reads an expression that stands in XML.
func embedded(at diag.Span, n *names, self func() value) *express {
	text := unescaped.Replace(at.Text())
	x := &express{source: at.Source, names: n, self: self}
	x.all = shifted(expressq.Lexemes(diag.NewSource("", text).Span(0, len(text))), at.Start)
	x.code = x.all.code()
	return x
}

func (x *express) choices(offset int) *choices {
	c := wordAt(x.source.Text(), offset, "")
	i, around := len(x.code.before(c.start)), x.all.around(offset)
	switch {
	case around != nil && around.Class == draft.String:
		i = len(x.code.before(around.Start))
		x.scopeAt(i).addInString(c, around, i)
	case around != nil, x.code.at(i).Class == draft.Number && x.code[i].Start <= c.start:
	case x.outline == nil || !x.addInDeclaration(c, i):
		x.scopeAt(i).addInExpression(c, i)
	}
	return c
}

const (
	declarationWords = "ENTITY TYPE FUNCTION RULE PROCEDURE CONSTANT SUBTYPE_CONSTRAINT"
	typeWords        = "STRING INTEGER REAL NUMBER BOOLEAN LOGICAL BINARY SET LIST BAG ARRAY"
	statementWords   = "IF RETURN REPEAT CASE ALIAS BEGIN ESCAPE SKIP ELSE OTHERWISE END_IF END_REPEAT END_CASE END_ALIAS END " +
		"LOCAL END_LOCAL CONSTANT END_CONSTANT"
)

// addInDeclaration adds what can stand at an index, and reports whether that is all, since it is in no expression.
func (x *express) addInDeclaration(c *choices, i int) bool {
	d, code := x.outline.at(i), x.code
	if code.is(i-1, ".", `\`) {
		return false
	}
	s := x.scopeAt(i)
	c.otherwise = s.find
	open := d.first + code[d.first:].opening(i-d.first)
	inHeading := d.keyword != "" && !slices.ContainsFunc(code[d.first:i], func(l draft.Lexeme) bool { return l.Text == ";" })
	inList := open >= d.first && code.is(open, "(") && code.is(i-1, "(", ",", "AND", "ANDOR")
	switch startsLine := i == 0 || code.is(i-1, ";", "DERIVE", "INVERSE", "LOCAL", "CONSTANT", "THEN", "ELSE", "BEGIN", "OF"); {
	case i == d.first+1 && d.keyword != "":
	case x.startsType(d, i):
		s.addDeclared(c, Entity, Type)
		if c.addWords(Keyword, typeWords); d.keyword == "TYPE" {
			c.addWords(Keyword, "SELECT ENUMERATION EXTENSIBLE")
		} else if d.isAlgorithm() {
			c.addWords(Keyword, "GENERIC GENERIC_ENTITY AGGREGATE")
		} else if code.is(i-1, ":") {
			c.addWords(Keyword, "OPTIONAL")
		}
	case code.is(i-1, "FROM"):
		x.addSchemas(c)
	case inList && code.is(open-2, "FROM"):
		if from := moduleNamed(x.newModule(d).available(), code[open-1].Text); from != nil {
			for at := range from.Declarations {
				c.add(declarationMeaning(&from.Declarations[at]))
			}
		}
	case inHeading && inList && d.keyword == "TYPE":
		if d.find(code, "SELECT") >= 0 {
			s.addDeclared(c, Entity, Type)
		} else if t := s.resolve(d.name(code)); t.Defined != nil {
			// Many enumerations may have an item of this name.
			c.otherwise = func(word string) *meaning { return itemMeaning(t.Defined, strings.ToLower(word)) }
		}
	case inHeading && d.keyword == "TYPE" && (code.is(i-1, "SELECT") || isLateKeyword(code.at(i-1))):
		c.addWords(Keyword, "SELECT ENUMERATION GENERIC_ENTITY BASED_ON")
	case inHeading && inList && (d.keyword == "ENTITY" || d.keyword == "RULE"), d.keyword == "SUBTYPE_CONSTRAINT" && !startsLine:
		if s.addDeclared(c, Entity); !code.is(open-1, "FOR") && !code.is(open-2, "SUBTYPE") {
			c.addWords(Keyword, "ONEOF")
		}
	case code.is(i-1, "BASED_ON"):
		s.addDeclared(c, Type)
	case code.is(i-1, "FOR") && d.keyword == "ENTITY" && s.names != nil:
		c.addOwn(s.names.subject(s.names.population(code.at(i-2).Text)).Types.Leaves(), referringTo(nil))
	case code.is(i-1, "SUBTYPE", "SUPERTYPE", "ENUMERATION") || code.is(i-1, aggregates...):
		c.addWords(Keyword, "OF")
	case code.is(i-1, "USE", "REFERENCE"):
		c.addWords(Keyword, "FROM")
	case inHeading && d.keyword == "ENTITY":
		c.addWords(Keyword, "SUBTYPE SUPERTYPE ABSTRACT")
	case inHeading && d.keyword == "RULE":
		c.addWords(Keyword, "FOR")
	case !startsLine:
		return false
	case d.keyword == "":
		c.addWords(Keyword, "SCHEMA "+declarationWords+" END_CONSTANT")
	case d.keyword == "SCHEMA":
		c.addWords(Keyword, declarationWords+" USE REFERENCE END_CONSTANT END_SCHEMA")
	default:
		words := map[string]string{"ENTITY": "DERIVE INVERSE UNIQUE WHERE SELF", "TYPE": "WHERE", "RULE": "WHERE"}[d.keyword]
		if s.addCaseLabels(c, d, i); d.isAlgorithm() || d.rules > 0 && d.rules < i {
			s.addInExpression(c, i)
		}
		if d.isAlgorithm() {
			c.addWords(Keyword, statementWords)
		}
		c.addWords(Keyword, words+" END_"+d.keyword)
	}
	return true
}

// isLateKeyword reports whether a name is one of the words of the second edition, which the lexer leaves to the grammar.
func isLateKeyword(l draft.Lexeme) bool {
	return slices.ContainsFunc([]string{"EXTENSIBLE", "GENERIC_ENTITY", "RENAMED", "TOTAL_OVER", "WITH"}, func(word string) bool {
		return strings.EqualFold(l.Text, word)
	})
}

func (x *express) startsType(d *declaration, i int) bool {
	for x.code.is(i-1, "OPTIONAL") || x.code.is(i-1, "UNIQUE") && x.code.is(i-2, "OF", "OPTIONAL") {
		i--
	}
	if before := i - 2; x.code.is(i-1, "OF") {
		if x.code.is(before, "]") {
			before = x.code.opening(before) - 1
		}
		return x.code.is(before, aggregates...)
	}
	return d.keyword == "TYPE" && i == d.first+3 && x.code.is(i-1, "=") || d.result > 0 && i == d.result ||
		slices.ContainsFunc(d.members, func(m member) bool { return m.typeAt == i })
}
