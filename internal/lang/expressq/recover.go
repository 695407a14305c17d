package expressq

import (
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/ir"
)

// placeholder stands for a name or an operand that is missing.
const placeholder = "_"

func newRepairer[T any]() func() *repair.Grammar {
	return sync.OnceValue(func() *repair.Grammar {
		spares := []lexer.Token{{Type: identToken, Value: placeholder}}
		for text := range strings.FieldsSeq(`; ) ] } , . = AND | <* : := ( [ { \ QUERY THEN OF TO FOR FROM ELSE WHERE DERIVE INVERSE UNIQUE
			END_IF END_REPEAT END_CASE END_ALIAS END END_LOCAL END_CONSTANT END_ENTITY END_TYPE END_FUNCTION END_PROCEDURE END_RULE
			END_SUBTYPE_CONSTRAINT IF REPEAT CASE BEGIN LOCAL SET SELECT ENUMERATION SUBTYPE SUPERTYPE ONEOF OPTIONAL SELF
			SCHEMA USE CONSTANT ENTITY TYPE FUNCTION PROCEDURE RULE SUBTYPE_CONSTRAINT`) {
			if spares = append(spares, lexer.Token{Type: symbolToken, Value: text}); isLetter(text[0]) {
				spares[len(spares)-1].Type = keywordToken
			}
		}
		return repair.For[T](repair.Language{
			Symbols: definition{}.Symbols(), Caseless: identToken, Broken: brokenToken, Spares: spares, Divider: "|",
			Terminator: ";", Oddity: oddity,
			Brackets: [][2]string{
				{"(", ")"}, {"[", "]"}, {"{", "}"}, {"IF", "END_IF"}, {"CASE", "END_CASE"}, {"REPEAT", "END_REPEAT"},
				{"ALIAS", "END_ALIAS"}, {"BEGIN", "END"},
				{"QUERY", "<*"},
			},
			Parseables: map[reflect.Type]reflect.Type{reflect.TypeFor[embedded](): reflect.TypeFor[expression]()},
		})
	})
}

var expressionRepairer = newRepairer[wholeExpression]()

func nesting(token lexer.Token) int {
	switch token.Value {
	case "(", "[", "{", "IF", "CASE", "REPEAT", "ALIAS", "BEGIN":
		return 1
	case ")", "]", "}", "END_IF", "END_CASE", "END_REPEAT", "END_ALIAS", "END":
		return -1
	}
	return 0
}

// RecoverExpression is ParseExpression for lint. It goes on after each syntax error, so the expression is
// fit only for finding more. It is nil if nothing could be read.
func RecoverExpression(span diag.Span) (ir.Expr, diag.List, repair.Damage) {
	budget := repair.NewBudget()
	tokens, damage := leastDamaged(span, func(s *mender) []lexer.Token { return s.mend(s.tokens, expressionRepairer(), budget) })
	var faults diag.List
	r := &reader{source: span.Source, warn: func(d diag.Diagnostic) { faults.Add(d) }, mended: map[int][]lexer.Token{span.Start: tokens}}
	expr, err := read(r, expressionProduction, span, func(b *builder, tree *wholeExpression) ir.Expr { return b.expression(tree.Value) })
	return expr, slices.Concat(damage.Faults, faults, diag.From(err)), damage
}

// RecoverQuery is ParseQuery, or for a text that uses ENTITY ParseWhere, on what RecoverExpression reads.
func RecoverQuery(source *diag.Source) (*ir.Query, diag.List, repair.Damage) {
	if isQuotedQuery(strings.TrimSpace(source.Text())) {
		return nil, nil, repair.Damage{}
	}
	expr, faults, damage := RecoverExpression(source.Span(0, len(source.Text())))
	if expr == nil {
		return nil, faults, damage
	}
	result := &ir.Result{Expr: expr}
	if ir.Mentions(expr, candidate) {
		result = filterOf(expr)
	}
	result.Span = expr.Pos()
	return &ir.Query{At: result.At, Results: []*ir.Result{result}}, faults, damage
}

// leastDamaged reads a span with its strings as they stand and, if one runs over a line's end, as if that had lost a quote.
func leastDamaged[T any](span diag.Span, read func(*mender) T) (T, repair.Damage) {
	m := newMender(span, false)
	if m.hasOpenString {
		m = newMender(span, true)
		m.hasLongString = false
	}
	result := read(m)
	if len(m.Faults) > 0 && m.hasLongString {
		other := newMender(span, true)
		if second := read(other); len(other.Faults) <= len(m.Faults)+1 {
			return second, other.Damage
		}
	}
	return result, m.Damage
}

