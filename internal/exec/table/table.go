// Package table takes the rows of a result, from any number of models, and gives them as the result
// asks: without repeats, and sorted. It stands above the engine, which sees one model at a time.
package table

import (
	"iter"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/budget"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// A Row is what is compared of a row. Its values must outlive the reading of its model.
type Row struct {
	Model *model.Model
	// Items are the instance, unless the result excludes it, and then the columns.
	Items []model.Value
}

// Arranged applies a result's distinct and sort. An error ends the sequence.
func Arranged[R any](rows iter.Seq2[R, error], result *ir.Result, read func(R) Row, account *budget.Account) iter.Seq2[R, error] {
	if result.Distinct || result.Items != nil && len(result.Items.Sort) > 0 {
		rows = held(rows, read, account)
	}
	if result.Distinct {
		rows = distinct(rows, read)
	}
	if result.Items != nil && len(result.Items.Sort) > 0 {
		rows = sorted(rows, result.Items, read)
	}
	return rows
}

// held accounts for rows that may all be kept.
func held[R any](rows iter.Seq2[R, error], read func(R) Row, account *budget.Account) iter.Seq2[R, error] {
	const perValue = 128
	return func(yield func(R, error) bool) {
		for row, err := range rows {
			if err == nil {
				values, size := read(row), perValue
				model.ListValue(values.Items).Leaves(func(v model.Value) { size += perValue + len(v.Text()) })
				err = account.Allocate(int64(size), diag.Span{})
			}
			if !yield(row, err) || err != nil {
				return
			}
		}
	}
}

// An identity is shared by equal rows. An instance equals none of another model.
type identity struct {
	model *model.Model
	key   string
}

func (r Row) identity() identity {
	whole := model.ListValue(r.Items)
	if holdsInstance(whole) {
		return identity{r.Model, whole.Key()}
	}
	return identity{key: whole.Key()}
}

func holdsInstance(v model.Value) bool {
	return v.Kind() == model.Instance || v.Kind() == model.Missing || slices.ContainsFunc(v.Members(), holdsInstance)
}

// distinct keeps the first of equal rows.
func distinct[R any](rows iter.Seq2[R, error], read func(R) Row) iter.Seq2[R, error] {
	return func(yield func(R, error) bool) {
		seen := map[identity]bool{}
		for row, err := range rows {
			if err == nil {
				id := read(row).identity()
				if seen[id] {
					continue
				}
				seen[id] = true
			}
			if !yield(row, err) {
				return
			}
		}
	}
}

func sorted[R any](rows iter.Seq2[R, error], items *ir.Items, read func(R) Row) iter.Seq2[R, error] {
	type keyed struct {
		row     R
		columns []model.Value
	}
	return func(yield func(R, error) bool) {
		var all []keyed
		for row, err := range rows {
			if err != nil {
				yield(row, err)
				return
			}
			values := read(row).Items
			all = append(all, keyed{row, values[len(values)-len(items.Columns):]})
		}
		slices.SortStableFunc(all, func(a, b keyed) int { return compare(a.columns, b.columns, items.Sort) })
		for _, k := range all {
			if !yield(k.row, nil) {
				return
			}
		}
	}
}

// compare puts an unset value last, whatever the direction.
func compare(a, b []model.Value, keys []ir.SortKey) int {
	for _, key := range keys {
		x, y := a[key.Column], b[key.Column]
		switch order := model.Order(x, y); {
		case order == 0:
		case x.Kind() == model.Unset:
			return 1
		case y.Kind() == model.Unset:
			return -1
		case key.Descending:
			return -order
		default:
			return order
		}
	}
	return 0
}
