package expressq

import (
	"io"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
)

const (
	identToken lexer.TokenType = -2 - iota
	keywordToken
	integerToken
	realToken
	stringToken
	encodedToken
	binaryToken
	symbolToken
	instanceToken
	// brokenToken is an operand that a mender puts for what it cannot cut up.
	brokenToken
)

// maxNesting keeps the recursive parser, and all that walks its output, far
// from the end of the stack.
const maxNesting = 200

var longSymbols = []string{":<>:", ":=:", ":=", "<=", ">=", "<>", "<*", "||", "**"}

// A scanner cuts a span of EXPRESS into tokens. Positions hold only an offset.
type scanner struct {
	source  *diag.Source
	text    string // the source, up to the end of the span
	at      int
	nesting int
	// rows has the run of operators that is being read at each depth.
	rows []row
	// previous is the text of the last token.
	previous string
	// inColumn is set where any name may be an attribute's.
	inColumn bool
}

func newScanner(span diag.Span) *scanner {
	return &scanner{source: span.Source, text: span.Source.Text()[:span.End], at: span.Start}
}

// Next implements lexer.Lexer.
func (s *scanner) Next() (lexer.Token, error) {
	token, err := s.scan()
	if err != nil {
		return token, err
	}
	return token, s.admit(token)
}

// admit keeps the text within the limits of nesting and length.
func (s *scanner) admit(token lexer.Token) error {
	switch token.Value {
	case "(", "[", "{", "IF", "CASE", "REPEAT", "ALIAS", "BEGIN", "FUNCTION", "PROCEDURE":
		if s.nesting++; s.nesting > maxNesting {
			return diag.Errorf(s.span(token), diag.Limit, "nested more than %d deep", maxNesting)
		}
	case ")", "]", "}", "END_IF", "END_CASE", "END_REPEAT", "END_ALIAS", "END", "END_FUNCTION", "END_PROCEDURE":
		s.nesting = max(s.nesting-1, 0)
	}
	return s.count(token)
}

func (s *scanner) span(token lexer.Token) diag.Span {
	return s.source.Span(token.Pos.Offset, token.Pos.Offset+len(token.Value))
}

func (s *scanner) scan() (lexer.Token, error) {
	if err := s.skipBlanks(); err != nil {
		return lexer.Token{}, err
	}
	start := s.at
	if start == len(s.text) {
		return lexer.EOFToken(lexer.Position{Offset: start}), nil
	}
	kind, err := s.advance()
	token := lexer.Token{Type: kind, Value: s.text[start:s.at], Pos: lexer.Position{Offset: start}}
	if kind == identToken {
		if keyword := ident.Keyword(token.Value); keyword != "" && !s.namesData(keyword) {
			token.Type, token.Value = keywordToken, keyword
		}
	}
	s.previous = token.Value
	return token, err
}

