package refpath

import (
	"errors"
	"slices"
	"sort"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/habit"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
)

// placeholder is the name that stands where there is a syntax error. No schema has it, so the binder loses its way there,
// and finds it again at the next entity.
const placeholder = "?"

const openers, closers = "{([<", "})]>"

var pathRepairer = sync.OnceValue(func() *repair.Grammar {
	spares := []lexer.Token{{Type: nameToken, Value: placeholder}, {Type: stringToken}}
	for _, symbol := range strings.Split(")|(", "") {
		spares = append(spares, lexer.Token{Type: symbolToken, Value: symbol})
	}
	return repair.For[pathSyntax](repair.Language{Symbols: definition{}.Symbols(), Spares: spares})
})

// Recover is Parse for lint. It goes on after each syntax error, so the path is fit only for finding more. It may be nil.
func Recover(source *diag.Source) (*Path, diag.List, repair.Damage) {
	path, faults, damage := pathText{Span: source.Span(0, len(source.Text()))}.recover(repair.NewBudget(), true)
	return path, slices.Concat(damage.Faults, faults), damage
}

// mostMended bounds the time that a path takes. One with more tokens, which no real one has, gets only its first error.
const mostMended = 4000

// A mender reads one path whatever its faults.
type mender struct {
	scanner
	repair.Damage
	whole diag.Span
	// written are the tokens as they were first cut.
	written []lexer.Token
	// reported are the broken parts in which an error has been reported.
	reported []diag.Span
}

// recover returns apart the faults that are not the damage's. Unless the path is whole, its operators may lack operands.
func (p pathText) recover(budget *repair.Budget, isWhole bool) (*Path, diag.List, repair.Damage) {
	var faults diag.List
	m := &mender{scanner: scanner{plainText: p.plain(), faults: &faults}, whole: p.Span}
	if m.cut(); len(m.tokens) > mostMended {
		return nil, nil, repair.Damage{}
	}
	m.written = slices.Clone(m.tokens)
	m.pairBrackets()
	m.fitGrammar(budget)
	m.emit(lexer.EOF, "", 0)
	tree, _ := parseTokens(p.Source, m.tokens)
	if tree == nil {
		return nil, nil, m.Damage
	}
	parts := builder{p.Source, &faults}.sequence(tree)
	if len(parts) == 0 || isWhole && !m.supplyOperands(parts) {
		return nil, faults, m.Damage
	}
	return &Path{At: ir.At{Span: parts[0].Pos()}, parts: parts}, faults, m.Damage
}

// fail reports a fault unless it is beside a part of its line that is broken already, and marks its own as broken.
func (m *mender) fail(fault diag.Diagnostic, at diag.Span) {
	near := at
	if i := m.indexAt(at.Start); !m.startsLine(i) {
		near.Start = m.written[i-1].Pos.Offset
	}
	if i := m.indexAt(at.End); !m.startsLine(i) {
		near.End = m.written[i].Pos.Column
	}
	if !slices.ContainsFunc(m.reported, func(b diag.Span) bool { return b.Start < near.End && near.Start < b.End }) {
		m.Report(fault)
	}
	m.breaks(at)
}

// indexAt returns that of the first written token at or after an offset.
func (m *mender) indexAt(offset int) int {
	return sort.Search(len(m.written), func(i int) bool { return m.written[i].Pos.Offset >= offset })
}

