// Package habit takes the place of a syntax error, and adds a hint and a guess if a habit from another language caused it.
package habit

import (
	"cmp"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/support/ident"
)

// A Form is what a syntax writes for something that it lacks.
type Form struct {
	Foreign string
	// Own is "" if no text can simply take its place.
	Own string
	// Hint is "" if it is enough to name Own.
	Hint string
}

// Advised returns a fault with the form's hint, and with a guess if a span has the foreign text.
func (f Form) Advised(fault diag.Diagnostic, at diag.Span) diag.Diagnostic {
	if fault = fault.WithHint(cmp.Or(f.Hint, "write "+f.Own)); f.Own == "" {
		return fault
	}
	// A word must not run into its neighbours.
	own, touches := f.Own, func(offset int) bool { return ident.IsName("x" + at.Source.Span(offset, offset+1).Text()) }
	if ident.Keyword(own) != "" && at.Start > 0 && touches(at.Start-1) {
		own = " " + own
	}
	if ident.Keyword(f.Own) != "" && touches(at.End) {
		own += " "
	}
	return guess.Words(fault, f.Foreign, own, at)
}

var decimalComma = support.LazyRegexp(`(?:^|[^\w.,])(\d+),(\d+)`)

// Advised looks at the text that an error starts in. It returns the fault as it is if there is nothing to say.
func Advised(fault diag.Diagnostic, at diag.Span, forms ...Form) diag.Diagnostic {
	const reach = 24
	from := max(at.Start-reach, 0)
	text, offset := at.Source.Span(from, at.Start+reach).Text(), at.Start-from
	for _, form := range forms {
		first := max(offset-len(form.Foreign)+1, 0)
		if i := strings.Index(text[first:min(offset+len(form.Foreign), len(text))], form.Foreign); i >= 0 {
			return form.Advised(fault, at.Source.Span(from+first+i, from+first+i+len(form.Foreign)))
		}
	}
	for _, match := range decimalComma().FindAllStringSubmatchIndex(text, -1) {
		if match[3] <= offset && offset <= match[4] {
			own := text[match[2]:match[3]] + "." + text[match[4]:match[5]]
			form := Form{Foreign: text[match[2]:match[5]], Own: own, Hint: "a decimal takes a point: " + own}
			return form.Advised(fault, at.Source.Span(from+match[2], from+match[5]))
		}
	}
	return fault
}
