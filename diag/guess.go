package diag

import (
	"fmt"
	"strings"

	"github.com/qtrans/qtrans/internal/support/ident"
)

// WithSuggestion returns d with a hint that names the candidate nearest to a misspelt name, and with WithGuess's fix.
// If none is near, it returns d.
func (d Diagnostic) WithSuggestion(name string, candidates []string, in ...Span) Diagnostic {
	nearest := ident.Nearest(name, candidates)
	if nearest == "" {
		return d
	}
	d = d.WithHint(ident.Question(nearest)).WithFixes()
	// Each syntax has its own way to escape these.
	if strings.ContainsAny(nearest, "<&'\"\\\r\n") {
		return d
	}
	return d.WithGuess(name, nearest, in...)
}

// WithGuess returns d with one more fix, which is not certain: to write a replacement for some words, in each of the spans.
// They may hold more, such as quotes or a prefix. If one does not have the words just once, it returns d.
func (d Diagnostic) WithGuess(words, replacement string, in ...Span) Diagnostic {
	fix := Fix{Title: fmt.Sprintf("Change %s to %s", words, replacement)}
	for _, span := range in {
		at := ident.Find(span.Text(), words)
		if at < 0 || span.Source.name != d.File {
			return d
		}
		fix.Edits = append(fix.Edits, span.Source.Span(span.Start+at, span.Start+at+len(words)).Replace(replacement))
	}
	return d.WithFixes(append(d.Fixes(), fix)...)
}
