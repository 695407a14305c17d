package support

import (
	"context"
	"sync"
	"sync/atomic"
)

// Once holds what is built on first use. One caller's cancelling stops only its own wait, or leaves the building to the next.
type Once[T any] struct {
	done  atomic.Bool
	start sync.Once
	turn  chan struct{}
	value T
	err   error
}

// Get returns the value, and builds it if no one has.
func (o *Once[T]) Get(ctx context.Context, build func() (T, error)) (none T, _ error) {
	if o.done.Load() {
		return o.value, o.err
	}
	o.start.Do(func() { o.turn = make(chan struct{}, 1) })
	select {
	case o.turn <- struct{}{}:
		defer func() { <-o.turn }()
	case <-ctx.Done():
		return none, ctx.Err()
	}
	if !o.done.Load() {
		value, err := build()
		if ctx.Err() != nil && err != nil {
			return none, ctx.Err()
		}
		o.value, o.err = value, err
		o.done.Store(true)
	}
	return o.value, o.err
}

// Abandonable returns as soon as the context ends, and leaves the work to finish unheeded.
// It is for work that a library gives no way to stop, whose time is bounded, and which changes nothing.
func Abandonable[T any](ctx context.Context, work func() (T, error)) (none T, _ error) {
	if err := ctx.Err(); err != nil {
		return none, err
	}
	if ctx.Done() == nil {
		return work()
	}
	var value T
	done := make(chan error, 1)
	go func() {
		done <- Safely(func() (err error) {
			value, err = work()
			return err
		})
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

type trialKey struct{}

// OnTrial returns a context for work that is done out of order, and so must have no effect.
// In place of one it is to call what TrialEnd gives, and is then done again in its turn.
func OnTrial(ctx context.Context) context.Context {
	ctx, end := context.WithCancel(ctx)
	return context.WithValue(ctx, trialKey{}, end)
}

// TrialEnd returns nil unless the context is from OnTrial.
func TrialEnd(ctx context.Context) context.CancelFunc {
	end, _ := ctx.Value(trialKey{}).(context.CancelFunc)
	return end
}
