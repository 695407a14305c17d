package literal

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
)

// A LikePart is one symbol of an EXPRESS pattern: a run, or else one character.
type LikePart struct {
	// Run is '*' for any characters, '&' for all the rest, '$' for the rest of a word, or 0.
	Run rune
	// The character is Only or, if Class is not nil, any of that. Any takes all, and Negated the others.
	Only         rune
	Class        *unicode.RangeTable
	Any, Negated bool
}

// LikeParts reads a pattern.
func LikeParts(text string) (parts []LikePart) {
	for pattern := []rune(text); len(pattern) > 0; pattern = pattern[1:] {
		var part LikePart
		if symbol := pattern[0]; symbol == '*' || symbol == '&' || symbol == '$' {
			parts = append(parts, LikePart{Run: symbol})
			continue
		}
		for ; pattern[0] == '!' && len(pattern) > 1; pattern = pattern[1:] {
			part.Negated = !part.Negated
		}
		switch part.Only = pattern[0]; {
		case part.Only == '\\' && len(pattern) > 1:
			part.Only, pattern = pattern[1], pattern[1:]
		case part.Only == '@':
			part.Class = unicode.Letter
		case part.Only == '^':
			part.Class = unicode.Upper
		case part.Only == '#':
			part.Class = unicode.Digit
		case part.Only == '?':
			part.Any = true
		}
		parts = append(parts, part)
	}
	return parts
}

func (p LikePart) accepts(r rune) bool {
	if p.Class != nil {
		return unicode.Is(p.Class, r) != p.Negated
	}
	return (p.Any || r == p.Only) != p.Negated
}

// Like reports whether a text matches an EXPRESS pattern.
func Like(text, pattern string) bool { return matches([]rune(text), LikeParts(pattern)) }

// matches follows all the positions that the pattern so far can reach, so it never backtracks.
func matches(text []rune, parts []LikePart) bool {
	reached, next := make([]bool, len(text)+1), make([]bool, len(text)+1)
	reached[0] = true
	for _, part := range parts {
		if clear(next); part.Run != 0 {
			reachRun(part.Run, text, reached, next)
		} else {
			for at, r := range text {
				next[at+1] = reached[at] && part.accepts(r)
			}
		}
		reached, next = next, reached
	}
	return reached[len(text)]
}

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

// LikeWarnings warns of the wildcard of SQL, which here is a plain character.
func LikeWarnings(pattern string, at diag.Span) diag.List {
	if !strings.Contains(strings.NewReplacer(`\\`, "", `\%`, "").Replace(pattern), "%") {
		return nil
	}
	starred := strings.NewReplacer(`\\`, `\\`, `\%`, `\%`, "%", "*").Replace(pattern)
	return diag.List{guess.Words(diag.Warningf(at, diag.BadPattern, "in LIKE, %% matches only a percent sign").
		WithHint(fmt.Sprintf(`for any text write *, as in '%s'; for the sign, \%%`, starred)), pattern, starred, at)}
}
