package engine

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"strconv"

	"github.com/qtrans/qtrans/internal/exec/budget"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/exec/table"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// A tabulation works out the columns of a result's Table, for one model.
type tabulation struct {
	*run
	*ir.Result
	// variables are those of a row: SELF, the result's own items, and those of Each.
	variables []string
	each      []chain
	columns   []*column
	// mayRepeat is set if several rows can be about one instance, and hasNotes if any column needs them.
	mayRepeat, hasNotes bool
	alignments          []alignment
	// given counts the rows, if the first are all that is needed.
	given int
}

// A tableRow has a value for each variable.
type tableRow struct {
	Row
	values []model.Value
	// sources tell each value from an equal one that is not the same thing. They are nil unless rows may repeat.
	sources []string
}

func tabulated(ctx context.Context, result *ir.Result, m *model.Model, options Options) iter.Seq2[[]Row, error] {
	return func(yield func([]Row, error) bool) {
		t := &tabulation{run: newRun(ctx, m, options).dividing(options), Result: result}
		err := textfile.Guard(m.Name, t.compile)
		if err != nil {
			yield(nil, err)
			return
		}
		t.yieldRows(ownRows(ctx, result, m, options), yield)
	}
}

// mostWaiting is how many rows are gathered for the cores to share. The first come sooner, since the reader may want no more.
const mostWaiting = 2 * mostForks * batchSize

func (t *tabulation) yieldRows(batches iter.Seq2[[]Row, error], yield func([]Row, error) bool) {
	c := &crew[*tabulation]{run: t.run, compile: func(fork *run) (*tabulation, error) {
		other := &tabulation{run: fork, Result: t.Result}
		return other, other.compile()
	}}
	var waiting []tableRow
	enough, isWanted, stopsEarly := 1, true, table.StopsEarly(t.Result)
	// flush reports whether to go on. The rows before an error are given first.
	flush := func(failure error) bool {
		err := inOrder(c, t, slices.Collect(slices.Chunk(waiting, batchSize)), (*tabulation).withColumns, func(rows []Row) bool {
			isWanted = yield(rows, nil)
			return isWanted
		})
		if waiting, err = nil, cmp.Or(err, failure); err != nil && isWanted {
			yield(nil, err)
		}
		return err == nil && isWanted
	}
	for batch, err := range batches {
		for own := range slices.Chunk(batch, batchSize) {
			var all []tableRow
			if err == nil {
				all, err = t.wanted(own)
			}
			if waiting = append(waiting, all...); err != nil || len(waiting) < enough {
				continue
			}
			if !stopsEarly && t.forking != nil {
				enough = min(4*len(waiting), mostWaiting)
			}
			if !flush(nil) || t.given > 0 && t.given >= *t.Table.Limit {
				return
			}
		}
		if err != nil {
			flush(err)
			return
		}
	}
	flush(nil)
}

// wanted is multiplied, up to the limit. A row past that must raise no error and no warning.
func (t *tabulation) wanted(own []Row) (all []tableRow, err error) {
	err = textfile.Guard(t.model.Name, func() (err error) {
		all, err = t.multiplied(own)
		return err
	})
	if table.StopsEarly(t.Result) && !t.Distinct {
		all = all[:min(len(all), *t.Table.Limit-t.given)]
		t.given += len(all)
	}
	return all, err
}

func (t *tabulation) compile() error {
	t.variables = []string{ir.Self}
	for i := range t.Width() {
		t.variables = append(t.variables, ir.ItemVariable(i+1))
	}
	for _, each := range t.Table.Each {
		c, err := t.compileChain(each.Links)
		if t.each, t.variables = append(t.each, c), append(t.variables, each.Name); err != nil {
			return err
		}
	}
	t.hasNotes = t.Table.Groups() || t.Table.Sort != nil
	t.mayRepeat = t.Table.Groups() && (t.each != nil || t.Goal != nil || t.Items != nil && t.Items.Spread > 0)
	for i := range t.Table.Columns {
		c, err := t.compileColumn(i)
		if t.columns = append(t.columns, c); err != nil {
			return err
		}
	}
	return t.findAlignments()
}

