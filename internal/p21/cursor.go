package p21

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/qtrans/qtrans/diag"
)

// A cursor reads tokens. Part 21 gives line breaks no meaning, and writers that
// fill lines to a fixed width put them inside tokens too.
type cursor struct {
	source *diag.Source
	text   string
	at     int
}

func newCursor(source *diag.Source, at int) cursor {
	return cursor{source: source, text: source.Text(), at: at}
}

const (
	blankClass = 1 << iota
	digitClass
	wordClass
	numberClass
	delimiterClass
	// structureClass is of the bytes that matter while a parameter is skipped.
	structureClass
	// asideClass is of the bytes that a blank, a comment or a print directive starts with.
	asideClass
)

var classes = func() (table [256]uint8) {
	for class, members := range map[uint8]string{
		blankClass:     " \t\r\n\v\f",
		digitClass:     "0123456789",
		wordClass:      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-!",
		numberClass:    "0123456789+-.Ee",
		delimiterClass: "'/;=",
		structureClass: "'/;=<(),",
		asideClass:     " \t\r\n\v\f/\\",
	} {
		for i := range len(members) {
			table[members[i]] |= class
		}
	}
	return table
}()

// peek passes blanks and comments and returns the next byte, or 0 at the end.
// It stops at the start of a comment that is never closed.
func (c *cursor) peek() byte {
	if uint(c.at) < uint(len(c.text)) && classes[c.text[c.at]]&asideClass == 0 {
		return c.text[c.at]
	}
	return c.peekPastBlanks()
}

func (c *cursor) peekPastBlanks() byte {
	for c.at < len(c.text) {
		switch b := c.text[c.at]; {
		case classes[b]&blankClass != 0:
			c.at++
		case b != '/' && b != '\\' || !c.skipAside():
			return b
		}
	}
	return 0
}

// skipAside passes a comment, or a print directive of the first two editions.
func (c *cursor) skipAside() bool {
	switch rest := c.text[c.at:]; {
	case strings.HasPrefix(rest, "/*"):
		if length := strings.Index(rest[2:], "*/"); length >= 0 {
			c.at += length + len("/**/")
			return true
		}
	case strings.HasPrefix(rest, `\N\`), strings.HasPrefix(rest, `\F\`):
		c.at += len(`\N\`)
		return true
	}
	return false
}

func (c *cursor) accept(b byte) bool {
	if c.peek() != b {
		return false
	}
	c.at++
	return true
}

func (c *cursor) expect(b byte) error {
	if !c.accept(b) {
		return c.unexpected(`"` + string(b) + `"`)
	}
	return nil
}

// run reads the bytes of a class, joining them across line breaks.
func (c *cursor) run(class uint8) string {
	text, start, end := c.text, c.at, c.at
	for uint(end) < uint(len(text)) && classes[text[end]]&class != 0 {
		end++
	}
	c.at = end
	if end == len(text) || !isLineBreak(text[end]) {
		return text[start:end]
	}
	for next := end; next < len(c.text); next++ {
		if b := c.text[next]; classes[b]&class != 0 {
			c.at = next + 1
		} else if !isLineBreak(b) {
			break
		}
	}
	return withoutLineBreaks(c.text[start:c.at])
}

func isLineBreak(b byte) bool { return b == '\n' || b == '\r' }

var lineBreakRemover = strings.NewReplacer("\n", "", "\r", "")

func withoutLineBreaks(text string) string { return lineBreakRemover.Replace(text) }

func (c *cursor) word() string {
	c.peek()
	return c.run(wordClass)
}

func (c *cursor) acceptWord(word string) bool {
	start := c.at
	if strings.EqualFold(c.word(), word) {
		return true
	}
	c.at = start
	return false
}

// atNumber reports whether the cursor is on a "#" that digits follow.
func (c *cursor) atNumber() bool {
	next := c.at + 1
	for next < len(c.text) && isLineBreak(c.text[next]) {
		next++
	}
	return c.text[c.at] == '#' && next < len(c.text) && classes[c.text[next]]&digitClass != 0
}

// number reads the digits that follow a "#".
func (c *cursor) number() (uint64, error) {
	start := c.at
	digits := c.run(digitClass)
	if digits == "" {
		return 0, c.unexpected("an instance number")
	}
	var n uint64
	for i := range len(digits) {
		digit := uint64(digits[i] - '0')
		if i >= 19 && n > (math.MaxUint64-digit)/10 {
			return 0, diag.Errorf(c.source.Span(start-1, c.at), diag.Limit, "the instance number does not fit in 64 bits")
		}
		n = n*10 + digit
	}
	return n, nil
}

func (c *cursor) unexpected(wanted string) error {
	c.peek()
	rest := c.text[c.at:]
	switch {
	case strings.Trim(rest, "\x00") == "":
		end := len(strings.TrimRight(c.text, "\x00 \t\r\n"))
		return diag.Errorf(c.source.Span(end, end), diag.Truncated, "the file ends early; expected %s", wanted)
	case strings.HasPrefix(rest, "/*"):
		return diag.Errorf(c.source.Span(c.at, c.at+2), diag.Truncated, "the file ends inside this comment")
	}
	_, length := utf8.DecodeRuneInString(rest)
	for length < min(len(rest), 40) && classes[rest[0]]&classes[rest[length]]&wordClass != 0 {
		length++
	}
	return diag.Errorf(c.source.Span(c.at, c.at+length), diag.Syntax, "unexpected %q; expected %s", rest[:length], wanted)
}

// skipParameter passes one parameter, up to the "," or ")" that ends it.
func (c *cursor) skipParameter() error {
	for depth := 0; c.at < len(c.text); {
		at, text := c.at, c.text
		for at < len(text)-1 && classes[text[at]]&structureClass == 0 {
			at++
		}
		switch c.at = at; text[at] {
		case '\'':
			if err := c.skipString(); err != nil {
				return err
			}
			continue
		case '/':
			if c.skipAside() {
				continue
			}
		case '<':
			c.skipResource()
			continue
		case '(':
			depth++
		case ')':
			if depth--; depth < 0 {
				return nil
			}
		case ',':
			if depth == 0 {
				return nil
			}
		case ';', '=':
			return c.unexpected(`")"`)
		}
		c.at++
	}
	return c.unexpected(`")"`)
}

// skipResource passes a <URI> of the third edition.
func (c *cursor) skipResource() {
	c.at += max(strings.IndexByte(c.text[c.at:], '>'), 0) + 1
}

// parameters reads a bracketed list, calling each with the cursor on a parameter.
func (c *cursor) parameters(each func(position int) error) (count int, err error) {
	more, err := c.firstParameter()
	for ; more && err == nil; more, err = c.nextParameter() {
		if err := each(count); err != nil {
			return 0, err
		}
		count++
	}
	if err != nil {
		return 0, err
	}
	return count, nil
}

// firstParameter opens a bracketed list, and reports whether it has any.
func (c *cursor) firstParameter() (bool, error) {
	if err := c.expect('('); err != nil {
		return false, err
	}
	if c.peek() != ')' {
		return true, nil
	}
	c.at++
	return false, nil
}

// nextParameter passes what follows a parameter, and reports whether there is another.
func (c *cursor) nextParameter() (bool, error) {
	next := c.peek()
	if next != ',' && next != ')' {
		return false, c.unexpected(`"," or ")"`)
	}
	c.at++
	return next == ',', nil
}

func (c *cursor) skipParameters() (int, error) {
	return c.parameters(func(int) error { return c.skipParameter() })
}
