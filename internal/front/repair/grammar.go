// Package repair lets a front end go on after a syntax error. It takes the tokens that a Participle grammar
// refuses, and gives the fewest and likeliest edits after which it accepts them. Each edit is one error. The repaired
// text is then checked as any other, and Damage keeps back what only follows from the edits.
//
// The search is Burke and Fisher's, on a few candidates at once. It runs the grammar as a
// stack machine, which can go back to any token, as Participle cannot.
package repair

import (
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// A Language is what the search must know beside the grammar, which may not back up.
type Language struct {
	Symbols map[string]lexer.TokenType
	// Caseless is the type of the tokens that match a literal in any case, if there is one.
	Caseless lexer.TokenType
	// Broken is the type, if there is one, of a token that has been reported already. Edits at it are part of that slip, and cost little.
	Broken lexer.TokenType
	// Parseables has the grammar of each struct that parses itself.
	Parseables map[reflect.Type]reflect.Type
	// Spares may be put in, the likeliest first. There must be enough of them to finish any text.
	Spares []lexer.Token
	// Brackets has the token that opens and the one that closes each kind of bracket or block. A slip in those may show much later.
	Brackets [][2]string
	// Divider, if there is one, parts the inside of a bracket, so that a slip in it may show as late.
	Divider string
	// Terminator, if there is one, follows a word that closes a block, and so is lost with it.
	Terminator string
	// Oddity, unless it is nil, counts what is valid in some tokens but seldom written.
	Oddity func([]lexer.Token) int
}

// A Grammar is safe for concurrent use.
type Grammar struct {
	Language
	root      *rule
	terminals map[pattern]int
	// spares are those of the language that this grammar has a use for.
	spares []item
}

// For returns the grammar in the tags of a struct.
func For[T any](language Language) *Grammar {
	t := tagReader{Language: &language, terminals: map[pattern]int{}, structs: map[reflect.Type]*rule{}}
	g := &Grammar{Language: language, root: t.ofStruct(reflect.TypeFor[T]()), terminals: t.terminals}
	for _, r := range t.all {
		r.measure()
	}
	for i := range g.Spares {
		if spare := g.item(&g.Spares[i], -1); spare.matches != only(anyToken) {
			g.spares = append(g.spares, spare)
		}
	}
	return g
}

// An item is a token, with its index in the text, or -1 for a spare.
type item struct {
	*lexer.Token
	index   int
	matches set
	// bracket is the number of its kind, from 1, if it opens one, and the negative if it closes one.
	bracket int
}

func (g *Grammar) item(token *lexer.Token, index int) item {
	it, text := item{Token: token, index: index, matches: only(anyToken)}, token.Value
	if token.Type == g.Caseless {
		text = strings.ToUpper(text)
	}
	for _, p := range [...]pattern{{text: text}, {kind: token.Type}, {text, token.Type}} {
		it.matches = it.matches.with(only(g.terminals[p]))
	}
	for i, pair := range g.Brackets {
		switch token.Value {
		case pair[0]:
			it.bracket = i + 1
		case pair[1]:
			it.bracket = -i - 1
		}
	}
	return it
}

// A stack is the rules that are still to be matched. It is never changed, so any number of parses can share it.
type stack struct {
	top   *rule
	below *stack
}

// lookahead is the most tokens that a grammar looks at past the next.
const lookahead = 2

// A window is the next token and those after it. At the end of the text they are empty.
type window [lookahead + 1]set

// shift returns the stack after the next token. At the end of the text it succeeds if nothing more is needed.
func (s *stack) shift(ahead window) (_ *stack, ok bool) {
	for s != nil {
		r := s.top
		for s = s.below; r != nil; {
			switch r.kind {
			case nothing:
				r = nil
			case terminal, allBut:
				return s, r.starts(ahead)
			case sequence:
				r, s = r.a, &stack{r.b, s}
			case choice:
				if r.a.starts(ahead) {
					r = r.a
				} else {
					r = r.b
				}
			case repeat:
				if r.a.starts(ahead) {
					r, s = r.a, &stack{r, s}
				} else {
					r = nil
				}
			case guarded:
				r = r.b
			case call:
				r = r.a
			}
		}
	}
	return nil, ahead[0] == set{}
}

func (r *rule) starts(ahead window) bool {
	if !r.first.meets(ahead[0]) || r.kind == allBut && r.a.first.meets(ahead[0]) {
		return false
	}
	if r.kind != guarded {
		return true
	}
	s, ok := &stack{top: r.a}, true
	for i := 0; ok && s != nil && i < len(ahead); i++ {
		s, ok = s.shift(window{ahead[i]})
	}
	return ok
}

// finish appends the spares that a rule needs at the least. It reports false if there are none for it.
func (g *Grammar) finish(r *rule, spares []item) (_ []item, ok bool) {
	switch {
	case r.canBeEmpty:
		return spares, true
	case r.kind == call:
		return g.finish(r.a, spares)
	case r.kind == guarded:
		return g.finish(r.b, spares)
	case r.kind == sequence:
		if spares, ok = g.finish(r.a, spares); !ok {
			return nil, false
		}
		return g.finish(r.b, spares)
	}
	at := slices.IndexFunc(g.spares, func(spare item) bool { return r.first.meets(spare.matches) })
	switch {
	case at < 0:
		return nil, false
	case r.kind != choice:
		return append(spares, g.spares[at]), true
	case r.a.first.meets(g.spares[at].matches):
		return g.finish(r.a, spares)
	}
	return g.finish(r.b, spares)
}
