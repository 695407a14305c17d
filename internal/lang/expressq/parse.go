// Package expressq is the front end for EXPRESS (ISO 10303-11). It takes a schema
// file and gives its schema.Modules, or takes an expression or a query string of
// the SDAI API and gives an ir.Expr or an ir.Query.
//
// A query needs few of a schema's declarations, so a cheap scan only splits the
// file. The grammar runs on a declaration when the dictionary asks for it.
package expressq

import (
	"errors"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/grammar"
	"github.com/qtrans/qtrans/internal/front/habit"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// ParseSchemas returns the schemas of a file. As each declaration is parsed,
// warn receives what in it is accepted but not standard.
func ParseSchemas(source *diag.Source, warn func(diag.Diagnostic)) ([]*schema.Module, error) {
	text := source.Text()
	if start := strings.TrimSpace(text); strings.HasPrefix(start, "ISO-10303-21") || strings.HasPrefix(start, "<") {
		return nil, diag.Errorf(source.Span(strings.Index(text, start), len(text)), diag.WrongKind, "this is not an EXPRESS schema")
	}
	// Nearly every query needs these, and another core can build them while the text is split.
	go func() { _ = support.Safely(func() error { entityProduction(); typeProduction(); return nil }) }()
	s := splitter{scanner: newScanner(source.Span(0, len(text)))}
	if s.at = preamble(source); s.at > 0 {
		warn(diag.Warningf(source.Span(0, 0), diag.Ignored, "the text before SCHEMA is not EXPRESS, and is skipped"))
	}
	modules := s.modules(&reader{source: source, warn: warn})
	if s.err == nil && len(modules) == 0 {
		return nil, diag.Errorf(source.Span(0, 0), diag.WrongKind, "the file declares no schema")
	}
	return modules, s.err
}

// preamble returns the length of any text, such as a mail's header, before a first line that opens a schema.
func preamble(source *diag.Source) int {
	first, err := newScanner(source.Span(0, len(source.Text()))).scan()
	if err == nil && first.Type == keywordToken &&
		strings.Contains(" SCHEMA USE REFERENCE CONSTANT ENTITY TYPE FUNCTION PROCEDURE RULE SUBTYPE_CONSTRAINT ", " "+first.Value+" ") {
		return 0
	}
	if match := regexp.MustCompile(`(?i)[\r\n][ \t]*SCHEMA\s+\w+\s*('[^']*'\s*)?;`).FindStringIndex(source.Text()); match != nil {
		return match[0]
	}
	return 0
}

var expressionProduction = newProduction[wholeExpression]()

type wholeExpression struct {
	Value *expression `parser:"@@ ';'?"`
}

// ParseExpression reads the expression in a span. It is nil if the
// diagnostics hold an error.
func ParseExpression(span diag.Span) (ir.Expr, diag.List) { return parseExpression(span, false) }

// ParseColumn is ParseExpression for a column of a table, in which a keyword such as TYPE may name an attribute.
func ParseColumn(span diag.Span) (ir.Expr, diag.List) { return parseExpression(span, true) }

func parseExpression(span diag.Span, inColumn bool) (ir.Expr, diag.List) {
	var faults diag.List
	r := &reader{source: span.Source, warn: func(d diag.Diagnostic) { faults.Add(d) }, inColumn: inColumn}
	if isName(span.Text()) {
		if token, _ := r.scanner(span).scan(); token.Type == identToken {
			return &ir.Ident{At: ir.At{Span: span}, Name: ir.Name{Text: token.Value, Span: span}}, nil
		}
	}
	expr, err := read(r, expressionProduction, span, func(b *builder, tree *wholeExpression) ir.Expr { return b.expression(tree.Value) })
	return expr, append(faults, diag.From(err)...)
}

// isName spares the commonest query the building of a grammar.
func isName(text string) bool {
	return text != "" && isLetter(text[0]) &&
		!strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf || !isWordByte(byte(r)) })
}

// A reader turns grammar structs into IR and dictionary values.
type reader struct {
	source   *diag.Source
	warn     func(diag.Diagnostic)
	inColumn bool
	// mended has the repaired tokens of a span, by its start. Only lint has any.
	mended map[int][]lexer.Token
}

