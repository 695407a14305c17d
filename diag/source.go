// Package diag locates faults in users' files. A Span names a range of a
// Source, and a Diagnostic says what is wrong there under a stable Code.
package diag

import (
	"strings"
	"sync"
	"unicode/utf8"
)

// markInterval bounds the text that is rescanned to locate one offset, so that
// many diagnostics in a large model stay cheap.
const markInterval = 16 << 10

// A Source is the decoded text of one input. It is safe for concurrent use.
type Source struct {
	name string
	text string
	// pieces is nil unless the text is embedded in another source.
	pieces []placedPiece
	// isFragment is set if the text may not be spelt as it is in its file.
	isFragment bool

	mu    sync.Mutex
	marks []position // marks[i] is the position of offset i*markInterval
}

type position struct{ line, column int }

// NewSource returns a source with the given file name and UTF-8 text.
func NewSource(name, text string) *Source {
	return &Source{name: name, text: text, marks: []position{{1, 1}}}
}

// NewFragment returns a source for text that starts part-way through its file. It takes no edits.
func NewFragment(name, text string, line, column int) *Source {
	return &Source{name: name, text: text, isFragment: true, marks: []position{{line, column}}}
}

// Name returns the file name.
func (s *Source) Name() string { return s.name }

// Text returns the whole text.
func (s *Source) Text() string { return s.text }

// Span returns the span of the bytes from start up to end.
func (s *Source) Span(start, end int) Span {
	start = min(max(start, 0), len(s.text))
	return Span{Source: s, Start: start, End: min(max(end, start), len(s.text))}
}

func (s *Source) position(offset int) position {
	s.mu.Lock()
	defer s.mu.Unlock()
	block := offset / markInterval
	for n := len(s.marks); n <= block; n++ {
		s.marks = append(s.marks, s.advance(s.marks[n-1], (n-1)*markInterval, n*markInterval))
	}
	return s.advance(s.marks[block], block*markInterval, offset)
}

// advance moves p, the position of start, to end. LF, CRLF and CR each end a line.
func (s *Source) advance(p position, start, end int) position {
	text := s.text[start:end]
	if strings.HasSuffix(text, "\r") && strings.HasPrefix(s.text[end:], "\n") {
		text = text[:len(text)-1]
	}
	if last := strings.LastIndexAny(text, "\r\n"); last >= 0 {
		p.line += strings.Count(text, "\n")
		if returns := strings.Count(text, "\r"); returns > 0 {
			p.line += returns - strings.Count(text, "\r\n")
		}
		p.column, text = 1, text[last+1:]
	}
	for i := range len(text) {
		if utf8.RuneStart(text[i]) {
			p.column++
		}
	}
	return p
}

// A Span is a range of a source, in bytes. The zero Span is nowhere.
type Span struct {
	Source     *Source
	Start, End int
}

// Position returns the line and the column, in characters, at which the span
// starts. Both count from 1, and both are 0 for the zero Span.
func (s Span) Position() (line, column int) {
	if s.Source == nil {
		return 0, 0
	}
	s = s.written()
	p := s.Source.position(s.Start)
	return p.line, p.column
}

func (s Span) endPosition() (line, column int) {
	return Span{Source: s.Source, Start: s.End, End: s.End}.Position()
}

// Text returns the text that the span covers.
func (s Span) Text() string {
	if s.Source == nil {
		return ""
	}
	return s.Source.text[s.Start:s.End]
}

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span {
	if s.Source == last.Source && last.End > s.End {
		s.End = last.End
	}
	return s
}
