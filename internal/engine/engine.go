// Package engine takes a checked query and a model, and gives the rows of each result.
// It works a set at a time, so that a step costs one pass however many instances reach it.
//
// A step is a filter, a move along edges, or a fork. A path that only has to
// reach something is a semi-join: it runs forwards once for the whole set,
// keeping its edges, and what is left at its end is traced back. Only cells
// and intersections, which must know where each instance came from, are worked
// out as pairs. A goal that no path can say is solved a tuple at a time.
package engine

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/budget"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/exec/idset"
	"github.com/qtrans/qtrans/internal/exec/table"
	"github.com/qtrans/qtrans/internal/input/sweep"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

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
	// Views, unless it is nil, lets users' functions name views.
	Views func() view.Binder
	// ForkViews gives the like for another goroutine. With Views but without it, a result runs on one core.
	ForkViews func() func() view.Binder
}

// A Row is one row of a result.
type Row struct {
	// Subject is the instance that the row is about.
	Subject model.Value
	// Cells hold a value for each column: unset, one value, or a list of several.
	// Those of the result's Table follow, before it groups or sorts; the cell of a total lists the values that it takes in.
	Cells []model.Value
	// Notes has an entry for each column of the Table, if it has totals or sorts.
	Notes []table.Note
}

// batchSize is how many instances are paired with what they reach at once. It
// bounds the memory when each reaches very many.
const batchSize = 256

// Rows yields a result's rows in batches, in the order of instance numbers. The
// result must have been checked against the model's schema.
func Rows(ctx context.Context, result *ir.Result, m *model.Model, options Options) iter.Seq2[[]Row, error] {
	if result.Table != nil {
		return tabulated(ctx, result, m, options)
	}
	return ownRows(ctx, result, m, options)
}

func ownRows(ctx context.Context, result *ir.Result, m *model.Model, options Options) iter.Seq2[[]Row, error] {
	if result.Goal != nil {
		return func(yield func([]Row, error) bool) {
			var rows []Row
			err := textfile.Guard(m.Name, func() (err error) {
				rows, err = newRun(ctx, m, options).goalRows(result, options.Only)
				return err
			})
			yield(rows, err)
		}
	}
	if result.Items != nil && result.Items.Spread > 0 {
		return spread(batches(ctx, result, m, options), result.Items, m.Name, budget.Of(ctx))
	}
	return batches(ctx, result, m, options)
}

func batches(ctx context.Context, result *ir.Result, m *model.Model, options Options) iter.Seq2[[]Row, error] {
	return func(yield func([]Row, error) bool) {
		r := newRun(ctx, m, options).dividing(options)
		var more func() ([]uint32, error)
		var columns []plan
		err := textfile.Guard(m.Name, func() (err error) {
			more, columns, err = r.subjects(result, options.Only)
			return err
		})
		for subjects := []uint32{}; err == nil; {
			var rows []Row
			err = textfile.Guard(m.Name, func() (err error) {
				if len(subjects) == 0 {
					subjects, err = more()
				}
				if n := min(batchSize, len(subjects)); n > 0 && err == nil {
					rows, err = r.rows(subjects[:n], columns)
					subjects = subjects[n:]
				}
				return err
			})
			if err == nil && (rows == nil || !yield(rows, nil)) {
				return
			}
		}
		yield(nil, err)
	}
}

// A run is the state of one result on one model. Its sets hold indexes of three
// kinds: instances, then records and any other subjects of rows, and from
// firstValue on, values in cells.
type run struct {
	ctx          context.Context
	account      *budget.Account
	model        *model.Model
	machine      *eval.Machine
	params       map[string]string
	observations Observations
	memo         *Memo
	delegate     Delegate
	only         []model.Index
	// forking is nil unless the run may have forks, which it gives the options of.
	forking *Options
	// results are the sets of the earlier results that have been needed.
	results map[*ir.Result]idset.Set
	// followed holds the paths inside expressions and goals, and ofType the instances that they prefetch from.
	followed map[*ir.Path]*follower
	ofType   map[*model.Type]idset.Set

	records       []model.Value
	recordIndexes map[string]uint32
	values        []model.Value
}

const firstValue = 1 << 31

func newRun(ctx context.Context, m *model.Model, options Options) *run {
	r := &run{
		ctx: ctx, account: budget.Of(ctx), model: m, machine: eval.NewMachine(ctx, m),
		params: options.Params, observations: options.Observations, memo: options.Memo,
		delegate: options.Delegate, only: options.Only, results: map[*ir.Result]idset.Set{},
		recordIndexes: map[string]uint32{}, followed: map[*ir.Path]*follower{}, ofType: map[*model.Type]idset.Set{},
	}
	r.machine.Follow, r.machine.FollowInOrder, r.machine.Views = r.ownedEnds, r.endsInOrder, options.Views
	return r
}

// Prepare returns any error that Rows would meet before it reads an instance,
// such as a parameter with no value.
func Prepare(ctx context.Context, result *ir.Result, m *model.Model, options Options) error {
	_, err := newRun(ctx, m, options).compileAll(ir.PathsOf(&ir.Query{Results: []*ir.Result{result}}))
	return err
}

