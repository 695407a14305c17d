package xmldoc

import (
	"encoding/xml"
	"html"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/support/pairing"
)

const (
	namePattern  = `[\pL_][\pL\w:.-]*`
	valuePattern = `\s*=\s*(?:"[^"\n]*"|'[^'\n]*')`
)

var (
	tagName = support.LazyRegexp(`</?(` + namePattern + `)`)
	// soundStart is as much of a broken tag as has nothing wrong, but for signs in its values.
	soundStart = support.LazyRegexp(`^<` + namePattern + `\s(?:\s*` + namePattern + valuePattern + `[\s/>])*`)
	// likeATag tells one from a < in text, whatever sign has slipped in before its name.
	likeATag = support.LazyRegexp(`^<+[/\pL_>]|^<\S>|^<\W? *` + namePattern +
		`="|^<<[^<>]*>|^<[^<>\n]*(?:=\s*"[^<>\n]*>|/>)|^<[^\pL\s]\s*` + namePattern + `\s*>`)
	anyName        = support.LazyRegexp(namePattern)
	looseAttribute = support.LazyRegexp(`(` + namePattern + `)\s*(?:[^\w\s"]{0,2}\s*"+|=+\s*'*)([^"'<>\n]*)(?:\n[^"'<>=]*")?`)
	tagOpening     = support.LazyRegexp(`^<` + namePattern + `\s`)
	// soundAttributes take a value to be over where another attribute seems to start.
	soundAttributes = support.LazyRegexp(`^(?:\s*` + namePattern +
		`\s*=\s*(?:"[^"<\n]*(?:\n[^"<=]*)?"|'[^'<\n]*(?:\n[^'<=]*)?')(?:\s|/?>|$))*`)
	openValue     = support.LazyRegexp(`^` + namePattern + `\s*=\s*"[^"<>]*$`)
	endOfTagLine  = support.LazyRegexp(`>[ \t]*[\r\n]`)
	attributeLine = support.LazyRegexp(`\n[^\n]*=`)
	// headless is a tag that has lost its <.
	headless = support.LazyRegexp(`(/?)(` + namePattern + `)((?:\s+` + namePattern + valuePattern + `)+\s*/?|\s*/)?>`)
)

func tagNames(text string) map[string]bool {
	names := map[string]bool{}
	for _, match := range tagName().FindAllStringSubmatch(text, -1) {
		names[match[1]] = true
	}
	return names
}

// badToken takes in what the decoder has refused at an offset, and returns where that ends.
func (m *mender) badToken(start int, err error) (end int) {
	rest := m.source.Text()[start:]
	upToTag := func(from int) int {
		if next := strings.IndexByte(rest[from:], '<'); next >= 0 {
			return from + next
		}
		return len(rest)
	}
	length := upToTag(max(len(soundStart().FindString(rest)), len(rest)-len(strings.TrimLeft(rest, "<")), 1))
	if found := headless().FindStringIndex(rest[:length]); rest[0] != '<' && found != nil &&
		m.names[anyName().FindString(rest[found[0]:found[1]])] {
		m.report(err, m.source.Span(start, start+found[1]))
		m.add(brokenTag(m.source.Span(start+found[0], start+found[1])))
		return start + found[1]
	}
	isAside := strings.HasPrefix(rest, "<!") || strings.HasPrefix(rest, "<?")
	isTag := !isAside && (likeATag().MatchString(rest[:length]) || rest == "<")
	if end := strings.IndexAny(rest, "\r\n"); strings.HasPrefix(rest, "<?") && end > length && !strings.Contains(rest[:length], "?>") {
		length = end
	} else if end := endOfTagLine().FindStringIndex(rest[:length]); end != nil && isTag {
		length = end[0] + 1
	} else if closing := strings.LastIndexByte(rest[:length], '>'); closing > 0 && (isTag || isAside) {
		length = closing + 1
	}
	at := trimmed(m.source.Span(start, start+length))
	fault := diag.From(err)[0]
	endLine, _ := m.source.Span(at.End-1, at.End).Position()
	switch {
	case start+length == len(m.source.Text()) && !strings.HasSuffix(at.Text(), ">") && fault.Code == diag.Truncated:
		m.isTruncated = true
	case rest[0] == '<' && !isTag && !isAside:
		fault = diag.Errorf(within(at, 0, 1), diag.Syntax, "malformed XML: this < starts no tag").WithHint("in text, write &lt;")
	case strings.HasPrefix(rest, "<<"):
		fault = diag.Errorf(within(at, 0, 1), diag.Syntax, "malformed XML: this < starts no tag")
	case fault.Line <= endLine && fault.Code != diag.Truncated:
	case isTag && strings.HasSuffix(at.Text(), ">"):
		fault = diag.Errorf(at, diag.Syntax, "malformed XML: a quote in this tag has no partner")
	default:
		lastLine := within(at, strings.LastIndexAny(at.Text(), "\r\n")+1, len(at.Text()))
		fault = diag.Errorf(trimmed(lastLine), diag.Syntax, "malformed XML: this markup is never closed")
	}
	// A < too many cuts one tag in two.
	if n := len(m.pieces); n > 0 && m.pieces[n-1].IsBroken && !strings.HasSuffix(m.pieces[n-1].Text(), ">") &&
		!strings.ContainsAny(m.source.Span(m.pieces[n-1].End, start).Text(), "\r\n") && !m.pieces[n-1].isText {
		m.Broken = append(m.Broken, at)
	} else if !isTag || !m.badLines(at) {
		m.report(fault, at)
	}
	switch {
	case isTag:
		m.add(brokenTag(at))
	case !isAside:
		m.brokenText(at)
	}
	return start + length
}

