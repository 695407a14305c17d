// Package table takes the rows of a result, from any number of models, and gives them as the result asks:
// without repeats, grouped, sorted and cut. It stands above the engine, which sees one model at a time.
// Each stage holds no more than its answer needs.
package table

import (
	"iter"
	"slices"
	"strconv"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/budget"
	"github.com/qtrans/qtrans/internal/exec/units"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// A Row is one of a model M. Its values must outlive the reading of that.
type Row[M any] struct {
	// Model is zero for a group whose keys hold no instance. Rank is its place among the run's models.
	Model M
	Rank  int
	// Subject is unset for a group.
	Subject model.Value
	// Items are the result's own, and then a cell for each column of its Table. A group has only the latter.
	Items []model.Value
	Notes []Note
}

// A Note is what a total or a sort must know of a cell.
type Note struct {
	// Source is the same for the cells of one model that are read from the same things. It is "" if no two are.
	Source string
	// OfSubject is set if those include the row's subject.
	OfSubject bool
	Units     []units.Unit
}

// Rows is a sequence that ends with its first error.
type Rows[M any] = iter.Seq2[Row[M], error]

// A Run is what the stages report to.
type Run struct {
	Account *budget.Account
	Warn    func(...diag.Diagnostic)
}

// StopsEarly reports whether the result's first rows are all that it needs.
func StopsEarly(result *ir.Result) bool {
	t := result.Table
	return t != nil && t.Limit != nil && !t.Groups() && len(sortKeys(result)) == 0
}

// Arranged applies a result's distinct, and then its groups, its order and its limit.
func Arranged[M any](rows Rows[M], result *ir.Result, run Run) Rows[M] {
	t, own := result.Table, result.Width()
	if t == nil {
		t = &ir.Table{}
	}
	if result.Distinct {
		rows = distinct(rows, own, t.Columns, run)
	}
	if t.Groups() {
		rows, own = grouped(rows, own, t.Columns, run), 0
	} else if t.Sort != nil {
		rows = watchingUnits(rows, t.Columns, run)
	}
	if keys := sortKeys(result); keys != nil {
		rows = sorted(rows, keys, t.Limit, run)
	}
	if t.Limit != nil {
		rows = limited(rows, *t.Limit)
	}
	if slices.ContainsFunc(t.Columns, func(c ir.Column) bool { return c.Hidden }) {
		rows = withoutHidden(rows, own, t.Columns)
	}
	return rows
}

// sortKeys returns them with each Column an index of a row's Items.
func sortKeys(result *ir.Result) (keys []ir.SortKey) {
	add := func(first int, more []ir.SortKey) {
		for _, key := range more {
			key.Column += first
			keys = append(keys, key)
		}
	}
	if result.Table.Groups() {
		add(0, result.Table.Sort)
		return keys
	}
	if result.Table != nil {
		add(result.Width(), result.Table.Sort)
	}
	if result.Items != nil {
		add(result.Width()-len(result.Items.Columns), result.Items.Sort)
	}
	return keys
}

func shown(items []model.Value, own int, columns []ir.Column) []model.Value {
	kept := slices.Clone(items[:own])
	for i, column := range columns {
		if !column.Hidden {
			kept = append(kept, items[own+i])
		}
	}
	return kept
}

func withoutHidden[M any](rows Rows[M], own int, columns []ir.Column) Rows[M] {
	return func(yield func(Row[M], error) bool) {
		for row, err := range rows {
			if err == nil {
				row.Items = shown(row.Items, own, columns)
			}
			if !yield(row, err) {
				return
			}
		}
	}
}

func limited[M any](rows Rows[M], limit int) Rows[M] {
	return func(yield func(Row[M], error) bool) {
		left := limit
		if left == 0 {
			return
		}
		for row, err := range rows {
			if left--; !yield(row, err) || left == 0 {
				return
			}
		}
	}
}

// identity is shared by equal values. An instance equals none of another model.
func identity(values []model.Value, rank int) string {
	whole := model.ListValue(values)
	if holds(whole, isNumbered) {
		return whole.Key() + strconv.Itoa(rank)
	}
	return whole.Key()
}

func isNumbered(v model.Value) bool { return v.Kind() == model.Instance || v.Kind() == model.Missing }

func holds(v model.Value, passes func(model.Value) bool) bool {
	return passes(v) || slices.ContainsFunc(v.Members(), func(member model.Value) bool { return holds(member, passes) })
}

// sizeOf is about the memory that some values take when they are kept.
func sizeOf(values []model.Value) (size int64) {
	for _, v := range values {
		size += 2*budget.ValueSize + int64(len(v.Text())) + sizeOf(v.Members())
	}
	return size
}

// distinct keeps the first of equal rows.
func distinct[M any](rows Rows[M], own int, columns []ir.Column, run Run) Rows[M] {
	return func(yield func(Row[M], error) bool) {
		seen := map[string]bool{}
		for row, err := range rows {
			if err == nil {
				id := identity(shown(row.Items, own, columns), row.Rank)
				if seen[id] {
					continue
				}
				seen[id], err = true, run.Account.Allocate(budget.ValueSize+int64(len(id)), diag.Span{})
			}
			if !yield(row, err) || err != nil {
				return
			}
		}
	}
}
