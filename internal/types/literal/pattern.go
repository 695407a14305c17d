package literal

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"
	"time"

	"github.com/dlclark/regexp2"

	"github.com/qtrans/qtrans/internal/support"
)

// MatchTimeLimit stops a pattern that backtracks without end.
const MatchTimeLimit = 2 * time.Second

// A Pattern is a Java regular expression, as JSDAI takes them. It matches anywhere.
type Pattern struct {
	linear *regexp.Regexp
	// backtracking serves only patterns with look-around or back-references.
	backtracking *regexp2.Regexp
}

// Compile reads a pattern. Java syntax that would mean something else here is refused.
func Compile(java string) (*Pattern, error) {
	text, err := translate(java)
	if err != nil {
		return nil, err
	}
	linear, err := regexp.Compile(text)
	if err == nil {
		return &Pattern{linear: linear}, nil
	}
	if backtracking, fallbackErr := regexp2.Compile(text, regexp2.RE2); fallbackErr == nil && needsBacktracking().MatchString(text) {
		backtracking.MatchTimeout = MatchTimeLimit
		return &Pattern{backtracking: backtracking}, nil
	}
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, fmt.Errorf("%s: %q", fault.Code, fault.Expr)
	}
	return nil, err
}

var needsBacktracking = support.LazyRegexp(`\(\?(<?[=!]|>|[a-z]*x)|\\[1-9kZ]`)

// Tree returns the parsed pattern, or nil for one that backtracks.
func (p *Pattern) Tree() *syntax.Regexp {
	if p.linear == nil {
		return nil
	}
	tree, _ := syntax.Parse(p.linear.String(), syntax.Perl)
	return tree
}

// Matches reports whether the pattern occurs in text.
func (p *Pattern) Matches(text string) (bool, error) {
	if p.linear != nil {
		return p.linear.MatchString(text), nil
	}
	found, err := p.backtracking.MatchString(text)
	if err != nil {
		return false, fmt.Errorf("matching took more than %v", MatchTimeLimit)
	}
	return found, nil
}

var javaClasses = map[string]string{
	"Lower": `a-z`, "Upper": `A-Z`, "Alpha": `a-zA-Z`, "Digit": `0-9`, "Alnum": `a-zA-Z0-9`, "XDigit": `0-9a-fA-F`,
	"ASCII": `\x00-\x7f`, "Punct": `\x21-\x2f\x3a-\x40\x5b-\x60\x7b-\x7e`, "Graph": `\x21-\x7e`, "Print": `\x20-\x7e`,
	"Blank": ` \t`, "Cntrl": `\x00-\x1f\x7f`, "Space": ` \t\n\x0b\f\r`,
}

var javaEscape = support.LazyRegexp(`(?s)^\\(?:Q(.*?)(?:\\E|$)|u([0-9a-fA-F]{4})|([pP])\{(\w+)\}|.|$)`)

// translate rewrites the escapes that Java spells differently.
func translate(java string) (string, error) {
	var out strings.Builder
	for inClass := false; java != ""; {
		if escape := javaEscape().FindStringSubmatch(java); escape != nil {
			out.WriteString(translateEscape(escape, inClass))
			java = java[len(escape[0]):]
			continue
		}
		if inClass && (java[0] == '[' || strings.HasPrefix(java, "&&")) {
			return "", errors.New("a union or intersection of character classes is not supported")
		}
		inClass = java[0] == '[' || inClass && java[0] != ']'
		out.WriteByte(java[0])
		java = java[1:]
	}
	return out.String(), nil
}

func translateEscape(escape []string, inClass bool) string {
	whole, quoted, code, sign, class := escape[0], escape[1], escape[2], escape[3], javaClasses[escape[4]]
	switch {
	case strings.HasPrefix(whole, `\Q`):
		return strings.ReplaceAll(regexp.QuoteMeta(quoted), "-", `\-`)
	case code != "":
		return `\x{` + code + `}`
	case class != "" && sign == "p" && inClass:
		return class
	case class != "" && sign == "p":
		return "[" + class + "]"
	case class != "" && !inClass:
		return "[^" + class + "]"
	}
	return whole
}
