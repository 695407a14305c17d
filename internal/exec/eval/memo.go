package eval

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/qtrans/qtrans/internal/exec/budget"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Memo holds what functions and derived attributes gave for single instances, which is sound because EXPRESS
// functions change nothing outside themselves. The machines on one model may share it.
//
// Most results are truth values or short sets of instances. They are kept as plain numbers, which take an eighth
// of the room and cost the garbage collector nothing.
type Memo struct {
	instances int
	// size is in bytes. Starting afresh when it passes room costs only time.
	size atomic.Int64
	room int64

	mu          sync.Mutex
	tables      map[memoSubject]*memoTable
	populations map[*schema.Entity]*support.Once[model.Value]
}

// A memoSubject is an attribute, or one of a function's tables.
type memoSubject struct {
	attribute *schema.Attribute
	function  *schema.AlgorithmBody
	way       int
}

type memoTable struct {
	memo  *Memo
	pages []atomic.Pointer[memoPage]
}

const memoPageSize = 64

type memoPage struct {
	mu sync.Mutex
	// starts has 1 more than the offset of each entry in words. An entry is the position of its value,
	// the counts of its members and of the instances that it asked about, and then both of those.
	// A walk mostly finds just what it asks about, and the second count is then sameAsMembers.
	starts [memoPageSize]uint32
	words  []uint32
	// values are shared by entries. One that stands for a packed aggregate has only its shape.
	values []model.Value
}

const sameAsMembers = ^uint32(0)

// mostPacked bounds the work of a look-up, which makes the members again.
const mostPacked = 64

// NewMemo returns an empty memo for a model.
func NewMemo(m *model.Model) *Memo {
	const least, perInstance, most = 64 << 20, 512, 1 << 30
	return &Memo{instances: m.Len(), room: min(max(least, perInstance*int64(m.Len())), most, budget.SystemMemory()/8)}
}

func (memo *Memo) table(subject memoSubject) *memoTable {
	memo.mu.Lock()
	defer memo.mu.Unlock()
	return memoized(&memo.tables, subject, func() *memoTable {
		return &memoTable{memo, make([]atomic.Pointer[memoPage], memo.instances/memoPageSize+1)}
	})
}

func (memo *Memo) population(e *schema.Entity) *support.Once[model.Value] {
	memo.mu.Lock()
	defer memo.mu.Unlock()
	return memoized(&memo.populations, e, func() *support.Once[model.Value] { return &support.Once[model.Value]{} })
}

func (memo *Memo) grow(bytes int) {
	if memo.size.Add(int64(bytes)) <= memo.room {
		return
	}
	memo.mu.Lock()
	defer memo.mu.Unlock()
	memo.size.Store(0)
	for _, table := range memo.tables {
		for i := range table.pages {
			table.pages[i].Store(nil)
		}
	}
}

// A memoEntry is a result that has been found.
type memoEntry struct {
	form model.Value
	// asked are the instances looked for in a visited set, or else any second argument.
	members, asked []model.Index
}

func (e memoEntry) value() model.Value { return instances(e.form, e.members) }

func (t *memoTable) get(i model.Index) (e memoEntry, known bool) {
	page := t.pages[i/memoPageSize].Load()
	if page == nil {
		return e, false
	}
	page.mu.Lock()
	if start := page.starts[i%memoPageSize]; start != 0 {
		words := page.words[start-1:]
		e, known = memoEntry{form: page.values[words[0]], members: words[3:][:words[1]]}, true
		if e.asked = e.members; words[2] != sameAsMembers {
			e.asked = words[3+words[1]:][:words[2]]
		}
	}
	page.mu.Unlock()
	return e, known
}

// put returns the result to use. That is another machine's if it came first, so that a record has one identity.
// It reports false if the place is taken by a result that asked about something else.
func (t *memoTable) put(i model.Index, value model.Value, asked []model.Index) (model.Value, bool) {
	slot, size := &t.pages[i/memoPageSize], 0
	page := slot.Load()
	for ; page == nil; page = slot.Load() {
		size = 4 * memoPageSize
		slot.CompareAndSwap(nil, &memoPage{})
	}
	page.mu.Lock()
	isFirst := page.starts[i%memoPageSize] == 0
	if isFirst {
		size += page.add(i, value, asked)
	}
	page.mu.Unlock()
	if t.memo.grow(size); !isFirst {
		if e, known := t.get(i); known && slices.Equal(e.asked, asked) {
			return e.value(), true
		}
	}
	return value, isFirst
}

// add returns about how many bytes it takes.
func (p *memoPage) add(i model.Index, value model.Value, asked []model.Index) (size int) {
	members := value.Members()
	isPacked := value.Kind() == model.Aggregate && len(members) <= mostPacked &&
		!slices.ContainsFunc(members, func(v model.Value) bool { return v != model.InstanceValue(v.Index()) })
	if !isPacked {
		members, size = nil, len(members)*int(budget.ValueSize)
	}
	const searched = 4
	at := len(p.values) - 1
	for at >= 0 && !standsFor(p.values[at], value, isPacked) {
		if at--; at < len(p.values)-searched {
			at = -1
		}
	}
	if at < 0 {
		if isPacked {
			value = value.WithMembers(nil)
		}
		at, p.values, size = len(p.values), append(p.values, value), size+4*int(budget.ValueSize)+len(value.Text())
	}
	p.starts[i%memoPageSize] = uint32(len(p.words)) + 1
	askedCount := uint32(len(asked))
	if len(asked) > 1 && slices.EqualFunc(members, asked, func(v model.Value, i model.Index) bool { return v.Index() == i }) {
		askedCount, asked = sameAsMembers, nil
	}
	p.words = append(slices.Grow(p.words, 3+len(members)+len(asked)), uint32(at), uint32(len(members)), askedCount)
	for _, member := range members {
		p.words = append(p.words, member.Index())
	}
	p.words = append(p.words, asked...)
	return size + 6*(3+len(members)+len(asked))
}

func standsFor(kept, value model.Value, isPacked bool) bool {
	if !isPacked {
		// 0.0 and -0.0 differ here, as they should.
		return kept == value
	}
	return kept.Kind() == model.Aggregate && len(kept.Members()) == 0 && kept.Tag() == value.Tag() && kept.Shape() == value.Shape()
}

func memoized[K comparable, V any](known *map[K]V, key K, compute func() V) V {
	value, ok := (*known)[key]
	if !ok {
		if value = compute(); *known == nil {
			*known = map[K]V{}
		}
		(*known)[key] = value
	}
	return value
}
