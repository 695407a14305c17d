package prolog

import (
	"errors"
	"slices"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/grammar"
	"github.com/qtrans/qtrans/internal/front/habit"
)

// The grammar keeps operators in a row, and their priorities are applied afterwards.
type (
	expression struct {
		First *operand `parser:"@@"`
		Rest  []*infix `parser:"@@*"`
	}
	infix struct {
		Operator lexer.Token `parser:"@(Operator | 'is' | 'mod' | 'rem' | 'div')"`
		Operand  *operand    `parser:"@@"`
	}
	operand struct {
		Prefixes []*prefix `parser:"@@*"`
		Primary  *primary  `parser:"@@"`
	}
	prefix struct {
		Operator lexer.Token `parser:"@('\\\\+' | '-')"`
	}
	primary struct {
		Pos       lexer.Position
		Simple    lexer.Token `parser:"( @(Variable | Word | Text | Number)"`
		Functor   lexer.Token `parser:"| @Functor '('"`
		Arguments *expression `parser:"  @@"`
		Closing   lexer.Token `parser:"  @')'"`
		Inner     *expression `parser:"| '(' @@ ')'"`
		Members   *expression `parser:"| '[' ( @@"`
		Tail      *expression `parser:"  ( '|' @@ )? )?"`
		Bracket   lexer.Token `parser:"  @']' )"`
	}
)

var termParser = sync.OnceValue(func() *participle.Parser[expression] {
	return participle.MustBuild[expression](participle.Lexer(definition{}), participle.UseLookahead(0))
})

type termKind uint8

const (
	variableTerm termKind = iota
	// A word is a compound with no arguments.
	compoundTerm
	textTerm
	numberTerm
	listTerm
)

// A term is as in Prolog: an operator is a compound.
type term struct {
	kind termKind
	name string
	args []*term
	// tail is nil unless a list has a bar.
	tail *term
	// at is all of it, and nameAt its functor or operator.
	at, nameAt diag.Span
}

func (t *term) is(name string, arity int) bool {
	return t.kind == compoundTerm && t.name == name && len(t.args) == arity
}

// flattened returns the operands of a row of one operator.
func (t *term) flattened(operator string) []*term {
	var terms []*term
	for ; t.is(operator, 2); t = t.args[1] {
		terms = append(terms, t.args[0].flattened(operator)...)
	}
	return append(terms, t)
}

// walk visits a term and, where visit says so, those in it.
func (t *term) walk(visit func(*term) bool) {
	if t == nil || !visit(t) {
		return
	}
	for _, arg := range t.args {
		arg.walk(visit)
	}
	t.tail.walk(visit)
}

// priority returns that of an infix operator, or 0, and the highest that its right operand may have.
func priority(operator string) (own, right int) {
	switch operator {
	case ":-", "-->":
		return 1200, 1199
	case ";":
		return 1100, 1100
	case "->", "*->":
		return 1050, 1050
	case ",":
		return 1000, 1000
	case "=", `\=`, "==", `\==`, "<", ">", "=<", ">=", "=:=", `=\=`, "@<", "@>", "@=<", "@>=", "is", "=..":
		return 700, 699
	case "+", "-":
		return 500, 499
	case "*", "/", "//", "mod", "rem", "div":
		return 400, 399
	case "**", "^", ":":
		return 200, 200
	}
	return 0, 0
}

const (
	maxNesting = 200
	maxTokens  = 10_000
	// An argument has no operator as loose as the comma.
	argumentPriority = 999
)

// parseTerm reads some tokens, which end at an offset.
func parseTerm(source *diag.Source, tokens []lexer.Token, end int) (*term, error) {
	b := termBuilder{source: source}
	if len(tokens) > maxTokens {
		return nil, diag.Errorf(b.span(tokens[0]), diag.Limit, "this clause has more than %d words and signs", maxTokens)
	}
	depth := 0
	for _, token := range tokens {
		if depth += nesting(token); depth > maxNesting {
			return nil, diag.Errorf(b.span(token), diag.Limit, "nested more than %d deep", maxNesting)
		}
	}
	tree, err := grammar.Parse(source, termParser(), &tokenList{tokens, end})
	if err != nil {
		return nil, b.unexpected(tokens, end, err)
	}
	return b.expression(tree), b.err
}

func nesting(token lexer.Token) int {
	switch token.Value {
	case "(", "[":
		return 1
	case ")", "]":
		return -1
	}
	return 0
}

type termBuilder struct {
	source *diag.Source
	err    error
}

func (b *termBuilder) span(token lexer.Token) diag.Span {
	return b.source.Span(token.Pos.Offset, token.Pos.Offset+len(token.Value))
}

