package refpath

import (
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/support/pairing"
)

// pairBrackets makes a placeholder of each bracket that has no partner of its own kind.
func (m *mender) pairBrackets() {
	if checkBrackets(m.source, m.tokens) == nil {
		return
	}
	marks, indexes := m.marks()
	partners := pairing.Pair(marks, func(a, b pairing.Mark) bool { return a.Line == b.Line })
	var odd []int
	for i, index := range indexes {
		token, k := m.tokens[index], partners[i]
		at, other := spanOf(m.source, token), m.tokens[indexes[max(k, 0)]]
		first, second := m.tokens[min(index, indexes[max(k, 0)])], m.tokens[max(index, indexes[max(k, 0)])]
		if k < 0 && bracketOf(token) < 0 || k >= 0 && isOpener(first) && bracketOf(second) == bracketOf(first)+len(openers) {
			continue
		}
		switch odd = append(odd, index); {
		case len(odd) > 2*repair.MaxFaults:
		case k >= 0 && marks[i].IsBroken && (!marks[k].IsBroken || k < i):
			hint := ""
			if kind := bracketOf(other); kind >= 0 {
				hint = "is it meant as " + (closers + openers)[kind:kind+1] + "?"
			}
			m.fail(diag.Errorf(at, diag.Syntax, "%.40s cannot stand here", at.Text()).WithHint(hint), at)
		case k >= 0 && (marks[k].IsBroken || k > i && isOpener(token) && !isOpener(other)):
			m.Broken = append(m.Broken, at)
		case k >= 0 && k < i && isOpener(other) && !isOpener(token):
			m.Report(mismatched(m.source, other, token))
			m.breaks(at)
		default:
			fault := unopened(m.source, token)
			if isOpener(token) {
				fault = unclosed(m.source, token)
			}
			// It is a slip of its own, unless it stands oddly, beside a broken string, or at the other end of an index.
			if n := len(odd); !marks[i].IsBroken && !m.isBrokenString(index-1) && (n < 2 || odd[n-2] != index-2) {
				m.Report(fault)
			}
			m.fail(fault, at)
		}
	}
	for _, index := range odd {
		m.tokens[index].Type, m.tokens[index].Value = nameToken, placeholder
	}
	m.Unsure = append(m.Unsure, m.whole)
}

// isBrokenString reports whether a token is a string that has lost its last quote, or may have taken in a bracket.
func (m *mender) isBrokenString(i int) bool {
	text := spanOf(m.source, m.writtenAt(i)).Text()
	last, _ := utf8.DecodeLastRuneInString(text)
	return m.writtenAt(i).Value == placeholder && strings.ContainsAny(text, singleQuotes+doubleQuotes) &&
		(!strings.ContainsRune(singleQuotes+doubleQuotes, last) || strings.ContainsAny(text, openers))
}

// bracketOf returns a token's index in the openers and then the closers, or -1.
func bracketOf(token lexer.Token) int {
	if !isSymbol(token) {
		return -1
	}
	return strings.Index(openers+closers, token.Value)
}

func isOpener(token lexer.Token) bool {
	return bracketOf(token) >= 0 && bracketOf(token) < len(openers)
}

func isCloser(token lexer.Token) bool { return bracketOf(token) >= len(openers) }