// mend returns some of the tokens as a grammar accepts them, and reports each edit that it takes.
func (m *mender) mend(tokens []lexer.Token, grammar *repair.Grammar, budget *repair.Budget) []lexer.Token {
	edits := grammar.Repair(tokens, budget)
	if len(edits) == 0 {
		return tokens
	}
	whole := m.around(tokens, 0, len(tokens))
	mended := repair.Apply(tokens, edits, func(e repair.Edit) lexer.Position {
		return lexer.Position{Offset: max(m.around(tokens, e.From-1, e.From).End-1, whole.Start)}
	})
	grown := 0
	for i, e := range edits {
		// An edit that follows hard on another, or on a bad token, is part of the same slip.
		reach := m.around(tokens, e.From-2, e.To+2)
		line := m.linesOf(m.around(tokens, e.From-1, max(e.To, e.From+1)))
		if !slices.Contains(m.badTokens, m.around(tokens, e.From, e.From).Start) {
			line = m.linesOf(m.around(tokens, e.From-1, e.To))
		}
		reach.Start, reach.End = max(reach.Start, line.Start), min(reach.End, line.End)
		if (i == 0 || e.From > edits[i-1].To+1 || !m.isOneLine(m.around(tokens, edits[i-1].From, e.From+1))) &&
			!slices.ContainsFunc(m.badTokens, func(at int) bool {
				return reach.Start <= at && at < reach.End
			}) {
			m.Report(m.faultOf(tokens, e, mended, e.From+grown))
		}
		m.isCutShort = m.isCutShort || e.To == len(tokens) && whole.End == m.around(m.tokens, len(m.tokens), len(m.tokens)).End
		grown += len(e.Put) - (e.To - e.From)
		m.distrust(tokens, e)
	}
	m.distrustScopes(tokens, mended)
	return mended
}

// around returns the span of as many as there are of the tokens from one index up to another.
func (m *mender) around(tokens []lexer.Token, from, to int) diag.Span {
	if len(tokens) == 0 {
		return m.source.Span(len(m.text), len(m.text))
	}
	from = min(max(from, 0), len(tokens)-1)
	return m.span(tokens[from]).To(m.span(tokens[min(max(to-1, from), len(tokens)-1)]))
}

