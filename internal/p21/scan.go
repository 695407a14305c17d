package p21

import (
	"cmp"
	"math"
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

// A chunkScanner finds the instances in one chunk of a DATA section.
type chunkScanner struct {
	cursor
	window window
	// entries have types that are indexes in spellings, until translation gives them the table's.
	entries     []entry
	spellings   []spelling
	indexes     map[spelling]uint16
	translation []uint16
	complex     []byte
	hasScopes   bool
	mentions    *mentions
	// closed is set once the section's ENDSEC is passed.
	closed bool
}

// scan reads the statements that start from start and before limit. A
// statement starts just after the semicolon of the one before.
func (s *chunkScanner) scan(start, limit int) error {
	s.at, s.closed, s.entries, s.window.next = start, false, s.entries[:0], 0
	for s.at < limit && !s.closed {
		unknown := s.scanFast(limit)
		var err error
		switch {
		case s.at >= limit:
		case s.inWindow():
			s.learn(unknown)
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
		s.hasScopes = true
		return s.add(number, offset, scopeOpening)
	}
	name, err := s.record()
	return cmp.Or(err, s.add(number, offset, name))
}

func (s *chunkScanner) closeScope() error {
	if s.accept('/') {
		s.at += strings.IndexByte(s.text[s.at:], '/') + 1
	}
	s.peek()
	offset := s.at
	name, err := s.record()
	s.hasScopes = true
	return cmp.Or(err, s.add(0, offset, scopeClosing+name))
}

func (s *chunkScanner) add(number uint64, offset int, name spelling) error {
	index, known := s.indexes[name]
	if !known && len(s.spellings) == math.MaxUint16 {
		return tooManyTypes(s.source.Span(offset, offset+1))
	} else if !known {
		index, name = uint16(len(s.spellings)), strings.Clone(name)
		s.indexes[name], s.spellings = index, append(s.spellings, name)
	}
	s.entries = append(s.entries, entry{number, offset, index})
	return nil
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
		for s.at < len(s.text) && classes[s.text[s.at]]&delimiterClass == 0 {
			s.at++
		}
		if s.at == len(s.text) {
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

// parseToSemicolon is the slow path, for a record that looks wrong. It finds
// the fault, or that there is none.
func (s *chunkScanner) parseToSemicolon(start int) error {
	s.at = start
	if _, err := s.skipParameters(); err != nil {
		return err
	}
	return s.expect(';')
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
