package pattern

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// A symbol is a character of a pattern. One between \Q and \E has the quoted bit, and so equals no metacharacter.
type symbol rune

const (
	quoted symbol = 1 << 30
	atEnd  symbol = -1
)

func (s symbol) rune() rune { return rune(s &^ quoted) }

func (s symbol) isDigit() bool { return '0' <= s && s <= '9' }

func (s symbol) isLetter() bool { return 'a' <= s && s <= 'z' || 'A' <= s && s <= 'Z' }

func symbols(text string) (all []symbol) {
	for text != "" {
		if rest, ok := strings.CutPrefix(text, `\Q`); ok {
			var inside string
			inside, text, _ = strings.Cut(rest, `\E`)
			for _, r := range inside {
				all = append(all, symbol(r)|quoted)
			}
			continue
		}
		r, width := utf8.DecodeRuneInString(text)
		if all, text = append(all, symbol(r)), text[width:]; r == '\\' && text != "" {
			r, width = utf8.DecodeRuneInString(text)
			all, text = append(all, symbol(r)), text[width:]
		}
	}
	return all
}

// flags are those that (?idmsuxU) sets.
type flags struct {
	folded, unixLines, multiline, dotAll, unicodeCase, comments, unicodeClasses bool
}

// A scanner gives nothing more once it has an error.
type scanner struct {
	flags
	input []symbol
	at    int
	err   error
}

func (s *scanner) fail(format string, args ...any) {
	if s.err == nil {
		s.err = fmt.Errorf(format, args...)
	}
	s.at = len(s.input)
}

func (s *scanner) ahead(offset int) symbol {
	if s.at+offset >= len(s.input) {
		return atEnd
	}
	return s.input[s.at+offset]
}

// raw takes the next symbol, even a blank under (?x).
func (s *scanner) raw() symbol {
	next := s.ahead(0)
	s.at = min(s.at+1, len(s.input))
	return next
}

func (s *scanner) peek() symbol {
	for inComment := false; s.comments && s.ahead(0) != atEnd; s.at++ {
		next := s.ahead(0)
		if next == '\n' || !s.unixLines && lineEnds.has(rune(next)) {
			inComment = false
		}
		if inComment = inComment || next == '#'; !inComment && !asciiClasses["Space"].has(rune(next)) {
			break
		}
	}
	return s.ahead(0)
}

func (s *scanner) next() symbol {
	s.peek()
	return s.raw()
}

func (s *scanner) accept(wanted symbol) bool {
	found := s.peek() == wanted
	if found {
		s.at++
	}
	return found
}

// until takes the text up to a closing symbol, and that too.
func (s *scanner) until(closing symbol) string {
	var text strings.Builder
	for !s.accept(closing) {
		if s.peek() == atEnd {
			s.fail("missing closing %c", closing)
			break
		}
		text.WriteRune(s.next().rune())
	}
	return text.String()
}
