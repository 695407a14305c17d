package refpath

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/habit"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/support/ident"
)

const (
	nameToken lexer.TokenType = -2 - iota
	templateToken
	indexToken
	stringToken
	itemToken
	numberToken
	operatorToken
	labelToken
	symbolToken
	paramToken
	// argumentsToken is the parenthesis that opens an attribute's arguments.
	argumentsToken
)

// A scanner makes tokens whose Pos holds their source offsets: Offset is the
// start, and Column the end.
type scanner struct {
	plainText
	at     int
	tokens []lexer.Token
	faults *diag.List
}

const dash = `[-\x{2010}-\x{2015}\x{2212}]`

// operators are tried in order. A copy from PDF may bring any dash, a blank
// inside an arrow, or the arrow as one character. Word turns arrows into those of Wingdings or Symbol,
// which are private characters, or accented letters once the font is lost.
var operators = []struct {
	text    string
	pattern func() *regexp.Regexp
}{
	{"->", support.LazyRegexp(`^(` + dash + ` ?>|[→⟶🡪➔à\x{F0E0}\x{F0AE}])`)},
	{"<-", support.LazyRegexp(`^(< ?` + dash + `|[←⟵🡨ß\x{F0DF}\x{F0AC}])`)},
	{"<=", support.LazyRegexp(`^(< ?=|[⇐≤🡸ç\x{F0E7}\x{F0DC}])`)},
	{"=>", support.LazyRegexp(`^(= ?>|[⇒🡺è\x{F0E8}\x{F0DE}])`)},
	{"*>", support.LazyRegexp(`^\*>`)},
	{"<*", support.LazyRegexp(`^<\*`)},
	{"!=", support.LazyRegexp(`^(!=|≠)`)},
	{"~", support.LazyRegexp(`^~`)},
	{"=", support.LazyRegexp(`^=`)},
}

var (
	blank        = support.LazyRegexp(`^([\s\x{3000}]+|(` + dash + `{2}|[–—] +[^>\s])[^\n]*)`)
	namePattern  = support.LazyRegexp(`^(?i:` + regexp.QuoteMeta(ident.ComplexTypes) + `)?[A-Za-z]\w*`)
	hyphenated   = support.LazyRegexp(`^` + dash + `(\w+)`)
	templateName = support.LazyRegexp(`^(?:/ *([A-Za-z]\w*)|((?i:MAPPING_OF|SUBTYPE|SUPERTYPE)|\w+_AS_\w+)) *\(`)
	indexPattern = support.LazyRegexp(`^\[ *(\d+|[ijkmnIJKMN]) *\]`)
	itemPattern  = support.LazyRegexp(`^\.([A-Za-z]\w*)\.`)
	number       = support.LazyRegexp(`^(\+|` + dash + `)?(\d+(?:\.\d*)?(?:[eE][-+]?\d+)?)`)
	label        = support.LazyRegexp(`^(?i:alt(?:ernate|ernative)?[ _]map *)?# *(\d*) *:?`)
	prose        = support.LazyRegexp(`^ *((?i:if|when|whenever|unless|otherwise|else|for|where|in|the|only)\b *[^ .<=]` +
		`|[\w']+ +[\w']+ +[\w']+[^<>={(\[]*$)`)
	paramPattern = support.LazyRegexp(`^\$([A-Za-z]\w*)`)
	caption      = support.LazyRegexp(`^(?i)reference +path *:`)
	arrow        = support.LazyRegexp(`->|<-|=>`)
)

var forms = []habit.Form{
	{Foreign: "!=>", Hint: "to refuse a subtype, write !{supertype => subtype}"}, {Foreign: "<>", Own: "!="},
	{Foreign: "==>", Own: "=>"}, {Foreign: "==", Own: "="}, {Foreign: "&&", Hint: "write one {constraint} after the other"},
}

func (s *scanner) rest() string { return s.text[s.at:] }

func (s *scanner) spanOfNext(length int) diag.Span { return s.span(s.at, s.at+length) }

func (s *scanner) emit(kind lexer.TokenType, value string, length int) {
	at := s.spanOfNext(length)
	s.tokens = append(s.tokens, lexer.Token{Type: kind, Value: value, Pos: lexer.Position{Offset: at.Start, Column: at.End}})
	s.at += length
}