// faultOf describes an edit, whose first token is at an index of the mended ones.
func (m *mender) faultOf(tokens []lexer.Token, e repair.Edit, mended []lexer.Token, index int) diag.Diagnostic {
	wanted := ""
	if len(e.Put) > 0 {
		wanted = description(mended, index)
	}
	if e.To > e.From && e.From == len(tokens)-1 && isSymbol(tokens[e.From], `.\`) {
		return diag.Errorf(m.span(tokens[e.From]), diag.Syntax, "expected a name after %q", tokens[e.From].Value)
	} else if e.To > e.From {
		return unexpected(m.source, tokens[e.From], wanted)
	}
	before, after := m.around(tokens, e.From-1, e.From), m.around(tokens, e.From, e.From+1)
	partner := partnerOf(mended, index)
	if nesting(e.Put[0]) < 0 && partner.Value != "" && (len(e.Put) == 1 || e.Put[1].Value == ";") {
		return m.unclosed(partner, e.Put[0].Value, before)
	} else if len(e.Put) == 1 && isSymbol(partner, ")]}") &&
		(index == 0 || mended[index-1].Type == symbolToken || isOperatorWord(mended[index-1])) {
		return m.unopened(partner, e.Put[0].Value, after)
	}
	switch {
	case e.From == len(tokens) && before.End == m.around(m.tokens, len(m.tokens), len(m.tokens)).End:
		return diag.Errorf(before, diag.Syntax, "unexpected end of text; expected %s", wanted)
	case e.From == len(tokens), e.From > 0 && strings.ContainsAny(m.text[before.End:after.Start], "\r\n") && endsLine(mended, index):
		return diag.Errorf(before, diag.Syntax, "expected %s after %.40q", wanted, before.Text())
	}
	return unexpected(m.source, tokens[e.From], wanted)
}

func (m *mender) isOneLine(at diag.Span) bool { return !strings.ContainsAny(at.Text(), "\r\n") }

// unclosed reports a missing bracket at the token that it should follow, or at its partner if that is on the same line.
// The end of a block has a line to itself, so there the partner shows best which block is meant.
func (m *mender) unclosed(opener lexer.Token, closer string, before diag.Span) diag.Diagnostic {
	at := m.span(opener)
	fault := diag.Errorf(at, diag.Syntax, "this %s is never closed; expected %q", opener.Value, closer)
	if opener.Type == keywordToken {
		return fault
	} else if line, _ := at.Position(); !m.isOneLine(at.To(before)) {
		fault = diag.Errorf(before, diag.Syntax, "the %s on line %d is never closed", opener.Value, line).
			WithHint("is " + closer + " missing after this?")
	}
	return fault.WithFixes(diag.Fix{Title: "Insert " + closer, Edits: []diag.Edit{before.After(closer)}})
}

// unopened is the same for a bracket that should stand before a token.
func (m *mender) unopened(closer lexer.Token, opener string, after diag.Span) diag.Diagnostic {
	at := m.span(closer)
	fault := diag.Errorf(at, diag.Syntax, "this %s closes a bracket that was never opened", closer.Value)
	if line, _ := at.Position(); !m.isOneLine(after.To(at)) {
		fault = diag.Errorf(after, diag.Syntax, "the %s on line %d closes a bracket that was never opened", closer.Value, line).
			WithHint("is " + opener + " missing before this?")
	}
	return fault.WithFixes(diag.Fix{Title: "Insert " + opener, Edits: []diag.Edit{after.Before(opener)}})
}

// endsLine reports whether a token that is missing between two lines is more likely the end of the first.
func endsLine(tokens []lexer.Token, index int) bool {
	token := tokens[index]
	if token.Value == placeholder {
		return index+1 == len(tokens) || !isSymbol(tokens[index+1], `.\(:`) || isSymbol(tokens[index-1], `.\`)
	}
	return token.Type == symbolToken && nesting(token) <= 0 || strings.Contains(" AND THEN OF ", " "+token.Value+" ")
}

func isOperatorWord(token lexer.Token) bool {
	return token.Type == keywordToken && strings.Contains(" AND OR XOR NOT IN LIKE DIV MOD IF ", " "+token.Value+" ")
}

func description(tokens []lexer.Token, index int) string {
	switch text := tokens[index].Value; {
	case text == "AND", text == "=" && (index < 2 || tokens[index-2].Value != "TYPE"):
		return "an operator"
	case text != placeholder:
		return `"` + text + `"`
	case index > 0 && (isSymbol(tokens[index-1], `.\:`) || tokens[index-1].Type == keywordToken && !isOperatorWord(tokens[index-1])),
		index+1 < len(tokens) && (tokens[index+1].Value == "<*" || tokens[index+1].Value == ":"):
		return "a name"
	}
	return "an expression"
}

// partnerOf returns the token that closes or opens the one at an index, or none.
func partnerOf(tokens []lexer.Token, index int) lexer.Token {
	if index >= len(tokens) || nesting(tokens[index]) == 0 {
		return lexer.Token{}
	}
	step := nesting(tokens[index])
	for depth := 0; index >= 0 && index < len(tokens); index += step {
		if depth += nesting(tokens[index]); depth == 0 {
			return tokens[index]
		}
	}
	return lexer.Token{}
}

// distrust marks as broken the operands on each side of an edit, and as unsure the lines that they are on.
func (m *mender) distrust(tokens []lexer.Token, e repair.Edit) {
	from, to := max(e.From-1, 0), min(e.To+1, len(tokens))
	for to < len(tokens) && (isSymbol(tokens[to], `.\`) || isSymbol(tokens[to-1], `.\`)) {
		to++
	}
	broken := m.around(tokens, from, to)
	m.breaks(broken)
	m.Declares(broken)
	if slices.ContainsFunc(slices.Concat(e.Put, tokens[e.From:e.To]), func(t lexer.Token) bool {
		return nesting(t) != 0 || isSymbol(t, ",|")
	}) {
		m.Unsure = append(m.Unsure, m.around(tokens, 0, len(tokens)))
	}
}

// distrustScopes excuses the variables, since a repair may have cut one's scope short or have lost its name.
func (m *mender) distrustScopes(tokens, mended []lexer.Token) {
	for i, token := range mended[:max(len(mended)-1, 0)] {
		switch next := mended[i+1].Value; {
		case token.Value == placeholder && (next == "<*" || next == ":" || next == ":="):
			for k, t := range tokens {
				if t.Type == identToken && t.Pos.Offset > token.Pos.Offset && !isSymbol(tokens[max(k-1, 0)], `.\`) {
					m.Broken = append(m.Broken, m.span(t))
				}
			}
			return
		case next == "<*":
			m.Names = append(m.Names, token.Value)
		}
	}
}
