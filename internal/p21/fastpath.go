package p21

import (
	"encoding/binary"
	"io"
	"math/bits"
	"strings"
	"unsafe"

	"github.com/qtrans/qtrans/internal/input/bytescan"
)

// A window is one chunk of the text and a little more, with the offsets of its delimiters from a byte scan.
//
// Most instances are written in the usual way and are of a type that has been seen. The fast path
// crosses those from one delimiter to the next. Anything else is left to the cursor, which alone finds faults.
type window struct {
	// text is a copy if there is a file, which is then never mapped into memory as a whole.
	text   string
	base   int
	file   io.ReaderAt
	buffer []byte

	marks []uint32
	next  int

	heads    headCache
	brackets []uint32
	skeleton []byte
}

var (
	statementMarks = bytescan.Set{'\'', '/', ';', '='}
	bracketMarks   = bytescan.Set{'(', ')', '\'', '<'}
)

func (w *window) open(whole string, start, end int) {
	w.base, w.text, w.next = start, whole[start:end], 0
	if w.file != nil && start < end {
		if len(w.buffer) < end-start {
			w.buffer = make([]byte, end-start)
		}
		if n, _ := w.file.ReadAt(w.buffer[:end-start], int64(start)); n == end-start {
			w.text = unsafe.String(&w.buffer[0], n)
		}
	}
	w.marks = statementMarks.Find(w.marks, w.text)
}

// scanFast adds instances until limit, or one that it cannot. If that is only for
// a type that it does not know yet, it returns how the type is written.
func (s *chunkScanner) scanFast(limit int) (unknown string) {
	w := &s.window
	text, marks, k, at := w.text, w.marks, w.next, s.at-w.base
	for k < len(marks) && int(marks[k]) < at {
		k++
	}
	entries, last := s.entries, knownHead{head: "="}
	for limit -= w.base; at < limit && k < len(marks); {
		equals := int(marks[k])
		number, sign := usualNumberBefore(text, at, equals)
		if sign < 0 {
			number, sign = numberBefore(text[at:equals])
		}
		end := endOfRecord(text, marks, k+1)
		if sign < 0 || end < 0 || text[equals] != '=' {
			break
		}
		record := text[equals+1 : marks[end]]
		// Instances of one type come in runs.
		if len(record) > len(last.head) && record[len(last.head)] == '(' && record[:len(last.head)] == last.head {
			entries = append(entries, entry{number, w.base + at + sign, last.typ})
			at, k = int(marks[end])+1, end+1
			continue
		}
		head := record[:max(strings.IndexByte(record, '('), 0)]
		typ, known := w.heads.find(head)
		if known {
			last.head, last.typ = head, typ
		}
		if !known && strings.TrimSpace(head) == "" {
			head = w.skeletonOf(record)
			typ, known = w.heads.find(head)
		}
		if !known {
			unknown = head
			break
		}
		entries = append(entries, entry{number, w.base + at + sign, typ})
		at, k = int(marks[end])+1, end+1
	}
	s.entries, s.at, w.next = entries, w.base+at, k
	return unknown
}

// inWindow reads one instance with the cursor, from the window. It leaves to
// the whole text any fault, and anything whose end might lie beyond the window.
func (s *chunkScanner) inWindow() bool {
	whole, w, count := s.cursor, &s.window, len(s.entries)
	start := whole.at - w.base
	if start >= len(w.text) || len(w.marks) == 0 {
		return false
	}
	s.text, s.at = w.text, start
	if s.peek() == '#' && s.instance() == nil && !strings.Contains(w.text[start:s.at], "<") && !strings.Contains(w.text[start:s.at], "/*") {
		s.text, s.at = whole.text, s.at+w.base
		s.entries[count].offset += w.base
		return true
	}
	s.cursor, s.entries = whole, s.entries[:count]
	return false
}

