package expressq

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/draft"
)

var lexemeClasses = map[lexer.TokenType]draft.Class{
	identToken: draft.Name, keywordToken: draft.Keyword, integerToken: draft.Number, realToken: draft.Number, stringToken: draft.String,
	encodedToken: draft.String, binaryToken: draft.Number, symbolToken: draft.Operator, instanceToken: draft.Number,
}

// Lexemes cuts up an expression or a schema, whatever faults it has. It serves editors.
func Lexemes(span diag.Span) []draft.Lexeme {
	const bytesPerLexeme = 6
	s, all := newScanner(span), make([]draft.Lexeme, 0, (span.End-span.Start)/bytesPerLexeme)
	for {
		rest := strings.TrimLeftFunc(s.text[s.at:], func(r rune) bool { return unicode.IsSpace(r) || r == endOfFileMark })
		start := len(s.text) - len(rest)
		if strings.ContainsAny(s.text[s.at:start], "\r\n") {
			// After a dot that ends its line, a keyword is what follows the unfinished line, and no attribute.
			s.previous = ""
		}
		s.at = start
		l := draft.Lexeme{Class: draft.Comment}
		switch {
		case rest == "":
			return all
		case strings.HasPrefix(rest, "--"):
			s.skipWhile(inLine)
			l.IsOpen = true
		case strings.HasPrefix(rest, "(*"):
			if l.IsOpen = s.skipRemark() != nil; l.IsOpen {
				s.at = len(s.text)
			}
		default:
			l = s.lexeme()
		}
		if l.Start, l.End = start, s.at; l.Class != 0 {
			all = append(all, l)
		}
	}
}

func inLine(c byte) bool { return c != '\n' && c != '\r' }

// lexeme always moves on. It has no class for a stray character.
func (s *scanner) lexeme() draft.Lexeme {
	start := s.at
	token, err := s.scan()
	// A quote that is not closed yet would pair with the one that opens the next string.
	isMispaired := token.Type == stringToken && strings.ContainsAny(token.Value, "\r\n") && s.at < len(s.text) && isLetter(s.text[s.at])
	switch first := s.text[start]; {
	case err == nil && s.at == start+1 && strings.IndexByte(`()[]{},;:.\`, first) >= 0:
		return draft.Lexeme{Class: draft.Symbol, Text: token.Value}
	case err == nil && s.at > start && !isMispaired:
		return draft.Lexeme{Class: lexemeClasses[token.Type], Text: token.Value}
	case first == '\'' || first == '"':
		s.at = start
		s.skipWhile(inLine)
		return draft.Lexeme{Class: draft.String, IsOpen: true, Text: "''"}
	}
	_, size := utf8.DecodeRuneInString(s.text[start:])
	s.at = start + size
	return draft.Lexeme{}
}
