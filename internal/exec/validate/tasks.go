package validate

import (
	"cmp"
	"slices"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support"
)

// A task is a part of a validation. Tasks run in any order, and their outcomes are joined in the order of their list.
type task struct {
	run func(*validator) error
	// isLong is set for one that may take as long as many others, and so must not start last.
	isLong bool
	// size is how many instances it is for, if that is known.
	size int
}

func failing(err error) task { return task{run: func(*validator) error { return err }} }

type outcome struct {
	findings []Finding
	warnings diag.List
	err      error
}

// perTask is how many instances one task takes.
const perTask = 1024

// A queue hands out tasks, by their positions.
type queue struct {
	mu      sync.Mutex
	waiting []int
	// failed is the first task that has. Those after it are of no use, and those before it may have an earlier error.
	failed int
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

func (q *queue) finish(at int, err error, report func()) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if err != nil {
		q.failed = min(q.failed, at)
	}
	report()
}

// perform returns each task's outcome, or the error of the first that has one.
func (all *validation) perform(tasks []task, progress func(done, total int)) ([]outcome, error) {
	outcomes, q := make([]outcome, len(tasks)), &queue{failed: len(tasks)}
	for _, isLong := range []bool{true, false} {
		for at, t := range tasks {
			if t.isLong == isLong {
				q.waiting = append(q.waiting, at)
			}
		}
	}
	done, total := 0, 0
	for _, t := range tasks {
		total += t.size + 1
	}
	// Each worker is nil until it has a task.
	_, errs := support.InParallel(1, make([]*validator, all.workers), func(v *validator) (none struct{}, _ error) {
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
			q.finish(at, err, func() {
				if done += tasks[at].size + 1; progress != nil {
					progress(done, total)
				}
			})
		}
		return none, nil
	})
	if at := slices.IndexFunc(outcomes, func(o outcome) bool { return o.err != nil }); at >= 0 {
		return nil, outcomes[at].err
	}
	return outcomes, cmp.Or(cmp.Or(errs...), all.ctx.Err())
}
