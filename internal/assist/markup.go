package assist

import (
	"html"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
)

// A markup is XML as far as it can be made out. The product's reader stops at the first fault, and a text that is being typed has one.
type markup struct {
	source *diag.Source
	text   string
	// top holds the root, and all has the elements in the order of their starts.
	top     *element
	all     []*element
	endTags []endTag
	// asides are the comments and declarations.
	asides []Token
}

// An element runs from start to end, and its content from tagEnd to contentEnd.
type element struct {
	*markup
	name                           string
	start, tagEnd, contentEnd, end int
	attributes                     []xmlAttribute
	parent                         *element
	children                       []*element
	// isCut is set if its start tag has no end.
	isCut bool
}

// An xmlAttribute has a value from valueStart to valueEnd. Both are 0 if it has none yet.
type xmlAttribute struct {
	name, value                 string
	start, valueStart, valueEnd int
}

// An endTag has a name from start to end, and comes where an element is open.
type endTag struct {
	start, end int
	open       *element
}

const (
	blanks    = " \t\r\n"
	nameSigns = "-:."
	// maxDepth bounds the search for the element that an end tag closes.
	maxDepth = 300
)

func scanMarkup(source *diag.Source) *markup {
	text := source.Text()
	m := &markup{source: source, text: text}
	m.top = &element{markup: m}
	open := []*element{m.top}
	for at := m.find(0, "<"); at < len(text); at = m.find(at, "<") {
		switch rest := text[at:]; {
		case strings.HasPrefix(rest, "<![CDATA["):
			at = m.find(at, "]]>")
		case strings.HasPrefix(rest, "<!--"):
			at = m.aside(at, "-->")
		case strings.HasPrefix(rest, "<!"), strings.HasPrefix(rest, "<?"):
			at = m.aside(at, ">")
		case strings.HasPrefix(rest, "</"):
			open, at = m.close(open, at), at+len("</")
		case len(rest) > 1 && strings.Contains("-=*", rest[1:2]):
			// This is an operator that its writer has not escaped.
			at++
		default:
			e, isOpen := m.startTag(at, open[len(open)-1])
			if at = e.tagEnd; isOpen && len(open) < maxDepth {
				open = append(open, e)
			}
		}
	}
	for _, e := range open {
		e.contentEnd, e.end = len(text), len(text)
	}
	return m
}

// find returns the length of the text if there is no such sign.
func (m *markup) find(from int, sign string) int {
	if at := strings.Index(m.text[from:], sign); at >= 0 {
		return from + at
	}
	return len(m.text)
}

func (m *markup) aside(start int, closer string) (end int) {
	end = min(m.find(start+len("<!"), closer)+len(closer), len(m.text))
	m.asides = append(m.asides, Token{start, end, Comment})
	return end
}

func (m *markup) nameEnd(at int) int {
	for at < len(m.text) && (m.text[at] >= 0x80 || isWord(m.text[at:at+1]) || strings.IndexByte(nameSigns, m.text[at]) >= 0) {
		at++
	}
	return at
}

func (m *markup) afterBlanks(at int) int {
	return len(m.text) - len(strings.TrimLeft(m.text[at:], blanks))
}

// close also ends the elements that were left open inside the one that it names.
func (m *markup) close(open []*element, at int) []*element {
	tag := endTag{at + len("</"), m.nameEnd(at + len("</")), open[len(open)-1]}
	m.endTags = append(m.endTags, tag)
	for i := len(open) - 1; i > 0; i-- {
		if open[i].name != m.text[tag.start:tag.end] {
			continue
		}
		for _, e := range open[i:] {
			e.contentEnd, e.end = at, at
		}
		if open[i].end = tag.end; strings.HasPrefix(m.text[tag.end:], ">") {
			open[i].end++
		}
		return open[:i]
	}
	return open
}

func (m *markup) startTag(start int, parent *element) (e *element, isOpen bool) {
	at := m.nameEnd(start + 1)
	e = &element{markup: m, name: m.text[start+1 : at], start: start, parent: parent, isCut: true}
	for limit := m.find(at, "<"); at < limit && e.isCut && e.name != ""; {
		switch end := m.nameEnd(at); {
		case m.text[at] == '>':
			e.isCut, isOpen, at = false, m.text[at-1] != '/', at+1
		case end > at:
			at = e.attribute(at, end, limit)
		default:
			at++
		}
	}
	e.tagEnd, e.contentEnd, e.end = at, at, at
	m.all, parent.children = append(m.all, e), append(parent.children, e)
	return e, isOpen
}

