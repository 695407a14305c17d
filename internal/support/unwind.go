package support

import (
	"fmt"
	"path"
	"runtime"
	"strings"
)

type failure[Owner any] struct{ err error }

// Fail ends the nearest Catch of the same owner, unless the error is nil. An owner is any type of the caller's,
// so that one package never catches what another raises.
func Fail[Owner any](err error) {
	if err != nil {
		panic(failure[Owner]{err})
	}
}

// Must returns the value, or else fails.
func Must[Owner, T any](value T, err error) T {
	Fail[Owner](err)
	return value
}

// Catch returns the error, if any, that ends run.
func Catch[Owner any](run func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure[Owner]:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	run()
	return nil
}

// Safely returns a panic as an error. A worker runs in it, since nothing else could recover its goroutine's.
func Safely(run func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = Defect(cause)
		}
	}()
	return run()
}

// Defect is the error for a panic that is being recovered. It names the function that raised it.
func Defect(cause any) error {
	callers := make([]uintptr, 32)
	frames, where := runtime.CallersFrames(callers[:runtime.Callers(2, callers)]), ""
	for previous, more := "", true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); strings.HasPrefix(previous, "runtime.") && !strings.HasPrefix(frame.Function, "runtime.") {
			where = fmt.Sprintf(" in %s, line %d", path.Base(frame.Function), frame.Line)
		}
		previous = frame.Function
	}
	return fmt.Errorf("internal error%s: %v", where, cause)
}
