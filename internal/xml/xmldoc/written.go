package xmldoc

import (
	"html"
	"strings"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
)

var (
	// notVerbatim is a CDATA section, a comment, an instruction, a reference, or a line end that XML reads as LF.
	notVerbatim = support.LazyRegexp(`(?s)<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?\?>|&#?\w+;|\r\n?`)
	lineEnd     = support.LazyRegexp(`\r\n?`)

	textEscapes    = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")
	valueEscapes   = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;")
	singleEscapes  = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `'`, "&apos;")
	sectionEscapes = strings.NewReplacer("]]>", "]]]]><![CDATA[>")
)

// Decoded returns the text of an element's content or an attribute's value, without its outer blanks.
// It is in a source of its own, which knows how and where each character is written. Content that is blank gives an empty span.
func Decoded(written diag.Span) diag.Span {
	escapes := textEscapes
	switch written.Source.Span(written.Start-1, written.Start).Text() {
	case `"`:
		escapes = valueEscapes
	case `'`:
		escapes = singleEscapes
	}
	pieces := piecesOf(written, notVerbatim().FindAllStringSubmatchIndex(written.Text(), -1), escapes)
	if len(pieces) == 0 {
		return within(written, 0, 0)
	}
	return trimmed(diag.Embed(pieces...))
}

func piecesOf(written diag.Span, matches [][]int, escapes *strings.Replacer) (pieces []diag.Piece) {
	add := func(text string, at diag.Span) {
		if text != "" {
			pieces = append(pieces, diag.Piece{Text: text, Written: at, Escapes: escapes})
		}
	}
	done := 0
	for _, match := range matches {
		before, at := within(written, done, match[0]), within(written, match[0], match[1])
		add(before.Text(), before)
		switch done = match[1]; {
		case at.Text()[0] == '\r':
			add("\n", at)
		case at.Text()[0] == '&':
			add(html.UnescapeString(at.Text()), at)
		case match[2] >= 0:
			section := within(written, match[2], match[3])
			pieces = append(pieces, piecesOf(section, lineEnd().FindAllStringIndex(section.Text(), -1), sectionEscapes)...)
		}
	}
	rest := within(written, done, written.End-written.Start)
	add(rest.Text(), rest)
	return pieces
}

// Excerpt is Decoded for a text that is already known. If that is not what the place holds,
// it only starts there, and takes no edits.
func Excerpt(written diag.Span, text string) diag.Span {
	decoded := Decoded(written)
	if text = strings.Trim(text, blanks); text != "" && decoded.Text() == text {
		return decoded
	}
	line, column := decoded.Position()
	return diag.NewFragment(written.Source.Name(), text, line, column).Span(0, len(text))
}

// TagNames returns where an element's name stands in each of its tags.
func (d *Document) TagNames(e *etree.Element) []diag.Span {
	at := d.locations[e]
	names := []diag.Span{at.NameSpan()}
	if !strings.HasSuffix(at.Text(), "/>") {
		start := at.content.End + len("</")
		names = append(names, at.Source.Span(start, start+len(e.FullTag())))
	}
	return names
}
