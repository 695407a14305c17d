package refpath

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/draft"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/schema"
)

var classes = map[lexer.TokenType]draft.Class{
	nameToken: draft.Name, templateToken: draft.Call, indexToken: draft.Number, stringToken: draft.String, itemToken: draft.Item,
	numberToken: draft.Number, operatorToken: draft.Operator, labelToken: draft.Comment, symbolToken: draft.Symbol,
	paramToken: draft.Variable, argumentsToken: draft.Symbol,
}

// Lexemes cuts up a path, whatever faults it has. It serves editors.
func Lexemes(path draft.Path) []draft.Lexeme {
	_, lexemes := scanDraft(path)
	return lexemes
}

func scanDraft(path draft.Path) (_ []lexer.Token, lexemes []draft.Lexeme) {
	s := scanner{plainText: pathText{Span: path.Span, inMarkup: path.InMarkup}.plain(), faults: new(diag.List)}
	for s.at < len(s.text) {
		start, count, rest := s.at, len(s.tokens), s.rest()
		first, size := utf8.DecodeRuneInString(rest)
		err, l := s.token(), draft.Lexeme{}
		switch {
		case err == nil && len(s.tokens) > count:
			l = draft.Lexeme{Class: classes[s.tokens[count].Type], Text: s.tokens[count].Value}
		case err == nil && strings.TrimSpace(s.text[start:s.at]) != "":
			l = draft.Lexeme{Class: draft.Comment, IsOpen: !strings.ContainsRune("(Rr;", first)}
		case err == nil:
		case strings.HasPrefix(rest, "(*"):
			s.at, l = len(s.text), draft.Lexeme{Class: draft.Comment, IsOpen: true}
		case strings.ContainsRune(singleQuotes+doubleQuotes, first):
			line, _, _ := strings.Cut(rest, "\n")
			s.emit(stringToken, "", len(line))
			l = draft.Lexeme{Class: draft.String, IsOpen: true}
		default:
			s.at = start + max(size, len(namePattern().FindString(rest)))
		}
		if at := s.span(start, s.at); l.Class != 0 && at.End > at.Start {
			l.Start, l.End = at.Start, at.End
			lexemes = append(lexemes, l)
		}
	}
	return s.tokens, lexemes
}

// marker stands for the name that is yet to be written. No name can be spelt so.
const marker = "?"

// Positions says where a path that is cut off before a name stands, on each way through it. It
// gives none if an error has left the binder lost. It serves editors, and needs a Mapping from Within.
func (m *Mapping) Positions(prefix draft.Path) (all []draft.Position) {
	tokens, _ := scanDraft(prefix)
	// This bounds the work on a path that is far longer than any published one.
	const mostTokens = 1000
	tokens = tokens[max(0, len(tokens)-mostTokens):]
	var tree *pathSyntax
	// What is nearest to the cursor matters most, so a fault costs the earlier half.
	for ; tree == nil; tokens = tokens[(len(tokens)+1)/2:] {
		if read, err := parseTokens(prefix.Source, mended(tokens, prefix.End)); err == nil && read != nil {
			tree = read
		} else if len(tokens) == 0 {
			return nil
		}
	}
	path := &Path{parts: builder{source: prefix.Source, faults: new(diag.List)}.sequence(tree)}
	var last *term
	path.parts.terms(func(t *term) { last = t })
	b := newBinder(m.schema, m, prefix.InTable && m.linker != nil)
	b.noteExtensions(path)
	var cursors []cursor
	b.onTerm = func(c cursor, t *term) {
		if t == last {
			cursors = append(cursors, c)
			// This spares the search for a name that is like the marker.
			fail(diag.Errorf(t.Span, diag.UnknownName, "the name is yet to be written"))
		}
	}
	// The faults are for lint to report.
	_ = b.attempt(func() {
		b.sequence(cursor{typeFacts: typeFacts{oneOf: prefix.Owners, named: prefix.Owners}}, path.parts)
	})
	if b.onTerm = nil; cursors == nil && last != nil && last.attributes != nil {
		cursors = []cursor{{}}
	}
	const most = 64
	for _, c := range cursors[:min(len(cursors), most)] {
		_ = b.attempt(func() { all = append(all, b.positions(c, last)...) })
	}
	return all
}

// mended puts the marker after the tokens, drops the brackets that close nothing, and closes those that are open.
func mended(tokens []lexer.Token, end int) (whole tokenList) {
	var wanted []string
	bars := 0
	for _, token := range tokens {
		switch opener := strings.Index(openers, token.Value); {
		case !isSymbol(token):
		case token.Value == "|":
			bars++
		case opener >= 0:
			wanted = append(wanted, closers[opener:opener+1])
		case !strings.Contains(closers, token.Value):
		case len(wanted) == 0 || wanted[len(wanted)-1] != token.Value:
			continue
		default:
			wanted = wanted[:len(wanted)-1]
		}
		whole = append(whole, token)
	}
	at := lexer.Position{Offset: end, Column: end}
	if whole = append(whole, lexer.Token{Type: nameToken, Value: marker, Pos: at}); bars%2 == 1 {
		wanted = append(wanted, "|")
	}
	for _, closer := range slices.Backward(wanted) {
		whole = append(whole, lexer.Token{Type: symbolToken, Value: closer, Pos: at})
	}
	return append(whole, lexer.Token{Type: lexer.EOF, Pos: at})
}

// positions binds what a term has before the marker.
func (b *binder) positions(c cursor, t *term) (all []draft.Position) {
	if t.attributes == nil {
		return []draft.Position{b.position(c, nil)}
	}
	before := *t
	if before.attributes = t.attributes[:len(t.attributes)-1]; len(before.attributes) == 0 {
		var targets []*schema.Entity
		if c.awaits("<-") {
			targets, c = union(c.oneOf, c.named), cursor{}
		}
		p := b.position(b.name(c, &before), t)
		p.Targets = targets
		return []draft.Position{p}
	}
	c = b.term(c, &before)
	for _, end := range append([]cursor{c}, c.forks...) {
		afterView := end.pending == nil
		if !afterView {
			end = b.followed(end, t.Span)
		}
		if end.forks == nil {
			p := b.position(end, nil)
			p.Subject.Named = afterView
			all = append(all, p)
		}
	}
	return all
}

func (b *binder) position(c cursor, owner *term) draft.Position {
	p := draft.Position{Subject: b.subject(c.typeFacts, owner), Named: c.named, Selects: c.selects, Left: c.left}
	if c.open != nil {
		p.Operator = c.open.text
	}
	switch h := c.pending; {
	case h == nil:
	case h.mapped != nil:
		p.Value, p.ValueView = typeinfo.Simple(schema.Generic), h.mapped.Target()
	case h.chosen != nil:
		p.Value = typeinfo.Static{must(h.chosen.Type())}
	default:
		p.Value = h.static
	}
	return p
}

// Entries returns where the table's names and paths stand. It serves editors.
func (t *Table) Entries() []draft.Entry { return draftsOf(t.entities) }

func draftsOf(entries []*entry) (all []draft.Entry) {
	for _, e := range entries {
		d := draft.Entry{Name: e.name, Target: e.target, Attributes: draftsOf(e.attributes)}
		for _, w := range e.ways {
			for i, text := range []pathText{w.element, w.path} {
				if text.Source != nil {
					d.Paths = append(d.Paths, draft.Path{Span: text.Span, InMarkup: text.inMarkup, InTable: true, IsElement: i == 0})
				}
			}
		}
		all = append(all, d)
	}
	return all
}
