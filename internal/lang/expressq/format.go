package expressq

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/layout"
	"github.com/qtrans/qtrans/ir"
)

// Format respaces an expression, indents its lines by their brackets, and puts
// reserved words in capitals. Remarks and line breaks stay.
func Format(source *diag.Source) (string, error) {
	s, lines := newScanner(source.Span(0, len(source.Text()))), layout.For(source.Text())
	var previous lexer.Token
	for depth, isSign := 0, false; ; {
		gapStart := s.at
		token, err := s.scan()
		if err != nil {
			return "", err
		}
		remarked := formatGap(lines, source.Span(gapStart, token.Pos.Offset), depth)
		if token.EOF() {
			return lines.String(), nil
		}
		text := token.Value
		if token.Type == identToken && !isSymbol(previous, `.\`) && ir.IsReserved(strings.ToLower(text)) {
			text = strings.ToUpper(text)
		}
		if isSymbol(token, ")]}") {
			depth--
		}
		lines.Add(text, depth, remarked || isSpaced(previous, token) && (!isSign || isSymbol(token, "-")))
		if isSymbol(token, "([{") {
			depth++
		}
		previous, isSign = token, isSymbol(token, "+-") && !endsOperand(previous)
	}
}

// formatGap writes the remarks between two tokens, and reports whether there are any.
func formatGap(lines *layout.Lines, gap diag.Span, depth int) (remarked bool) {
	for s := newScanner(gap); s.at < gap.End; remarked = true {
		blank := s.at
		s.skipWhile(func(c byte) bool { return c != '-' && c != '(' })
		lines.Break(layout.Breaks(s.text[blank:s.at]))
		start := s.at
		switch {
		case start == gap.End:
			return remarked
		case s.text[start] == '-':
			s.skipWhile(func(c byte) bool { return c != '\n' && c != '\r' })
		default:
			_ = s.skipRemark()
		}
		lines.Add(strings.TrimSpace(s.text[start:s.at]), depth, true)
	}
	return remarked
}

func isSymbol(token lexer.Token, symbols string) bool {
	return token.Type == symbolToken && len(token.Value) == 1 && strings.Contains(symbols, token.Value)
}

func endsOperand(token lexer.Token) bool {
	switch token.Type {
	case keywordToken:
		return strings.Contains(" SELF ENTITY TRUE FALSE UNKNOWN ", " "+token.Value+" ")
	case symbolToken:
		return isSymbol(token, ")]}?")
	}
	return token.Value != ""
}

func isSpaced(previous, token lexer.Token) bool {
	switch {
	case isSymbol(token, "."):
		return previous.Type == integerToken
	case isSymbol(token, `,)]}\;`), isSymbol(previous, `([{.\`):
		return false
	case isSymbol(token, "("):
		return previous.Type != identToken && previous.Value != "QUERY"
	case isSymbol(token, "["):
		return !endsOperand(previous)
	}
	return true
}
