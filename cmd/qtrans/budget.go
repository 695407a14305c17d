package main

import (
	"context"
	"os"
	"time"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/exec/budget"
)

type budgetFlags struct {
	Timeout   request.Duration `placeholder:"DURATION" help:"Fail if the command takes longer, such as 30s or 2m."`
	MaxMemory request.Size     `placeholder:"SIZE" help:"Fail if the work needs more memory beyond its models, such as 500MB or 4GiB."`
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