// marks returns the brackets, and the signs that are out of place where a bracket would fit. A bracket that is out of place is broken.
func (m *mender) marks() (marks []pairing.Mark, indexes []int) {
	ruler := pairing.Ruler{Text: m.source.Text()[m.whole.Start:]}
	for i, token := range m.tokens {
		mark := pairing.Mark{Line: ruler.Place(token.Pos.Offset - m.whole.Start).Line, IsBroken: m.isOutOfPlace(i)}
		if kind := bracketOf(token); kind >= 0 {
			mark.Name, mark.Opens, mark.Closes = openers[kind%len(openers):][:1], isOpener(token), isCloser(token)
		}
		if before, after := m.writtenAt(i-1), m.writtenAt(i+1); mark.IsBroken {
			canOpen := (m.startsLine(i) || isOpener(before)) && !m.startsLine(i+1) && (after.Type == nameToken || isOpener(after))
			canClose := !m.startsLine(i) && (m.startsLine(i+1) || isCloser(after)) && before.Value != "." && !isOpener(before) &&
				(before.Type != operatorToken || before.Value != token.Value)
			mark.Opens, mark.Closes = mark.Opens || canOpen, mark.Closes || canClose
			mark.IsOptional = bracketOf(token) < 0
		}
		if before := m.writtenAt(i - 1); bracketOf(token) >= 0 && (before.Value == token.Value || before.Type == indexToken) &&
			before.Pos.Column == token.Pos.Offset {
			mark.IsSuspect = true
		}
		if mark.Opens || mark.Closes || bracketOf(token) >= 0 {
			marks, indexes = append(marks, mark), append(indexes, i)
		}
	}
	return marks, indexes
}

// isOutOfPlace reports whether a sign has neighbours that it has in hardly any valid path.
func (m *mender) isOutOfPlace(i int) bool {
	before, token, after := m.writtenAt(i-1), m.tokens[i], m.writtenAt(i+1)
	isInline := !m.startsLine(i) && !m.startsLine(i+1)
	switch {
	case token.Value == placeholder:
		return len(spanOf(m.source, token).Text()) <= len("<=")
	case token.Type == argumentsToken, before.Type == templateToken:
		return false
	case isOpener(token) && (m.startsLine(i) || isOpener(before)):
		return after.Value == "." && isOpener(before) || m.startsLine(i) && isCloser(after) &&
			bracketOf(after) != bracketOf(token)+len(openers) &&
			m.writtenAt(i-1).Type == operatorToken
	case isOpener(token):
		return after.Value == "." || m.startsLine(i+1) || isCloser(after) && bracketOf(after) != bracketOf(token)+len(openers) ||
			after.Type == operatorToken && after.Value == "=" || before.Value == "." && token.Value != "(" ||
			before.Type == nameToken && isInline && (before.Pos.Column == token.Pos.Offset && token.Value != "[" || after.Type == stringToken) ||
			token.Value == "[" && before.Type == nameToken && before.Pos.Column == token.Pos.Offset && !m.startsLine(i+1)
	case isCloser(token):
		return isOpener(before) && !m.isOutOfPlace(i-1) || before.Value == "." || after.Value == "." && token.Value != ")" ||
			before.Value == "=" ||
			m.startsLine(i) && !m.startsLine(i+1) && (after.Value == "." || after.Value == "=" || after.Type == nameToken) ||
			before.Type == nameToken && isInline && (after.Type == nameToken && after.Pos.Offset == token.Pos.Column || after.Type == stringToken)
	case token.Type == operatorToken:
		return m.startsLine(i) && !m.startsLine(i+1) || before.Type == stringToken || before.Type == operatorToken ||
			token.Value == "=" && m.startsLine(i+1) ||
			before.Pos.Column == token.Pos.Offset && (m.startsLine(i+1) || after.Value == "}")
	case token.Type == symbolToken && token.Value == ".":
		return !isInline || after.Type != nameToken || isOpener(before)
	}
	return token.Type == symbolToken && token.Value == ","
}

// writtenAt returns the token at an index, or none.
func (m *mender) writtenAt(i int) lexer.Token {
	if i < 0 || i >= len(m.written) {
		return lexer.Token{}
	}
	return m.written[i]
}

// startsLine also holds for the end of the text.
func (m *mender) startsLine(i int) bool {
	return i <= 0 || i >= len(m.written) ||
		strings.ContainsAny(m.source.Span(m.written[i-1].Pos.Column, m.written[i].Pos.Offset).Text(), "\r\n")
}