func (t *tabulation) variable(name string) int { return slices.Index(t.variables, name) }

func startsOf(rows []tableRow, variable int) []model.Value {
	starts := make([]model.Value, len(rows))
	for i, row := range rows {
		starts[i] = row.values[variable]
	}
	return starts
}

// multiplied gives a row for each thing that each of Each reaches.
func (t *tabulation) multiplied(own []Row) ([]tableRow, error) {
	rows, width := make([]tableRow, len(own)), 1+t.Width()
	values := make([]model.Value, 0, len(own)*width)
	for i, row := range own {
		if values = append(values, row.Subject); len(row.Cells) < t.Width() {
			values = append(values, row.Subject)
		}
		values = append(values, row.Cells...)
		rows[i] = tableRow{Row: row, values: values[i*width : (i+1)*width : (i+1)*width]}
		for _, v := range rows[i].values {
			if t.mayRepeat {
				rows[i].sources = append(rows[i].sources, t.sourceOf(v, row.Subject))
			}
		}
	}
	for e, c := range t.each {
		from := t.variable(t.Table.Each[e].From)
		all, err := t.descend(c, startsOf(rows, from))
		var next []tableRow
		for i := 0; i < len(all) && err == nil; i++ {
			things := thingsIn(all[i].ends)
			if len(c) == 0 {
				things = thingsIn(rows[i].values[from : from+1])
			}
			for position, thing := range things {
				row := tableRow{Row: rows[i].Row, values: append(slices.Clip(rows[i].values), thing)}
				if t.mayRepeat {
					row.sources = append(slices.Clip(rows[i].sources), rows[i].sources[from]+"/"+strconv.Itoa(position))
				}
				next = append(next, row)
			}
			err = t.account.Allocate(int64(len(things)*(len(t.variables)+3))*budget.ValueSize, t.Table.Each[e].Span)
		}
		if rows = next; err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// sourceOf takes an instance to be the same thing in any row, and a value only in the rows of one subject.
func (t *tabulation) sourceOf(v, subject model.Value) string {
	if v.IsEntity() {
		return v.Key()
	}
	return subject.Key() + v.Key()
}

// thingsIn opens each aggregate among some ends, one level deep.
func thingsIn(ends []model.Value) (things []model.Value) {
	if len(ends) == 1 && eval.IsSequence(ends[0]) {
		ends = ends[0].Members()
	} else {
		ends = withoutRepeats(ends)
	}
	for _, end := range ends {
		switch {
		case end.Kind() != model.Aggregate:
			things = append(things, end)
		case end.Shape().IsUnordered():
			things = append(things, slices.SortedStableFunc(slices.Values(end.Members()), model.Order)...)
		default:
			things = append(things, end.Members()...)
		}
	}
	return slices.DeleteFunc(things, isUnset)
}

func (t *tabulation) withColumns(batch []tableRow) ([]Row, error) {
	rows, own := make([]Row, len(batch)), len(batch[0].Cells)
	width := own + len(t.columns)
	cells := make([]model.Value, len(batch)*width)
	var notes []table.Note
	if t.hasNotes {
		notes = make([]table.Note, len(batch)*len(t.columns))
	}
	for i, row := range batch {
		rows[i] = Row{Subject: row.Subject, Cells: cells[i*width : (i+1)*width : (i+1)*width]}
		if copy(rows[i].Cells, row.Cells); t.hasNotes {
			rows[i].Notes = notes[i*len(t.columns) : (i+1)*len(t.columns)]
		}
	}
	for at, c := range t.columns {
		if err := t.fill(c, batch, func(i int, cell model.Value, note table.Note) {
			if rows[i].Cells[own+at] = cell; t.hasNotes {
				rows[i].Notes[at] = note
			}
		}); err != nil {
			return nil, err
		}
	}
	return rows, t.checkAlignments(batch, rows)
}