// subjects returns a function that gives further subjects, until it gives none, and the plans of the columns.
func (r *run) subjects(result *ir.Result, only []model.Index) (more func() ([]uint32, error), _ []plan, _ error) {
	plans, err := r.compileAll(result.Paths())
	if err != nil {
		return nil, nil, err
	}
	if table.StopsEarly(result) && result.Expr == nil && !result.Path.Moves() && r.observations == nil {
		more, err = r.filtering(plans[0], only)
		return more, plans[1:], err
	}
	subjects, err := r.allSubjects(result, plans[0], only)
	return func() (all []uint32, _ error) {
		all, subjects = subjects, nil
		return all, nil
	}, plans[1:], err
}

// filtering runs a plan of filters on ever larger parts of its start, since the reader may soon have enough.
func (r *run) filtering(p plan, only []model.Index) (func() ([]uint32, error), error) {
	rest, p, err := r.start(p, only)
	size := batchSize
	return func() (kept []uint32, err error) {
		for len(kept) == 0 && len(rest) > 0 && err == nil {
			n := min(size, len(rest))
			kept, _, err = r.trace(p, rest[:n:n], false)
			rest, size = rest[n:], 2*size
		}
		return kept, err
	}, err
}

func (r *run) allSubjects(result *ir.Result, path plan, only []model.Index) ([]uint32, error) {
	if result.Expr != nil {
		values, err := r.evaluate(result.Expr, only)
		subjects := make([]uint32, len(values))
		for i, value := range values {
			subjects[i] = r.indexOf(value)
		}
		return subjects, err
	}
	subjects, err := r.reached(path, only)
	// Records are numbered as they are met, which depends on how the path is written.
	stored, _ := slices.BinarySearch(subjects, uint32(r.model.Len()))
	ordered := slices.Clone(subjects[stored:])
	slices.SortFunc(ordered, func(a, b uint32) int { return model.Order(r.valueAt(a), r.valueAt(b)) })
	return append(subjects[:stored], ordered...), err
}

func (r *run) rows(subjects []uint32, columns []plan) ([]Row, error) {
	// The leaves of a complex type, which name it, are not certain either.
	r.markUncertain(subjects, func(t *model.Type) bool { return t.Complex })
	rows := make([]Row, len(subjects))
	cells := make([]model.Value, len(subjects)*len(columns))
	for i, subject := range subjects {
		rows[i] = Row{Subject: r.valueAt(subject), Cells: cells[i*len(columns) : (i+1)*len(columns) : (i+1)*len(columns)]}
	}
	for c, column := range columns {
		r.values = r.values[:0]
		reached, err := r.follow(column, idset.Identity(idset.Of(slices.Clone(subjects))))
		if err != nil {
			return nil, err
		}
		if err := r.account.Allocate(int64(len(reached))*budget.ValueSize, diag.Span{}); err != nil {
			return nil, err
		}
		for i, subject := range subjects {
			rows[i].Cells[c] = r.cell(reached.Leaving(subject))
		}
	}
	return rows, r.ctx.Err()
}

func (r *run) cell(reached idset.Relation) model.Value {
	switch len(reached) {
	case 0:
		return model.Value{}
	case 1:
		return r.valueAt(idset.To(reached[0]))
	}
	distinct := r.distinct(len(reached), func(i int) uint32 { return idset.To(reached[i]) })
	if len(distinct) == 1 {
		return distinct[0]
	}
	return model.ListValue(distinct)
}

func (r *run) valueAt(i uint32) model.Value {
	switch {
	case i >= firstValue:
		return r.values[i-firstValue]
	case int(i) >= r.model.Len():
		return r.records[int(i)-r.model.Len()]
	}
	return model.InstanceValue(i)
}

// cellIndex returns a new index for a value in a cell.
func (r *run) cellIndex(v model.Value) uint32 {
	r.values = append(r.values, v)
	return firstValue + uint32(len(r.values)-1)
}

// indexOf returns the index of a value that is not in a cell. Equal records share one.
func (r *run) indexOf(entity model.Value) uint32 {
	if entity.Kind() == model.Instance {
		return entity.Index()
	}
	if entity.Kind() != model.Record {
		r.records = append(r.records, entity)
		return uint32(r.model.Len() + len(r.records) - 1)
	}
	key := entity.Key()
	i, known := r.recordIndexes[key]
	if !known {
		i = uint32(r.model.Len() + len(r.records))
		r.recordIndexes[key], r.records = i, append(r.records, entity)
	}
	return i
}

// each calls visit, which decodes it, for every member of a set, stopping if the run is cancelled.
func (r *run) each(set idset.Set, visit func(uint32) error) error {
	store, _ := r.model.Store.(sweep.Prefetcher)
	for i := range sweep.Prefetching(store, set) {
		// One visit may be a pattern's match, which can take long.
		if err := r.ctx.Err(); err != nil {
			return err
		}
		if err := visit(i); err != nil {
			return err
		}
	}
	return nil
}

// passed accounts for a step that took in so many instances or pairs, and gave so many.
func (r *run) passed(in, out int) error {
	const pairSize = 8
	return cmp.Or(r.account.Spend(int64(in), diag.Span{}), r.account.Allocate(int64(out)*pairSize, diag.Span{}), r.ctx.Err())
}
