// Package prefetch takes several producers and gives their items as one sequence, in order.
// It runs them concurrently, so that later results are ready when the reader gets to them.
package prefetch

import (
	"cmp"
	"context"
	"iter"
	"runtime"
	"sync"

	"github.com/qtrans/qtrans/internal/support"
)

// bufferSize is how many items a producer may prefetch. It bounds the memory.
const bufferSize = 64

// A Producer gives a job's items to yield, until that returns false.
type Producer[J, T any] func(ctx context.Context, job J, yield func(T) bool) error

// Concat yields the items of each job in turn, and ends with the first error. No producer outlives the loop.
func Concat[J, T any](ctx context.Context, jobs []J, produce Producer[J, T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var none T
		if len(jobs) == 1 {
			wanted := true
			if err := produce(ctx, jobs[0], func(item T) bool { wanted = yield(item, nil); return wanted }); err != nil && wanted {
				yield(none, err)
			}
			return
		}
		var producers sync.WaitGroup
		defer producers.Wait()
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		items, errs, started := make([]chan T, len(jobs)), make([]error, len(jobs)), 0
		for i := range jobs {
			for ; started < min(i+2*runtime.GOMAXPROCS(0), len(jobs)); started++ {
				at, out := started, make(chan T, bufferSize)
				items[at] = out
				producers.Go(func() {
					defer close(out)
					errs[at] = cmp.Or(support.Safely(func() error {
						return produce(ctx, jobs[at], func(item T) bool { return send(ctx, out, item) })
					}), ctx.Err())
				})
			}
			for item := range items[i] {
				if !yield(item, nil) {
					return
				}
			}
			if items[i] = nil; errs[i] != nil {
				yield(none, errs[i])
				return
			}
		}
	}
}

func send[T any](ctx context.Context, to chan<- T, item T) bool {
	select {
	case to <- item:
		return true
	case <-ctx.Done():
		return false
	}
}
