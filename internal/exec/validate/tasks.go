package validate

import (
	"cmp"
	"runtime"
	"slices"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/model"
)

// A task is a part of a validation. Tasks run in any order, and their outcomes are joined in the order of their list.
type task struct {
	run func(*validator) error
	// isLong is set for one that may take as long as many others, and so must not start last.
	isLong bool
}

type outcome struct {
	findings []Finding
	warnings diag.List
	err      error
}

// perTask is how many instances one task takes.
const perTask = 1024

// workers leaves out those that would spend longer compiling the rules than running them.
func (all *validation) workers() int { return min(runtime.GOMAXPROCS(0), 1+all.model.Len()/perTask) }

// A queue hands out tasks, by their positions.
type queue struct {
	mu      sync.Mutex
	waiting []int
	// failed is the first task that has. Those after it are of no use, and those before it may have an earlier error.
	failed, done int
}

func (q *queue) take() (at int, ok bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for len(q.waiting) > 0 {
		if at, q.waiting = q.waiting[0], q.waiting[1:]; at < q.failed {
			return at, true
		}
	}
	return 0, false
}

func (q *queue) finish(at int, err error, report func(done int)) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.done++; err != nil {
		q.failed = min(q.failed, at)
	}
	report(q.done)
}

// perform returns each task's outcome, or the error of the first that has one.
func (all *validation) perform(tasks []task) ([]outcome, error) {
	outcomes, q := make([]outcome, len(tasks)), &queue{failed: len(tasks)}
	for _, isLong := range []bool{true, false} {
		for at, t := range tasks {
			if t.isLong == isLong {
				q.waiting = append(q.waiting, at)
			}
		}
	}
	report := func(done int) {
		if all.Progress != nil {
			all.Progress(done, len(tasks))
		}
	}
	_, errs := support.InParallel(1, make([]*validator, all.workers()), func(v *validator) (none struct{}, _ error) {
		for at, ok := q.take(); ok && all.ctx.Err() == nil; at, ok = q.take() {
			err := textfile.GuardWorker(all.model.Name, func() error {
				if v == nil {
					v = all.newValidator()
				}
				v.outcome = &outcomes[at]
				return tasks[at].run(v)
			})
			if outcomes[at].err = err; err != nil {
				// A panic may have left the machine in any state.
				v = nil
			}
			q.finish(at, err, report)
		}
		return none, nil
	})
	if at := slices.IndexFunc(outcomes, func(o outcome) bool { return o.err != nil }); at >= 0 {
		return nil, outcomes[at].err
	}
	return outcomes, cmp.Or(cmp.Or(errs...), all.ctx.Err())
}

// ranges divides the model's instances, as pairs of a first and a limit.
func (all *validation) ranges() (parts [][2]model.Index) {
	for from := 0; from < all.model.Len(); from += perTask {
		parts = append(parts, [2]model.Index{model.Index(from), model.Index(min(from+perTask, all.model.Len()))})
	}
	return parts
}
