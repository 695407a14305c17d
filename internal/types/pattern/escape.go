package pattern

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
)

var (
	lineBreak = choice(crlf, oneOf(verticalSpace))
	// wholeLineBreak is \R under a quantifier, where a CRLF is never two.
	wholeLineBreak = &node{op: opAtomic, subs: []*node{choice(crlf, oneOf(verticalSpace))}}
)

func (p *parser) naming() naming { return naming{p.folded, p.unicodeClasses} }

// escape reads what follows a backslash outside a class.
func (p *parser) escape() *node {
	switch letter := p.raw(); letter {
	case 'A', 'G':
		return textBegin
	case 'z':
		return textEnd
	case 'Z':
		return p.finalLineEnd()
	case 'R':
		return lineBreak
	case 'b', 'B':
		if p.ahead(0) == '{' && p.ahead(1) == 'g' {
			p.fail(`\b{g} is not supported`)
		}
		word := union(letterOrDigit(), asciiWord)
		if p.unicodeClasses {
			word, _ = p.naming().shorthand('w')
		}
		p.uses.wordBoundary = true
		return wordBoundary(word, letter == 'B')
	case 'k':
		if !p.accept('<') {
			p.fail(`\k needs <name>`)
		}
		name := p.until('>')
		if p.names[name] == 0 {
			p.fail("no earlier group is named %q", name)
		}
		return p.reference(p.names[name])
	case '1', '2', '3', '4', '5', '6', '7', '8', '9':
		group := int(letter - '0')
		for p.peek().isDigit() && 10*group+int(p.peek()-'0') <= p.groups {
			group = 10*group + int(p.next()-'0')
		}
		return p.reference(group)
	default:
		if set, ok := p.namedClass(letter); ok {
			return oneOf(set)
		}
		return oneOf(p.single(p.character(letter)))
	}
}

func (p *parser) reference(group int) *node {
	p.uses.asciiFoldedReference = p.uses.asciiFoldedReference || p.folded && !p.unicodeCase
	p.references = append(p.references, &node{op: opReference, group: group, folded: p.folded})
	return p.references[len(p.references)-1]
}

// namedClass reads the rest of \d, \p{L} and the like.
func (p *parser) namedClass(letter symbol) (Set, bool) {
	if letter != 'p' && letter != 'P' {
		return p.naming().shorthand(rune(letter))
	}
	name := string(p.next().rune())
	if name == "{" {
		name = p.until('}')
	}
	set, ok := p.naming().class(name)
	if !ok {
		if set, ok = script(name); ok {
			p.NotJava = `\p{` + name + `}, which is \p{Is` + name + `} there`
		}
	}
	switch {
	case ok:
	case strings.HasPrefix(name, "In"), strings.HasPrefix(name, "blk="), strings.HasPrefix(name, "block="):
		p.fail(`blocks such as \p{%s} are not supported; name a script, as in \p{IsGreek}, or a range`, name)
	default:
		p.fail(`the class \p{%s} is unknown or not supported`, name)
	}
	if letter == 'P' {
		set = set.complement()
	}
	return set, true
}

var controls = map[symbol]rune{'a': '\a', 'e': 0x1B, 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}

// character reads the rest of an escape that stands for one.
func (p *parser) character(letter symbol) rune {
	switch {
	case controls[letter] != 0:
		return controls[letter]
	case letter == atEnd, letter == 'c' && p.peek() == atEnd:
		p.fail("it ends in the middle of an escape")
	case letter == 'c':
		return p.next().rune() ^ 64
	case letter == '0':
		return p.octal()
	case letter == 'x' && p.accept('{'):
		return p.hexadecimal(p.until('}'))
	case letter == 'x':
		return p.hexadecimal(p.take(2))
	case letter == 'u':
		return p.utf16()
	case letter == 'X', letter == 'N':
		p.fail(`\%c is not supported`, letter)
	case letter.isLetter(), letter.isDigit():
		p.fail(`\%c is no escape here`, letter)
	}
	return max(letter.rune(), 0)
}

func (p *parser) take(count int) (text string) {
	for range count {
		text += string(p.next().rune())
	}
	return text
}

func (p *parser) hexadecimal(digits string) rune {
	n, err := strconv.ParseUint(digits, 16, 32)
	if err != nil || n > unicode.MaxRune {
		p.fail("%q is not a character's number in hexadecimal", digits)
		return 0
	}
	return rune(n)
}

func (p *parser) octal() (r rune) {
	digits := 0
	for ; digits < 3 && r < 0o40 && '0' <= p.peek() && p.peek() <= '7'; digits++ {
		r = 8*r + rune(p.next()-'0')
	}
	if digits == 0 {
		p.fail(`\0 needs octal digits`)
	}
	return r
}

// utf16 joins the two halves of a surrogate pair.
func (p *parser) utf16() rune {
	r := p.hexadecimal(p.take(4))
	if start := p.at; utf16.IsSurrogate(r) && p.accept('\\') {
		if p.raw() == 'u' {
			if whole := utf16.DecodeRune(r, p.hexadecimal(p.take(4))); whole != unicode.ReplacementChar || p.err != nil {
				return whole
			}
		}
		p.at = start
	}
	return r
}
