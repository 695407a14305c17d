package sqldb

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/pattern"
)

// postgresDialect spells every class out, so that no locale can change what it matches.
var postgresDialect = pattern.Dialect{
	Class: func(set pattern.Set) string { return class(set, false) },
	Begin: "^", End: "$", MaxRepeat: 255, MaxLength: 500_000, LookAround: true,
}

// postgresPattern fails for a pattern that backtracks, or is very long.
func postgresPattern(java string) (string, bool) {
	compiled, err := pattern.Compile(java)
	if err != nil {
		return "", true // the error is reported where the comparison is written
	}
	return compiled.Write(postgresDialect)
}

const noMatch = `(?:(?=a)b)`

// class takes the first and the last character of each range.
func class(ranges []rune, negated bool) string {
	var text strings.Builder
	for i := 0; i < len(ranges); i += 2 {
		first, last := ranges[i], ranges[i+1]
		if first == 0 {
			text.WriteString(escaped(dbschema.NullStandIn))
			first++
		}
		if first <= last {
			text.WriteString(escaped(first))
		}
		if first < last {
			text.WriteString("-" + escaped(last))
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

// escaped leaves a character beyond ASCII as it is, since the classes of Unicode are long enough so.
func escaped(r rune) string {
	if r >= utf8.RuneSelf && unicode.IsLetter(r) {
		return string(r)
	}
	return fmt.Sprintf(`\U%08X`, r)
}

func postgresLike(like string) string {
	text := "^"
	for _, part := range literal.LikeParts(like) {
		ranges := []rune{part.Only, part.Only}
		switch {
		case part.Run != 0:
			text += map[rune]string{'*': `.*`, '&': `.*$`, '$': `[^ ]*(?![^ ])`}[part.Run]
			continue
		case part.Any:
			ranges = []rune{1, unicode.MaxRune}
		case part.Class != nil:
			ranges = pattern.SetOf(part.Class)
		}
		text += class(ranges, part.Negated)
	}
	return text + "$"
}
