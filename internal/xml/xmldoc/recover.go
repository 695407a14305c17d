package xmldoc

import (
	"encoding/xml"
	"errors"
	"html"
	"io"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/pairing"
)

// Damage is what is ill-formed in a document, and the parts of it that were guessed at in order to go on.
type Damage struct {
	Faults diag.List
	Broken []diag.Span
}

// maxFaults is the most that are reported.
const maxFaults = 100

// Recover is Parse for a document that may be ill-formed. The Document is nil if it has no element that can be read.
func Recover(source *diag.Source) (*Document, Damage) {
	b := treeBuilder{Document: &Document{locations: map[*etree.Element]*location{}}}
	damage := ScanAll(source, &b)
	if b.Root == nil {
		return nil, damage
	}
	return b.Document, damage
}

// Touches reports whether any of a span is broken.
func (d Damage) Touches(at diag.Span) bool {
	return slices.ContainsFunc(d.Broken, func(b diag.Span) bool { return b.Start <= at.End && at.Start <= b.End })
}

// IsBroken reports whether Recover has guessed at an element's tags or text.
func (d *Document) IsBroken(e *etree.Element) bool { return d.locations[e].isBroken }

type treeBuilder struct {
	*Document
	locator
	current *etree.Element
}

func (b *treeBuilder) Open(tag Tag) error {
	e := etree.NewElement(Written(tag.Name))
	for _, a := range tag.Attr {
		e.CreateAttr(Written(a.Name), a.Value)
	}
	if b.current == nil {
		b.Root = e
	} else {
		b.current.AddChild(e)
	}
	err := b.locator.Open(tag)
	b.current, b.locations[e] = e, b.open[len(b.open)-1]
	return err
}

func (b *treeBuilder) Close(at diag.Span) error {
	b.current = b.current.Parent()
	return b.locator.Close(at)
}

func (b *treeBuilder) Text(at diag.Span, data []byte) {
	b.current.CreateText(string(data))
	b.locator.Text(at, data)
}

// A piece is a tag or a run of text.
type piece struct {
	Tag
	// A whole element, such as <e/>, neither opens nor closes.
	pairing.Mark
	isText bool
	text   string
	// partner is the index of the other tag of its element, or -1.
	partner int
}

// A mender reads a document whatever its faults.
type mender struct {
	source *diag.Source
	pieces []piece
	ruler  pairing.Ruler
	// names are those of all its tags.
	names map[string]bool
	// isTruncated is set if the text ends inside markup.
	isTruncated bool
	Damage
}

// ScanAll is Scan for a document that may be ill-formed. The visitor is told of the one that was most likely meant, and may not fail.
func ScanAll(source *diag.Source, visitor Visitor) Damage {
	m := &mender{source: source, names: tagNames(source.Text()), ruler: pairing.Ruler{Text: source.Text()}}
	m.cut()
	m.pair()
	m.visit(visitor)
	return m.Damage
}

func (m *mender) report(err error, broken ...diag.Span) {
	if m.Broken = append(m.Broken, broken...); len(m.Faults) < maxFaults {
		m.Faults.Add(diag.From(err)...)
	}
}

func (m *mender) add(p piece) {
	place := m.ruler.Place(p.Start)
	p.Line, p.Indent, p.partner, p.isBroken = place.Line, place.Indent, -1, p.IsBroken
	m.pieces = append(m.pieces, p)
}

