package pattern

import (
	"fmt"
	"math"
	"strings"
	"unicode"
)

// A Dialect is what an engine can read.
type Dialect struct {
	// Class writes a set, which is not empty.
	Class func(Set) string
	// Begin and End match at the ends of the text only.
	Begin, End string
	// MaxRepeat bounds the counts in braces, and MaxLength the whole pattern.
	MaxRepeat, MaxLength int
	// LookAround is clear for Go's engine, which gets the plain form of each anchor.
	LookAround bool
	// backtracks is set if there are back-references and atomic groups, and so the order of trying matters.
	backtracks bool
}

const maxLength = 16 << 20

var (
	linearDialect       = Dialect{Class: class, Begin: `\A`, End: `\z`, MaxRepeat: 1000, MaxLength: maxLength}
	backtrackingDialect = Dialect{
		Class: class, Begin: `\A`, End: `\z`, MaxRepeat: math.MaxInt32, MaxLength: maxLength, LookAround: true, backtracks: true,
	}
)

func class(set Set) string {
	var text strings.Builder
	for first, last := range set.Ranges() {
		if fmt.Fprintf(&text, `\x{%X}`, first); first < last {
			fmt.Fprintf(&text, `-\x{%X}`, last)
		}
	}
	return "[" + text.String() + "]"
}

// Write returns the pattern for another engine, or false if that cannot say it.
func (p *Pattern) Write(d Dialect) (string, bool) {
	w := &writer{Dialect: d, ok: true}
	w.node(p.tree)
	return w.text.String(), w.ok
}

type writer struct {
	Dialect
	text strings.Builder
	ok   bool
}

func (w *writer) need(condition bool) { w.ok = w.ok && condition }

func (w *writer) group(opening, separator string, subs []*node) {
	w.text.WriteString(opening)
	for i, sub := range subs {
		if i > 0 {
			w.text.WriteString(separator)
		}
		w.node(sub)
	}
	w.text.WriteString(")")
}

func (w *writer) node(n *node) {
	if w.need(w.text.Len() < w.MaxLength); !w.ok {
		return
	}
	if n.plain != "" && !w.LookAround {
		w.text.WriteString(n.plain)
		return
	}
	switch n.op {
	case opSet:
		w.set(n.set)
	case opSequence:
		w.group("(?:", "", n.subs)
	case opChoice:
		w.group("(?:", "|", n.subs)
	case opCapture:
		if w.backtracks {
			w.group("(", "", n.subs)
		} else {
			w.node(n.subs[0])
		}
	case opRepeat:
		w.repeat(n)
	case opAtomic:
		w.need(w.backtracks)
		w.group("(?>", "", n.subs)
	case opLook:
		w.need(w.LookAround)
		w.group("(?"+n.look, "", n.subs)
	case opReference:
		if w.need(w.backtracks); n.folded {
			fmt.Fprintf(&w.text, `(?i:\k<%d>)`, n.group)
		} else {
			fmt.Fprintf(&w.text, `\k<%d>`, n.group)
		}
	case opBegin:
		w.text.WriteString(w.Begin)
	case opEnd:
		w.text.WriteString(w.End)
	}
}

// set leaves out the surrogates, which no text holds. Nothing follows the end of a text, so that stands for the empty set.
func (w *writer) set(set Set) {
	if set = set.without(Set{0xD800, 0xDFFF}); len(set) == 0 {
		w.text.WriteString("(?:" + w.End + w.Class(Set{unicode.MaxRune, unicode.MaxRune}) + ")")
		return
	}
	w.text.WriteString(w.Class(set))
}

func (w *writer) repeat(n *node) {
	w.need(max(n.min, n.max) <= w.MaxRepeat)
	w.group("(?:", "", n.subs)
	if n.max == unbounded {
		fmt.Fprintf(&w.text, "{%d,}", n.min)
	} else {
		fmt.Fprintf(&w.text, "{%d,%d}", n.min, n.max)
	}
	if n.lazy && w.backtracks {
		w.text.WriteString("?")
	}
}
