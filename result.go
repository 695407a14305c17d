package qtrans

import (
	"context"
	"iter"
	"slices"
	"sync/atomic"

	"github.com/qtrans/qtrans/backend/engine"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/budget"
	"github.com/qtrans/qtrans/internal/exec/prefetch"
	"github.com/qtrans/qtrans/internal/exec/table"
	"github.com/qtrans/qtrans/internal/input/textfile"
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
	// counted is how many of its rows the budget has been told of.
	counted atomic.Int64
}

// Name returns the result's name, which may be empty.
func (r *Result) Name() string { return r.name }

// Columns returns a heading for each item of a row.
func (r *Result) Columns() []string { return slices.Clone(r.columns) }

// A Row is one row of a result.
type Row struct {
	// Items are the instance, unless the query excludes it, and then each column.
	Items   []Value
	subject Value
}

// Model returns the model that the row comes from.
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
				if isWanted = yield(row, nil); !isWanted {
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

func (r *Result) arranged(ctx context.Context, account *budget.Account) iter.Seq2[Row, error] {
	unarranged := func(yield func(Row, error) bool) {
		for rows, err := range prefetch.Concat(ctx, r.parts, r.batches) {
			if err != nil {
				yield(Row{}, err)
			}
			if err != nil || slices.ContainsFunc(rows, func(row Row) bool { return !yield(row, nil) }) {
				return
			}
		}
	}
	if len(r.parts) == 0 {
		return unarranged
	}
	return table.Arranged(unarranged, r.parts[0].bound.Results[r.index], func(row Row) table.Row {
		items := make([]model.Value, len(row.Items))
		for i, item := range row.Items {
			items[i] = item.value
		}
		return table.Row{Model: row.subject.model.data, Items: items}
	}, account)
}

func (r *Result) batches(ctx context.Context, part part, yield func([]Row) bool) error {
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
		result, views := plan.results[r.index], r.run.query.vocabulary.Views(v.data.Schema, nil)
		for batch, err := range engine.Rows(ctx, result, v.data,
			engine.Options{Only: v.only, Params: params, Memo: &plan.memo, Delegate: v.delegate(params), Views: views}) {
			var rows []Row
			if err == nil {
				rows, err = v.model.rows(result, batch, owner())
			}
			if err != nil || !yield(rows) {
				return err
			}
		}
		return ctx.Err()
	})
}

// rows gives none unless the file is still as it was opened.
func (m *Model) rows(result *ir.Result, batch []engine.Row, owner *Model) ([]Row, error) {
	rows := make([]Row, len(batch))
	err := m.text.Guard(m.Name(), func() error {
		for i, found := range batch {
			row := Row{subject: m.detached(found.Subject, owner), Items: make([]Value, 0, len(found.Cells)+1)}
			if result.Items == nil || !result.Items.Exclude {
				row.Items = append(row.Items, row.subject)
			}
			for _, cell := range found.Cells {
				row.Items = append(row.Items, m.detached(cell, owner))
			}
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
