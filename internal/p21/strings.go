package p21

import (
	"encoding/hex"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/qtrans/qtrans/diag"
)

// skipString passes the string that opens at the cursor. One stray apostrophe
// would turn the rest of the file inside out, so a string must be followed by
// a delimiter.
func (c *cursor) skipString() error {
	start := c.at
	for c.at++; ; {
		length := strings.IndexByte(c.text[c.at:], '\'')
		if length < 0 {
			return diag.Errorf(c.source.Span(start, start+1), diag.Truncated, "the file ends inside this string")
		}
		from, quote := c.at, c.at+length
		c.at = quote + 1
		if before := c.text[quote-1]; (before == '\\' || isLineBreak(before)) && endsInShift(c.text[from:quote]) {
			c.skipDoubling()
			continue
		}
		if c.at < len(c.text) && (c.text[c.at] == ',' || c.text[c.at] == ')') {
			return nil
		}
		if c.acceptQuote() {
			continue
		}
		if c.atDelimiter() {
			return nil
		}
		return diag.Errorf(c.source.Span(start, c.at), diag.Syntax, "this string is not followed by a comma or bracket").
			WithHint("an apostrophe is missing, or one inside the string is not doubled")
	}
}

// skipDoubling follows an apostrophe that \S\ shifts. The standard leaves it
// single and some writers double it, which shows in how many come after.
func (c *cursor) skipDoubling() {
	lookahead, unpaired := *c, false
	for lookahead.acceptQuote() {
		unpaired = !unpaired
	}
	if unpaired != lookahead.atDelimiter() {
		c.acceptQuote()
	}
}

func (c *cursor) acceptQuote() bool {
	next := c.at
	for next < len(c.text) && isLineBreak(c.text[next]) {
		next++
	}
	if next == len(c.text) || c.text[next] != '\'' {
		return false
	}
	c.at = next + 1
	return true
}

func (c *cursor) atDelimiter() bool {
	lookahead := *c
	return strings.IndexByte(",);{}\x00", lookahead.peek()) >= 0
}

// endsInShift reports whether part of a string ends with the directive \S\, and
// not with those characters as parts of other directives.
func endsInShift(raw string) bool {
	raw = withoutLineBreaks(raw)
	if !strings.HasSuffix(raw, `\S\`) {
		return false
	}
	var d stringDecoder
	for len(raw) > len(`\S\`) {
		raw = d.step(raw)
	}
	return raw == `\S\`
}

// pages are the parts of ISO 8859 that \PA\ to \PI\ choose.
var pages = [...]*charmap.Charmap{
	charmap.ISO8859_1, charmap.ISO8859_2, charmap.ISO8859_3, charmap.ISO8859_4, charmap.ISO8859_5,
	charmap.ISO8859_6, charmap.ISO8859_7, charmap.ISO8859_8, charmap.ISO8859_9,
}

// decodeString returns the characters between a string's apostrophes. A broken
// directive is kept as written, and reported by intact.
func decodeString(raw string) (text string, intact bool) {
	raw = withoutLineBreaks(raw)
	d := stringDecoder{legacy: !utf8.ValidString(raw)}
	for raw != "" {
		raw = d.step(raw)
	}
	return string(d.out), !d.broken
}

func isPlain(raw string) bool {
	for i := range len(raw) {
		if b := raw[i]; b == '\\' || b == '\'' || b >= utf8.RuneSelf || isLineBreak(b) {
			return false
		}
	}
	return true
}

type stringDecoder struct {
	out  []byte
	page int
	// legacy is set when raw bytes are Windows-1252 rather than UTF-8.
	legacy, broken bool
}

// step decodes one character or directive and returns the rest.
func (d *stringDecoder) step(raw string) string {
	switch b := raw[0]; {
	case b == '\\':
		if rest, ok := d.directive(raw); ok {
			return rest
		}
		// Any other backslash is itself: many writers leave paths unescaped.
		d.broken = d.broken || strings.HasPrefix(raw, `\X2\`) || strings.HasPrefix(raw, `\X4\`) || strings.HasPrefix(raw, `\X\`)
		d.out = append(d.out, b)
	case b == '\'':
		d.out = append(d.out, b)
		return strings.TrimPrefix(raw[1:], "'")
	case b >= utf8.RuneSelf && d.legacy:
		d.out = utf8.AppendRune(d.out, charmap.Windows1252.DecodeByte(b))
	default:
		d.out = append(d.out, b)
	}
	return raw[1:]
}

func (d *stringDecoder) directive(raw string) (rest string, ok bool) {
	switch {
	case strings.HasPrefix(raw, `\\`):
		d.out = append(d.out, '\\')
		return raw[2:], true
	case strings.HasPrefix(raw, `\N\`), strings.HasPrefix(raw, `\F\`):
		return raw[3:], true
	case len(raw) < 4:
		return raw, false
	case strings.HasPrefix(raw, `\S\`) && raw[3] >= ' ' && raw[3] <= '~':
		d.out = utf8.AppendRune(d.out, pages[d.page].DecodeByte(raw[3]+0x80))
		if quotes := len(raw) - 3 - len(strings.TrimLeft(raw[3:], "'")); quotes > 0 && quotes%2 == 0 {
			return raw[5:], true
		}
		return raw[4:], true
	case raw[1] == 'P' && raw[3] == '\\' && raw[2] >= 'A' && raw[2] <= 'I':
		d.page = int(raw[2] - 'A')
		return raw[4:], true
	case strings.HasPrefix(raw, `\X\`) && len(raw) >= 5:
		code, err := hex.DecodeString(raw[3:5])
		if err != nil {
			return raw, false
		}
		d.out = utf8.AppendRune(d.out, rune(code[0]))
		return raw[5:], true
	case strings.HasPrefix(raw, `\X2\`):
		return d.wide(raw, 2)
	case strings.HasPrefix(raw, `\X4\`):
		return d.wide(raw, 4)
	}
	return raw, false
}

// wide decodes characters of width bytes each, up to \X0\. Writers put UTF-16
// surrogate pairs in \X2\, though the standard has \X4\ for those characters.
func (d *stringDecoder) wide(raw string, width int) (rest string, ok bool) {
	digits, rest, _ := strings.Cut(raw[4:], `\`)
	octets, err := hex.DecodeString(digits)
	if err != nil || len(octets)%width != 0 || !strings.HasPrefix(rest, `X0\`) {
		return raw, false
	}
	codes := make([]rune, len(octets)/width)
	for i, octet := range octets {
		codes[i/width] = codes[i/width]<<8 | rune(octet)
	}
	for i := 0; i < len(codes); i++ {
		r := codes[i]
		if i+1 < len(codes) && utf16.DecodeRune(r, codes[i+1]) != utf8.RuneError {
			r = utf16.DecodeRune(r, codes[i+1])
			i++
		}
		d.broken = d.broken || !utf8.ValidRune(r)
		d.out = utf8.AppendRune(d.out, r)
	}
	return rest[len(`X0\`):], true
}
