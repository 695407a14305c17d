package sqldb

import (
	"fmt"
	"regexp/syntax"
	"strings"
	"unicode"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/types/literal"
)

// postgresPattern spells every class of a pattern out, so that no locale and no difference of
// dialect can change what it matches. It fails for one that backtracks, or is very long.
func postgresPattern(java string) (string, bool) {
	const longest = 50_000
	compiled, err := literal.Compile(java)
	if err != nil {
		return "", true // the error is reported where the comparison is written
	}
	tree := compiled.Tree()
	if tree == nil {
		return "", false
	}
	text := spelt(tree.Simplify())
	return text, len(text) < longest
}

const (
	wordCharacter = `[0-9A-Za-z_]`
	afterWord     = `(?<=` + wordCharacter + `)`
	notAfterWord  = `(?<!` + wordCharacter + `)`
	atWord        = `(?=` + wordCharacter + `)`
	notAtWord     = `(?!` + wordCharacter + `)`
	noMatch       = `(?:(?=a)b)`
)

var fixedSpellings = map[syntax.Op]string{
	syntax.OpNoMatch: noMatch, syntax.OpEmptyMatch: `(?:)`, syntax.OpAnyChar: `.`, syntax.OpAnyCharNotNL: `[^\n]`,
	syntax.OpBeginText: `^`, syntax.OpEndText: `$`, syntax.OpBeginLine: `(?<![^\n])`, syntax.OpEndLine: `(?![^\n])`,
	syntax.OpWordBoundary:   `(?:` + afterWord + notAtWord + `|` + notAfterWord + atWord + `)`,
	syntax.OpNoWordBoundary: `(?:` + afterWord + atWord + `|` + notAfterWord + notAtWord + `)`,
}

func spelt(r *syntax.Regexp) string {
	parts := make([]string, len(r.Sub))
	for i, sub := range r.Sub {
		parts[i] = spelt(sub)
	}
	switch r.Op {
	case syntax.OpLiteral:
		for _, c := range r.Rune {
			ranges := []rune{c, c}
			for other := unicode.SimpleFold(c); r.Flags&syntax.FoldCase != 0 && other != c; other = unicode.SimpleFold(other) {
				ranges = append(ranges, other, other)
			}
			parts = append(parts, class(ranges, false))
		}
	case syntax.OpCharClass:
		return class(r.Rune, false)
	case syntax.OpAlternate:
		return "(?:" + strings.Join(parts, "|") + ")"
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest:
		return "(?:" + parts[0] + ")" + map[syntax.Op]string{syntax.OpStar: "*", syntax.OpPlus: "+", syntax.OpQuest: "?"}[r.Op]
	}
	return fixedSpellings[r.Op] + strings.Join(parts, "")
}

// class takes the first and the last character of each range.
func class(ranges []rune, negated bool) string {
	var text strings.Builder
	for i := 0; i < len(ranges); i += 2 {
		first, last := ranges[i], ranges[i+1]
		if first == 0 {
			fmt.Fprintf(&text, `\U%08X`, dbschema.NullStandIn)
			first++
		}
		if first == last {
			fmt.Fprintf(&text, `\U%08X`, first)
		} else if first < last {
			fmt.Fprintf(&text, `\U%08X-\U%08X`, first, last)
		}
	}
	switch {
	case text.Len() == 0:
		return noMatch
	case negated:
		return "[^" + text.String() + "]"
	}
	return "[" + text.String() + "]"
}

func postgresLike(pattern string) string {
	text := "^"
	for _, part := range literal.LikeParts(pattern) {
		ranges := []rune{part.Only, part.Only}
		switch {
		case part.Run != 0:
			text += map[rune]string{'*': `.*`, '&': `.*$`, '$': `[^ ]*(?![^ ])`}[part.Run]
			continue
		case part.Any:
			ranges = []rune{1, unicode.MaxRune}
		case part.Class != nil:
			ranges = rangesOf(part.Class)
		}
		text += class(ranges, part.Negated)
	}
	return text + "$"
}

func rangesOf(table *unicode.RangeTable) (ranges []rune) {
	add := func(first, last, stride rune) {
		if stride == 1 {
			ranges = append(ranges, first, last)
			return
		}
		for c := first; c <= last; c += stride {
			ranges = append(ranges, c, c)
		}
	}
	for _, r := range table.R16 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	for _, r := range table.R32 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	return ranges
}
