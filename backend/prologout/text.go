package prologout

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/qtrans/qtrans/internal/support"
)

var (
	plainWord = support.LazyRegexp(`^[a-z][a-zA-Z0-9_]*$`)
	likeName  = support.LazyRegexp(`^#[0-9]+$`)
)

// operators are the words that Prolog systems would read as such.
const operators = " is mod rem div rdiv divmod tdiv xor as dynamic discontiguous initialization" +
	" meta_predicate module_transparent multifile public table thread_local thread_initialization tnot volatile "

// word returns a text as an atom. One that would pass for an instance is a string instead.
func word(text string) string {
	if plainWord().MatchString(text) && !strings.Contains(operators, " "+text+" ") {
		return text
	}
	mark := '\''
	if likeName().MatchString(text) {
		mark = '"'
	}
	var quoted strings.Builder
	quoted.WriteRune(mark)
	for _, r := range text {
		switch {
		case r == mark || r == '\\':
			quoted.WriteString(`\` + string(r))
		case r == '\n':
			quoted.WriteString(`\n`)
		case !unicode.IsPrint(r):
			fmt.Fprintf(&quoted, `\x%X\`, r)
		default:
			quoted.WriteRune(r)
		}
	}
	quoted.WriteRune(mark)
	return quoted.String()
}