// breaks marks a span with the term or token on each side of it, if that is on its line. The rest of the line is unsure.
func (m *mender) breaks(at diag.Span) {
	const reach = 400
	text := m.source.Text()
	// What the path reaches from here on is a guess.
	m.Unsure = append(m.Unsure, m.source.Span(at.Start, m.whole.End))
	line := m.source.Span(max(at.Start-reach, m.whole.Start), min(at.End+reach, m.whole.End))
	line.Start += strings.LastIndexAny(text[line.Start:max(at.Start, line.Start)], "\r\n") + 1
	line.End = min(at.End, line.End) + strings.IndexAny(text[min(at.End, line.End):line.End]+"\n", "\r\n")
	joins := func(i int) bool {
		return m.written[i].Value == "." || m.written[i+1].Value == "." || m.written[i].Pos.Column == m.written[i+1].Pos.Offset
	}
	for i := m.indexAt(at.Start) - 1; i >= 0; i-- {
		if m.written[i].Pos.Offset < line.Start {
			break
		}
		if at.Start = m.written[i].Pos.Offset; i == 0 || !joins(i-1) {
			break
		}
	}
	for i := m.indexAt(at.End); i < len(m.written); i++ {
		if m.written[i].Pos.Column > line.End {
			break
		}
		if at.End = m.written[i].Pos.Column; i+1 == len(m.written) || !joins(i) {
			break
		}
	}
	m.reported, m.Broken, m.Unsure = append(m.reported, at), append(m.Broken, at), append(m.Unsure, line)
}

var (
	// badWord is a bad token with the rest of its word, and lineEnding the brackets and arrows after a string.
	badWord    = support.LazyRegexp(`^(?:[-=<>!&]+|\w+(?:` + dash + `\w+)*|/? *\w+ *\(|\[[\w ]*\]|.)`)
	badIndex   = support.LazyRegexp(`^\[ *(?:[ijkmn\d] +)+[ijkmn\d] *\]`)
	lineEnding = support.LazyRegexp(`^[^{}\n]*?((?:[ )\]]|<[-=]|[-=]>)*(?:[{}]|\n|$))`)
)

// cut scans all the text, and leaves a placeholder for each stretch that is no token.
func (m *mender) cut() {
	var bad []diag.Span
	var faults diag.List
	for m.at < len(m.text) && len(m.tokens) <= mostMended {
		var err error
		if m.follows(operatorToken) && m.rest()[0] == ';' {
			err = diag.Errorf(m.spanOfNext(1), diag.Syntax, "stray character ';'")
		} else if index := badIndex().FindString(m.rest()); index != "" && m.touchesName() {
			err = diag.Errorf(m.spanOfNext(len(index)), diag.Syntax, "an index is one letter or one number")
		} else {
			err = m.token()
		}
		if err == nil {
			continue
		}
		first, size := utf8.DecodeRuneInString(m.rest())
		start, length := m.origins[m.at], max(len(badWord().FindString(m.rest())), size)
		switch {
		case strings.HasPrefix(m.rest(), "(*"), len(bad) >= repair.MaxFaults:
			length = len(m.rest())
		case strings.ContainsRune(singleQuotes+doubleQuotes, first) &&
			strings.HasSuffix(strings.TrimRight("\n"+m.text[max(m.at-80, 0):m.at], " \t"), "\n") &&
			(len(m.tokens) == 0 || m.tokens[len(m.tokens)-1].Value != "="):
			// No string can start here.
		case strings.ContainsRune(singleQuotes+doubleQuotes, first):
			// The quote may be the string's first or its last.
			length = lineEnding().FindStringSubmatchIndex(m.rest())[2]
			if n := m.wordsBefore(start); n > 0 {
				start, m.tokens = m.tokens[len(m.tokens)-n].Pos.Offset, m.tokens[:len(m.tokens)-n]
			}
		}
		m.emit(nameToken, placeholder, length)
		m.tokens[len(m.tokens)-1].Pos.Offset = start
		bad, faults = append(bad, spanOf(m.source, m.tokens[len(m.tokens)-1])), append(faults, diag.From(err)[0])
	}
	m.written = m.tokens
	for i, at := range bad {
		m.fail(faults[i], at)
	}
}

