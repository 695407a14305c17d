// Package budget takes the limits of a run and gives a meter for it, to which all the run's work reports,
// on whichever goroutine. A run that passes a limit is cancelled, so work that only watches its context stops too.
package budget

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/qtrans/qtrans/diag"
)

// Limits that are zero are none, but for Memory, which then has a default.
type Limits struct {
	Timeout             time.Duration
	Memory, Steps, Rows int64
}

// ErrExceeded is what the error of every limit is.
var ErrExceeded = errors.New("qtrans: the run is over its budget")

type exceeded struct{ diag.Diagnostic }

func (e exceeded) Unwrap() []error { return []error{e.Diagnostic, ErrExceeded} }

// over returns the error for a limit. The span may be empty.
func over(at diag.Span, hint, format string, args ...any) error {
	return exceeded{diag.Errorf(at, diag.Limit, format, args...).WithHint(hint)}
}

// TimedOut is the error for Limits.Timeout.
func TimedOut(timeout time.Duration) error {
	return over(diag.Span{}, "allow more with --timeout", "this has taken more than %v", timeout)
}

// A Meter counts what one run uses. It is safe for concurrent use.
type Meter struct {
	Limits
	begun       time.Time
	steps, rows atomic.Int64
	memory      memory
	// failure stays, so that no later reading of the run's results goes on.
	failure atomic.Pointer[error]
}

// New starts the run's clock.
func New(limits Limits) *Meter { return &Meter{Limits: limits, begun: time.Now()} }

// An Account is a meter, as one call that works for its run sees it.
type Account struct {
	*Meter
	cancel  context.CancelCauseFunc
	isTrial bool
}

type accountKey struct{}

// Do calls work with a context that holds the account. If a limit is passed, that is the error.
func (m *Meter) Do(parent context.Context, work func(context.Context) error) error {
	if failure := m.failure.Load(); failure != nil {
		return *failure
	}
	ctx, cancel := context.WithCancelCause(parent)
	defer cancel(nil)
	if m.Timeout > 0 {
		var stop context.CancelFunc
		ctx, stop = context.WithDeadlineCause(ctx, m.begun.Add(m.Timeout), TimedOut(m.Timeout))
		defer stop()
	}
	err := work(context.WithValue(ctx, accountKey{}, &Account{Meter: m, cancel: cancel}))
	if cause := context.Cause(ctx); errors.Is(cause, ErrExceeded) && (err != nil || m.failure.Load() != nil) {
		return cause
	}
	return err
}

// Of returns the account that a context holds or, for work outside any run, one with the default limits.
func Of(ctx context.Context) *Account {
	if account, ok := ctx.Value(accountKey{}).(*Account); ok {
		return account
	}
	return &Account{Meter: New(Limits{})}
}

func (a *Account) fail(err error) error {
	if a.cancel == nil {
		return err
	}
	a.failure.CompareAndSwap(nil, &err)
	first := *a.failure.Load()
	a.cancel(first)
	return first
}

// Spend counts steps: instances that a step of a path takes in, turns of loops, calls, and answers to goals.
func (a *Account) Spend(steps int64, at diag.Span) error {
	if a.Steps > 0 && a.steps.Add(steps) > a.Steps {
		return a.fail(over(at, "", "the run needs more than %d steps", a.Steps))
	}
	return nil
}

// Row counts one that is given to the caller.
func (a *Account) Row() error {
	if a.Rows > 0 && a.rows.Add(1) > a.Rows {
		return a.fail(over(diag.Span{}, "", "the run gives more than %d rows", a.Rows))
	}
	return nil
}