// namesData reports whether a keyword stands where only an attribute or an entity can. XML data has such names as Type and Set.
func (s *scanner) namesData(keyword string) bool {
	switch s.previous {
	case ".", `\`:
		return !strings.HasPrefix(keyword, "END_")
	case "<*":
		return !strings.Contains(" SELF ENTITY QUERY NOT TRUE FALSE UNKNOWN ", " "+keyword+" ")
	}
	return s.inColumn && !strings.Contains(" SELF QUERY NOT TRUE FALSE UNKNOWN AND OR XOR IN LIKE DIV MOD ", " "+keyword+" ")
}

func (s *scanner) advance() (lexer.TokenType, error) {
	start := s.at
	switch c := s.text[start]; {
	case isLetter(c):
		s.at += ident.TypePrefix(s.text[start:])
		s.skipWhile(isWordByte)
		return identToken, nil
	case isDigit(c):
		return s.number(), nil
	case c == '\'':
		return stringToken, s.skipString()
	case c == '"':
		return encodedToken, s.skipString()
	case c == '#' && start+1 < len(s.text) && isDigit(s.text[start+1]):
		s.at++
		s.skipWhile(isDigit)
		return instanceToken, nil
	case c == '%':
		s.at++
		s.skipWhile(isDigit)
		return binaryToken, nil
	case c >= utf8.RuneSelf || c < ' ':
		r, size := utf8.DecodeRuneInString(s.text[start:])
		fault := diag.Errorf(s.source.Span(start, start+size), diag.Syntax, "unexpected character %q", r)
		if strings.ContainsRune("‘’“”", r) {
			fault = fault.WithHint("strings take plain apostrophes: 'text'")
		}
		return symbolToken, fault
	}
	s.at++
	for _, symbol := range longSymbols {
		if strings.HasPrefix(s.text[start:], symbol) {
			s.at = start + len(symbol)
			break
		}
	}
	return symbolToken, nil
}

func (s *scanner) number() lexer.TokenType {
	kind := integerToken
	s.skipWhile(isDigit)
	if strings.HasPrefix(s.text[s.at:], ".") {
		kind = realToken
		s.at++
		s.skipWhile(isDigit)
	}
	if rest := s.text[s.at:]; len(rest) > 1 && rest[0]|0x20 == 'e' {
		digits := 1
		if len(rest) > 2 && (rest[1] == '+' || rest[1] == '-') {
			digits++
		}
		if isDigit(rest[digits]) {
			kind = realToken
			s.at += digits
			s.skipWhile(isDigit)
		}
	}
	return kind
}

func (s *scanner) skipWhile(matches func(byte) bool) {
	for s.at < len(s.text) && matches(s.text[s.at]) {
		s.at++
	}
}

func (s *scanner) skipString() error {
	start, quote := s.at, s.text[s.at]
	for s.at < len(s.text) && s.text[s.at] == quote {
		length := strings.IndexByte(s.text[s.at+1:], quote)
		if length < 0 {
			return diag.Errorf(s.source.Span(start, start+1), diag.Syntax, "this string is never closed")
		}
		s.at += length + 2
	}
	return nil
}

func (s *scanner) skipBlanks() error {
	for s.at < len(s.text) {
		rest := s.text[s.at:]
		switch c := rest[0]; {
		case c == ' ' || c >= '\t' && c <= '\r' || c == endOfFileMark:
			s.at++
		case c == '-' && strings.HasPrefix(rest, "--"):
			s.skipWhile(func(c byte) bool { return c != '\n' && c != '\r' })
		case c == '(' && strings.HasPrefix(rest, "(*"):
			if err := s.skipRemark(); err != nil {
				return err
			}
		case strings.HasPrefix(rest, noBreakSpace):
			s.at += len(noBreakSpace)
		default:
			return nil
		}
	}
	return nil
}

const (
	noBreakSpace  = "\u00a0" // comes with text copied from a web page
	endOfFileMark = 0x1a     // left by DOS editors
)

// skipRemark passes a (* remark *), which may hold others.
func (s *scanner) skipRemark() error {
	start := s.at
	for depth := 0; ; {
		star := strings.IndexByte(s.text[s.at:], '*')
		if star < 0 {
			return diag.Errorf(s.source.Span(start, start+2), diag.Syntax, "this remark is never closed")
		}
		opens := star > 0 && s.text[s.at+star-1] == '('
		s.at += star + 1
		switch {
		case opens:
			depth++
		case strings.HasPrefix(s.text[s.at:], ")"):
			s.at++
			if depth--; depth == 0 {
				return nil
			}
		}
	}
}

func isLetter(c byte) bool   { return c|0x20 >= 'a' && c|0x20 <= 'z' }
func isDigit(c byte) bool    { return c >= '0' && c <= '9' }
func isWordByte(c byte) bool { return isLetter(c) || isDigit(c) || c == '_' }

// definition tells Participle the token types.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Ident": identToken, "Keyword": keywordToken, "Integer": integerToken, "Real": realToken,
		"String": stringToken, "Encoded": encodedToken, "Binary": binaryToken, "Symbol": symbolToken, "Instance": instanceToken,
	}
}

func (definition) Lex(name string, r io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(r)
	return newScanner(diag.NewSource(name, string(text)).Span(0, len(text))), err
}
