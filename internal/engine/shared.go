package engine

import (
	"slices"
	"sync"

	"github.com/qtrans/qtrans/internal/exec/idset"
	"github.com/qtrans/qtrans/ir"
)

// A Memo holds what the Shared steps of one run on one model gave. It is safe for concurrent use.
type Memo struct{ sets sync.Map }

// shared gives the set of a step that starts a result, so its input is always the same.
func (r *run) shared(s *ir.Shared, p plan) plan {
	if r.memo == nil {
		return p
	}
	admits := p.admitted(len(r.model.Types))
	return plan{{admits: admits, sweep: func(in idset.Set) (idset.Set, tracer, error) {
		if out, known := r.memo.sets.Load(s.Key); known {
			return out.(idset.Set), nil, nil
		}
		out, _, err := r.trace(p, in, false)
		// What an expression made has an index in this run only.
		if err == nil && (len(out) == 0 || int(out[len(out)-1]) < r.model.Len()) {
			r.memo.sets.Store(s.Key, slices.Clip(out))
		}
		return out, nil, err
	}}}
}