func (s *scanner) follows(kinds ...lexer.TokenType) bool {
	for _, kind := range kinds {
		if len(s.tokens) > 0 && s.tokens[len(s.tokens)-1].Type == kind {
			return true
		}
	}
	return false
}

func (s *scanner) scan() error {
	for s.at < len(s.text) {
		if err := s.token(); err != nil {
			return err
		}
	}
	s.emit(lexer.EOF, "", 0)
	return nil
}

func (s *scanner) token() error {
	rest := s.rest()
	// Most tokens are plain names and blanks, which no other pattern need be tried on.
	if blanks := len(rest) - len(strings.TrimLeft(rest, " \n")); blanks > 0 {
		s.at += blanks
		return nil
	}
	if len(s.tokens) == 0 && (rest[0] == 'R' || rest[0] == 'r') {
		if match := caption().FindString(rest); match != "" {
			s.at += len(match)
			return nil
		}
	}
	if name := plainName(rest); name != "" {
		s.name(name)
		return nil
	}
	if match := blank().FindString(rest); match != "" {
		if strings.HasPrefix(match, "-->") {
			return noOperator(habit.Form{Foreign: "-->", Own: "->"}, s.spanOfNext(3))
		}
		s.at += len(match)
		return nil
	}
	if strings.HasPrefix(rest, "(*") && !strings.HasPrefix(rest, "(*>") && !strings.HasPrefix(rest, "(*{") {
		length := strings.Index(rest[2:], "*)")
		if length < 0 {
			return diag.Errorf(s.spanOfNext(2), diag.Syntax, "this comment is never closed")
		}
		s.at += length + 4
		return nil
	}
	for _, form := range forms {
		if strings.HasPrefix(rest, form.Foreign) {
			return noOperator(form, s.spanOfNext(len(form.Foreign)))
		}
	}
	if strings.TrimSpace(rest) == ";" {
		s.faults.Add(finalSemicolon(s.spanOfNext(1)))
		s.at++
		return nil
	}
	for _, op := range operators {
		if match := op.pattern().FindString(rest); match != "" && !s.isInWord(match) {
			s.emit(operatorToken, op.text, len(match))
			return nil
		}
	}
	return s.operand(rest)
}

// isInWord reports whether an arrow that has become a letter touches a name, and so is just a letter.
func (s *scanner) isInWord(match string) bool {
	first, _ := utf8.DecodeRuneInString(match)
	next, _ := utf8.DecodeRuneInString(s.rest()[len(match):])
	return unicode.IsLetter(first) && (s.touchesName() || unicode.IsLetter(next))
}

func (s *scanner) name(start string) {
	name, length := s.wholeName(start)
	s.emit(nameToken, name, length)
}

// plainName returns the name that a text starts with, if what follows shows it to be no label, template or syntax error.
func plainName(text string) string {
	after := strings.TrimLeft(text[ident.TypePrefix(text):], "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_")
	name, next := text[:len(text)-len(after)], strings.TrimLeft(after, " ")
	if name == "" || !unicode.IsLetter(rune(name[0])) || strings.HasPrefix(strings.ToLower(name), "alt") ||
		after != "" && !strings.Contains(" \n.[]}=", after[:1]) || strings.HasPrefix(next, "(") {
		return ""
	}
	return name
}

