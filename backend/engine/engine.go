// Package engine takes a checked query and a model, and gives the rows of each result. It is the public part of internal/engine.
package engine

import (
	"context"
	"iter"

	"github.com/qtrans/qtrans/internal/engine"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// A Delegate runs steps in place of the engine, as a database does. The steps that it is given end on instances.
type Delegate interface {
	// Takes returns how many of a path's first steps it can run in one go.
	Takes(path ir.Path) int
	// Start returns, in order, what the steps give for all the model's instances.
	Start(ctx context.Context, path ir.Path) ([]model.Index, error)
	// Follow extends pairs, each origin<<32 | instance. The instances of one origin are one set.
	Follow(ctx context.Context, path ir.Path, pairs []uint64) ([]uint64, error)
}

// A Memo holds what the Shared steps of one run on one model gave. It is safe for concurrent use.
type Memo engine.Memo

// An Observation is what went into a step, and what came out, over all the times that it ran.
type Observation engine.Observation

// Count returns the number of distinct instances, or of values, that the step gave.
func (o *Observation) Count() int { return (*engine.Observation)(o).Count() }

// Reached reports whether anything went into the step.
func (o *Observation) Reached() bool { return (*engine.Observation)(o).Reached() }

// Observations are by step, so a path that is observed must not share steps.
type Observations map[ir.Step]*Observation

// A Tally is how often a value was found.
type Tally struct {
	Value model.Value
	Count int
}

// Options say what a result starts from.
type Options struct {
	// Only, unless it is nil, limits the start to these instances.
	Only []model.Index
	// Params are the values of the query's parameters.
	Params map[string]string
	// Observations, unless it is nil, is given what each step did.
	Observations Observations
	// Memo, unless it is nil, is shared with the other results of the run.
	Memo *Memo
	// Delegate may be nil.
	Delegate Delegate
}

// internal also returns a function that adds to Observations the steps that have been met since.
func (o Options) internal() (_ engine.Options, update func()) {
	options := engine.Options{Only: o.Only, Params: o.Params, Memo: (*engine.Memo)(o.Memo), Delegate: o.Delegate}
	if o.Observations != nil {
		options.Observations = engine.Observations{}
	}
	for step, observed := range o.Observations {
		options.Observations[step] = (*engine.Observation)(observed)
	}
	return options, func() {
		for step, observed := range options.Observations {
			o.Observations[step] = (*Observation)(observed)
		}
	}
}

// A Row is one row of a result.
type Row struct {
	// Subject is the instance that the row is about.
	Subject model.Value
	// Cells hold a value for each column: unset, one value, or a list of several.
	Cells []model.Value
}

// Rows yields a result's rows in batches, in the order of instance numbers. The result must have been checked against the model's schema.
func Rows(ctx context.Context, result *ir.Result, m *model.Model, options Options) iter.Seq2[[]Row, error] {
	return func(yield func([]Row, error) bool) {
		own, update := options.internal()
		defer update()
		for batch, err := range engine.Rows(ctx, result, m, own) {
			var rows []Row
			for _, row := range batch {
				rows = append(rows, Row{row.Subject, row.Cells})
			}
			if update(); !yield(rows, err) {
				return
			}
		}
	}
}

// Prepare returns any error that Rows would meet before it reads an instance, such as a parameter with no value.
func Prepare(ctx context.Context, result *ir.Result, m *model.Model, options Options) error {
	own, update := options.internal()
	defer update()
	return engine.Prepare(ctx, result, m, own)
}

// Stretches cuts a path into the segments that are pushed down to a delegate, and the single steps that are not.
func Stretches(d Delegate, path ir.Path, visit func(segment ir.Path, isDelegated bool) error) error {
	return engine.Stretches(d, path, visit)
}

// Commonest returns what a step found on its input, the commonest first: the
// values that it compares or, with ofTypes set, the names of the instances' types.
func Commonest(ctx context.Context, m *model.Model, step ir.Step, o *Observation) (tallies []Tally, ofTypes bool, err error) {
	found, ofTypes, err := engine.Commonest(ctx, m, step, (*engine.Observation)(o))
	for _, tally := range found {
		tallies = append(tallies, Tally(tally))
	}
	return tallies, ofTypes, err
}

// ComparedIn returns the first expression of SELF that a test compares, or nil.
func ComparedIn(test ir.Expr) ir.Expr { return engine.ComparedIn(test) }
