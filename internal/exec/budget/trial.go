package budget

import (
	"context"
	"errors"
)

// trialMemory is what one piece of work may allocate on trial. Several run at once, and what each keeps is its own.
const trialMemory = 32 << 20

var errTooMuchForTrial = errors.New("this is too much to try")

// Trial returns a context for work that may be thrown away. Its account is apart from the run's, and fails nothing but that work.
// It reports false if the run's own limit on steps is set, or a tight one on memory, since those must not depend on the number of cores.
func (a *Account) Trial(ctx context.Context) (context.Context, bool) {
	return context.WithValue(ctx, accountKey{}, &Account{Meter: New(Limits{}), isTrial: true}), a.Steps == 0 &&
		(a.Memory == 0 || a.Memory >= baseMemory)
}

// Settle returns what a trial has allocated since it was last settled, for the run's account to take over.
func (a *Account) Settle() int64 { return a.memory.charged.Swap(0) }
