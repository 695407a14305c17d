package p21

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/model"
)

// An entry is one instance. Its offset is that of its "#".
type entry struct {
	number uint64
	offset int
	typ    uint16
}

// A table gathers the instances of all DATA sections.
type table struct {
	ctx context.Context
	tuning
	source *diag.Source

	// A number below smallBelow is an index in the columns, and has a bit in marks.
	smallBelow uint64
	marks      []uint64
	types      column[uint16]
	offsets    offsets

	large, duplicates []entry
	// scopes are the instances whose &SCOPE is open.
	scopes []entry

	spellings []spelling
	indexes   map[spelling]uint16
	counts    []int
	// mentions is nil for a large file.
	mentions *mentions

	file     io.ReaderAt
	scanners []*chunkScanner
	sections int
}

// tuning is what tests change, to reach the rare cases with small files.
type tuning struct {
	chunkSize, slack int
	lowBits          uint
	// careful reads every instance on the slow path.
	careful bool
}

var usualTuning = tuning{chunkSize: 128 << 10, slack: 4 << 10, lowBits: 32}

func newTable(source *diag.Source, file io.ReaderAt, how tuning) *table {
	// Numbers that are spread thinly can then waste less memory than the file takes.
	const fewestBytesPerNumber = 8
	pages := uint64(len(source.Text()))/fewestBytesPerNumber/model.PageSize + 1
	t := &table{
		ctx: context.Background(), tuning: how, source: source, file: file, smallBelow: pages * model.PageSize, indexes: map[spelling]uint16{},
	}
	// Workers write to pages while others are added, so the lists of them must not move.
	t.marks = make([]uint64, 0, t.smallBelow/64)
	t.types, t.offsets = make(column[uint16], pages), offsets{low: make(column[uint32], pages), lowBits: how.lowBits}
	if uint64(len(source.Text()))>>how.lowBits > 0 {
		t.offsets.high = make(column[uint16], pages)
	}
	if len(source.Text()) < sweepBelow {
		t.mentions = t.newMentions()
	}
	return t
}

func (t *table) newMentions() *mentions { return &mentions{marks: make([]uint64, t.smallBelow/64)} }

func (t *table) reserve(page uint64) {
	t.types.reserve(page)
	if t.offsets.low.reserve(page); t.offsets.high != nil {
		t.offsets.high.reserve(page)
	}
}

func tooManyTypes(at diag.Span) error {
	return diag.Errorf(at, diag.Limit, "the file has more than %d different types", math.MaxUint16)
}

func (t *table) index(name spelling, offset int) (uint16, error) {
	index, known := t.indexes[name]
	if !known && len(t.spellings) == math.MaxUint16 {
		return 0, tooManyTypes(t.source.Span(offset, offset+1))
	} else if !known {
		index = uint16(len(t.spellings))
		t.indexes[name], t.spellings, t.counts = index, append(t.spellings, name), append(t.counts, 0)
	}
	return index, nil
}

// admit takes a chunk's instances, in the file's order. It leaves in the scanner those that
// have an index in the columns, with the table's types. Any worker may then store them.
func (t *table) admit(s *chunkScanner) (err error) {
	for _, name := range s.spellings[len(s.translation):] {
		index, err := t.index(name, s.at)
		if s.translation = append(s.translation, index); err != nil {
			return err
		}
	}
	// The workers take turns here, so entries stay in place unless one before them is dropped.
	entries, translation, counts, kept := s.entries, s.translation, t.counts, 0
	for i := range entries {
		e := &entries[i]
		if e.typ = translation[e.typ]; s.hasScopes {
			var isRecord bool
			if *e, isRecord, err = t.scoped(*e); err != nil {
				return err
			} else if !isRecord {
				continue
			}
			counts = t.counts
		}
		number := e.number
		if number >= t.smallBelow {
			t.large = append(t.large, *e)
			continue
		}
		if page := number / model.PageSize; t.types[page] == nil {
			t.reserve(page)
			t.marks = append(t.marks, make([]uint64, max(int(page+1)*model.PageSize/64-len(t.marks), 0))...)
		}
		word, bit := &t.marks[number/64], uint64(1)<<(number%64)
		if *word&bit != 0 {
			t.duplicates = append(t.duplicates, *e)
			continue
		}
		*word |= bit
		if counts[e.typ]++; kept != i {
			entries[kept] = *e
		}
		kept++
	}
	s.entries = entries[:kept]
	return nil
}

func (t *table) store(entries []entry) {
	types, offsets := t.types, t.offsets
	for i := range entries {
		e := &entries[i]
		*types.at(e.number) = e.typ
		offsets.set(e.number, e.offset)
	}
}

// scoped gives the record after each ENDSCOPE the number of its &SCOPE.
func (t *table) scoped(e entry) (_ entry, isRecord bool, err error) {
	own, closes := strings.CutPrefix(t.spellings[e.typ], scopeClosing)
	switch last := len(t.scopes) - 1; {
	case own == scopeOpening:
		t.scopes = append(t.scopes, e)
		return e, false, nil
	case closes && last < 0:
		err = diag.Errorf(t.source.Span(e.offset, e.offset+1), diag.Syntax, "the ENDSCOPE before this record has no &SCOPE")
	case closes:
		e.number, t.scopes = t.scopes[last].number, t.scopes[:last]
		e.typ, err = t.index(own, e.offset)
	}
	return e, true, err
}

// maxInstances leaves indexes free for the entity values that a query derives.
const maxInstances = 2_000_000_000

// finish puts the columns in the order of indexes. Of instances that share a number, the first in the file is kept.
func (t *table) finish() (*model.Numbering, error) {
	if len(t.scopes) > 0 {
		return nil, diag.Errorf(t.source.Span(t.scopes[0].offset, t.scopes[0].offset+1), diag.Syntax, "this &SCOPE has no ENDSCOPE")
	}
	for _, s := range t.scanners {
		if t.mentions != nil {
			t.mentions.merge(s.mentions)
		}
	}
	small := 0
	for _, count := range t.counts {
		small += count
	}
	if small+len(t.large) > maxInstances {
		return nil, diag.Errorf(t.source.Span(0, 0), diag.Limit, "the file has more than %d instances", maxInstances)
	}
	var moving errgroup.Group
	moving.Go(func() error {
		return support.Safely(func() error {
			t.types, t.offsets.high = t.types.compacted(t.marks), t.offsets.high.compacted(t.marks)
			return nil
		})
	})
	t.offsets.low = t.offsets.low.compacted(t.marks)
	if err := moving.Wait(); err != nil {
		return nil, err
	}
	inOrder := func(a, b entry) int { return cmp.Or(cmp.Compare(a.number, b.number), a.offset-b.offset) }
	slices.SortFunc(t.large, inOrder)
	large := make([]uint64, 0, len(t.large))
	for i, e := range t.large {
		if i > 0 && e.number == t.large[i-1].number {
			t.duplicates = append(t.duplicates, e)
			continue
		}
		index := uint64(small + len(large))
		t.reserve(index / model.PageSize)
		t.store([]entry{{index, e.offset, e.typ}})
		large = append(large, e.number)
		t.counts[e.typ]++
	}
	slices.SortFunc(t.duplicates, inOrder)
	return model.NewNumbering(t.marks, large), nil
}
