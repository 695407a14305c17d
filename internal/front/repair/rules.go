package repair

import (
	"reflect"
	"regexp"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// A set has a bit for each terminal of a grammar. A token's set is the terminals that it matches.
type set [3]uint64

// anyToken is the terminal that all but the end of the text matches.
const anyToken = 0

func only(terminal int) (s set) {
	s[terminal/64] = 1 << (terminal % 64)
	return s
}

func (s set) with(o set) set   { return set{s[0] | o[0], s[1] | o[1], s[2] | o[2]} }
func (s set) meets(o set) bool { return s[0]&o[0]|s[1]&o[1]|s[2]&o[2] != 0 }

type kind uint8

const (
	nothing  kind = iota
	terminal      // one of first
	allBut        // any token that a does not start with
	sequence      // a, then b
	choice        // a if it can start, else b
	repeat        // a, as long as it can start
	guarded       // b, if the tokens ahead match a
	call          // a, which is a struct's rule
)

// A rule is a part of a grammar.
type rule struct {
	kind kind
	a, b *rule
	// first is what it can start with. It is known, with canBeEmpty, once isMeasured is set.
	first                  set
	canBeEmpty, isMeasured bool
}

func (r *rule) measure() {
	if r.isMeasured {
		return
	}
	if r.isMeasured = true; r.a != nil {
		r.a.measure()
		r.first, r.canBeEmpty = r.a.first, r.a.canBeEmpty
	}
	switch {
	case r.kind == nothing, r.kind == repeat:
		r.canBeEmpty = true
	case r.kind == allBut:
		r.first = only(anyToken)
	case r.kind == choice, r.kind == sequence && r.canBeEmpty:
		r.b.measure()
		r.first, r.canBeEmpty = r.first.with(r.b.first), r.b.canBeEmpty || r.kind == choice && r.canBeEmpty
	}
}

// A pattern is a terminal. Either part may be absent.
type pattern struct {
	text string
	kind lexer.TokenType
}

// A tagReader makes rules of the struct tags that Participle reads, so that a grammar is written once.
type tagReader struct {
	*Language
	terminals map[pattern]int
	structs   map[reflect.Type]*rule
	all       []*rule
}

type word struct {
	text string
	// field is the type of the field whose tag it is in.
	field reflect.Type
}

func wordsOf(t reflect.Type) (words []word) {
	split := regexp.MustCompile(`'[^']*'(:\w+)?|\(\?=|@@|\w+|[^\s@]`)
	for _, field := range reflect.VisibleFields(t) {
		for _, text := range split.FindAllString(field.Tag.Get("parser"), -1) {
			words = append(words, word{text, field.Type})
		}
	}
	return append(words, word{text: ")"})
}

func (t *tagReader) rule(k kind, a, b *rule) *rule {
	t.all = append(t.all, &rule{kind: k, a: a, b: b})
	return t.all[len(t.all)-1]
}

func (t *tagReader) ofStruct(of reflect.Type) *rule {
	for of.Kind() != reflect.Struct {
		of = of.Elem()
	}
	if other := t.Parseables[of]; other != nil {
		of = other
	}
	if t.structs[of] == nil {
		r, words := t.rule(call, nil, nil), wordsOf(of)
		t.structs[of] = r
		r.a = t.choices(&words)
	}
	return t.structs[of]
}

func take(words *[]word, text string) bool {
	found := (*words)[0].text == text
	if found {
		*words = (*words)[1:]
	}
	return found
}

// choices reads up to a closing parenthesis, and takes that too.
func (t *tagReader) choices(words *[]word) *rule {
	first := t.sequence(words)
	if take(words, ")") {
		return first
	}
	take(words, "|")
	rest := t.choices(words)
	if first.kind == terminal && rest.kind == terminal {
		rest.first = rest.first.with(first.first)
		return rest
	}
	return t.rule(choice, first, rest)
}

func (t *tagReader) sequence(words *[]word) *rule {
	if take(words, "(?=") {
		return t.rule(guarded, t.choices(words), t.sequence(words))
	}
	r := t.term(words)
	switch {
	case take(words, "?"):
		r = t.rule(choice, r, t.rule(nothing, nil, nil))
	case take(words, "*"):
		r = t.rule(repeat, r, nil)
	case take(words, "+"):
		r = t.rule(sequence, r, t.rule(repeat, r, nil))
	}
	if next := (*words)[0].text; next == "|" || next == ")" {
		return r
	}
	return t.rule(sequence, r, t.sequence(words))
}

func (t *tagReader) term(words *[]word) *rule {
	w := (*words)[0]
	switch *words = (*words)[1:]; w.text {
	case "(":
		return t.choices(words)
	case "~":
		return t.rule(allBut, t.term(words), nil)
	case "@@":
		return t.ofStruct(w.field)
	}
	p := pattern{kind: t.Symbols[w.text]}
	if parts := strings.Split(w.text, "'"); len(parts) > 1 {
		p = pattern{strings.ReplaceAll(parts[1], `\\`, `\`), t.Symbols[strings.TrimPrefix(parts[2], ":")]}
	}
	if t.terminals[p] == 0 {
		t.terminals[p] = len(t.terminals) + 1
	}
	r := t.rule(terminal, nil, nil)
	r.first = only(t.terminals[p])
	return r
}
