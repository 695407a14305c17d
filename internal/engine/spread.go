package engine

import (
	"cmp"
	"iter"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/budget"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// spread gives each value in the spread columns a row of its own. Rows without
// their instance may repeat across batches, so those wait for the last.
func spread(batches iter.Seq2[[]Row, error], items *ir.Items, file string, account *budget.Account) iter.Seq2[[]Row, error] {
	return func(yield func([]Row, error) bool) {
		var rows []Row
		merged := 0
		for batch, err := range batches {
			if err == nil {
				err = textfile.Guard(file, func() error {
					for _, row := range batch {
						if err := account.Allocate(sizeOfCombinations(row, items), diag.Span{}); err != nil {
							return err
						}
						rows = append(rows, combinations(row, items)...)
					}
					if !items.Exclude || len(rows) > 2*merged {
						rows = distinct(rows, items)
						merged = len(rows)
					}
					return nil
				})
			}
			if err != nil {
				yield(nil, err)
				return
			}
			if !items.Exclude {
				if !yield(rows, nil) {
					return
				}
				rows = nil
			}
		}
		err := textfile.Guard(file, func() error { rows = distinct(rows, items); return nil })
		yield(rows, err)
	}
}

func sizeOfCombinations(row Row, items *ir.Items) int64 {
	const beyondAnyLimit = 1 << 50
	size := float64(budget.ValueSize) * float64(len(row.Cells)+2)
	for _, cell := range row.Cells[:items.Spread] {
		count := 0.0
		cell.Leaves(func(model.Value) { count++ })
		size = min(size*count, beyondAnyLimit)
	}
	return int64(size)
}

func combinations(row Row, items *ir.Items) []Row {
	rows := []Row{row}
	for column := range items.Spread {
		var next []Row
		for _, partial := range rows {
			row.Cells[column].Leaves(func(v model.Value) {
				one := Row{Subject: row.Subject, Cells: slices.Clone(partial.Cells)}
				if one.Cells[column] = v; items.Exclude {
					one.Subject = one.Cells[0]
				}
				next = append(next, one)
			})
		}
		rows = next
	}
	return rows
}

func distinct(rows []Row, items *ir.Items) []Row {
	order := func(a, b Row) int {
		return cmp.Or(model.Order(a.Subject, b.Subject), slices.CompareFunc(a.Cells[:items.Spread], b.Cells[:items.Spread], model.Order))
	}
	slices.SortStableFunc(rows, order)
	return slices.CompactFunc(rows, func(a, b Row) bool { return order(a, b) == 0 })
}
