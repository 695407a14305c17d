package budget

import (
	"runtime"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/dustin/go-humanize"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
)

// The default limit is this much, and more for each instance of the run's models.
const (
	baseMemory        = 512 << 20
	memoryPerInstance = 1 << 10
)

// ValueSize is what one cell, or one member of an aggregate, takes.
const ValueSize = int64(unsafe.Sizeof(model.Value{}))

// memory bounds what a run holds in two ways, since Go keeps no figure for it. It is no more than all that the
// run has allocated, garbage included. Nor is it more than the heap has grown, by all runs, since this one first took much.
// A run fails only when both are over its limit.
type memory struct {
	// charged is the first bound, and nextLook the charge at which the second is worked out.
	charged, nextLook atomic.Int64
	instances         atomic.Int64

	mu       sync.Mutex
	baseline int64
}

// Covers raises the default limit for a model.
func (m *Meter) Covers(instances int) { m.memory.instances.Add(int64(instances)) }

func (m *Meter) memoryLimit() int64 {
	if m.Memory > 0 {
		return m.Memory
	}
	// The other half is for the models, and for garbage.
	return min(baseMemory+memoryPerInstance*m.memory.instances.Load(), SystemMemory()/2)
}

// Allocate counts bytes that the run is about to take, or has just taken.
func (a *Account) Allocate(bytes int64, at diag.Span) error {
	const little = 1 << 20
	m := &a.memory
	if a.isTrial {
		if m.charged.Add(bytes) > trialMemory {
			return errTooMuchForTrial
		}
		return nil
	}
	if charged := m.charged.Add(bytes); charged <= m.nextLook.Load() || charged < little && (a.Memory == 0 || charged < a.Memory/8) {
		return nil
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	limit := a.memoryLimit()
	if m.baseline == 0 {
		m.baseline = heapSize()
	}
	held := m.charged.Load()
	if held > limit {
		held = min(held, max(heapSize()-m.baseline, 0)+bytes)
	}
	if held > limit && bytes <= limit {
		runtime.GC()
		size := heapSize()
		m.baseline = min(m.baseline, size)
		held = min(held, size-m.baseline+bytes)
	}
	if held > limit {
		return a.fail(over(at, "allow more with --max-memory", "this needs more than %s of memory", humanize.IBytes(uint64(limit))))
	}
	// A run that stays just under its limit must not start a collection at every step.
	m.charged.Store(held)
	m.nextLook.Store(max(limit, held+limit/8))
	return nil
}

// heapSize includes the garbage that has not been collected.
func heapSize() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
