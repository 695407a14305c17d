// Package habit takes the place of a syntax error, and gives a hint if a habit from another language caused it.
package habit

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
)

// A Form is what a syntax writes for something that it lacks.
type Form struct{ Foreign, Hint string }

var decimalComma = support.LazyRegexp(`(?:^|[^\w.,])(\d+),(\d+)`)

// Hint looks at the text that an error starts in. It returns "" if there is nothing to say.
func Hint(at diag.Span, forms ...Form) string {
	const reach = 24
	from := max(at.Start-reach, 0)
	text, offset := at.Source.Span(from, at.Start+reach).Text(), at.Start-from
	for _, form := range forms {
		if strings.Contains(text[max(offset-len(form.Foreign)+1, 0):min(offset+len(form.Foreign), len(text))], form.Foreign) {
			return form.Hint
		}
	}
	for _, match := range decimalComma().FindAllStringSubmatchIndex(text, -1) {
		if match[3] <= offset && offset <= match[4] {
			return "a decimal takes a point: " + text[match[2]:match[3]] + "." + text[match[4]:match[5]]
		}
	}
	return ""
}
