// Package guess adds to a diagnostic a fix that is only offered, such as the name that was probably meant.
package guess

import (
	"fmt"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
)

// Name returns d with a hint that names the candidate nearest to a misspelt name, and with Words's fix. If none is near, it returns d.
func Name(d diag.Diagnostic, name string, candidates []string, in ...diag.Span) diag.Diagnostic {
	nearest := ident.Nearest(name, candidates)
	if nearest == "" {
		return d
	}
	d = d.WithHint(ident.Question(nearest)).WithFixes()
	// Each syntax has its own way to escape these.
	if strings.ContainsAny(nearest, "<&'\"\\\r\n") {
		return d
	}
	return Words(d, name, nearest, in...)
}

// Words returns d with one more fix: to write a replacement for some words, in each of the spans.
// They may hold more, such as quotes or a prefix. If one does not have the words just once, it returns d.
func Words(d diag.Diagnostic, words, replacement string, in ...diag.Span) diag.Diagnostic {
	fix := diag.Fix{Title: fmt.Sprintf("Change %s to %s", words, replacement)}
	for _, span := range in {
		at := ident.Find(span.Text(), words)
		if at < 0 || span.Source.Name() != d.File {
			return d
		}
		fix.Edits = append(fix.Edits, span.Source.Span(span.Start+at, span.Start+at+len(words)).Replace(replacement))
	}
	return d.WithFixes(append(d.Fixes(), fix)...)
}
