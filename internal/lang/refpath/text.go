package refpath

import (
	"bytes"
	"cmp"
	"html"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
)

// A pathText is a path as it stands in its file.
type pathText struct {
	diag.Span
	// inMarkup is set for the content of an element of a table.
	inMarkup bool
	// cache is nil, or keeps the tree for all the queries that use a table.
	cache *parsedText
}

type parsedText struct {
	once   sync.Once
	path   *Path
	faults diag.List
}

func inTable(content diag.Span) pathText { return pathText{Span: content, inMarkup: true} }

// A plainText is a pathText without its markup and typesetting.
type plainText struct {
	source *diag.Source
	text   string
	// origins holds the source offset of each byte, and then of the end.
	origins []int
}

var (
	escapedSign = support.LazyRegexp(`&(lt|gt|#6[02]|#x3[CEce]);|(?i:<br\s*/?>)`)
	reference   = support.LazyRegexp(`^&#?\w+;`)
	lineBreak   = support.LazyRegexp(`^(?i)<(br|/p|/div)\b[^<>]*>`)
	anyMarkup   = support.LazyRegexp(`^(?s:<!--.*?-->|<!\[CDATA\[(.*?)\]\]>|</?[A-Za-z][^<>]*>)`)
	// A name may be broken after an underscore, and a line continued after a backslash.
	continuation = support.LazyRegexp(`^(_[-\\]|\\)[ \t]*(?:\r\n?|[\n\v]|(?i:<br\s*/?>)\s*)[ \t]*`)
	// crossReference is AsciiDoc's, which a module's YAML has for a name.
	crossReference = support.LazyRegexp(`^<<express:(?:\w+\.)*(\w+)(?:, *([^<>]*))?>>`)
)

const sectionStart, sectionEnd = "<![CDATA[", "]]>"

func (p pathText) plain() plainText {
	raw := p.Text()
	escaped := p.inMarkup || escapedSign().MatchString(raw)
	text, origins := make([]byte, 0, len(raw)), make([]int, 0, len(raw)+1)
	for at := 0; at < len(raw); {
		if c := raw[at]; c >= ' ' && c < utf8.RuneSelf && c != '&' && c != '<' && c != '\\' && (c != '_' || !breaksAfter(raw[at:])) {
			text, origins, at = append(text, c), append(origins, p.Start+at), at+1
			continue
		}
		piece, length := p.next(raw[at:], escaped)
		if raw[at] == '\\' && piece == " " {
			// The break and the blanks around it are one blank, which matters in a string.
			text = bytes.TrimRight(text, " \t")
			origins = origins[:len(text)]
		}
		isSection := strings.HasPrefix(raw[at:at+length], sectionStart)
		for i, r := range piece {
			origin := p.Start + at
			if isSection {
				origin += len(sectionStart) + i
			}
			for text = append(text, untypeset(r)...); len(origins) < len(text); {
				origins = append(origins, origin)
			}
		}
		at += length
	}
	return plainText{p.Source, string(text), append(origins, p.End)}
}

func breaksAfter(raw string) bool {
	return strings.HasPrefix(raw, "_-") || strings.HasPrefix(raw, `_\`)
}

// next returns what the start of raw stands for, and its length.
func (p pathText) next(raw string, escaped bool) (piece string, length int) {
	switch raw[0] {
	case '&':
		if match := reference().FindString(raw); escaped && match != "" {
			return html.UnescapeString(match), len(match)
		}
	case '<':
		if match := crossReference().FindStringSubmatch(raw); match != nil {
			return cmp.Or(match[2], match[1]), len(match[0])
		}
		if match := lineBreak().FindString(raw); escaped && match != "" {
			return "\n", len(match)
		}
		if !p.inMarkup {
			break
		}
		if match := anyMarkup().FindStringSubmatch(raw); match != nil {
			return match[1], len(match[0])
		}
	case '_', '\\':
		if match := continuation().FindString(raw); match != "" {
			return map[byte]string{'_': "_", '\\': " "}[raw[0]], len(match)
		}
	}
	_, length = utf8.DecodeRuneInString(raw)
	return raw[:length], length
}

// untypeset undoes ligatures, odd spaces and invisible marks, in strings too:
// nobody who pastes a path means them.
func untypeset(r rune) string {
	switch {
	case r == '\r' || r == '\v' || r == '\u2028':
		return "\n"
	case r < utf8.RuneSelf:
	case '\uFB00' <= r && r <= '\uFB06':
		return norm.NFKC.String(string(r))
	case r == '\u00AD' || r == '\u200B' || r == '\u2060' || r == '\uFEFF':
		return ""
	case r != '\u3000' && unicode.Is(unicode.Zs, r):
		return " "
	}
	return string(r)
}

func (t plainText) span(start, end int) diag.Span {
	return t.source.Span(t.origins[start], t.origins[end])
}

// words returns the text with single blanks between its words.
func (p pathText) words() string {
	if p.Source == nil {
		return ""
	}
	text := p.Text()
	if strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf || strings.ContainsRune("<&\\\r\n", r) }) {
		text = p.plain().text
	}
	return strings.Join(strings.Fields(text), " ")
}

func (p pathText) isBlank() bool {
	text := strings.TrimLeft(p.Text(), " \t\r\n")
	return text == "" || (text[0] >= utf8.RuneSelf || text[0] < ' ' || strings.Contains(`<&\`, text[:1])) && p.words() == ""
}
