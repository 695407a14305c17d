package p21

import (
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/textfile"
)

const defaultChunkSize = 512 << 10

// A table gathers the instances of all DATA sections, in file order.
type table struct {
	columns
	spellings []spelling
	indexes   map[spelling]uint32
	chunkSize int
}

// A sectionScan shares one DATA section among the cores. Each takes the next
// chunk and guesses where its first statement starts. The guess may lie in a
// string or comment, so chunks join the table in order, and one whose guess is
// not where the last chunk ended is scanned again.
type sectionScan struct {
	table  *table
	source *diag.Source
	start  int

	mu     sync.Mutex
	joined *sync.Cond
	taken  int // chunks handed out
	turn   int // the chunk that joins next
	end    int // where the joined chunks end
	done   bool
	err    error
}

// scanSection reads from just after "DATA;" and returns the offset after "ENDSEC;".
func (t *table) scanSection(source *diag.Source, start int) (int, error) {
	s := &sectionScan{table: t, source: source, start: start, end: start}
	s.joined = sync.NewCond(&s.mu)
	// The first chunk goes alone: it ends most sections, and sizes the table.
	s.work(1)
	if !s.done {
		t.reserve(s.end-start, len(source.Text())-s.end)
		var workers sync.WaitGroup
		for range runtime.GOMAXPROCS(0) {
			workers.Go(func() { s.work(-1) })
		}
		workers.Wait()
	}
	return s.end, s.err
}

// reserve makes room for the rest of the file at the density seen so far, and
// half as much again. Pages that are never written cost no memory.
func (t *table) reserve(scanned, remaining int) {
	const fewestBytesPerInstance = 16
	expected := int(min(1.5*float64(len(t.numbers))/float64(scanned), 1.0/fewestBytesPerInstance) * float64(remaining))
	t.numbers, t.types, t.offsets = withRoom(t.numbers, expected), withRoom(t.types, expected), withRoom(t.offsets, expected)
}

// withRoom differs from slices.Grow in leaving the new memory untouched.
func withRoom[T any](column []T, room int) []T {
	if cap(column)-len(column) >= room {
		return column
	}
	return append(make([]T, 0, len(column)+room), column...)
}

// work scans that many chunks or, if it is negative, until the section ends.
func (s *sectionScan) work(chunks int) {
	scanner := &chunkScanner{cursor: newCursor(s.source, 0), indexes: map[spelling]uint32{}}
	var translation []uint32
	err := textfile.Guard(s.source.Name(), func() error {
		for ; chunks != 0; chunks-- {
			chunk, ok := s.take()
			if !ok {
				break
			}
			limit := s.start + (chunk+1)*s.table.chunkSize
			guess := s.guessStart(chunk, limit)
			err := scanner.scan(guess, limit)
			start, ok := s.await(chunk)
			if !ok {
				break
			}
			if start != guess {
				err = scanner.scan(start, limit)
			}
			if err != nil {
				return err
			}
			translation = s.table.join(scanner, translation)
			s.pass(scanner.at, scanner.closed, nil)
		}
		return nil
	})
	if err != nil {
		s.pass(0, true, err)
	}
}

// guessStart returns the offset after the chunk's first semicolon that an
// instance follows, or limit if it has none.
func (s *sectionScan) guessStart(chunk, limit int) int {
	text := s.source.Text()
	if chunk == 0 {
		return s.start
	}
	for at := limit - s.table.chunkSize - 1; at < min(limit, len(text)); {
		length := strings.IndexByte(text[at:min(limit, len(text))], ';')
		if length < 0 {
			break
		}
		at += length + 1
		if ahead := newCursor(s.source, at); ahead.peek() == '#' {
			return at
		}
	}
	return limit
}

func (s *sectionScan) take() (chunk int, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.taken++
	return s.taken - 1, !s.done
}

// await blocks until it is the chunk's turn, and returns its true start.
func (s *sectionScan) await(chunk int) (start int, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.turn != chunk && !s.done {
		s.joined.Wait()
	}
	return s.end, !s.done
}

func (s *sectionScan) pass(end int, done bool, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.done {
		s.turn, s.end, s.done, s.err = s.turn+1, end, done, err
	}
	s.joined.Broadcast()
}

// join appends a scanner's instances. translation maps the scanner's type
// indexes to the table's, and is returned extended.
func (t *table) join(s *chunkScanner, translation []uint32) []uint32 {
	for _, name := range s.spellings[len(translation):] {
		translation = append(translation, t.index(name))
	}
	t.numbers, t.offsets = append(t.numbers, s.numbers...), append(t.offsets, s.offsets...)
	t.types = slices.Grow(t.types, len(s.types))
	for _, local := range s.types {
		t.types = append(t.types, translation[local])
	}
	return translation
}

func (t *table) index(name spelling) uint32 {
	index, known := t.indexes[name]
	if !known {
		if t.indexes == nil {
			t.indexes = map[spelling]uint32{}
		}
		index = uint32(len(t.spellings))
		t.indexes[name], t.spellings = index, append(t.spellings, name)
	}
	return index
}
