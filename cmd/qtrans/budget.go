package main

import (
	"context"
	"errors"
	"math"
	"os"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/budget"
)

type budgetFlags struct {
	Timeout   duration `placeholder:"DURATION" help:"Fail if the command takes longer, such as 30s or 2m."`
	MaxMemory size     `placeholder:"SIZE" help:"Fail if the work needs more memory beyond its models, such as 500MB or 4GiB."`
}

type duration time.Duration

// UnmarshalText takes a bare number as seconds.
func (d *duration) UnmarshalText(text []byte) error {
	parsed, err := time.ParseDuration(string(text))
	if err != nil {
		parsed, err = time.ParseDuration(string(text) + "s")
	}
	if *d = duration(parsed); err != nil || parsed < 0 {
		return errors.New("give a time such as 500ms, 30s or 2m")
	}
	return nil
}

type size int64

// UnmarshalText takes a bare number as bytes.
func (s *size) UnmarshalText(text []byte) error {
	parsed, err := humanize.ParseBytes(string(text))
	if *s = size(parsed); err != nil || parsed > math.MaxInt64 {
		return errors.New("give a size such as 500MB or 4GiB")
	}
	return nil
}

// apply starts the clock, which covers the reading of the query and the models too.
func (f budgetFlags) apply(a *app) {
	a.ctx = qtrans.WithBudget(a.ctx, qtrans.Budget{Memory: int64(f.MaxMemory)})
	timeout := time.Duration(f.Timeout)
	if timeout == 0 {
		return
	}
	ctx, end := context.WithCancelCause(a.ctx)
	a.ctx = ctx
	time.AfterFunc(timeout, func() {
		end(budget.TimedOut(timeout))
		// No context ends a wait for a pipe.
		time.Sleep(3 * time.Second)
		a.files.Abandon()
		a.progress.Stop()
		_, _ = os.Stderr.WriteString(rendered(diag.From(context.Cause(ctx))[0], hasColour(os.Stderr)))
		os.Exit(exitBadInput)
	})
}