func (m *mender) cut() {
	text := m.source.Text()
	for tokens, failures := (&tokenizer{text: text}), 0; ; {
		start := tokens.offset
		err := tokens.next()
		at := m.source.Span(start, tokens.offset)
		switch {
		case errors.Is(err, io.EOF):
			return
		case err != nil && text[start] != '<' && strings.LastIndexByte(strings.TrimRight(at.Text(), blanks), '\n') > 0:
			// The lines before the fault are sound.
			sound := within(at, 0, strings.LastIndexByte(strings.TrimRight(at.Text(), blanks), '\n'))
			m.characters(sound, html.UnescapeString(sound.Text()))
			tokens = &tokenizer{text: text, offset: sound.End}
		case err != nil:
			end := m.badToken(start, malformed(at, err))
			if failures++; failures > 2*maxFaults {
				m.isTruncated, m.Broken = true, append(m.Broken, m.source.Span(0, len(text)))
				return
			}
			tokens = &tokenizer{text: text, offset: end}
		case tokens.kind == startTag:
			p := piece{Tag: tokens.tag(at)}
			p.Attr = slices.Clone(p.Attr)
			p.index()
			if err := p.fault(0, false); err != nil {
				p.IsBroken = true
				m.report(err, at)
			}
			p.Mark.Name, p.Opens = Written(p.Tag.Name), !p.IsEmpty()
			m.add(p)
		case tokens.kind == endTag && at.Start < at.End:
			m.add(piece{Tag: Tag{Span: at, Name: splitName(nameOf(at).Text())}, Mark: pairing.Mark{Name: nameOf(at).Text(), Closes: true}})
		case tokens.kind == characters:
			m.characters(at, string(tokens.data))
		}
	}
}

func (m *mender) pair() {
	var marks []pairing.Mark
	var indexes, open []int
	isBalanced := true
	for i, p := range m.pieces {
		if !p.Opens && !p.Closes {
			continue
		}
		marks, indexes = append(marks, p.Mark), append(indexes, i)
		if n := len(open); p.Closes && n > 0 && m.pieces[open[n-1]].Mark.Name == p.Mark.Name {
			open = open[:n-1]
		} else {
			open, isBalanced = append(open, i), isBalanced && !p.Closes
		}
	}
	isBalanced = isBalanced && len(open) == 0
	for i, k := range pairing.Pair(marks, func(a, b pairing.Mark) bool { return isBalanced || a.Indent == b.Indent }) {
		if k < i {
			continue
		}
		first, second := &m.pieces[indexes[i]], &m.pieces[indexes[k]]
		if first.Opens && second.Closes && first.Mark.Name == second.Mark.Name && !second.IsBroken {
			first.partner, second.partner = indexes[k], indexes[i]
			continue
		}
		switch {
		case first.IsBroken && second.Closes, second.IsBroken:
		case !first.Opens:
			m.report(diag.Errorf(first.NameSpan(), diag.Syntax, "malformed XML: </%s> closes nothing", first.Mark.Name))
		case !second.Closes:
			line, _ := first.Position()
			m.report(diag.Errorf(second.NameSpan(), diag.Syntax, "malformed XML: <%s> on line %d is never closed", first.Mark.Name, line).
				WithHint("this may be meant as </" + first.Mark.Name + ">"))
		default:
			m.report(endTagFault(second.Span, []diag.Span{first.NameSpan()}))
		}
		if first.IsBroken && !second.IsBroken {
			first.Tag.Name = second.Tag.Name
		}
		m.Broken = append(m.Broken, first.NameSpan(), second.Span)
		first.partner, second.partner, first.isBroken = indexes[k], indexes[i], true
	}
}