func (s *scanner) operand(rest string) error {
	first, size := utf8.DecodeRuneInString(rest)
	if match := label().FindStringSubmatch(rest); match != nil {
		s.label(len(match[0]), match[1] != "")
	} else if match := templateName().FindStringSubmatch(rest); match != nil {
		if strings.HasPrefix(rest[len(match[0]):], "(") {
			return diag.Errorf(s.spanOfNext(len(match[0])+1), diag.Syntax, "the parenthesis of this template is doubled")
		}
		s.emit(templateToken, match[1]+match[2], len(match[0])-1)
	} else if name := namePattern().FindString(rest); name != "" {
		if match := hyphenated().FindStringSubmatch(rest[len(name):]); match != nil {
			at, form := s.spanOfNext(len(name)+len(match[0])), habit.Form{Foreign: name + match[0], Own: name + "_" + match[1]}
			return form.Advised(diag.Errorf(at, diag.Syntax, "a name cannot hold a hyphen"), at)
		}
		s.name(name)
	} else if match := indexPattern().FindStringSubmatch(rest); match != nil && s.follows(nameToken, indexToken) {
		s.emit(indexToken, match[1], len(match[0]))
	} else if match := itemPattern().FindStringSubmatch(rest); match != nil && !s.touchesName() {
		s.emit(itemToken, match[1], len(match[0]))
	} else if match := number().FindStringSubmatch(rest); match != nil {
		text := match[2]
		if match[1] != "" && match[1] != "+" {
			text = "-" + text
		}
		s.emit(numberToken, text, len(match[0]))
	} else if first == '$' && paramPattern().MatchString(rest) {
		match := paramPattern().FindStringSubmatch(rest)
		s.emit(paramToken, match[1], len(match[0]))
	} else if first == '(' && s.opensArguments(rest[size:]) {
		s.emit(argumentsToken, "(", size)
	} else if strings.ContainsRune(singleQuotes+doubleQuotes, first) {
		return s.quoted(first, size)
	} else if strings.ContainsRune("{}()[]<>|!*.,/", first) {
		s.emit(symbolToken, string(first), size)
	} else {
		return diag.Errorf(s.spanOfNext(size), diag.Syntax, "stray character %q", first)
	}
	return nil
}

// opensArguments reports whether a parenthesis stands between an attribute and a string or a parameter.
func (s *scanner) opensArguments(after string) bool {
	next, _ := utf8.DecodeRuneInString(strings.TrimLeft(after, " \n"))
	return s.follows(nameToken) && len(s.tokens) > 1 && s.tokens[len(s.tokens)-2].Value == "." &&
		strings.ContainsRune(singleQuotes+doubleQuotes+"$", next)
}

func isSymbol(token lexer.Token) bool {
	return token.Type == symbolToken || token.Type == argumentsToken
}

func (s *scanner) touchesName() bool {
	return s.follows(nameToken, indexToken) && s.tokens[len(s.tokens)-1].Pos.Column == s.origins[s.at]
}

// label also consumes the condition after it, which is prose.
func (s *scanner) label(length int, numbered bool) {
	line, _, _ := strings.Cut(s.rest()[length:], "\n")
	if !numbered || prose().MatchString(line) {
		if length += len(line); arrow().MatchString(line) {
			s.faults.Add(diag.Warningf(s.spanOfNext(length), diag.Ignored, "this line is read as the label's condition, and is not run").
				WithHint("start the path on a new line"))
		}
	}
	s.emit(labelToken, "#", length)
}

const (
	singleQuotes = "'`´‘’‚‛′ʼ"
	doubleQuotes = `"“”„″`
)

// quoted reads a string, which ends with its line unless it is plainly wrapped. A quote before a letter is
// an apostrophe, and a plain one may be doubled.
func (s *scanner) quoted(opening rune, size int) error {
	line, _, _ := strings.Cut(s.rest()[size:], "\n")
	if !strings.ContainsAny(line, singleQuotes+doubleQuotes) {
		line = cmp.Or(wrappedString().FindString(s.rest()[size:]), line)
	}
	closers := singleQuotes
	if strings.ContainsRune(doubleQuotes, opening) {
		closers = doubleQuotes
	}
	if (opening == '\'' || opening == '"') && strings.ContainsRune(line, opening) {
		closers = string(opening)
	}
	var text strings.Builder
	for at := 0; at < len(line); {
		r, width := utf8.DecodeRuneInString(line[at:])
		next, _ := utf8.DecodeRuneInString(line[at+width:])
		switch at += width; {
		case r == '\'' && next == r && opening == r:
			at++
		case strings.ContainsRune(closers, r) && !unicode.IsLetter(next):
			s.emit(stringToken, unbroken(text.String()), size+at)
			return nil
		}
		text.WriteRune(r)
	}
	return diag.Errorf(s.spanOfNext(size), diag.Syntax, "this quote has no partner on its line").
		WithHint("a quote is lost, or this one is stray")
}
