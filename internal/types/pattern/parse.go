package pattern

import (
	"math"
	"strings"
)

const maxDepth = 1000

type parser struct {
	scanner
	Pattern
	depth, groups int
	names         map[string]int
	references    []*node
}

func parse(java string) (*Pattern, error) {
	p := &parser{scanner: scanner{input: symbols(java)}, names: map[string]int{}}
	if p.tree = p.choice(); p.peek() != atEnd {
		p.fail("unexpected )")
	}
	for _, reference := range p.references {
		if reference.group > p.groups {
			*reference = *oneOf(nil)
		}
	}
	return &p.Pattern, p.err
}

// enter counts a level of nesting, and returns what ends it.
func (p *parser) enter() (leave func()) {
	if p.depth++; p.depth > maxDepth {
		p.fail("it is nested more than %d deep", maxDepth)
	}
	return func() { p.depth-- }
}

func (p *parser) choice() *node {
	branches := []*node{p.sequence()}
	for p.accept('|') {
		branches = append(branches, p.sequence())
	}
	if len(branches) == 1 {
		return branches[0]
	}
	return choice(branches...)
}

func (p *parser) sequence() *node {
	var parts []*node
	for p.peek() != atEnd && p.peek() != '|' && p.peek() != ')' {
		if atom := p.atom(); atom != nil {
			parts = append(parts, p.repeated(atom))
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return sequence(parts...)
}

// atom returns nil for a group that only sets flags.
func (p *parser) atom() *node {
	if p.atCount() {
		return sequence()
	}
	switch next := p.next(); next {
	case '(':
		return p.group()
	case '[':
		return oneOf(p.class())
	case '\\':
		return p.escape()
	case '.':
		return oneOf(p.dot())
	case '^':
		if !p.multiline {
			return textBegin
		}
		p.uses.lineAnchor = true
		return lineBegin(p.unixLines)
	case '$':
		if !p.multiline {
			return p.finalLineEnd()
		}
		p.uses.lineAnchor = true
		return lineEnd(p.unixLines)
	case '*', '+', '?':
		p.fail("%c has nothing to repeat", next)
		return nil
	case '{':
		p.NotJava = "a { that starts no count"
		return char('{')
	default:
		return oneOf(p.single(next.rune()))
	}
}

func (p *parser) finalLineEnd() *node {
	p.uses.finalLineEnd = true
	return finalLineEnd(p.unixLines)
}

func (p *parser) dot() Set {
	switch {
	case p.dotAll:
		return anything
	case p.unixLines:
		return Set{'\n', '\n'}.complement()
	}
	return lineEnds.complement()
}

func (p *parser) single(r rune) Set {
	if p.folded && p.unicodeCase {
		return union(Set{r, r}, Set{caseless(r), caseless(r)}.folded(true))
	}
	return p.span(r, r)
}

func (p *parser) span(first, last rune) Set {
	if p.folded {
		return Set{first, last}.folded(p.unicodeCase)
	}
	return Set{first, last}
}

func (p *parser) atCount() bool {
	if p.peek() != '{' || !p.ahead(1).isDigit() {
		return false
	}
	_, _, ok := p.count(false)
	return ok
}

// count reads {n}, {n,} or {n,m}, and with take set moves past it.
func (p *parser) count(take bool) (least, most int, ok bool) {
	start := p.at
	number := func() (n int) {
		for p.peek().isDigit() {
			n = min(10*n+int(p.next()-'0'), math.MaxInt32/10-1)
		}
		return n
	}
	p.next()
	least = number()
	if most = least; p.accept(',') {
		if most = unbounded; p.peek().isDigit() {
			most = number()
		}
	}
	if ok = p.accept('}'); !take {
		p.at = start
	}
	return least, most, ok
}

func (p *parser) repeated(atom *node) *node {
	var r *node
	switch {
	case p.accept('*'):
		r = repeat(atom, 0, unbounded)
	case p.accept('+'):
		r = repeat(atom, 1, unbounded)
	case p.accept('?'):
		r = repeat(atom, 0, 1)
	case p.atCount():
		least, most, _ := p.count(true)
		if r = repeat(atom, least, most); most != unbounded && most < least {
			p.fail("the count {%d,%d} is empty", least, most)
		}
	default:
		return atom
	}
	if atom == lineBreak {
		r.subs = []*node{wholeLineBreak}
	} else if r.max != 1 && atom.contains(func(n *node) bool { return n == lineBreak }) {
		p.fail(`\R in a repeated group is not supported, as Java splits a CRLF in some such groups only; write (?:\r\n|\v)`)
	}
	if p.accept('+') {
		// Java does not go back into one turn to help the next, either.
		r.subs = []*node{{op: opAtomic, subs: r.subs}}
		return &node{op: opAtomic, subs: []*node{r}}
	}
	r.lazy = p.accept('?')
	return r
}

func (p *parser) group() *node {
	defer p.enter()()
	outer := p.flags
	g := p.opening()
	if g == nil {
		return nil
	}
	if g.subs = []*node{p.choice()}; !p.accept(')') {
		p.fail("missing closing )")
	}
	if p.flags = outer; strings.HasPrefix(g.look, "<") {
		p.checkBehind(g.subs[0])
	}
	return g
}

// opening reads what follows a parenthesis. It returns nil if that only sets flags.
func (p *parser) opening() *node {
	if !p.accept('?') {
		p.groups++
		return &node{op: opCapture}
	}
	if p.ahead(0) == 'P' && p.ahead(1) == '<' {
		p.NotJava = "(?P<name>"
		p.at++
	}
	switch p.ahead(0) {
	case '=', '!':
		return &node{op: opLook, look: string(p.raw().rune())}
	case '>':
		p.at++
		return &node{op: opAtomic}
	case '<':
		if p.at++; p.peek() == '=' || p.peek() == '!' {
			return &node{op: opLook, look: "<" + string(p.next().rune())}
		}
		p.name()
		return &node{op: opCapture}
	}
	if p.setFlags(); p.accept(')') {
		return nil
	}
	if !p.accept(':') {
		p.fail("unknown kind of group, or unknown flag")
	}
	return &node{op: opSequence}
}

func (p *parser) name() {
	name := p.until('>')
	isOther := func(r rune) bool { return !symbol(r).isLetter() && !symbol(r).isDigit() }
	if name == "" || !symbol(name[0]).isLetter() || strings.ContainsFunc(name, isOther) {
		p.NotJava = "a group's name with more than letters and digits"
	}
	if p.names[name] != 0 {
		p.fail("two groups are named %q", name)
	}
	p.groups++
	p.names[name] = p.groups
}

func (p *parser) setFlags() {
	byLetter := map[symbol][]*bool{
		'i': {&p.folded}, 'd': {&p.unixLines}, 'm': {&p.multiline}, 's': {&p.dotAll}, 'u': {&p.unicodeCase}, 'x': {&p.comments},
		'U': {&p.unicodeClasses, &p.unicodeCase},
	}
	for on := true; ; {
		if on && p.accept('-') {
			on = false
		}
		if byLetter[p.peek()] == nil {
			return
		}
		for _, flag := range byLetter[p.next()] {
			*flag = on
		}
	}
}

// checkBehind refuses what Java cannot measure, or matches otherwise than an engine that reads backwards.
func (p *parser) checkBehind(body *node) {
	open := 0
	if body.contains(func(n *node) bool {
		if n.op == opRepeat && n.max == unbounded {
			open++
		}
		return n.op == opReference || n.op == opAtomic
	}) {
		p.fail("a look-behind cannot hold a back-reference, an atomic group or a possessive quantifier")
	}
	if open > 0 || body.contains(func(n *node) bool { return n.op == opRepeat && n.max > 1 && n.subs[0].op != opSet }) {
		p.NotJava = "a look-behind whose length is not plain to see"
	}
}
