package support

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// EscapeControls spells out control characters, which could move the cursor or
// reorder the line, and bytes that are not UTF-8.
func EscapeControls(text string) string { return EscapeControlsKeeping(text, "") }

// EscapeControlsKeeping is EscapeControls, but leaves the characters in kept as they are.
func EscapeControlsKeeping(text, kept string) string {
	if isPrintableASCII(text) || utf8.ValidString(text) && !strings.ContainsFunc(text, isControl) {
		return text
	}
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case strings.ContainsRune(kept, r):
			out.WriteRune(r)
		case r == '\t':
			out.WriteString(`\t`)
		case r == '\n':
			out.WriteString(`\n`)
		case r == '\r':
			out.WriteString(`\r`)
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, `\x%02x`, text[0])
		case isControl(r):
			fmt.Fprintf(&out, `\u%04x`, r)
		default:
			out.WriteRune(r)
		}
		text = text[size:]
	}
	return out.String()
}

func isControl(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' || r == unicode.MaxASCII
	}
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// TerminalWidth returns the number of terminal cells that text fills.
func TerminalWidth(text string) int { return uniseg.StringWidth(text) }

// Clipped returns as much of a text as fits a width, with an ellipsis in place of the rest.
func Clipped(text string, width int) string {
	kept, used, state := 0, 0, -1
	for rest := text; rest != ""; {
		var own int
		_, rest, own, state = uniseg.FirstGraphemeClusterInString(rest, state)
		if used += own; used > width {
			return text[:kept] + "…"
		} else if used < width {
			kept = len(text) - len(rest)
		}
	}
	return text
}

// isPrintableASCII is true of most cells, and quicker to tell than by their runes.
func isPrintableASCII(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}
