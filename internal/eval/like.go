package eval

import (
	"unicode"

	"github.com/qtrans/qtrans/internal/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// like gives UNKNOWN for a value that is not a string, as a select may hold any of its choices.
func (c *compiler) like(e *ir.Binary) func(*frame) model.Truth {
	text, pattern := c.wanting(e.Left, typeinfo.Strings).code, c.wanting(e.Right, typeinfo.Strings).code
	return func(f *frame) model.Truth {
		t, p := text(f), pattern(f)
		if t.Kind() != model.String || p.Kind() != model.String {
			return model.Unknown
		}
		c.spend(len(t.Text())*len(p.Text())/64, e.Span)
		return model.TruthOf(matches([]rune(t.Text()), []rune(p.Text())))
	}
}

// matches follows all the positions that the pattern so far can reach, so it
// never backtracks.
func matches(text, pattern []rune) bool {
	reached, next := make([]bool, len(text)+1), make([]bool, len(text)+1)
	reached[0] = true
	for len(pattern) > 0 {
		clear(next)
		switch pattern[0] {
		case '*', '&', '$':
			reachRun(pattern[0], text, reached, next)
			pattern = pattern[1:]
		default:
			wanted := true
			for ; pattern[0] == '!' && len(pattern) > 1; pattern = pattern[1:] {
				wanted = !wanted
			}
			var accepts func(rune) bool
			accepts, pattern = oneCharacter(pattern)
			for at, r := range text {
				next[at+1] = reached[at] && accepts(r) == wanted
			}
		}
		reached, next = next, reached
	}
	return reached[len(text)]
}

// reachRun handles "*", any characters; "&", all the rest; and "$", the rest of a word.
func reachRun(symbol rune, text []rune, reached, next []bool) {
	running := false
	for at := range reached {
		running = running || reached[at]
		atEnd := at == len(text)
		if next[at] = running && (symbol == '*' || atEnd || symbol == '$' && text[at] == ' '); next[at] && symbol == '$' {
			running = false
		}
	}
}

func oneCharacter(pattern []rune) (accepts func(rune) bool, rest []rune) {
	symbol, rest := pattern[0], pattern[1:]
	switch {
	case symbol == '\\' && len(rest) > 0:
		symbol, rest = rest[0], rest[1:]
	case symbol == '@':
		return unicode.IsLetter, rest
	case symbol == '^':
		return unicode.IsUpper, rest
	case symbol == '#':
		return unicode.IsDigit, rest
	case symbol == '?':
		return func(rune) bool { return true }, rest
	}
	return func(r rune) bool { return r == symbol }, rest
}