func (b *termBuilder) unexpected(tokens []lexer.Token, end int, err error) error {
	if fault, ok := errors.AsType[participle.Error](err); ok {
		for _, token := range tokens {
			if token.Pos.Offset >= fault.Position().Offset {
				hint := map[lexer.TokenType]string{functorToken: "is a comma or a full stop missing before it?"}[token.Type]
				if token.Value == "(" {
					hint = "a predicate's name starts in lower case, and its bracket follows with no blank"
				}
				return diag.Errorf(b.span(token), diag.Syntax, "unexpected %.40q", token.Value).WithHint(hint)
			}
		}
	}
	return diag.Errorf(b.source.Span(end, end+1), diag.Syntax, "the clause ends too soon")
}

// A row is what is left of an expression.
type row struct {
	*termBuilder
	prefixes []*prefix
	primary  *primary
	rest     []*infix
}

func (b *termBuilder) row(e *expression) *row {
	return &row{b, e.First.Prefixes, e.First.Primary, e.Rest}
}

func (b *termBuilder) expression(e *expression) *term {
	r := b.row(e)
	t := r.upTo(1200)
	r.finish()
	return t
}

func (b *termBuilder) arguments(e *expression) (terms []*term) {
	if e == nil {
		return nil
	}
	r := b.row(e)
	for terms = append(terms, r.upTo(argumentPriority)); len(r.rest) > 0 && r.rest[0].Operator.Value == ","; {
		r.advance()
		terms = append(terms, r.upTo(argumentPriority))
	}
	r.finish()
	return terms
}

var forms = []habit.Form{
	{Foreign: "<=", Own: "=<"}, {Foreign: "<>", Own: `\=`}, {Foreign: "=>", Own: ">="}, {Foreign: "&&", Own: ",", Hint: "write a comma"},
	{Foreign: ";", Hint: "put the choice in brackets"}, {Foreign: ".", Hint: "a full stop needs a blank after it"},
}

func (r *row) finish() {
	if len(r.rest) > 0 && r.err == nil {
		operator := r.rest[0].Operator
		fault := diag.Errorf(r.span(operator), diag.Syntax, "unexpected %.40q", operator.Value)
		if at := slices.IndexFunc(forms, func(f habit.Form) bool { return f.Foreign == operator.Value }); at >= 0 {
			fault = forms[at].Advised(fault, r.span(operator))
		}
		r.err = fault
	}
}

func (r *row) advance() (operator lexer.Token) {
	operator, r.prefixes, r.primary, r.rest = r.rest[0].Operator, r.rest[0].Operand.Prefixes, r.rest[0].Operand.Primary, r.rest[1:]
	return operator
}

// upTo reads a term whose operators have at most a priority.
func (r *row) upTo(highest int) *term {
	left := r.operand()
	for len(r.rest) > 0 {
		own, right := priority(r.rest[0].Operator.Value)
		if own == 0 || own > highest {
			break
		}
		operator := r.advance()
		other := r.upTo(right)
		left = &term{kind: compoundTerm, name: operator.Value, args: []*term{left, other}, at: left.at.To(other.at), nameAt: r.span(operator)}
	}
	return left
}

func (r *row) operand() *term {
	if len(r.prefixes) == 0 {
		return r.primaryTerm(r.primary)
	}
	operator := r.prefixes[0].Operator
	r.prefixes = r.prefixes[1:]
	inner, at := r.upTo(map[string]int{`\+`: 900, "-": 200}[operator.Value]), r.span(operator)
	if operator.Value == "-" && inner.kind == numberTerm && inner.name[0] != '-' {
		return &term{kind: numberTerm, name: "-" + inner.name, at: at.To(inner.at)}
	}
	return &term{kind: compoundTerm, name: operator.Value, args: []*term{inner}, at: at.To(inner.at), nameAt: at}
}

func (b *termBuilder) primaryTerm(p *primary) *term {
	start := b.source.Span(p.Pos.Offset, p.Pos.Offset)
	switch {
	case p.Inner != nil:
		return b.expression(p.Inner)
	case p.Arguments != nil:
		return &term{
			kind: compoundTerm, name: unquoted(p.Functor.Value), args: b.arguments(p.Arguments),
			at: start.To(b.span(p.Closing)), nameAt: b.span(p.Functor),
		}
	case p.Bracket.Value != "":
		list := &term{kind: listTerm, args: b.arguments(p.Members), at: start.To(b.span(p.Bracket))}
		if p.Tail != nil {
			list.tail = b.expression(p.Tail)
		}
		return list
	}
	kind := map[lexer.TokenType]termKind{
		variableToken: variableTerm, wordToken: compoundTerm, textToken: textTerm, numberToken: numberTerm,
	}[p.Simple.Type]
	return &term{kind: kind, name: unquoted(p.Simple.Value), at: b.span(p.Simple), nameAt: b.span(p.Simple)}
}
