package jsdai

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/ir"
)

var (
	likeRuns    = map[rune]string{'*': `.*`, '&': `.*\z`, '$': `[^ ]*(?![^ ])`}
	likeClasses = map[*unicode.RangeTable]string{unicode.Letter: `\p{L}`, unicode.Upper: `\p{Lu}`, unicode.Digit: `\p{Nd}`}
)

// likePattern returns the Java pattern for one of EXPRESS.
func likePattern(like string) string {
	text := `(?s)\A`
	for _, part := range literal.LikeParts(like) {
		one := quoted(part.Only)
		switch {
		case part.Run != 0:
			one = likeRuns[part.Run]
		case part.Any:
			one = "."
		case part.Class != nil:
			one = likeClasses[part.Class]
		}
		if part.Negated {
			one = "(?!" + one + ")."
		}
		text += one
	}
	return text + `\z`
}

func quoted(r rune) string {
	if !unicode.IsGraphic(r) {
		return fmt.Sprintf(`\x{%X}`, r)
	}
	return regexp.QuoteMeta(string(r))
}

// joinsBadly finds what a pattern cannot have if it is to be part of another: a reference to a group, or a comment.
var joinsBadly = support.LazyRegexp(`\\[1-9kQG]|\(\?<\w|\(\?[a-zA-Z]*x`)

// memberPattern returns look-aheads that hold at the start of just the strings that meet a condition.
func memberPattern(condition ir.Condition) (text string, ok bool) {
	if j, isJunction := condition.(*ir.Junction); isJunction {
		terms := make([]string, len(j.Terms))
		for i, term := range j.Terms {
			if terms[i], ok = memberPattern(term); !ok {
				return "", false
			}
		}
		if j.Op == ir.Or {
			return anyPattern(terms...), true
		}
		return strings.Join(terms, ""), true
	}
	c := condition.(*ir.Comparison)
	switch {
	case c.Param.Text != "" || c.As != "" || c.Op.IsExtension() || c.Op.IsPattern() && joinsBadly().MatchString(c.Text):
		return "", false
	case c.Op.IsPattern():
		text = "(?s:.*?)(?:" + c.Text + ")"
	default:
		for _, r := range c.Text {
			text += quoted(r)
		}
		text += `\z`
	}
	if c.Op.Negated() {
		return "(?!" + text + ")", true
	}
	return "(?=" + text + ")", true
}
