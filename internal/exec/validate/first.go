package validate

import (
	"math"
	"sync/atomic"

	"github.com/qtrans/qtrans/model"
)

// A firstInstance is the earliest of those that any worker has noted.
type firstInstance struct {
	// fromEnd is how far it is from the last possible one, so that zero stands for none.
	fromEnd atomic.Uint64
}

func fromEnd(i model.Index) uint64 { return math.MaxUint64 - uint64(i) }

func (f *firstInstance) note(i model.Index) {
	for known := f.fromEnd.Load(); known < fromEnd(i) && !f.fromEnd.CompareAndSwap(known, fromEnd(i)); {
		known = f.fromEnd.Load()
	}
}

func (f *firstInstance) exists() bool { return f.fromEnd.Load() != 0 }

func (f *firstInstance) isBefore(i model.Index) bool { return f.fromEnd.Load() > fromEnd(i) }
