package diag

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/qtrans/qtrans/internal/support"
)

// excerptReach is how many bytes are shown on each side of a span's start. A
// model may be one line of many megabytes.
const excerptReach = 80

// An excerpt is a source line, split around the text to underline.
type excerpt struct{ before, marked, after string }

func excerptAt(at Span) excerpt {
	text := at.Source.text
	from, to := max(at.Start-excerptReach, 0), min(at.Start+excerptReach, len(text))
	for from < at.Start && !utf8.RuneStart(text[from]) {
		from++
	}
	for to > at.Start && to < len(text) && !utf8.RuneStart(text[to]) {
		to--
	}
	before, rest, cutMark := text[from:at.Start], text[at.Start:to], ""
	if i := strings.LastIndexAny(before, "\r\n"); i >= 0 {
		before = before[i+1:]
	} else if from > 0 {
		before = "..." + before
	}
	if i := strings.IndexAny(rest, "\r\n"); i >= 0 {
		rest = rest[:i]
	} else if to < len(text) {
		cutMark = "..."
	}
	split := min(at.End-at.Start, len(rest))
	return excerpt{shown(before), shown(rest[:split]), shown(rest[split:] + cutMark)}
}

func shown(text string) string {
	return strings.Clone(support.EscapeControls(strings.ReplaceAll(text, "\t", "  ")))
}

// Render returns the diagnostic as a terminal shows it: the headline, then the
// source line with the span underlined. Control characters are escaped.
func (d Diagnostic) Render() string { return d.render(func(text string) string { return text }) }

// RenderInColour is Render with the severity and the underline in the severity's colour.
func (d Diagnostic) RenderInColour() string {
	colour := map[Severity]string{Error: "31", Warning: "33", Note: "36"}[d.Severity]
	return d.render(func(text string) string { return "\x1b[1;" + colour + "m" + text + "\x1b[0m" })
}

func (d Diagnostic) render(paint func(string) string) string {
	var out strings.Builder
	out.WriteString(support.EscapeControls(d.location()) + paint(d.kind()) + ": " + support.EscapeControls(d.Message) + "\n")
	hint := support.EscapeControls(d.Hint)
	if d.excerpt == (excerpt{}) {
		if hint != "" {
			out.WriteString("  " + hint + "\n")
		}
		return out.String()
	}
	number := strconv.Itoa(d.Line)
	underline := strings.Repeat(" ", support.TerminalWidth(d.excerpt.before)) +
		paint(strings.Repeat("^", max(support.TerminalWidth(d.excerpt.marked), 1)))
	fmt.Fprintf(&out, "  %s | %s%s%s\n", number, d.excerpt.before, d.excerpt.marked, d.excerpt.after)
	fmt.Fprintf(&out, "  %*s | %s\n", len(number), "", strings.TrimRight(underline+" "+hint, " "))
	return out.String()
}