// attribute reads one whose name is from start to end, and returns where the tag goes on. A value with no closing quote ends with its line.
func (e *element) attribute(start, end, limit int) (next int) {
	a, text := xmlAttribute{name: e.text[start:end], start: start}, e.text[:limit]
	if next = end; strings.HasPrefix(e.text[e.afterBlanks(end):], "=") {
		if quote := e.afterBlanks(e.afterBlanks(end) + 1); quote < limit && (text[quote] == '"' || text[quote] == '\'') {
			a.valueStart = quote + 1
			length := strings.IndexByte(text[a.valueStart:], text[quote])
			if next = a.valueStart + length + 1; length < 0 {
				length = strings.IndexAny(text[a.valueStart:]+"\n", "\r\n")
				next = a.valueStart + length
			}
			a.valueEnd = a.valueStart + length
			a.value = strings.TrimSpace(html.UnescapeString(text[a.valueStart:a.valueEnd]))
		}
	}
	e.attributes = append(e.attributes, a)
	return next
}

// at returns the innermost element that an offset is in, after its first character.
func (m *markup) at(offset int) *element {
	for _, e := range slices.Backward(m.all) {
		if e.start < offset && (offset < e.end || offset == e.end && (e.isCut || e.end == e.contentEnd && e.isUnclosed())) {
			return e
		}
	}
	return m.top
}

func (e *element) isUnclosed() bool { return !strings.HasSuffix(e.text[:e.tagEnd], "/>") }

// root returns an element with no name if there is none.
func (m *markup) root() *element {
	if len(m.all) == 0 {
		return m.top
	}
	return m.all[0]
}

func local(name string) string { return name[strings.IndexByte(name, ':')+1:] }

func (e *element) prefix() string { return e.name[:max(0, strings.IndexByte(e.name, ':'))] }

// is reports whether an element, which may be nil, has one of some local names.
func (e *element) is(names ...string) bool { return e != nil && slices.Contains(names, local(e.name)) }

// get returns the attribute with a local name, or the zero one.
func (e *element) get(name string) xmlAttribute {
	for _, a := range e.attributes {
		if local(a.name) == name && !strings.HasPrefix(a.name, "xmlns:") {
			return a
		}
	}
	return xmlAttribute{}
}

// within returns the nearest of the element and those around it that has one of some names, or nil.
func (e *element) within(names ...string) *element {
	for e != nil && !e.is(names...) {
		e = e.parent
	}
	return e
}

// each returns the children with one of some names. The element may be nil.
func (e *element) each(names ...string) (found []*element) {
	if e == nil {
		return nil
	}
	for _, child := range e.children {
		if child.is(names...) {
			found = append(found, child)
		}
	}
	return found
}

// A namespace is one that is declared, for a prefix that may be empty.
type namespace struct{ prefix, name string }

// namespaces returns those in force, innermost first.
func (e *element) namespaces() (all []namespace) {
	seen := map[string]bool{}
	for ; e != nil; e = e.parent {
		for _, a := range e.attributes {
			prefix, ok := strings.CutPrefix(a.name, "xmlns:")
			if a.name == "xmlns" {
				prefix, ok = "", true
			}
			if ok && !seen[prefix] {
				seen[prefix], all = true, append(all, namespace{prefix, a.value})
			}
		}
	}
	return all
}

func (e *element) namespace() string {
	for _, n := range e.namespaces() {
		if n.prefix == e.prefix() {
			return n.name
		}
	}
	return ""
}

func (e *element) content() diag.Span { return e.source.Span(e.tagEnd, e.contentEnd) }

// texts returns the content of some children, without escapes or indentation.
func (e *element) texts(names ...string) (all []string) {
	for _, child := range e.each(names...) {
		var lines []string
		for line := range strings.Lines(html.UnescapeString(withoutCDATA.Replace(child.content().Text()))) {
			if line = strings.TrimSpace(line); line != "" {
				lines = append(lines, line)
			}
		}
		all = append(all, strings.Join(lines, "\n"))
	}
	return all
}

var withoutCDATA = strings.NewReplacer("<![CDATA[", "", "]]>", "")

// symbol names an element by an attribute or, if that is empty, by its tag.
func (e *element) symbol(key string, kind Kind, children []Symbol) Symbol {
	s := Symbol{Name: e.name, Kind: kind, Start: e.start, End: e.end, NameStart: e.start + 1, NameEnd: e.start + 1 + len(e.name)}
	if a := e.get(key); a.value != "" {
		s.Name, s.Detail, s.NameStart, s.NameEnd = a.value, local(e.name), a.valueStart, a.valueEnd
	}
	s.Children = children
	return s
}

// definition is the meaning of a name that an attribute of the element declares.
func (e *element) definition(key string, kind Kind, detail string) *meaning {
	a := e.get(key)
	if a.value == "" {
		return nil
	}
	return &meaning{Candidate: Candidate{a.value, detail, kind}, at: e.source.Span(a.valueStart, a.valueEnd)}
}
