package prolog

import (
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
)

const (
	variableToken lexer.TokenType = -2 - iota
	wordToken
	// A functorToken is a word with a bracket straight after it.
	functorToken
	textToken
	numberToken
	operatorToken
	punctuationToken
	endToken
	commentToken
	faultyToken
)

const symbolCharacters = `+-*/\^<>=~:.?@#&$`

var numberPattern = support.LazyRegexp(`^(0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+|\d+(\.\d+)?([eE][-+]?\d+)?)`)

var curlyText = support.LazyRegexp(`^[‘’“”„]([^‘’“”\r\n]{0,200})[‘’“”]`)

// scan cuts a text into tokens, comments included. It goes on after a fault, which it marks with a faultyToken.
func scan(source *diag.Source) (tokens []lexer.Token, faults diag.List) {
	text := source.Text()
	for at := 0; ; {
		at = len(text) - len(strings.TrimLeftFunc(text[at:], isBlank))
		if at == len(text) {
			return tokens, faults
		}
		kind, length, fault := next(text[at:])
		if fault != "" && len(faults) < maxFaults {
			_, size := utf8.DecodeRuneInString(text[at:])
			faults.Add(diag.Errorf(source.Span(at, at+size), diag.Syntax, "%s", fault))
		}
		if fault != "" {
			kind = faultyToken
		} else if kind == wordToken && strings.HasPrefix(text[at+length:], "(") {
			kind = functorToken
		}
		tokens, at = append(tokens, lexer.Token{Type: kind, Value: text[at : at+length], Pos: lexer.Position{Offset: at}}), at+length
	}
}

// isBlank also accepts the mark that DOS editors leave at the end of a file.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == 0x1a }

func isWordRune(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

func next(text string) (kind lexer.TokenType, length int, fault string) {
	run := func(accepts func(rune) bool) int { return len(text) - len(strings.TrimLeftFunc(text, accepts)) }
	switch first, size := utf8.DecodeRuneInString(text); {
	case first == '%':
		return commentToken, run(func(r rune) bool { return r != '\n' && r != '\r' }), ""
	case strings.HasPrefix(text, "/*"):
		if end := strings.Index(text[2:], "*/"); end >= 0 {
			return commentToken, end + len("/**/"), ""
		}
		return commentToken, len(text), "this comment is never closed"
	case first >= '0' && first <= '9':
		return numberToken, len(numberPattern().FindString(text[:min(len(text), 400)])), ""
	case first == '_' || unicode.IsUpper(first):
		return variableToken, run(isWordRune), ""
	case unicode.IsLetter(first):
		return wordToken, run(isWordRune), ""
	case strings.HasPrefix(text, "!="):
		return operatorToken, len("!="), `!= is no operator; write \=`
	case first == '!':
		return wordToken, 1, ""
	case first == '\'' || first == '"':
		length, fault = quotedLength(text)
		return map[rune]lexer.TokenType{'\'': wordToken, '"': textToken}[first], length, fault
	case first == ',' || first == ';':
		return operatorToken, 1, ""
	case strings.ContainsRune("()[]|", first):
		return punctuationToken, 1, ""
	case first == '#' && len(text) > 1 && text[1] >= '0' && text[1] <= '9':
		return wordToken, 1, "an instance is written in quotes, as in '#23'"
	case strings.ContainsRune(symbolCharacters, first):
		return symbol(text)
	case strings.ContainsRune("‘’“”„", first):
		if match := curlyText().FindStringSubmatch(text); match != nil {
			return wordToken, len(match[0]), "text takes plain apostrophes: '" + match[1] + "'"
		}
		return wordToken, size, "text takes plain apostrophes: 'text'"
	default:
		return wordToken, size, "unexpected character " + quote(text[:size])
	}
}

func symbol(text string) (kind lexer.TokenType, length int, fault string) {
	if after, _ := utf8.DecodeRuneInString(text[1:]); text[0] == '.' &&
		(len(text) == 1 || isBlank(after) || after == '%' || strings.HasPrefix(text[1:], "/*")) {
		return endToken, 1, ""
	}
	for length = 1; length < len(text) && strings.IndexByte(symbolCharacters, text[length]) >= 0 && !strings.HasPrefix(text[length:], "/*"); {
		length++
	}
	return operatorToken, length, ""
}

// quotedLength stops at the end of a line, so that one lost quote spoils only its own clause.
func quotedLength(text string) (length int, fault string) {
	for at := 1; at < len(text); at++ {
		switch c := text[at]; {
		case c == '\\':
			_, size, ok := escape(text[at:])
			if at += size - 1; !ok {
				fault = "this text has an unknown escape; write a backslash as \\\\"
			}
		case c == '\n' || c == '\r':
			return at, "this text is not closed on its line"
		case c == text[0] && at+1 < len(text) && text[at+1] == c:
			at++
		case c == text[0]:
			return at + 1, fault
		}
	}
	return len(text), "this text is never closed"
}

// A tokenList gives Participle the tokens of one clause.
type tokenList struct {
	tokens []lexer.Token
	end    int
}

// Next implements lexer.Lexer.
func (l *tokenList) Next() (token lexer.Token, _ error) {
	if len(l.tokens) == 0 {
		return lexer.EOFToken(lexer.Position{Offset: l.end}), nil
	}
	token, l.tokens = l.tokens[0], l.tokens[1:]
	return token, nil
}

type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Variable": variableToken, "Word": wordToken, "Functor": functorToken,
		"Text": textToken, "Number": numberToken, "Operator": operatorToken,
	}
}

func (definition) Lex(name string, r io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(r)
	tokens, _ := scan(diag.NewSource(name, string(text)))
	return &tokenList{tokens, len(text)}, err
}
