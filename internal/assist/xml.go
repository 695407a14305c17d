package assist

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/front/draft"
)

// A dialect is one of the XML syntaxes.
type dialect interface {
	// addTags adds the elements that may stand where one does, and addAttributes those that it may have.
	addTags(c *choices, e *element)
	addAttributes(c *choices, e *element)
	addValues(c *choices, e *element, a xmlAttribute)
	// kindOfValue returns String unless the value is made of names.
	kindOfValue(e *element, a xmlAttribute) Kind
	// inner returns nil unless an element's content, or the value of an attribute that it has, is in a language of its own.
	inner(e *element, a *xmlAttribute) language
	symbols() []Symbol
}

// An xmlText is a text in a dialect.
type xmlText struct {
	*markup
	dialect
}

func (x xmlText) choices(offset int) *choices {
	c := wordAt(x.text, offset, nameSigns)
	for _, aside := range x.asides {
		if aside.Start < offset && (offset < aside.End || !strings.HasSuffix(x.text[:aside.End], ">")) {
			return c
		}
	}
	if at := slices.IndexFunc(x.endTags, func(t endTag) bool { return t.start <= offset && offset <= t.end }); at >= 0 {
		c.addWords(Tag, x.endTags[at].open.name)
		return c
	}
	e := x.at(offset)
	switch {
	case e == x.top:
		return c
	case offset <= e.start+1+len(e.name):
		x.addTags(c, e)
		return c
	case offset >= e.tagEnd && !e.isCut:
		if inner := x.inner(e, nil); inner != nil && offset <= e.contentEnd {
			return inner.choices(offset)
		}
		return wordAt(x.text, offset, "")
	}
	for _, a := range e.attributes {
		if a.valueStart <= offset && offset <= a.valueEnd {
			if inner := x.inner(e, &a); inner != nil {
				return inner.choices(offset)
			}
			// A library may have hyphens in its names.
			c = wordAt(x.text, offset, "-")
			x.addValues(c, e, a)
			return c
		}
	}
	if strings.Contains(blanks, x.text[c.start-1:c.start]) {
		x.addAttributes(c, e)
		c.meanings = slices.DeleteFunc(c.meanings, func(m *meaning) bool {
			return slices.ContainsFunc(e.attributes, func(a xmlAttribute) bool { return a.name == m.Label && a.start != c.start })
		})
	}
	return c
}

func (x xmlText) tokens() []Token {
	all := slices.Clone(x.asides)
	for _, t := range x.endTags {
		all = append(all, Token{t.start, t.end, Tag})
	}
	for _, e := range x.all {
		all = append(all, Token{e.start + 1, e.start + 1 + len(e.name), Tag})
		for _, a := range e.attributes {
			all = append(all, Token{a.start, a.start + len(a.name), TagAttribute})
			if inner := x.inner(e, &a); inner != nil {
				all = append(all, inner.tokens()...)
			} else {
				all = append(all, Token{a.valueStart, a.valueEnd, x.kindOfValue(e, a)})
			}
		}
		// Elements that are left open inside each other would otherwise have their text read many times.
		if len(e.children) == 0 || e.is("refpath") && e.parent.within("refpath") == nil {
			if inner := x.inner(e, nil); inner != nil {
				all = append(all, inner.tokens()...)
			}
		}
	}
	return all
}

// A tag says what an element is for, which attributes it has and which elements it holds. The lists are separated by blanks.
type tag struct{ about, attributes, children string }

func (c *choices) addTag(label, about string) {
	c.add(&meaning{Candidate: Candidate{label, about, Tag}})
}

// A literal is the text of an element, which may be an item of an enumeration.
type literal struct {
	*element
	add func(*choices)
}

func (l literal) choices(offset int) *choices {
	c := wordAt(l.text, offset, "")
	l.add(c)
	return c
}

func (l literal) tokens() []Token { return []Token{{l.tagEnd, l.contentEnd, String}} }

func (literal) symbols() []Symbol { return nil }

// unescaped has each escape in its plain form, with blanks so that offsets stay the same, and so that an operator stays whole.
var unescaped = strings.NewReplacer("<![CDATA[", "         ", "]]>", "   ", "&lt;&gt;", "   <>   ", "&lt;", "   <", "&gt;", "   >",
	"&apos;", "     '", "&quot;", `     "`, "&amp;", "    &")

func shifted(all []draft.Lexeme, by int) lexemes {
	for i := range all {
		all[i].Start, all[i].End = all[i].Start+by, all[i].End+by
	}
	return all
}
