package expressq

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/habit"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/support/ident"
)

// A mender holds all the tokens of a span, which it has cut whatever their faults.
type mender struct {
	*scanner
	repair.Damage
	tokens []lexer.Token
	// badTokens are the offsets of those that have been reported.
	badTokens []int
	// hasLongString is set if one does not end on its line, and hasOpenString if one never does.
	hasLongString, hasOpenString bool
	// isCutShort is set once the text has been reported to end too soon.
	isCutShort bool
	// hasSurplusCloser is set if the text has more closing parentheses than opening ones.
	hasSurplusCloser bool
}

// newMender, with byLine, takes a string to end on its line.
func newMender(span diag.Span, byLine bool) *mender {
	m := &mender{scanner: newScanner(span), hasSurplusCloser: strings.Count(span.Text(), ")") > strings.Count(span.Text(), "(")}
	for len(m.Faults) < repair.MaxFaults {
		if err := m.skipBlanks(); err != nil {
			m.Report(diag.From(err)[0])
			m.badTokens = append(m.badTokens, m.around(m.tokens, len(m.tokens), len(m.tokens)).Start)
			break
		}
		start := m.at
		token, err := m.scan()
		isLong := token.Type == stringToken && (err != nil || strings.ContainsAny(token.Value, "\r\n"))
		m.hasLongString, m.hasOpenString = m.hasLongString || isLong, m.hasOpenString || isLong && err != nil
		switch {
		case token.EOF():
			return m
		case byLine && token.Type == stringToken && (isLong || m.at < len(m.text) && isWordByte(m.text[m.at]) && m.isUnevenFrom(start)),
			err != nil && (token.Type == stringToken || token.Type == encodedToken):
			m.loneQuote(start)
		case err != nil:
			m.badCharacter(start, diag.From(err)[0])
		case token.Type == symbolToken && m.foreignOperator(start):
		default:
			if m.tokens = append(m.tokens, token); token.Value == "<*" {
				m.freeQuery()
			} else if token.Type == identToken {
				m.freeFunction()
			}
		}
	}
	m.isCutShort = true
	m.breaks(m.source.Span(m.at, len(m.text)))
	return m
}

// foreignOperator reports one from another language, if one starts at an offset, and takes it as the one that EXPRESS has.
func (m *mender) foreignOperator(start int) bool {
	at := slices.IndexFunc(forms, func(form habit.Form) bool { return strings.HasPrefix(m.text[start:], form.Foreign) })
	if at < 0 {
		return false
	}
	form := forms[at]
	written := m.source.Span(start, start+len(form.Foreign))
	m.Report(form.Advised(diag.Errorf(written, diag.Syntax, "unexpected %q", form.Foreign), written))
	m.breaks(written)
	own, _ := newScanner(diag.NewSource("", form.Own).Span(0, len(form.Own))).scan()
	own.Pos.Offset = start
	m.at, m.badTokens, m.tokens = written.End, append(m.badTokens, start), append(m.tokens, own)
	return true
}

// freeQuery cuts a QUERY loose from the word that it has run into for want of a bracket. The last token is its <*.
func (m *mender) freeQuery() {
	const query = "QUERY"
	n := len(m.tokens)
	if n < 2 || n >= 4 && m.tokens[n-4].Value == query {
		return
	}
	at, cut := n-2, len(query)
	if !strings.HasPrefix(strings.ToUpper(m.tokens[at].Value), query) {
		if at = n - 4; at < 0 || !strings.HasSuffix(strings.ToUpper(m.tokens[at].Value), query) {
			return
		}
		cut = len(m.tokens[at].Value) - len(query)
	}
	if m.tokens[at].Type == identToken {
		m.split(at, cut)
	}
}

// freeFunction does the same for a built-in function in capitals, if the last token goes on in small letters or with another.
func (m *mender) freeFunction() {
	n := len(m.tokens)
	for _, function := range dataFunctions {
		if rest, has := strings.CutPrefix(m.tokens[n-1].Value, function); has && rest != "" && m.hasSurplusCloser &&
			(rest[0] >= 'a' && rest[0] <= 'z' || slices.Contains(dataFunctions, rest)) {
			m.split(n-1, len(function))
			return
		}
	}
}

