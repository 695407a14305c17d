// Package column takes the text of a table's columns, as flags give it, and cuts it into its parts. It looks up no name.
package column

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// outermost yields the offset of each character that stands outside brackets and strings.
func outermost(text string) iter.Seq2[int, rune] {
	return func(yield func(int, rune) bool) {
		depth, quote, previous := 0, rune(0), ' '
		for i, r := range text {
			switch {
			case r == quote:
				quote = 0
			case quote != 0:
			// Inside a word, as in a property's name, an apostrophe opens nothing.
			case (r == '\'' || r == '"') && (depth > 0 || !unicode.IsLetter(previous) && !unicode.IsDigit(previous)):
				quote = r
			case strings.ContainsRune("([{", r):
				depth++
			case strings.ContainsRune(")]}", r):
				depth--
			case depth <= 0 && !yield(i, r):
				return
			}
			previous = r
		}
	}
}

// Split cuts a list at its commas.
func Split(list string) (columns []string) {
	start := 0
	for i, r := range outermost(list) {
		if r == ',' {
			columns, start = append(columns, list[start:i]), i+1
		}
	}
	if start < len(list) {
		columns = append(columns, list[start:])
	}
	return columns
}

// Written is one column.
type Written struct {
	// Whole is all but the heading, and Value what is inside any total. That is empty for COUNT().
	Whole, Value diag.Span
	Heading      string
	// IsNamed is set if the heading is given by AS.
	IsNamed bool
	Total   ir.Total
}

// Parse reads VALUE or TOTAL(VALUE), and then perhaps AS and a heading.
func Parse(text diag.Span) (Written, error) {
	w := Written{Whole: trimmed(text), Heading: strings.TrimSpace(text.Text())}
	for i, r := range outermost(text.Text() + " ") {
		if rest := text.Text()[min(i+1, len(text.Text())):] + " "; unicode.IsSpace(r) && len(rest) > 2 &&
			strings.EqualFold(rest[:2], "AS") && strings.TrimSpace(rest[2:3]) == "" {
			w.Whole, w.IsNamed, w.Heading = trimmed(text.Source.Span(text.Start, text.Start+i)), true, unquoted(strings.TrimSpace(rest[2:]))
			break
		}
	}
	switch w.Value = w.Whole; {
	case w.Whole.Text() == "":
		return w, diag.Errorf(text, diag.Syntax, "a column is empty")
	case w.Heading == "":
		return w, diag.Errorf(text, diag.Syntax, "a heading is needed after AS")
	}
	name, _, isCall := strings.Cut(w.Whole.Text(), "(")
	total, last := ir.Total(strings.ToUpper(strings.TrimSpace(name))), 0
	for i := range outermost(w.Whole.Text()) {
		last = i
	}
	// With strings for arguments it is a view's attribute, such as count('hub').
	if _, err := view.ParseChain(ir.Name{Text: w.Whole.Text()}); err == nil {
		return w, nil
	}
	if !isCall || !total.IsValid() || last > len(name) || !strings.HasSuffix(w.Whole.Text(), ")") {
		return w, nil
	}
	w.Total, w.Value = total, trimmed(text.Source.Span(w.Whole.Start+len(name)+1, w.Whole.End-1))
	if total == ir.Count && w.Value.Text() == "*" {
		w.Value.End = w.Value.Start
	}
	if total != ir.Count && w.Value.Text() == "" || len(Split(w.Value.Text())) > 1 {
		return w, diag.Errorf(w.Whole, diag.Syntax, "%s takes one argument", total)
	}
	return w, nil
}

// Direction takes :asc or :desc off the end of a key to sort by.
func Direction(text diag.Span) (rest diag.Span, isDescending bool, _ error) {
	colon := -1
	for i, r := range outermost(text.Text()) {
		if r == ':' {
			colon = i
		}
	}
	word := strings.ToLower(strings.TrimSpace(text.Text()[colon+1:]))
	switch rest = text.Source.Span(text.Start, text.Start+colon); {
	case colon > 0 && (word == "asc" || word == "desc"):
		return trimmed(rest), word == "desc", nil
	case colon > 0 && (word == "" || strings.HasPrefix(word, "asc") || strings.HasPrefix(word, "desc") || word == "down" || word == "up"):
		return text, false, diag.Errorf(text.Source.Span(text.Start+colon, text.End), diag.Syntax, "the direction is :asc or :desc")
	}
	for _, direction := range []string{"asc", "desc"} {
		if strings.HasSuffix(word, " "+direction) {
			return text, false, diag.Errorf(text, diag.Syntax, "a colon stands before the direction").WithHint("write COLUMN:" + direction)
		}
	}
	return trimmed(text), false, nil
}

// Names reports whether a text is a heading, with or without quotes.
func Names(text, heading string) bool { return strings.EqualFold(unquoted(text), heading) }

func unquoted(text string) string {
	if quote, _ := utf8.DecodeRuneInString(text); len(text) > 1 && (quote == '\'' || quote == '"') && text[len(text)-1] == text[0] {
		return strings.ReplaceAll(text[1:len(text)-1], text[:1]+text[:1], text[:1])
	}
	return text
}

func trimmed(span diag.Span) diag.Span {
	text := span.Text()
	span.Start += len(text) - len(strings.TrimLeftFunc(text, unicode.IsSpace))
	span.End = span.Start + len(strings.TrimSpace(text))
	return span
}
