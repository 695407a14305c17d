package table

import (
	"cmp"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/units"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// sorted keeps the order of ties. With a limit, it holds little more than that many rows.
func sorted[M any](rows Rows[M], keys []ir.SortKey, limit *int, run Run) Rows[M] {
	order := func(a, b Row[M]) int { return compareRows(a, b, keys) }
	return func(yield func(Row[M], error) bool) {
		var all []Row[M]
		isFull := false
		for row, err := range rows {
			if err == nil && isFull && order(row, all[*limit-1]) >= 0 {
				continue
			}
			if err == nil {
				err = run.Account.Allocate(sizeOf(row.Items), diag.Span{})
			}
			if err != nil {
				yield(row, err)
				return
			}
			// A row shares its memory with the rest of its batch.
			row.Items, row.Notes = slices.Clone(row.Items), nil
			if all = append(all, row); limit != nil && *limit > 0 && len(all)/2 >= *limit {
				slices.SortStableFunc(all, order)
				all, isFull = slices.Delete(all, *limit, len(all)), true
			}
		}
		slices.SortStableFunc(all, order)
		for _, row := range all {
			if !yield(row, nil) {
				return
			}
		}
	}
}

// compareRows puts an unset value last, whatever the direction.
func compareRows[M any](a, b Row[M], keys []ir.SortKey) int {
	for _, key := range keys {
		x, y := a.Items[key.Column], b.Items[key.Column]
		switch order := compare(x, y, cmp.Compare(a.Rank, b.Rank)); {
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

// compare takes one value as a list of one, and puts instances in the order of their models.
func compare(x, y model.Value, ofModels int) int {
	switch xIsList, yIsList := x.Kind() == model.Aggregate, y.Kind() == model.Aggregate; {
	case xIsList || yIsList:
		members := func(v model.Value) []model.Value {
			if v.Kind() == model.Aggregate {
				return v.Members()
			}
			return []model.Value{v}
		}
		return cmp.Or(slices.CompareFunc(members(x), members(y), func(a, b model.Value) int { return compare(a, b, ofModels) }),
			cmp.Compare(x.Kind(), y.Kind()))
	case isNumbered(x) && isNumbered(y) && ofModels != 0:
		return ofModels
	case x.IsTruth() && y.IsTruth():
		return cmp.Compare(x.Truth(), y.Truth())
	}
	return model.Order(x, y)
}

// watchingUnits warns if the numbers that rows are sorted by have different units.
func watchingUnits[M any](rows Rows[M], columns []ir.Column, run Run) Rows[M] {
	return func(yield func(Row[M], error) bool) {
		seen := make([]measured, len(columns))
		for row, err := range rows {
			for i, note := range row.Notes {
				if other, isNew := seen[i].add(note.Units); isNew {
					run.Warn(mixedUnits(columns[i], seen[i].first, other, "the order is of their bare numbers"))
				}
			}
			if !yield(row, err) {
				return
			}
		}
	}
}

// measured watches the units of some numbers.
type measured struct {
	first   units.Unit
	isMixed bool
}

// add returns the first unit that disagrees, once.
func (m *measured) add(more []units.Unit) (other units.Unit, isNew bool) {
	for _, u := range more {
		if m.first.Factor == 0 || m.first.Kind == "" && u.Agrees(m.first) {
			m.first = u
		} else if !m.isMixed && !u.Agrees(m.first) {
			m.isMixed = true
			return u, true
		}
	}
	return other, false
}

func mixedUnits(column ir.Column, a, b units.Unit, outcome string) diag.Diagnostic {
	hint := "convert each with SI, as in SI(x) or SUM(SI(x))"
	if a.Kind != b.Kind && a.Kind != "" && b.Kind != "" {
		a.Name, b.Name, hint = a.Kind, b.Kind, "they measure different things; group them by their names"
	}
	return diag.Warningf(column.Span, diag.MixedValues, "%s meets mixed units, %s and %s, so %s", column.Heading, a.Name, b.Name, outcome).
		WithHint(hint)
}