// visit goes by indentation where a tag has no partner.
func (m *mender) visit(visitor Visitor) {
	var open []*piece
	hasRoot := false
	closeUnpaired := func(before diag.Span, isOutside func(*piece) bool) {
		for n := len(open); n > 0 && open[n-1].partner < 0 && isOutside(open[n-1]); n-- {
			m.unclosed(open[n-1], before)
			open, _ = open[:n-1], visitor.Close(m.source.Span(before.Start, before.Start))
		}
	}
	for i := 0; i < len(m.pieces); i++ {
		p := &m.pieces[i]
		if !p.isText {
			closeUnpaired(p.Span, func(e *piece) bool {
				return p.partner >= 0 && p.partner < i || p.Line > e.Line && p.Indent <= e.Indent && len(open) > 1
			})
		}
		switch {
		case p.isText && len(open) > 0:
			visitor.Text(p.Span, []byte(p.text))
		case p.isText:
			if !isBlank([]byte(p.text)) && !p.IsBroken {
				m.report(diag.Errorf(trimmed(p.Span), diag.Syntax, "malformed XML: text outside the root element"))
			}
		case p.partner >= 0 && p.partner < i:
			open, _ = open[:len(open)-1], visitor.Close(p.Span)
		case len(open) >= MaxDepth:
			m.report(p.fault(len(open), false), m.source.Span(0, len(m.source.Text())))
			i = max(i, p.partner)
		case len(open) == 0 && (hasRoot || p.partner < 0 && (!p.Opens || p.IsBroken)) && (p.IsBroken || p.Closes || hasRoot):
			if p.Closes {
				m.unopened(i, nil)
			} else if !p.IsBroken && len(m.Faults) == 0 {
				m.report(p.fault(0, true))
			}
			i = max(i, p.partner)
		default:
			if p.Closes && p.partner < 0 {
				m.unopened(i, open[len(open)-1])
			}
			if p.isBroken = p.isBroken || p.partner < 0 && (p.Opens || p.Closes) && !m.runsToTheEnd(i); p.isBroken && len(open) > 0 {
				m.Broken = append(m.Broken, open[len(open)-1].NameSpan())
			}
			if hasRoot, _ = true, visitor.Open(p.Tag); p.partner >= 0 || p.Opens && !p.Closes {
				open = append(open, p)
			} else {
				_ = visitor.Close(m.source.Span(p.End, p.End))
			}
		}
	}
	end := m.source.Span(len(m.source.Text()), len(m.source.Text()))
	closeUnpaired(end, func(*piece) bool { return true })
}

// runsToTheEnd reports whether the text may only have been cut short inside the element that a tag opens.
func (m *mender) runsToTheEnd(i int) bool {
	for k := len(m.pieces) - 1; k > i && k > len(m.pieces)-4; k-- {
		if p := m.pieces[k]; !p.isText {
			return m.pieces[i].Opens && (!p.Closes || p.partner > i) && (p.Indent > m.pieces[i].Indent || p.Line == m.pieces[i].Line)
		}
	}
	return false
}

func (m *mender) unclosed(p *piece, before diag.Span) {
	name := p.NameSpan()
	switch m.Broken = append(m.Broken, name); {
	case p.IsBroken:
		m.Broken = append(m.Broken, p.To(m.source.Span(before.Start, before.Start)))
	case before.Start < len(m.source.Text()):
		m.report(diag.Errorf(name, diag.Syntax, "malformed XML: <%s> is never closed", name.Text()))
		if inside := m.source.Span(p.End, before.Start); !strings.ContainsAny(strings.TrimSpace(inside.Text()), "\r\n") {
			// On one line, nothing shows which of these are its children.
			m.Broken = append(m.Broken, inside)
		}
	case !m.isTruncated:
		m.isTruncated = true
		m.report(diag.Errorf(name, diag.Truncated, "the text ends before <%s> is closed", name.Text()))
	}
}

// unopened reports a closing tag that has no partner. What it would have held now seems to be its parent's.
func (m *mender) unopened(i int, parent *piece) {
	p, first := &m.pieces[i], i
	for k := i - 1; k >= max(i-maxFaults*10, 0) && &m.pieces[k] != parent; k-- {
		if other := m.pieces[k]; other.Line < p.Line && other.Indent <= p.Indent && !other.isText {
			break
		}
		first = k
	}
	if m.Broken = append(m.Broken, m.pieces[first].To(p.Span)); !p.IsBroken && (parent != nil || !m.isRootInDoubt()) {
		m.report(diag.Errorf(p.NameSpan(), diag.Syntax, "malformed XML: </%s> closes nothing", p.Mark.Name))
	}
}

func (m *mender) isRootInDoubt() bool {
	at := slices.IndexFunc(m.pieces, func(p piece) bool { return !p.isText })
	return m.pieces[at].IsBroken && m.pieces[at].partner < 0
}

func splitName(written string) xml.Name {
	if space, local, found := strings.Cut(written, ":"); found {
		return xml.Name{Space: space, Local: local}
	}
	return xml.Name{Local: written}
}
