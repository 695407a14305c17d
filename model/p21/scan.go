package p21

import (
	"math/bits"
	"strings"

	"github.com/qtrans/qtrans/diag"
)

// A spelling is an instance's type as written: its keyword or, for a complex
// instance, each part's keyword after a "(".
type spelling = string

// scopeOpening is the spelling of "#1 = &SCOPE". That instance's record comes
// after the matching ENDSCOPE, and is entered with the spelling scopeClosing+its own.
const (
	scopeOpening spelling = "&"
	scopeClosing spelling = "/"
)

// columns hold one entry for each instance. An offset is that of its "#".
type columns struct {
	numbers []uint64
	types   []uint32
	offsets []int
}

// A chunkScanner finds the instances in one stretch of a DATA section.
type chunkScanner struct {
	cursor
	columns
	spellings []spelling
	indexes   map[spelling]uint32
	complex   []byte
	// closed is set once the section's ENDSEC is passed.
	closed bool
}

// scan reads the statements that start from start and before limit. A
// statement starts just after the semicolon of the one before.
func (s *chunkScanner) scan(start, limit int) error {
	s.at, s.closed = start, false
	s.numbers, s.types, s.offsets = s.numbers[:0], s.types[:0], s.offsets[:0]
	for s.at < limit && !s.closed {
		var err error
		switch {
		case s.peek() == '#':
			err = s.instance()
		case s.acceptWord("ENDSEC"):
			s.closed, err = true, s.expect(';')
		case s.acceptWord("ENDSCOPE"):
			err = s.closeScope()
		default:
			err = s.unexpectedWord("an instance or ENDSEC")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *chunkScanner) instance() error {
	offset := s.at
	s.at++
	number, err := s.number()
	if err != nil {
		return err
	}
	if err := s.expect('='); err != nil {
		return err
	}
	if s.accept('&') {
		if !s.acceptWord("SCOPE") {
			return s.unexpectedWord("SCOPE")
		}
		s.add(number, offset, scopeOpening)
		return nil
	}
	name, err := s.record()
	s.add(number, offset, name)
	return err
}

func (s *chunkScanner) closeScope() error {
	if s.accept('/') {
		s.at += strings.IndexByte(s.text[s.at:], '/') + 1
	}
	s.peek()
	offset := s.at
	name, err := s.record()
	s.add(0, offset, scopeClosing+name)
	return err
}

func (s *chunkScanner) add(number uint64, offset int, name spelling) {
	index, known := s.indexes[name]
	if !known {
		index, name = uint32(len(s.spellings)), strings.Clone(name)
		s.indexes[name], s.spellings = index, append(s.spellings, name)
	}
	s.numbers, s.types, s.offsets = append(s.numbers, number), append(s.types, index), append(s.offsets, offset)
}

// record passes an instance's record and its semicolon.
func (s *chunkScanner) record() (spelling, error) {
	if s.accept('(') {
		return s.complexRecord()
	}
	name := s.run(wordClass)
	if name == "" {
		return "", s.unexpected("an entity name")
	}
	if s.peek() != '(' {
		return "", s.unexpected(`"("`)
	}
	return name, s.skipToSemicolon()
}

func (s *chunkScanner) complexRecord() (spelling, error) {
	s.complex = s.complex[:0]
	for len(s.complex) == 0 || !s.accept(')') {
		part := s.word()
		if part == "" {
			return "", s.unexpected("an entity name")
		}
		s.complex = append(append(s.complex, '('), part...)
		if _, err := s.skipParameters(); err != nil {
			return "", err
		}
	}
	if index, known := s.indexes[string(s.complex)]; known {
		return s.spellings[index], s.expect(';')
	}
	return string(s.complex), s.expect(';')
}

// skipToSemicolon passes a record's parameters without parsing them. It still
// refuses an "=", which would be the next instance swallowed by this one.
func (s *chunkScanner) skipToSemicolon() error {
	start := s.at
	for {
		if s.at = nextLandmark(s.text, s.at); s.at == len(s.text) {
			return s.unexpected(`";"`)
		}
		switch s.text[s.at] {
		case '\'':
			if err := s.skipString(); err != nil {
				return err
			}
		case '/':
			if !s.skipAside() {
				return s.parseToSemicolon(start)
			}
		case ';':
			if s.text[s.at-1] == ')' || strings.HasSuffix(strings.TrimRight(s.text[start:s.at], " \t\r\n"), ")") {
				s.at++
				return nil
			}
			return s.parseToSemicolon(start)
		default:
			return s.parseToSemicolon(start)
		}
	}
}

// parseToSemicolon is the slow way, for a record that looks wrong. It finds
// the fault, or that there is none.
func (s *chunkScanner) parseToSemicolon(start int) error {
	s.at = start
	if _, err := s.skipParameters(); err != nil {
		return err
	}
	return s.expect(';')
}

// nextLandmark returns the offset of the next ' / ; or =, testing eight bytes
// at a time, or len(text) if there is none.
func nextLandmark(text string, at int) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	for ; at+8 <= len(text); at += 8 {
		b := text[at : at+8]
		word := uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
			uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
		// ' and / differ only in bit 3. A byte that matches becomes zero.
		quotes, semicolons, equals := (word|8*ones)^'/'*ones, word^';'*ones, word^'='*ones
		if zeros := ((quotes-ones)&^quotes | (semicolons-ones)&^semicolons | (equals-ones)&^equals) & highs; zeros != 0 {
			return at + bits.TrailingZeros64(zeros)/8
		}
	}
	if length := strings.IndexAny(text[at:], "'/;="); length >= 0 {
		return at + length
	}
	return len(text)
}

func (c *cursor) instanceSpan() diag.Span {
	start := c.at
	if c.accept('#') {
		c.run(digitClass)
	} else {
		c.word()
	}
	return c.source.Span(start, c.at)
}
