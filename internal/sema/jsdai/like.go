package jsdai

import (
	"fmt"
	"regexp"
	"unicode"

	"github.com/qtrans/qtrans/internal/types/literal"
)

var (
	likeRuns    = map[rune]string{'*': `.*`, '&': `.*\z`, '$': `[^ ]*(?![^ ])`}
	likeClasses = map[*unicode.RangeTable]string{unicode.Letter: `\p{L}`, unicode.Upper: `\p{Lu}`, unicode.Digit: `\p{Nd}`}
)

// likePattern returns the Java pattern for one of EXPRESS.
func likePattern(like string) string {
	text := `(?s)\A`
	for _, part := range literal.LikeParts(like) {
		one := regexp.QuoteMeta(string(part.Only))
		switch {
		case part.Run != 0:
			one = likeRuns[part.Run]
		case part.Any:
			one = "."
		case part.Class != nil:
			one = likeClasses[part.Class]
		case !unicode.IsGraphic(part.Only):
			one = fmt.Sprintf(`\x{%X}`, part.Only)
		}
		if part.Negated {
			one = "(?!" + one + ")."
		}
		text += one
	}
	return text + `\z`
}