// badLines reports each line that is at fault in a tag of several, and whether there is any. The decoder may see a lost
// quote only lines later.
func (m *mender) badLines(tag diag.Span) (found bool) {
	text := tag.Text()
	at := len(tagOpening().FindString(text))
	for at > 0 && strings.ContainsAny(text, "\r\n") {
		at += len(soundAttributes().FindString(text[at:]))
		rest := strings.TrimLeft(text[at:], blanks)
		if rest == "" || rest == ">" || rest == "/>" {
			break
		}
		start := len(text) - len(rest)
		at = len(text)
		if next := attributeLine().FindStringIndex(rest); next != nil {
			at = start + next[0]
		}
		word := within(tag, start, start+strings.IndexAny(rest+" ", blanks))
		if first, more, isLong := strings.Cut(text[start:at], "\n"); isLong && openValue().MatchString(first) {
			// The value goes on, so the fault is further down.
			word = trimmed(within(tag, at-len(more), at))
		}
		m.report(diag.Errorf(word, diag.Syntax, `malformed XML: an attribute is written name="value"`), within(tag, start, at), nameOf(tag))
		found = true
	}
	return found
}

// brokenText also breaks the element that it is in, and the text before it.
func (m *mender) brokenText(at diag.Span) {
	for i := len(m.pieces) - 1; i >= 0; i-- {
		p := &m.pieces[i]
		if m.Broken = append(m.Broken, p.Span); !p.isText {
			p.isBroken = true
			break
		} else if p.IsBroken {
			break
		}
	}
	m.add(piece{Tag: Tag{Span: at}, Mark: pairing.Mark{IsBroken: true}, isText: true})
}

// brokenTag salvages a name and attributes.
func brokenTag(at diag.Span) piece {
	text, name := at.Text(), at
	p := piece{Tag: Tag{Span: at, spans: map[string][2]diag.Span{}}}
	if found := anyName().FindStringIndex(text); found != nil {
		name = within(at, found[0], found[1])
	}
	p.Tag.Name, p.spans[ownName] = splitName(name.Text()), [2]diag.Span{name}
	for _, match := range looseAttribute().FindAllStringSubmatchIndex(text, -1) {
		key, value := within(at, match[2], match[3]), within(at, match[4], match[5])
		p.Attr = append(p.Attr, xml.Attr{Name: splitName(key.Text()), Value: html.UnescapeString(value.Text())})
		p.spans[key.Text()] = [2]diag.Span{key, value}
	}
	isClosing := strings.HasPrefix(text, "</") && !strings.Contains(text, "=")
	isWhole := !isClosing && (strings.HasSuffix(text, "/>") || strings.HasSuffix(text, "?>"))
	p.Mark = pairing.Mark{Name: name.Text(), IsBroken: true, Opens: !isWhole && !isClosing, Closes: !isWhole && strings.Count(text, `"`) < 2}
	return p
}

// characters takes in text, among which may be tags that have lost their <.
func (m *mender) characters(at diag.Span, data string) {
	text, done := at.Text(), 0
	if strings.Contains(text, ">") && !strings.HasPrefix(text, "<") {
		for _, match := range headless().FindAllStringSubmatchIndex(text, -1) {
			if !m.names[text[match[4]:match[5]]] && match[6] < 0 {
				continue
			}
			tag := within(at, match[0], match[1])
			m.add(piece{Tag: Tag{Span: within(at, done, match[0])}, Mark: pairing.Mark{IsBroken: true}, isText: true})
			m.report(diag.Errorf(tag, diag.Syntax, "malformed XML: this tag has no < before it"), trimmed(within(at, done, match[1])))
			m.add(brokenTag(tag))
			done, data = match[1], html.UnescapeString(text[match[1]:])
		}
	}
	m.add(piece{Tag: Tag{Span: within(at, done, len(text))}, isText: true, text: data})
}
