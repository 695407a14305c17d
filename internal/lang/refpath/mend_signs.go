package refpath

import (
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/pathrepair"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/support"
)

const quotes = singleQuotes + doubleQuotes

var (
	// badWord is a bad token with the rest of its word, and badName one that is still a name.
	badWord = support.LazyRegexp(`^(?:[-=<>!&]+|.)`)
	badName = support.LazyRegexp(`^(?:/? *\w+ *\(\([\w ]*\)*/?|\w+(?:` + dash + `\w+)*)`)
	// lineEnding is the brackets and arrows after a string.
	lineEnding = support.LazyRegexp(`^[^{}\n]*?((?:[ )\]]|<[-=]|[-=]>)*(?:[{}]|\n|$))`)
)

// cut scans all the text, and makes a token of each stretch that is none.
func (m *mender) cut() {
	for m.at < len(m.text) && len(m.tokens) <= mostMended {
		var err error
		if m.follows(operatorToken) && m.rest()[0] == ';' {
			err = diag.Errorf(m.spanOfNext(1), diag.Syntax, "stray character ';'")
		} else if index := indexPattern().FindStringSubmatch(m.rest()); index != nil && m.followsAttribute() {
			m.emit(indexToken, index[1], len(index[0]))
			continue
		} else if err = m.token(); err == nil {
			continue
		}
		first, size := utf8.DecodeRuneInString(m.rest())
		switch name := badName().FindString(m.rest()); {
		case strings.HasPrefix(m.rest(), "(*"), len(m.bad) >= repair.MaxFaults:
			m.emit(nameToken, placeholder, len(m.rest()))
		case strings.ContainsRune(quotes, first):
			m.loneQuote(size)
		case name != "":
			m.emit(nameToken, placeholder, len(name))
		default:
			m.emit(symbolToken, placeholder, max(len(badWord().FindString(m.rest())), size))
		}
		m.bad[m.tokens[len(m.tokens)-1].Pos.Offset] = diag.From(err)[0]
	}
	m.emit(lexer.EOF, "", 0)
}

// followsAttribute reports whether the last token is a dot or stands after one, whatever it is, and has no blank after it.
func (m *mender) followsAttribute() bool {
	n := len(m.tokens)
	return n > 1 && (m.tokens[n-2].Value == "." || m.tokens[n-1].Value == ".") && m.tokens[n-1].Pos.Column == m.origins[m.at]
}

// loneQuote makes a string of a quote and the words that it was to hold: those back to the = of its line, or else those after it.
func (m *mender) loneQuote(size int) {
	const most = 40
	words := -1
	for n := 0; n < min(len(m.tokens), most) && words < 0; n++ {
		token := m.tokens[len(m.tokens)-1-n]
		if strings.Contains(m.text[m.plainOffset(token.Pos.Column):m.at], "\n") && n > 0 ||
			token.Type == stringToken && (n == 0 || !m.follows(nameToken) || m.tokens[len(m.tokens)-n].Type != nameToken) {
			break
		} else if token.Type == argumentsToken || token.Type == operatorToken && (&operator{text: token.Value}).compares() {
			words = n
		}
	}
	switch {
	case words < 0:
		m.emit(symbolToken, placeholder, size)
	case words == 0:
		m.emit(stringToken, placeholder, max(lineEnding().FindStringSubmatchIndex(m.rest())[2], size))
	default:
		start := m.tokens[len(m.tokens)-words].Pos.Offset
		m.tokens = m.tokens[:len(m.tokens)-words]
		m.emit(stringToken, placeholder, size)
		m.tokens[len(m.tokens)-1].Pos.Offset = start
	}
}

func (t plainText) plainOffset(origin int) int {
	return min(sort.SearchInts(t.origins, origin), len(t.text))
}

// A piece is the tokens of one sign.
type piece struct {
	diag.Span
	tokens []lexer.Token
	// fault is nil unless they are wrong in themselves.
	fault *diag.Diagnostic
}

// gather makes the signs.
func (m *mender) gather() {
	indent, end := 0, 0
	for rest := m.tokens; len(rest) > 0; {
		sign, length := m.signOf(rest)
		p := piece{Span: spanOf(m.source, rest[0]).To(spanOf(m.source, rest[length-1])), tokens: rest[:length]}
		if rest = rest[length:]; length > 1 && (sign.Kind == pathrepair.Name || sign.Kind == pathrepair.Index) {
			m.checkCompound(&p, sign.Kind)
		} else if fault, isBad := m.bad[p.Start]; isBad && sign.Kind != pathrepair.End {
			p.fault = &fault
		}
		gap := m.text[end:max(m.plainOffset(p.Start), end)]
		if last := strings.LastIndexByte(gap, '\n'); last >= 0 || len(m.signs) == 0 {
			indent = len(gap) - last - 1
		}
		if sign.Gap = min(pathrepair.Gap(min(len(gap), 1)+min(strings.Count(gap, "\n"), 2)), pathrepair.EmptyLine); len(m.signs) == 0 {
			sign.Gap = pathrepair.LineBreak
		}
		sign.Indent, sign.IsBroken, sign.Text = indent, p.fault != nil && sign.Kind != pathrepair.Junk, strings.ToLower(bare(p.Span).Text())
		last, _ := utf8.DecodeLastRuneInString(sign.Text)
		sign.IsCutShort = sign.IsBroken && sign.Kind == pathrepair.Value && !strings.ContainsRune(quotes, last)
		m.signs, m.pieces, end = append(m.signs, sign), append(m.pieces, p), m.plainOffset(p.End)
	}
}

