package table

import (
	"math"
	"slices"
	"unsafe"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/budget"
	"github.com/qtrans/qtrans/internal/exec/units"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

type group[M any] struct {
	Row[M]
	totals []total
}

// A counting is some values that a total of one group has taken in.
type counting struct {
	group, column int
	source        string
}

type grouping[M any] struct {
	Run
	columns []ir.Column
	groups  []*group[M]
	places  map[string]int
	// ofSubject and ofModel are what has been counted, and are dropped once it cannot come again.
	ofSubject, ofModel map[counting]bool
	last               Row[M]
	keys               []model.Value
}

// grouped gives the groups in the order of their keys. Without keys there is one, even of no rows.
func grouped[M any](rows Rows[M], own int, columns []ir.Column, run Run) Rows[M] {
	var keys []ir.SortKey
	for i, column := range columns {
		if column.Key {
			keys = append(keys, ir.SortKey{Column: i})
		}
	}
	return func(yield func(Row[M], error) bool) {
		g := &grouping[M]{Run: run, columns: columns, places: map[string]int{}, ofSubject: map[counting]bool{}, ofModel: map[counting]bool{}}
		if keys == nil {
			_, _ = g.groupOf(Row[M]{}, make([]model.Value, len(columns)))
		}
		for row, err := range rows {
			if err == nil {
				err = g.add(row, row.Items[own:])
			}
			if err != nil {
				yield(Row[M]{}, err)
				return
			}
		}
		slices.SortStableFunc(g.groups, func(a, b *group[M]) int { return compareRows(a.Row, b.Row, keys) })
		for _, group := range g.groups {
			for i, column := range columns {
				if !column.Key {
					group.Items[i] = group.totals[i].value(column, run)
				}
			}
			if !yield(group.Row, nil) {
				return
			}
		}
	}
}

func (g *grouping[M]) groupOf(row Row[M], cells []model.Value) (int, error) {
	g.keys = g.keys[:0]
	for i, column := range g.columns {
		if column.Key {
			g.keys = append(g.keys, cells[i])
		}
	}
	id := identity(g.keys, row.Rank)
	if at, isKnown := g.places[id]; isKnown {
		return at, nil
	}
	added := &group[M]{Row: Row[M]{Rank: row.Rank, Items: slices.Clone(cells)}, totals: make([]total, len(cells))}
	if holds(model.ListValue(g.keys), func(v model.Value) bool { return isNumbered(v) || v.IsEntity() }) {
		added.Model = row.Model
	}
	g.places[id], g.groups = len(g.groups), append(g.groups, added)
	return len(g.groups) - 1, g.Account.Allocate(sizeOf(cells)+int64(len(cells))*int64(unsafe.Sizeof(total{})), diag.Span{})
}

func (g *grouping[M]) add(row Row[M], cells []model.Value) error {
	at, err := g.groupOf(row, cells)
	if row.Rank != g.last.Rank {
		clear(g.ofModel)
	}
	if len(g.ofSubject) > 0 && (row.Rank != g.last.Rank || model.Order(row.Subject, g.last.Subject) != 0) {
		g.ofSubject = map[counting]bool{}
	}
	g.last = row
	for i, column := range g.columns {
		if column.Key || err != nil {
			continue
		}
		note, counted := row.Notes[i], g.ofModel
		if note.OfSubject {
			counted = g.ofSubject
		}
		if note.Source != "" {
			if counted[counting{at, i, note.Source}] {
				continue
			}
			counted[counting{at, i, note.Source}], err = true, g.Account.Allocate(2*budget.ValueSize, diag.Span{})
		}
		g.groups[at].totals[i].add(column, cells[i], note, g.Run)
	}
	return err
}

// A total is the state of one column in one group.
type total struct {
	count, numbers int64
	// whole is the sum as long as that is an integer. sum is it as a real, and lost what rounding has dropped from that.
	whole     int64
	isReal    bool
	sum, lost float64
	// best is the least or the greatest number, and other the same of all that is not one.
	best, other model.Value
	measured
}

func (t *total) add(column ir.Column, cell model.Value, note Note, run Run) {
	if column.Expr == nil {
		t.count++
		return
	}
	if other, isNew := t.measured.add(note.Units); isNew {
		run.Warn(mixedUnits(column, t.first, other, "it is unset there"))
	}
	keep := func(best *model.Value, v model.Value) {
		if order := compare(v, *best, 0); best.Kind() == model.Unset ||
			column.Total == ir.Min && order < 0 || column.Total == ir.Max && order > 0 {
			*best = v
		}
	}
	cell.Leaves(func(v model.Value) {
		if t.count++; !v.IsNumber() {
			keep(&t.other, v)
			return
		}
		keep(&t.best, v)
		t.numbers++
		if sum := t.whole + v.Int(); v.Kind() == model.Integer && (sum > t.whole) == (v.Int() > 0) {
			t.whole = sum
		} else {
			t.isReal = true
		}
		// Neumaier's summation makes the sum all but independent of the order.
		x, sum := v.Float(), t.sum+v.Float()
		if math.Abs(t.sum) >= math.Abs(x) {
			t.lost += t.sum - sum + x
		} else {
			t.lost += x - sum + t.sum
		}
		t.sum = sum
	})
}

func (t *total) value(column ir.Column, run Run) model.Value {
	if column.Total == ir.Count {
		return model.IntegerValue(t.count)
	}
	isExtreme, isInstance := column.Total == ir.Min || column.Total == ir.Max, isNumbered(t.other) || t.other.IsEntity()
	if t.count > t.numbers && isExtreme && t.numbers == 0 && !isInstance {
		return t.other
	} else if t.count > t.numbers {
		run.Warn(leftOut(column, t.other))
	}
	sum := t.sum + t.lost
	switch {
	case t.numbers == 0 || t.isMixed:
		return model.Value{}
	case isExtreme:
		return t.best
	case math.IsInf(sum, 0) || math.IsNaN(sum):
		run.Warn(diag.Warningf(column.Span, diag.Limit, "%s is too large for a real, so it is unset there", column.Heading))
		return model.Value{}
	case column.Total == ir.Average:
		return model.RealValue(units.Rounded(sum / float64(t.numbers)))
	case t.isReal:
		return model.RealValue(units.Rounded(sum))
	}
	return model.IntegerValue(t.whole)
}

// leftOut gives no example, so that one warning serves for all the groups.
func leftOut(column ir.Column, v model.Value) diag.Diagnostic {
	what, hint := "text", "VALUE(x) reads a number from text"
	switch {
	case v.IsTruth():
		what, hint = "logicals", "COUNT() with --group-by counts each"
	case isNumbered(v) || v.IsEntity():
		what, hint = "instances", "name an attribute of them; SI(x) gives the value of a measure with a unit"
	}
	return diag.Warningf(column.Span, diag.MixedValues, "%s meets %s, and takes only the numbers", column.Heading, what).WithHint(hint)
}
