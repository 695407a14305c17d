package support

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// InParallel keeps the order. It starts a goroutine for each so many items, up to one for each core.
func InParallel[Item, Result any](each int, items []Item, work func(Item) (Result, error)) ([]Result, []error) {
	results, errs := make([]Result, len(items)), make([]error, len(items))
	var taken atomic.Int64
	worker := func() {
		for i := int(taken.Add(1)) - 1; i < len(items); i = int(taken.Add(1)) - 1 {
			errs[i] = Safely(func() (err error) {
				results[i], err = work(items[i])
				return err
			})
		}
	}
	var others sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0)-1, (len(items)-1)/each) {
		others.Go(worker)
	}
	worker()
	others.Wait()
	return results, errs
}
