package refpath

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/layout"
)

// Format writes a path's operators and quotes in plain characters, with single blanks,
// and indents its lines by their brackets. Comments, labels and line breaks stay.
func Format(source *diag.Source) (string, error) {
	text, tokens, err := formatted(source)
	if err != nil {
		return "", err
	}
	// In this notation a blank can matter, so the outcome is read again.
	_, again, err := formatted(diag.NewSource(source.Name(), text))
	if err != nil || !slices.EqualFunc(tokens, again, func(a, b lexer.Token) bool { return a.Type == b.Type && a.Value == b.Value }) {
		return "", diag.Errorf(source.Span(0, 0), diag.Unsupported, "this path would read otherwise once it is formatted, so it is left as it is")
	}
	return text, nil
}

func formatted(source *diag.Source) (string, []lexer.Token, error) {
	whole := strings.ReplaceAll(source.Text(), "\r\n", "\n")
	s := scanner{plainText: pathText{Span: diag.NewSource(source.Name(), whole).Span(0, len(whole))}.plain(), faults: &diag.List{}}
	lines, depth, spaced := layout.For(source.Text()), 0, false
	for s.at < len(s.text) {
		start, count := s.at, len(s.tokens)
		if err := s.token(); err != nil {
			return "", nil, err
		}
		written := s.text[start:s.at]
		if len(s.tokens) == count {
			if comment := strings.TrimSpace(written); comment == "" {
				lines.Break(layout.Breaks(written))
			} else {
				lines.Add(strings.ReplaceAll(comment, "\n", lines.End), depth, true)
			}
			spaced = true
			continue
		}
		token := s.tokens[count]
		if token.Type == symbolToken && strings.Contains("})]>", token.Value) {
			depth--
		}
		follows := count > 0 && s.tokens[count-1].Type == symbolToken &&
			s.tokens[count-1].Value == "{" && s.tokens[count-1].Pos.Column < token.Pos.Offset &&
			strings.TrimSpace(whole[s.tokens[count-1].Pos.Column:token.Pos.Offset]) == ""
		opened := count > 0 && s.tokens[count-1].Type == symbolToken && strings.Contains("{([", s.tokens[count-1].Value) && !spaced
		lines.Add(spelling(token, written), depth, (spaced || token.Type == operatorToken) && !follows && !opened)
		if isSymbol(token) && strings.Contains("{([<", token.Value) {
			depth++
		}
		spaced = token.Type == operatorToken
	}
	return lines.String(), s.tokens, nil
}

func spelling(token lexer.Token, written string) string {
	switch token.Type {
	case operatorToken, numberToken, nameToken:
		return token.Value
	case indexToken:
		return "[" + token.Value + "]"
	case stringToken:
		return "'" + strings.ReplaceAll(token.Value, "'", "''") + "'"
	}
	return strings.TrimSpace(written)
}
