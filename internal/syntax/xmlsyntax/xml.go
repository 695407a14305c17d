// Package xmlsyntax is SDAI XML behind the interface of a front end.
package xmlsyntax

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/grammar"
	"github.com/qtrans/qtrans/internal/front/layout"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/lang/xmlq"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/ir"
)

// FrontEnd reads queries and libraries.
type FrontEnd struct{}

// start also matches a Part 21 file, for which the XML reader has the best message.
var start = support.LazyRegexp(`^(ISO-10303-21|<[?!]|<[\w:.-]+(\s+[\w:.-]+\s*=\s*["']|\s*/>|\s*$))|^<(?s:.*)</`)

// Detect looks for a tag that no reference path could start with.
func (FrontEnd) Detect(in syntax.Input) syntax.Match {
	text := strings.TrimSpace(in.Source.Text())
	return syntax.When(strings.ContainsAny(text, "<-") && start().MatchString(text))
}

// Parse reads a query or a query-lib.
func (FrontEnd) Parse(in syntax.Input) (syntax.Text, diag.List) {
	document, faults := xmlq.Parse(in.Source, func(span diag.Span) (ir.Expr, diag.List) {
		defer grammar.Watch(in.Files.Context(), span.Source)()
		return expressq.ParseExpression(span)
	})
	if document == nil {
		return nil, faults
	}
	return syntax.Document{IR: document, Source: in.Source, Formatter: layout.XML}, faults
}

// Recover goes on after ill-formed XML, and after the errors in each piece of EXPRESS.
func (FrontEnd) Recover(in syntax.Input) (syntax.Text, diag.List, repair.Damage) {
	var embedded repair.Damage
	recovered := 0
	document, faults, damage := xmlq.Recover(in.Source, func(span diag.Span) (ir.Expr, diag.List) {
		defer grammar.Watch(in.Files.Context(), span.Source)()
		expr, faults := expressq.ParseExpression(span)
		if expr != nil || recovered >= mostRecovered {
			return expr, faults
		}
		recovered++
		expr, found, inner := expressq.RecoverExpression(span)
		if len(inner.Faults) == 0 {
			return nil, faults
		}
		if embedded.Add(inner); expr == nil {
			return nil, found
		}
		// Without its errors, the step is kept, and its names are checked.
		return expr, slices.DeleteFunc(found, func(d diag.Diagnostic) bool { return slices.Contains(inner.Faults, d) })
	})
	// What is ill-formed in the XML may also break the EXPRESS in it.
	embedded.Faults = damage.Sift(in.Source, embedded.Faults)
	faults.Add(embedded.Faults...)
	damage.Add(embedded)
	if document == nil {
		return nil, faults, damage
	}
	return syntax.Document{IR: document, Source: in.Source, Formatter: layout.XML}, faults, damage
}

// mostRecovered bounds the time that a document takes. Any further piece of EXPRESS gets only its first error.
const mostRecovered = 8
