package qtrans

import (
	"context"
	"time"

	"github.com/qtrans/qtrans/internal/exec/budget"
)

// A Budget limits one run, over all its models and results, and the reading of its rows. A field that is zero sets no limit,
// but memory then has a default: 512 MiB and 1 KiB for each instance, or on Linux half of what the process may have if that is less.
type Budget struct {
	// Timeout counts from the start of the run.
	Timeout time.Duration
	// Memory is in bytes. It is for what the run works out, beyond its models.
	Memory int64
	// Steps are the instances that each step of a path takes in, turns of loops, calls, and answers to goals.
	Steps int64
	// Rows are those given to the caller. To read a result again costs none.
	Rows int64
}

// ErrOverBudget is what the error of a run is, for errors.Is, when it passes a limit of its Budget.
// That error is also a diag.Diagnostic with the code diag.Limit.
var ErrOverBudget = budget.ErrExceeded

type budgetKey struct{}

// WithBudget returns a context under which each Run, Where, Explain and Check has a budget of its own, of this size.
func WithBudget(ctx context.Context, b Budget) context.Context {
	return context.WithValue(ctx, budgetKey{}, b)
}

func newMeter(ctx context.Context) *budget.Meter {
	b, _ := ctx.Value(budgetKey{}).(Budget)
	return budget.New(budget.Limits(b))
}
