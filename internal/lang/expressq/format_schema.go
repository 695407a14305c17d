package expressq

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/layout"
	"github.com/qtrans/qtrans/ir"
)

// FormatSchemas is Format for a file of declarations, whose lines it also indents by their blocks. The file must have no syntax errors.
func FormatSchemas(source *diag.Source) (string, error) {
	start := preamble(source)
	m, lines := newMender(source.Span(start, len(source.Text())), false), layout.For(source.Text())
	if err := m.Faults.Err(); err != nil {
		return "", err
	}
	if start > 0 {
		lines.Add(strings.TrimSpace(source.Text()[:start]), 0, false)
	}
	own := ownNames(m.tokens)
	var at position
	for i, token := range m.tokens {
		remarkDepth := at.depth()
		depth, text := at.enter(token), token.Value
		if at.isAtStart && !strings.HasPrefix(text, "END") {
			remarkDepth = depth
		}
		remarked := formatGap(lines, source.Span(start, token.Pos.Offset), remarkDepth)
		if token.Type == identToken && i+1 < len(m.tokens) && m.tokens[i+1].Value == "(" && !isSymbol(at.previous, `.\`) &&
			ir.IsReserved(strings.ToLower(text)) && !own[strings.ToLower(text)] {
			text = strings.ToUpper(text)
		}
		lines.Add(text, depth, remarked || at.isSpaced(token))
		at.leave(token)
		start = m.span(token).End
	}
	formatGap(lines, source.Span(start, len(source.Text())), 0)
	return lines.String(), nil
}

// ownNames are the functions and entities that a file declares, which keep their spelling even if EXPRESS has one of that name.
func ownNames(tokens []lexer.Token) map[string]bool {
	own := map[string]bool{}
	for i := 1; i < len(tokens); i++ {
		if repairers[tokens[i-1].Value] != nil {
			own[strings.ToLower(tokens[i].Value)] = true
		}
	}
	return own
}

// A position is where a formatter stands among blocks, statements and brackets.
type position struct {
	blocks, brackets int
	// isInside is set past the first token of a statement, and isAtStart while that is written.
	isInside, isAtStart bool
	// isInHeading is set in the first statement of a declaration, whose further lines are indented as its body is.
	isInHeading bool
	// bounds is the depth of the brackets of an aggregate type's bounds, or 0.
	bounds   int
	previous lexer.Token
	isSign   bool
	// awaitsOf is set between CASE and OF.
	awaitsOf bool
	// awaitsList is set after the name of a schema that is imported.
	awaitsList bool
}

func (p *position) depth() int {
	switch {
	case p.isInside && p.isInHeading:
		return p.blocks + max(p.brackets-1, 0)
	case p.isInside:
		return p.blocks + max(p.brackets, 1)
	}
	return p.blocks
}

func isAmong(token lexer.Token, words string) bool {
	return token.Type == keywordToken && strings.Contains(words, " "+token.Value+" ")
}

func (p *position) opensSection(token lexer.Token) bool {
	return !p.isInside && isAmong(token, " WHERE DERIVE INVERSE UNIQUE ELSE ")
}

// enter returns the depth of a line that starts with a token.
func (p *position) enter(token lexer.Token) int {
	switch p.isAtStart = !p.isInside; {
	case token.Type == keywordToken && strings.HasPrefix(token.Value, "END") && token.Value != "END_SCHEMA":
		p.blocks--
	case p.opensSection(token), token.Value == "THEN":
		return p.blocks - 1
	case isSymbol(token, ")]}"):
		p.brackets--
	case token.Value == "BEGIN":
		return p.blocks
	}
	return p.depth()
}

func (p *position) leave(token lexer.Token) {
	endsHeading := p.opensSection(token) || isAmong(token, " THEN BEGIN LOCAL CONSTANT ") || token.Value == "OF" && p.awaitsOf
	switch {
	case isAmong(token, " IF CASE REPEAT ALIAS BEGIN LOCAL CONSTANT "):
		p.blocks++
	case !p.isInside && isAmong(token, " ENTITY TYPE FUNCTION PROCEDURE RULE SUBTYPE_CONSTRAINT "):
		p.blocks, p.isInHeading = p.blocks+1, true
	case isSymbol(token, "([{"):
		if p.brackets++; isAmong(p.previous, " SET LIST BAG ARRAY ") {
			p.bounds = p.brackets
		}
	case isSymbol(token, "]") && p.brackets < p.bounds:
		p.bounds = 0
	}
	p.awaitsList = p.previous.Value == "FROM"
	p.awaitsOf = token.Value == "CASE" || p.awaitsOf && !endsHeading
	p.isInside = !endsHeading && (token.Value != ";" || p.brackets > 0)
	p.isInHeading = p.isInHeading && p.isInside
	p.previous, p.isSign = token, isSymbol(token, "+-") && !endsOperand(p.previous)
}

func (p *position) isSpaced(token lexer.Token) bool {
	if p.bounds > 0 && (isSymbol(token, ":") || isSymbol(p.previous, ":")) {
		return false
	}
	if token.Value == "(" && (isAmong(p.previous, " STRING BINARY REAL ") || p.previous.Type == identToken) {
		return p.awaitsList
	}
	return isSpaced(p.previous, token) && (!p.isSign || isSymbol(token, "-"))
}