func (m *mender) split(index, length int) {
	word := m.span(m.tokens[index])
	first, _ := newScanner(m.source.Span(word.Start, word.Start+length)).scan()
	second, _ := newScanner(m.source.Span(word.Start+length, word.End)).scan()
	m.tokens = slices.Replace(m.tokens, index, index+1, first, second)
}

// longestLine bounds how far the end of a line is looked for.
const longestLine = 400

func (m *mender) restOfLine(start int) string {
	rest := m.text[start:min(start+longestLine, len(m.text))]
	return rest[:strings.IndexAny(rest+"\n", "\r\n")]
}

func (m *mender) isUnevenFrom(start int) bool { return strings.Count(m.restOfLine(start), "'")%2 == 1 }

func (m *mender) linesOf(at diag.Span) diag.Span {
	lines := m.source.Span(at.Start-longestLine, at.Start)
	lines.Start += strings.LastIndexAny(lines.Text(), "\r\n") + 1
	lines.End = min(at.End, len(m.text))
	lines.End += len(m.restOfLine(lines.End))
	return lines
}

func (m *mender) breaks(at diag.Span) {
	m.Broken, m.Unsure = append(m.Broken, at), append(m.Unsure, m.linesOf(at))
}

// loneQuote makes a string of a quote and the words that it was probably to hold: those before it if it touches them, else those after.
func (m *mender) loneQuote(quote int) {
	start := quote
	isPlain := func(t lexer.Token) bool { return t.Type == identToken || t.Type == integerToken || isSymbol(t, ".") }
	if m.at = quote + 1; strings.HasPrefix(m.text[m.at:], "'") {
		// It is doubled, and the string is whole without it.
		m.Report(diag.Errorf(m.source.Span(quote, quote+1), diag.Syntax, "this quote has no partner"))
		return
	} else if quote > 0 && (isWordByte(m.text[quote-1]) || m.text[quote-1] == '.') {
		for n := len(m.tokens); n > 0 && isPlain(m.tokens[n-1]) && strings.Trim(m.text[m.span(m.tokens[n-1]).End:start], " ") == ""; n-- {
			start, m.tokens = m.tokens[n-1].Pos.Offset, m.tokens[:n-1]
		}
	} else {
		for word := range strings.SplitAfterSeq(m.restOfLine(m.at), " ") {
			length := strings.IndexFunc(word+"\n", func(r rune) bool { return ident.EndsName(r) && !strings.ContainsRune(". -", r) })
			if m.at > quote+1 && ident.Keyword(strings.TrimSpace(word[:length])) != "" {
				break
			}
			if m.at += length; length < len(word) {
				break
			}
		}
	}
	if strings.HasPrefix(m.text[m.at:], "''") {
		m.at += len("''")
	}
	m.bad(start, diag.Errorf(m.source.Span(quote, quote+1), diag.Syntax, "this string is never closed"))
}

// badCharacter passes one that EXPRESS lacks. With a typeset quote it passes all the string.
func (m *mender) badCharacter(start int, fault diag.Diagnostic) {
	const quotes = "‘’“”"
	line := m.restOfLine(start)
	rest := strings.TrimLeftFunc(line, func(r rune) bool { return r > '~' || r < ' ' })
	if strings.ContainsAny(line[:len(line)-len(rest)], quotes) {
		rest = strings.TrimLeft(rest[max(strings.IndexAny(rest, quotes+"'"), 0):], quotes+"'")
	}
	m.at = start + max(len(line)-len(rest), 1)
	m.bad(start, fault)
}

// bad reports the text from an offset to where the scanner is, and leaves an operand in its place.
func (m *mender) bad(start int, fault diag.Diagnostic) {
	m.Report(fault)
	m.breaks(m.source.Span(start-1, m.at+1))
	m.badTokens, m.previous = append(m.badTokens, start), ""
	m.tokens = append(m.tokens, lexer.Token{Type: brokenToken, Value: "?", Pos: lexer.Position{Offset: start}})
}

// A mendedScanner gives repaired tokens, within the limits that a scanner keeps to.
type mendedScanner struct {
	*scanner
	tokens []lexer.Token
}

// Next implements lexer.Lexer.
func (s *mendedScanner) Next() (lexer.Token, error) {
	if len(s.tokens) == 0 {
		return lexer.EOFToken(lexer.Position{Offset: len(s.text)}), nil
	}
	token := s.tokens[0]
	s.tokens = s.tokens[1:]
	return token, s.admit(token)
}
