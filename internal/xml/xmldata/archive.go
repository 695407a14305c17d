package xmldata

import (
	"sync"
	"sync/atomic"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// An archive is a p21.Archive that makes each instance's line of Part 21 when it is asked for. Each line is a block of its own,
// so its offsets keep the order of those in the whole text, but are not the same.
type archive struct {
	// Finder is nil: a model in memory builds its own indexes.
	model.Finder
	*part21
	// first is the key of the first instance, which lies beyond the opening.
	first     int
	types     []*[model.PageSize]uint16
	recorders sync.Pool

	// recent serves a step that reads several attributes of one instance in turn.
	recent [256]atomic.Pointer[line]
	// made has a bit for each line that has been made. One that is made again is kept, so that one pass takes
	// no memory, and many passes take no more time than two.
	made []atomic.Uint64
	kept []atomic.Pointer[keptLines]
}

type line struct {
	index  int
	source *diag.Source
}

const linesPerPage = 256

type keptLines [linesPerPage]atomic.Pointer[diag.Source]

func newArchive(text *part21, types []*[model.PageSize]uint16) *archive {
	return &archive{
		part21: text, first: len(text.opening)/p21.BlockSpan + 1, types: types,
		recorders: sync.Pool{New: func() any { return text.newRecorder() }},
		made:      make([]atomic.Uint64, text.count/64+1), kept: make([]atomic.Pointer[keptLines], text.count/linesPerPage+1),
	}
}

// Types implements p21.Archive.
func (a *archive) Types(page int) *[model.PageSize]uint16 { return a.types[page] }

// Offset implements p21.Archive.
func (a *archive) Offset(i model.Index) int { return (a.first + int(i)) * p21.BlockSpan }

// Keys implements p21.Archive. The last is that of the closing.
func (a *archive) Keys() []int {
	keys := []int{p21.HeaderKey}
	for i := range int(a.count) + 1 {
		keys = append(keys, a.first+i)
	}
	return keys
}

// Block implements p21.Archive.
func (a *archive) Block(key int) (*diag.Source, int) {
	switch i := key - a.first; {
	case key == p21.HeaderKey:
		return diag.NewSource(a.name, a.opening), 0
	case i == int(a.count):
		return a.fragment(i, closing), key * p21.BlockSpan
	default:
		return a.line(i), key * p21.BlockSpan
	}
}

// Targets gives an element's children without its line, since to find one parent a model asks every element for them.
func (a *archive) Targets(found []model.Index, i model.Index, attribute *schema.Attribute) ([]model.Index, bool) {
	number := uint64(i) + 1
	if attribute.Original != a.kindOf(number).instance.children {
		return found, false
	}
	for child := range a.childrenOf(number) {
		found = append(found, model.Index(child-1))
	}
	return found, true
}

func (a *archive) fragment(i int, text string) *diag.Source {
	return diag.NewFragment(a.name, text, openingLines+1+i, 1)
}

func (a *archive) line(i int) *diag.Source {
	page, recent := &a.kept[i/linesPerPage], &a.recent[i%len(a.recent)]
	if lines := page.Load(); lines != nil {
		if source := lines[i%linesPerPage].Load(); source != nil {
			return source
		}
	}
	if l := recent.Load(); l != nil && l.index == i {
		return l.source
	}
	w := a.recorders.Get().(*recorder)
	w.out = w.appendRecord(w.out[:0], uint64(i)+1)
	source := a.fragment(i, string(w.out))
	a.recorders.Put(w)
	if bit := uint64(1) << (i % 64); a.made[i/64].Or(bit)&bit == 0 {
		recent.Store(&line{i, source})
		return source
	}
	if page.Load() == nil {
		page.CompareAndSwap(nil, new(keptLines))
	}
	page.Load()[i%linesPerPage].Store(source)
	return source
}