var signKinds = map[lexer.TokenType]pathrepair.Kind{
	nameToken: pathrepair.Name, indexToken: pathrepair.Index, stringToken: pathrepair.Value, numberToken: pathrepair.Value,
	paramToken: pathrepair.Value, itemToken: pathrepair.Value, labelToken: pathrepair.Label, lexer.EOF: pathrepair.End,
}

// signOf returns the sign that some tokens start with, and how many it takes.
func (m *mender) signOf(tokens []lexer.Token) (sign pathrepair.Sign, length int) {
	is := func(i int, symbols string) bool {
		return i < len(tokens) && isSymbol(tokens[i]) && strings.Contains(symbols, tokens[i].Value)
	}
	afterDot := len(m.signs) > 0 && m.signs[len(m.signs)-1].Kind == pathrepair.Dot
	switch first := tokens[0]; {
	case first.Type == templateToken:
		if length = 1 + m.bracketed(tokens[1:]); is(length, "/") {
			length++
		}
		return pathrepair.Sign{Kind: pathrepair.Name}, length
	case first.Type == argumentsToken:
		if length = m.bracketed(tokens); length > 1 {
			return pathrepair.Sign{Kind: pathrepair.Index}, length
		}
	case is(0, "(") && afterDot && first.Pos.Offset == m.pieces[len(m.pieces)-1].End:
		if length = m.bracketed(tokens); is(length-1, ")") && length > 2 && (length == 3 || slices.ContainsFunc(tokens[:length], isComma)) {
			return pathrepair.Sign{Kind: pathrepair.Name}, length
		}
	case is(0, "|") && is(2, "|"):
		return pathrepair.Sign{Kind: pathrepair.Name}, 3
	case is(0, "!*") && is(1, openers):
		return pathrepair.Sign{Kind: pathrepair.Open, Bracket: pathrepair.Bracket(strings.Index(openers, tokens[1].Value)), IsMarked: true}, 2
	case is(0, closers) && is(1, "*"):
		return pathrepair.Sign{Kind: pathrepair.Close, Bracket: pathrepair.Bracket(strings.Index(closers, first.Value)), IsMarked: true}, 2
	}
	return simpleSign(tokens[0]), 1
}

func isComma(token lexer.Token) bool { return isSymbol(token) && token.Value == "," }

func simpleSign(token lexer.Token) pathrepair.Sign {
	kind, op := signKinds[token.Type], operator{text: token.Value}
	switch {
	case token.Type == itemToken && isLogical(token.Value):
		kind = pathrepair.Logical
	case token.Type == operatorToken && op.compares():
		kind = pathrepair.Compare
	case token.Type == operatorToken && op.text == "->":
		kind = pathrepair.Forward
	case token.Type == operatorToken && op.text == "<-":
		kind = pathrepair.Backward
	case token.Type == operatorToken:
		kind = pathrepair.Relate
	case token.Type != symbolToken:
	case token.Value == ".":
		kind = pathrepair.Dot
	case strings.Contains(openers, token.Value):
		return pathrepair.Sign{Kind: pathrepair.Open, Bracket: pathrepair.Bracket(strings.Index(openers, token.Value))}
	case strings.Contains(closers, token.Value):
		return pathrepair.Sign{Kind: pathrepair.Close, Bracket: pathrepair.Bracket(strings.Index(closers, token.Value))}
	}
	return pathrepair.Sign{Kind: kind}
}

// bracketed counts the tokens up to the parenthesis that closes the first. If none does, it counts those of its line that a list can hold.
func (m *mender) bracketed(tokens []lexer.Token) int {
	depth, onLine := 0, 0
	for i, token := range tokens {
		switch {
		case isSymbol(token) && token.Value == "(":
			depth++
		case isSymbol(token) && token.Value == ")":
			if depth--; depth == 0 {
				return i + 1
			}
		case token.Type == operatorToken, token.EOF(), isSymbol(token) && strings.Contains(openers+closers, token.Value):
			return onLine
		}
		if onLine == i && !strings.Contains(m.text[m.plainOffset(tokens[max(i-1, 0)].Pos.Offset):m.plainOffset(token.Pos.Offset)], "\n") {
			onLine++
		}
	}
	return onLine
}

// checkCompound leaves a placeholder for a template, a list or arguments that the grammar refuses.
func (m *mender) checkCompound(p *piece, kind pathrepair.Kind) {
	at := lexer.Position{Offset: p.Start, Column: p.End}
	name, dot := lexer.Token{Type: nameToken, Value: placeholder, Pos: at}, lexer.Token{Type: symbolToken, Value: ".", Pos: at}
	term, standIn := p.tokens, name
	if kind == pathrepair.Index {
		term, standIn = slices.Concat([]lexer.Token{name, dot, name}, term), lexer.Token{Type: indexToken, Value: "i", Pos: at}
	} else if term[0].Value == "(" {
		term = slices.Concat([]lexer.Token{name, dot}, term)
	}
	_, err := parseTokens(m.source, append(slices.Clip(term), lexer.EOFToken(at)))
	for _, token := range slices.Backward(p.tokens) {
		if fault, isBad := m.bad[token.Pos.Offset]; isBad {
			err = fault
		}
	}
	if err != nil {
		p.fault, p.tokens = &diag.From(err)[0], []lexer.Token{standIn}
	}
}
