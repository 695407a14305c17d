package qtrans

import (
	"context"
	"iter"
	"slices"
	"sync/atomic"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/engine"
	"github.com/qtrans/qtrans/internal/exec/budget"
	"github.com/qtrans/qtrans/internal/exec/prefetch"
	"github.com/qtrans/qtrans/internal/exec/table"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// Results are the results of one run, in the query's order.
type Results []*Result

// ByName returns the first result with a name, or nil.
func (results Results) ByName(name string) *Result {
	if at := slices.IndexFunc(results, func(r *Result) bool { return r.name == name }); at >= 0 {
		return results[at]
	}
	return nil
}

// Close ends the run, once any reading in progress has. It releases the snapshot of a run on a *Database, and so the models of its rows.
// Values that were already returned stay valid. A run on any other source holds nothing, and need not be closed.
func (results Results) Close() error {
	for _, result := range results {
		_ = result.run.lease.Close()
	}
	return nil
}

// Warnings returns those of this run alone, so far: about the query, its parameters and its answers, and the flaws that are known
// in the models that it has read. Rows are worked out as they are read, so call it after that.
func (results Results) Warnings() (warnings diag.List) {
	for i, result := range results {
		if r := result.run; i == 0 || r != results[i-1].run {
			r.mu.Lock()
			warnings = append(warnings, r.warnings...)
			r.mu.Unlock()
		}
	}
	return warnings
}

// A Result is one table of a run. Its rows are worked out as they are read, so
// a result that is never read costs nothing.
type Result struct {
	run *run
	// index is its place among the query's results.
	index   int
	name    string
	columns []string
	parts   []part
	// shape says how its rows are grouped, sorted and cut. It is nil if no schema was at hand.
	shape *ir.Result
	// counted is how many of its rows the budget has been told of.
	counted atomic.Int64
}

// Name returns the result's name, which may be empty.
func (r *Result) Name() string { return r.name }

// Columns returns a heading for each item of a row.
func (r *Result) Columns() []string { return slices.Clone(r.columns) }

// IsGrouped reports whether each row is a group, which has no instance and is of all the models.
func (r *Result) IsGrouped() bool { return r.shape != nil && r.shape.Table.Groups() }

// A Row is one row of a result.
type Row struct {
	// Items are the instance, unless the query excludes it, and then each column. Those of a group are its keys and its totals.
	Items   []Value
	subject Value
}

// Model returns the model that the row comes from. For a group it is nil, unless a key holds an instance.
func (r Row) Model() *Model { return r.subject.model.shown() }

// Rows yields the rows in the order of models and then of instance numbers, unless the query sorts them.
// An error ends the sequence. Each call works them out again, and on several models prefetches in parallel.
func (r *Result) Rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		isWanted, count := true, int64(0)
		err := r.run.do(func(ctx context.Context) error {
			account := budget.Of(ctx)
			for row, err := range r.arranged(ctx, account) {
				if count++; err == nil && account.Rows > 0 && r.counted.CompareAndSwap(count-1, count) {
					err = account.Row()
				}
				if err != nil {
					return err
				}
				if isWanted = yield(Row{Items: row.Model.wrap(row.Items), subject: Value{row.Subject, row.Model}}, nil); !isWanted {
					break
				}
			}
			return nil
		})
		if err != nil && isWanted {
			yield(Row{}, err)
		}
	}
}

// arranged reads the models' rows, and shapes them as one table.
func (r *Result) arranged(ctx context.Context, account *budget.Account) table.Rows[*Model] {
	unarranged := func(yield func(table.Row[*Model], error) bool) {
		for rows, err := range prefetch.Concat(ctx, r.parts, r.batches) {
			if err != nil {
				yield(table.Row[*Model]{}, err)
			}
			if err != nil || slices.ContainsFunc(rows, func(row table.Row[*Model]) bool { return !yield(row, nil) }) {
				return
			}
		}
	}
	if r.shape == nil {
		return unarranged
	}
	return table.Arranged(unarranged, r.shape, table.Run{Account: account, Warn: r.run.warn})
}

func (r *Result) batches(ctx context.Context, part part, yield func([]table.Row[*Model]) bool) error {
	params := r.run.params
	return r.run.reading(ctx, part.start, func(v visit) error {
		plan := part.plan
		if plan == nil {
			if err := textfile.Guard(v.data.Name, func() (err error) {
				plan, err = r.run.plan(ctx, v, part.bound)
				return err
			}); err != nil {
				return err
			}
		}
		owner := func() *Model { return v.model }
		if part.model == nil {
			owner = newReopener(part.Parked, v.model).standIn
		}
		result, views := plan.results[r.index], func() func() view.Binder { return r.run.query.vocabulary.Views(v.data.Schema, nil) }
		for batch, err := range engine.Rows(ctx, result, v.data,
			engine.Options{Only: v.only, Params: params, Memo: &plan.memo, Delegate: v.delegate(params), Views: views(), ForkViews: views}) {
			var rows []table.Row[*Model]
			if err == nil {
				rows, err = v.model.rows(result, batch, table.Row[*Model]{Model: owner(), Rank: part.rank})
			}
			if err != nil || !yield(rows) {
				return err
			}
		}
		return ctx.Err()
	})
}

// rows gives none unless the file is still as it was opened. Each starts as a copy of blank.
func (m *Model) rows(result *ir.Result, batch []engine.Row, blank table.Row[*Model]) ([]table.Row[*Model], error) {
	if len(batch) == 0 {
		return nil, nil
	}
	rows, items := make([]table.Row[*Model], len(batch)), make([]model.Value, 0, len(batch)*(len(batch[0].Cells)+1))
	err := m.text.Guard(m.Name(), func() error {
		for i, found := range batch {
			row, first := blank, len(items)
			if row.Subject, row.Notes = m.detached(found.Subject, row.Model).value, found.Notes; result.Items == nil || !result.Items.Exclude {
				items = append(items, row.Subject)
			}
			for _, cell := range found.Cells {
				items = append(items, m.detached(cell, row.Model).value)
			}
			row.Items = slices.Clip(items[first:])
			rows[i] = row
		}
		return nil
	})
	return rows, err
}

// Count returns the number of rows.
func (r *Result) Count() (int, error) {
	count := 0
	for _, err := range r.Rows() {
		if err != nil {
			return 0, err
		}
		count++
	}
	return count, nil
}
