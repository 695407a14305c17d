package p21

import (
	"runtime"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
)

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
func (t *table) scanSection(start int) (int, error) {
	s := &sectionScan{table: t, source: t.source, start: start, end: start}
	s.joined = sync.NewCond(&s.mu)
	for len(t.scanners) < min(runtime.GOMAXPROCS(0), (len(t.source.Text())-start)/t.chunkSize+1) {
		t.scanners = append(t.scanners, t.newScanner())
	}
	// Sections may be very many and short, so all but the first start with one worker.
	if t.sections++; t.sections > 1 {
		s.work(t.scanners[0], 1)
	}
	var workers sync.WaitGroup
	if !s.done {
		for _, scanner := range t.scanners[1:] {
			workers.Go(func() { s.work(scanner, -1) })
		}
		s.work(t.scanners[0], -1)
	}
	workers.Wait()
	return s.end, s.err
}

func (t *table) newScanner() *chunkScanner {
	s := &chunkScanner{cursor: newCursor(t.source, 0), indexes: map[spelling]uint16{}}
	size := min(t.chunkSize, len(t.source.Text()))
	s.window.file, s.window.marks, s.entries = t.file, make([]uint32, 0, size/4), make([]entry, 0, size/32)
	if t.mentions != nil {
		s.mentions = t.newMentions()
		s.mentions.signs = make([]uint32, 0, size/4)
	}
	return s
}

// work scans that many chunks or, if it is negative, until the section ends.
func (s *sectionScan) work(scanner *chunkScanner, chunks int) {
	err := textfile.GuardWorker(s.source.Name(), func() error {
		for ; chunks != 0; chunks-- {
			chunk, ok := s.take()
			if !ok {
				break
			}
			if err := s.table.ctx.Err(); err != nil {
				return err
			}
			if err := s.scanChunk(scanner, chunk); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		s.pass(0, true, err)
	}
}

func (s *sectionScan) scanChunk(scanner *chunkScanner, chunk int) error {
	t, text, w := s.table, s.source.Text(), &scanner.window
	limit := s.start + (chunk+1)*t.chunkSize
	// The window starts a byte early, on the semicolon that a statement at the very start would follow.
	first := min(limit-t.chunkSize-1, len(text))
	if t.sections > 1 && chunk == 0 {
		w.open(text, first, min(first+t.slack, len(text)))
	} else {
		w.open(text, first, min(limit+t.slack, len(text)))
	}
	if t.careful {
		w.marks = w.marks[:0]
	}
	guess := s.guessStart(w, chunk, limit)
	err := scanner.scan(guess, limit)
	start, ok := s.await(chunk)
	if !ok {
		return nil
	}
	if start != guess {
		err = scanner.scan(start, limit)
	}
	if err == nil {
		err = t.admit(scanner)
	}
	if err != nil {
		return err
	}
	s.pass(scanner.at, scanner.closed, nil)
	t.store(scanner.entries)
	if scanner.mentions != nil && scanner.at <= w.base+len(w.text) && start < scanner.at {
		scanner.mentions.note(w.text[start-w.base:scanner.at-w.base], t.smallBelow)
	} else if scanner.mentions != nil {
		scanner.mentions.note(text[start:scanner.at], t.smallBelow)
	}
	return nil
}

// guessStart returns the offset after the chunk's first semicolon that an
// instance follows, or limit if it has none.
func (s *sectionScan) guessStart(w *window, chunk, limit int) int {
	if chunk == 0 {
		return s.start
	}
	for text, at := w.text[:min(limit-w.base, len(w.text))], 0; ; {
		length := strings.IndexByte(text[at:], ';')
		if length < 0 {
			return limit
		}
		at += length + 1
		if lookahead := (cursor{text: w.text, at: at}); lookahead.peek() == '#' {
			return w.base + at
		}
	}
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
