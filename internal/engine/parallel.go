package engine

import (
	"cmp"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/idset"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// Work on many instances is divided into pieces, which forks of the run try on all cores. A fork has no effect:
// it gives up at an error or a warning. The run itself then does, in their order, the pieces that no fork finished.
// So rows, warnings and errors are those that one core would give.

const mostForks = 16

// A crew has a Worker on each fork, which does the same work as the run's own.
type crew[Worker any] struct {
	*run
	compile func(fork *run) (Worker, error)
	forks   []*fork[Worker]
}

type fork[Worker any] struct {
	// run is nil until it is needed, and after it has given up.
	*run
	worker Worker
}

// A rebinder is a store that can be copied for another model.
type rebinder interface {
	For(*model.Model) model.Store
}

// newFork returns nil if the run's limits or its model do not allow one.
func (r *run) newFork() *run {
	ctx, isAllowed := r.account.Trial(r.ctx)
	store, canRebind := r.model.Store.(rebinder)
	if !isAllowed || !canRebind || r.model.Finder != nil {
		return nil
	}
	ctx = support.OnTrial(ctx)
	m := r.model.ForRun(ctx)
	m.Store = store.For(m)
	options := Options{Only: r.only, Params: r.params}
	if r.forking.ForkViews != nil {
		options.Views = r.forking.ForkViews()
	}
	return newRun(ctx, m, options)
}

// dividing lets a run have forks.
func (r *run) dividing(options Options) *run {
	if options.Observations == nil && options.Delegate == nil && (options.Views == nil || options.ForkViews != nil) {
		r.forking = &options
	}
	return r
}

// A trial is what a fork made of a piece.
type trial[Result any] struct {
	result    Result
	allocated int64
	isDone    bool
}

// inOrder gives use the result of each piece, until that returns false or a piece has an error.
func inOrder[Worker, Piece, Result any](
	c *crew[Worker], own Worker, pieces []Piece, work func(Worker, Piece) (Result, error), use func(Result) bool,
) error {
	trials := make([]trial[Result], len(pieces))
	count := min(runtime.GOMAXPROCS(0), mostForks, len(pieces))
	for len(c.forks) < count {
		c.forks = append(c.forks, &fork[Worker]{})
	}
	var taken atomic.Int64
	if count > 1 && c.forking != nil {
		support.InParallel(1, c.forks[:count], func(f *fork[Worker]) (none struct{}, _ error) {
			isSound := false
			defer func() {
				if !isSound {
					f.run = nil
				}
			}()
			err := textfile.Guard(c.model.Name, func() (err error) {
				if f.run == nil {
					if f.run = c.newFork(); f.run == nil {
						return nil
					}
					f.worker, err = c.compile(f.run)
				}
				for at := taken.Add(1) - 1; at < int64(len(pieces)) && err == nil; at = taken.Add(1) - 1 {
					t := &trials[at]
					t.result, err = work(f.worker, pieces[at])
					err = cmp.Or(err, f.ctx.Err())
					t.allocated, t.isDone = f.account.Settle(), err == nil
				}
				return err
			})
			isSound = err == nil
			return none, nil
		})
	}
	for at, t := range trials {
		err := textfile.Guard(c.model.Name, func() (err error) {
			if t.isDone {
				return cmp.Or(c.account.Allocate(t.allocated, diag.Span{}), c.ctx.Err())
			}
			t.result, err = work(own, pieces[at])
			return err
		})
		if err != nil || !use(t.result) {
			return err
		}
	}
	return nil
}

// pieceSize is how many instances are tested at a time. A set of fewer than several pieces is not worth the forks.
const (
	pieceSize   = 2048
	leastPieces = 4
)

// divided makes the last operator of a step, which tests each instance by itself, run on all cores.
func (r *run) divided(step ir.Step, p plan) plan {
	type keep = func(idset.Set) (idset.Set, error)
	if r.forking == nil || len(p) == 0 || p[len(p)-1].keep == nil {
		return p
	}
	own := p[len(p)-1].keep
	c := &crew[keep]{run: r, compile: func(fork *run) (keep, error) {
		p, err := fork.compile(step)
		if err != nil {
			return nil, err
		}
		return p[len(p)-1].keep, nil
	}}
	p[len(p)-1].keep = func(in idset.Set) (kept idset.Set, err error) {
		// What an expression made has an index in this run only.
		if len(in) < leastPieces*pieceSize || int(in[len(in)-1]) >= r.model.Len() {
			return own(in)
		}
		err = inOrder(c, own, slices.Collect(slices.Chunk(in, pieceSize)),
			func(test keep, piece idset.Set) (idset.Set, error) { return test(piece) },
			func(passed idset.Set) bool { kept = append(kept, passed...); return true })
		return kept, err
	}
	return p
}