// wordsBefore counts the tokens before a quote that may be a string which has lost its first: those back to an = on its line.
func (m *mender) wordsBefore(quote int) int {
	const most = 20
	for n := 0; n < min(len(m.tokens), most); n++ {
		token := m.tokens[len(m.tokens)-1-n]
		if strings.ContainsAny(m.source.Span(token.Pos.Offset, quote).Text(), "\r\n") {
			break
		} else if token.Type == operatorToken && token.Value == "=" {
			return n
		}
	}
	return 0
}

func (m *mender) fitGrammar(budget *repair.Budget) {
	edits := pathRepairer().Repair(m.tokens, budget)
	place := func(e repair.Edit) lexer.Position { return m.tokens[min(e.From, len(m.tokens)-1)].Pos }
	for i, e := range edits {
		at := spanOf(m.source, lexer.Token{Pos: place(e)})
		switch before := spanOf(m.source, m.tokens[max(e.From-1, 0)]); {
		case e.From == len(m.tokens):
			m.fail(diag.Errorf(at, diag.Syntax, "the path ends too soon"), at)
		case e.From == e.To && (before.Text() == "." || before.Text() == "|") && strings.ContainsAny(before.To(at).Text(), "\r\n"):
			m.fail(diag.Errorf(before, diag.Syntax, "%s has no name after it", before.Text()), before)
		default:
			m.fail(habit.Advised(diag.Errorf(at, diag.Syntax, "%.40s cannot stand here", at.Text()), at), at)
		}
		if m.Broken = append(m.Broken, at); e.To > e.From {
			m.breaks(at.To(spanOf(m.source, m.tokens[e.To-1])))
		}
		if e.To > e.From && e.Put == nil {
			edits[i].Put = []lexer.Token{{Type: nameToken, Value: placeholder}}
		}
	}
	// The placeholders for what was dropped are left out if they do not fit.
	mended := repair.Apply(m.tokens, edits, place)
	m.tokens = repair.Apply(mended, pathRepairer().Repair(mended, budget), func(e repair.Edit) lexer.Position {
		return mended[min(e.From, len(mended)-1)].Pos
	})
}

// supplyOperands puts a placeholder for each operator or value that lacks its other side. It reports false if there are too many.
func (m *mender) supplyOperands(parts sequence) bool {
	for range repair.MaxFaults {
		fault, found := errors.AsType[operandFault](checkOperandSyntax(parts))
		if !found {
			return true
		}
		at := fault.node.Pos()
		guess := func(at diag.Span) *term {
			return &term{At: ir.At{Span: at}, head: indexed{Name: ir.Name{Text: placeholder, Span: at}}}
		}
		next := m.indexAt(at.End)
		switch g, isGroup := fault.node.(*group); {
		case isGroup:
			empty := slices.IndexFunc(g.branches, func(s sequence) bool { return len(s) == 0 })
			g.branches[empty] = sequence{guess(at)}
			m.Broken = append(m.Broken, at)
			// The group is a run of brackets, and starts at the first.
			for i := next - 1; i+1 < len(m.written) && g.bracket == at.Text(); i++ {
				if isOpener(m.written[i]) && isCloser(m.written[i+1]) {
					at = spanOf(m.source, m.written[i]).To(spanOf(m.source, m.written[i+1]))
					fault.Diagnostic = diag.Errorf(at, diag.Syntax, "%s", fault.Message)
					break
				}
			}
		case fault.next != nil && m.isLoneOperator(m.indexAt(fault.next.Span.Start)):
			at = fault.next.Span
			parts.replace(at, guess(at))
			fault.Diagnostic = diag.Errorf(at, diag.Syntax, "%s has nothing on its left", at.Text())
		default:
			parts.replace(at, guess(at))
			m.Broken = append(m.Broken, at)
			// The error before it on its line does not explain why nothing follows.
			if before, op := m.writtenAt(next-2), m.writtenAt(next-1); m.startsLine(next) &&
				strings.HasSuffix(fault.Message, "nothing on its right") &&
				(before.Value == op.Value || before.Value == "." && before.Pos.Column < op.Pos.Offset) {
				m.Report(fault.Diagnostic)
			} else if before.Type == nameToken && before.Pos.Column < op.Pos.Offset && strings.HasPrefix(fault.Message, "-> has no") &&
				(next == len(m.written) || m.startsLine(next) && m.written[next].Type == operatorToken) {
				m.Report(diag.Errorf(at, diag.Syntax, "-> has nothing on its right"))
			}
			if strings.HasPrefix(fault.Message, "<- has no") && m.startsLine(next) {
				// What is missing would be on the line of the entity, unless that is whole and the arrow is wrong.
				for isOpener(m.writtenAt(next)) {
					next++
				}
				if name := m.writtenAt(next); name.Type == nameToken && m.writtenAt(next+1).Value != "." &&
					m.writtenAt(m.indexAt(at.Start)-2).Value != "." &&
					!m.isWholeName(next) {
					at = spanOf(m.source, m.written[next])
					fault.Diagnostic = diag.Errorf(at, diag.Syntax, "%s", fault.Message).WithHint(fault.Hint)
				}
			}
		}
		m.fail(fault.Diagnostic, at)
	}
	return false
}