// learn remembers how the last instance's type is written, unless that includes more than its keywords.
func (s *chunkScanner) learn(head string) {
	if head != "" && !strings.ContainsAny(head, `&'\`) {
		s.window.heads.add(head, s.entries[len(s.entries)-1].typ)
	}
}

// numberBefore reads "#12" between blanks, and returns the offset of its sign, or -1.
func numberBefore(text string) (number uint64, sign int) {
	const mostDigits = 18
	for sign < len(text) && classes[text[sign]]&blankClass != 0 {
		sign++
	}
	at := sign + 1
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		number = number*10 + uint64(text[at]-'0')
	}
	if digits := at - sign - 1; digits == 0 || digits > mostDigits || text[sign] != '#' {
		return 0, -1
	}
	for ; at < len(text); at++ {
		if text[at] != ' ' {
			return 0, -1
		}
	}
	return number, sign
}

// usualNumberBefore is numberBefore for text[at:end], if that is a line end and a number of up to eight digits. It reads
// them as one word, since a loop over so few would be mispredicted.
func usualNumberBefore(text string, at, end int) (number uint64, sign int) {
	if end < 8 {
		return 0, -1
	}
	word := binary.LittleEndian.Uint64([]byte(text[end-8:end])) ^ 0x3030303030303030
	digits := bits.LeadingZeros64((word+0x7676767676767676|word)&0x8080808080808080) / 8
	sign = end - digits - 1 - at
	if digits == 0 || sign < 1 || sign > 2 || text[at+sign] != '#' || classes[text[at]]&classes[text[at+sign-1]]&blankClass == 0 {
		return 0, -1
	}
	word &= ^uint64(0) << (64 - 8*digits)
	word = (word*10 + word>>8) & 0x00FF00FF00FF00FF
	word = (word*100 + word>>16) & 0x0000FFFF0000FFFF
	return (word*10000 + word>>32) & 0xFFFFFFFF, sign
}

// endOfRecord returns which mark is the semicolon, or -1 if there is anything before it but plain strings.
func endOfRecord(text string, marks []uint32, k int) int {
	for inString := false; k < len(marks); k++ {
		at := int(marks[k])
		switch b := text[at]; {
		case b != '\'' && inString:
		case b == ';' && text[at-1] == ')':
			return k
		case b != '\'' || at+1 == len(text):
			return -1
		case !inString:
			inString = true
		case isLineBreak(text[at-1]) || text[at-1] == '\\' && (text[at-2] == 'S' || isLineBreak(text[at-2])):
			return -1
		case text[at+1] == ',' || text[at+1] == ')' || text[at+1] == '\'':
			inString = false
		default:
			return -1
		}
	}
	return -1
}

// skeletonOf returns a complex record without its parameters, or "" if its brackets are ambiguous.
func (w *window) skeletonOf(record string) string {
	w.brackets, w.skeleton = bracketMarks.Find(w.brackets, record), w.skeleton[:0]
	depth, from, inString := 0, 0, false
	for _, at := range w.brackets {
		switch b := record[at]; {
		case b == '\'' && depth > 1:
			inString = !inString
		case inString:
		case b == '(':
			if depth++; depth == 2 {
				w.skeleton = append(w.skeleton, record[from:at+1]...)
			}
		case b == ')' && (depth > 1 || int(at) == len(record)-1):
			if depth--; depth == 1 {
				from = int(at) + 1
			}
		default:
			return ""
		}
	}
	if depth != 0 {
		return ""
	}
	w.skeleton = append(w.skeleton, record[from:]...)
	return unsafe.String(unsafe.SliceData(w.skeleton), len(w.skeleton))
}

// A headCache gives the type for the text between "=" and "(", or for a skeleton. It may forget.
type headCache [1 << headBits]knownHead

type knownHead struct {
	head string
	typ  uint16
}

const headBits, headProbes = 10, 4

func headSlot(head string) uint64 {
	last := head[max(len(head)-8, 0):]
	if len(last) < 8 {
		return uint64(len(head))*31 + uint64(head[len(head)-1])*7 + uint64(head[len(head)/2])
	}
	word := uint64(last[0]) | uint64(last[1])<<8 | uint64(last[2])<<16 | uint64(last[3])<<24 |
		uint64(last[4])<<32 | uint64(last[5])<<40 | uint64(last[6])<<48 | uint64(last[7])<<56
	const goldenRatio = 0x9e3779b97f4a7c15
	return (word + uint64(len(head))<<8 + uint64(head[len(head)/2])<<16 + uint64(head[4])) * goldenRatio >> (64 - headBits)
}

func (c *headCache) find(head string) (uint16, bool) {
	if head == "" {
		return 0, false
	}
	slot := headSlot(head)
	for probe := range uint64(headProbes) {
		if known := &c[(slot+probe)%uint64(len(c))]; known.head == head {
			return known.typ, true
		}
	}
	return 0, false
}

func (c *headCache) add(head string, typ uint16) {
	slot := headSlot(head)
	for probe := 1; probe < headProbes && c[slot%uint64(len(c))].head != ""; probe++ {
		slot++
	}
	c[slot%uint64(len(c))].head, c[slot%uint64(len(c))].typ = strings.Clone(head), typ
}