func (r *reader) scanner(span diag.Span) *scanner {
	s := newScanner(span)
	s.inColumn = r.inColumn
	return s
}

// A production is one entry point of the grammar. Building it costs about a
// millisecond, so that waits for its first use.
type production[T any] func() *participle.Parser[T]

// The grammar says where it looks ahead and never backs up, so a fault is
// reported where it lies and the time is linear.
func newProduction[T any]() production[T] {
	return sync.OnceValue(func() *participle.Parser[T] {
		return participle.MustBuild[T](participle.Lexer(definition{}), participle.CaseInsensitive("Ident"), participle.UseLookahead(0))
	})
}

// read parses a span and converts the tree.
func read[T, R any](r *reader, p production[T], span diag.Span, convert func(*builder, *T) R) (R, error) {
	var none R
	s := r.scanner(span)
	var tokens lexer.Lexer = s
	mended, isMended := r.mended[span.Start]
	if isMended {
		tokens = &mendedScanner{s, mended}
	}
	tree, err := grammar.Parse(span.Source, p(), tokens)
	if fault, ok := errors.AsType[participle.Error](err); ok {
		return none, syntaxError(span, fault)
	} else if err != nil {
		return none, err
	}
	b := &builder{reader: r}
	result := convert(b, tree)
	if isMended {
		for _, fault := range b.faults {
			r.warn(fault)
		}
	} else if len(b.faults) > 0 {
		return none, b.faults[0]
	}
	return result, nil
}

// A builder converts one tree, and keeps the faults that it finds.
type builder struct {
	*reader
	faults diag.List
}

func (b *builder) fail(fault diag.Diagnostic) {
	if len(b.faults) < repair.MaxFaults {
		b.faults = append(b.faults, fault)
	}
}

func (b *builder) span(token lexer.Token) diag.Span {
	return b.source.Span(token.Pos.Offset, token.Pos.Offset+len(token.Value))
}

// A word is a name in the grammar.
type word struct {
	Token lexer.Token `parser:"@Ident"`
}

func (b *builder) name(token lexer.Token) ir.Name {
	if token.Value == "" {
		return ir.Name{}
	}
	return ir.Name{Text: token.Value, Span: b.span(token)}
}

func each[T, R any](items []T, convert func(T) R) []R {
	var all []R
	for _, item := range items {
		all = append(all, convert(item))
	}
	return all
}

func syntaxError(span diag.Span, fault participle.Error) error {
	s := newScanner(span)
	s.at = max(fault.Position().Offset, span.Start)
	token, _ := s.scan()
	return unexpected(span.Source, token, expectation(fault.Message()))
}

// expectation keeps the start of Participle's "(expected ...)" when it is a
// token or a name. The rest is in the grammar's terms, which users never see.
func expectation(message string) string {
	_, rest, _ := strings.Cut(message, "(expected ")
	first, _, _ := strings.Cut(strings.TrimSuffix(rest, ")"), " ")
	switch {
	case strings.HasPrefix(first, `"`) && strings.HasSuffix(first, `"`):
		return first
	case first == "<ident>" || first == "Word":
		return "a name"
	case first == "Expression" || first == "Operand" || first == "Primary":
		return "an expression"
	case first == "TypeSpec":
		return "a type"
	}
	return ""
}

func unexpected(source *diag.Source, token lexer.Token, wanted string) diag.Diagnostic {
	at := source.Span(token.Pos.Offset, token.Pos.Offset+len(token.Value))
	if wanted != "" {
		wanted = "; expected " + wanted
	}
	if token.EOF() {
		return diag.Errorf(at, diag.Syntax, "unexpected end of text%s", wanted)
	}
	return habit.Advised(diag.Errorf(at, diag.Syntax, "unexpected %.40q%s", at.Text(), wanted), at, forms...)
}

var forms = []habit.Form{
	{Foreign: "==", Own: "="}, {Foreign: "!=", Own: "<>"}, {Foreign: "=>", Own: ">="}, {Foreign: "=<", Own: "<="},
	{Foreign: "&&", Own: "AND", Hint: writeAnd}, {Foreign: "&", Own: "AND", Hint: writeAnd}, {Foreign: "!", Own: "NOT"},
}

const writeAnd = "write AND, with each comparison in parentheses"