// isWholeName reports whether a name seems to be an entity's, rather than to have lost an attribute or the dot before one.
func (m *mender) isWholeName(i int) bool {
	name, after := m.written[i], m.writtenAt(i+1)
	if !m.startsLine(i + 1) {
		return after.Type == operatorToken && after.Value != "->" && after.Pos.Offset > name.Pos.Column
	}
	return slices.ContainsFunc(m.written, func(t lexer.Token) bool { return t.Value == name.Value && t.Pos != name.Pos })
}

// isLoneOperator reports whether one, which follows another, starts a line or a bracket that has lost its first name.
func (m *mender) isLoneOperator(i int) bool {
	after := m.writtenAt(i + 1)
	return isOpener(m.writtenAt(i-1)) ||
		m.startsLine(i) && (m.startsLine(i+1) || m.writtenAt(i).Value == "=" || after.Type != nameToken)
}

// replace puts a node in place of the operator or value at a span, and reports whether there is one.
func (s sequence) replace(at diag.Span, with ir.Node) bool {
	for i, node := range s {
		if g, isGroup := node.(*group); isGroup {
			if slices.ContainsFunc(g.branches, func(branch sequence) bool { return branch.replace(at, with) }) {
				return true
			}
		} else if _, isTerm := node.(*term); !isTerm && node.Pos() == at {
			s[i] = with
			return true
		}
	}
	return false
}

// RecoverTable is ReadTable for lint. It goes on after each error in the XML, the entries and the paths, so
// the table is fit only for finding more. It may be nil.
func RecoverTable(source *diag.Source) (*Table, diag.List, repair.Damage) {
	var damage repair.Damage
	t, err := readTable(source, &damage)
	faults := diag.From(err)
	if t == nil && len(damage.Faults) > 0 {
		return nil, damage.Faults, damage
	} else if t == nil {
		return nil, faults, damage
	}
	budget := repair.NewBudget()
	for w := range t.ways() {
		if len(damage.Faults) >= repair.MaxFaults || w.path.isBlank() || w.slips().Err() == nil || w.path.isUnfinished() {
			continue
		}
		path, found, own := w.path.recover(budget, w.continues.Text == "")
		if own.Faults = damage.Sift(source, own.Faults); path != nil && len(own.Broken) > 0 {
			w.path.cache.path, w.path.cache.faults = path, slices.DeleteFunc(slices.Clone(found), func(d diag.Diagnostic) bool {
				return d.Severity == diag.Error
			})
			faults = append(faults, found...)
		} else if len(own.Faults) > 0 {
			own.Broken = []diag.Span{w.path.Span}
		}
		damage.Add(own)
	}
	return t, slices.Concat(damage.Faults, faults), damage
}
