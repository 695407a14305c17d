package sable

import (
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

type documentSyntax struct {
	Tag        lexer.Token       `parser:"@'sable_ql':Open ('description':Open Close)?"`
	Properties []*propertySyntax `parser:"@@*"`
	Selects    []*selectSyntax   `parser:"'query':Open @@ @@* Close"`
	Response   *responseSyntax   `parser:"@@? Close"`
}

// A propertyFileSyntax is one property, or several in any wrapper. A query's own selects are skipped.
type propertyFileSyntax struct {
	Properties []*propertySyntax `parser:"@@ | ('sable_ql':Open | 'properties':Open) ('description':Open Close)? @@*"`
	Selects    []*selectSyntax   `parser:"  ('query':Open @@* Close)?"`
	Response   *responseSyntax   `parser:"  @@? Close"`
}

type selectSyntax struct {
	Tag    lexer.Token      `parser:"@'select':Open"`
	Entity *entitySyntax    `parser:"@@"`
	Where  *conditionSyntax `parser:"('where':Open @@ Close)?"`
	Except []*entitySyntax  `parser:"('except':Open @@ @@* Close)? Close"`
}

type entitySyntax struct {
	Tag lexer.Token `parser:"@'entity':Open Close"`
}

type conditionSyntax struct {
	Logic      *logicSyntax      `parser:"  @@"`
	Not        *notSyntax        `parser:"| @@"`
	Comparison *comparisonSyntax `parser:"| @@"`
	Between    *betweenSyntax    `parser:"| @@"`
	OneOf      *oneOfSyntax      `parser:"| @@"`
	TypeOf     *typeOfSyntax     `parser:"| @@"`
	Null       *nullSyntax       `parser:"| @@"`
}

type logicSyntax struct {
	Tag   lexer.Token        `parser:"@('and':Open | 'or':Open | 'xor':Open)"`
	Terms []*conditionSyntax `parser:"@@ @@ @@* Close"`
}

type notSyntax struct {
	Tag  lexer.Token      `parser:"@'not':Open"`
	Term *conditionSyntax `parser:"@@ Close"`
}

type comparisonSyntax struct {
	Tag   lexer.Token    `parser:"@('eq':Open | 'neq':Open | 'lt':Open | 'lteq':Open | 'gt':Open | 'gteq':Open)"`
	Left  *operandSyntax `parser:"@@"`
	Right *operandSyntax `parser:"@@ Close"`
}

type betweenSyntax struct {
	Tag     lexer.Token    `parser:"@('between':Open | 'notBetween':Open)"`
	Operand *operandSyntax `parser:"@@"`
	Bounds  []*boundSyntax `parser:"@@ @@ Close"`
}

type boundSyntax struct {
	Tag     lexer.Token    `parser:"@('min':Open | 'max':Open)"`
	Operand *operandSyntax `parser:"@@? Close"`
}

type oneOfSyntax struct {
	Tag     lexer.Token      `parser:"@('oneOf':Open | 'notOneOf':Open)"`
	Operand *operandSyntax   `parser:"@@"`
	Choices []*operandSyntax `parser:"'choice':Open @@ @@* Close Close"`
}

type typeOfSyntax struct {
	Tag     lexer.Token    `parser:"@('typeOf':Open | 'notTypeOf':Open)"`
	Operand *operandSyntax `parser:"@@?"`
	Entity  *entitySyntax  `parser:"@@ Close"`
}

type nullSyntax struct {
	Tag     lexer.Token    `parser:"@('isNull':Open | 'isNotNull':Open)"`
	Operand *operandSyntax `parser:"@@ Close"`
}

type operandSyntax struct {
	Path       *pathSyntax       `parser:"  @@"`
	Arithmetic *arithmeticSyntax `parser:"| @@"`
	Literal    *lexer.Token      `parser:"| @('string':Open | 'integer':Open | 'real':Open | 'number':Open | 'boolean':Open | 'logical':Open | 'enumeration':Open | 'binary':Open) Close"`
}

type arithmeticSyntax struct {
	Tag      lexer.Token      `parser:"@('sum':Open | 'multiply':Open | 'subtract':Open | 'divide':Open)"`
	Operands []*operandSyntax `parser:"@@ @@ @@* Close"`
}

type pathSyntax struct {
	Attribute *attributeSyntax `parser:"  @@"`
	Property  *propertySyntax  `parser:"| @@"`
}

type attributeSyntax struct {
	Tag        lexer.Token        `parser:"@('attribute':Open | 'metadata':Open)"`
	Conditions []*conditionSyntax `parser:"@@?"`
	Next       *pathSyntax        `parser:"@@?"`
	Later      []*conditionSyntax `parser:"@@? Close"`
}

type propertySyntax struct {
	Tag  lexer.Token `parser:"@'property':Open"`
	Path *pathSyntax `parser:"@@? Close"`
}

type responseSyntax struct {
	Tag      lexer.Token      `parser:"@'response':Open"`
	Contents []*contentSyntax `parser:"@@ @@* Close"`
}

type contentSyntax struct {
	Tag    lexer.Token          `parser:"@'content':Open"`
	Entity *entitySyntax        `parser:"@@"`
	Paths  []*contentPathSyntax `parser:"@@* Close"`
}

type contentPathSyntax struct {
	Path     *pathSyntax      `parser:"'path':Open @@"`
	Exclude  *lexer.Token     `parser:"( @'exclude':Open Close"`
	Include  *lexer.Token     `parser:"| @'include':Open"`
	Contents []*contentSyntax `parser:"  @@* Close ) Close"`
}

// The grammar never backs up, so a fault is reported where it lies.
func newGrammar[T any]() func() *participle.Parser[T] {
	return sync.OnceValue(func() *participle.Parser[T] {
		return participle.MustBuild[T](participle.Lexer(definition{}), participle.UseLookahead(0))
	})
}

var (
	documentGrammar     = newGrammar[documentSyntax]()
	propertyFileGrammar = newGrammar[propertyFileSyntax]()
)
