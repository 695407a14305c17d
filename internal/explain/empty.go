package explain

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/qtrans/qtrans/internal/engine"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// emptying returns the first step that gave nothing or, if that is so because of one inside it, that one.
func (d *drawing) emptying(path ir.Path) ir.Step {
	for _, step := range path {
		if o := d.seen[step]; !o.Reached() || o.Count() > 0 {
			continue
		}
		// What empties a not is that its path does reach something.
		if _, isNot := step.(*ir.Not); !isNot {
			for _, inner := range ir.Subpaths(step) {
				if culprit := d.emptying(inner); culprit != nil {
					return culprit
				}
			}
		}
		return step
	}
	return nil
}

func (d *drawing) whyEmpty(ctx context.Context, m *model.Model) ([]string, error) {
	switch {
	case d.emptied != nil:
	case m.Len() == 0:
		return []string{"the result is empty, since the model has no instances"}, nil
	case d.Table != nil && d.Table.Limit != nil && *d.Table.Limit == 0:
		return []string{"the result is empty, since its limit is 0"}, nil
	case d.Table != nil && d.Table.Each != nil:
		last := d.Table.Each[len(d.Table.Each)-1]
		return []string{"the result is empty, since it has no row from which " + last.Label() + " reaches anything"}, nil
	case d.Goal != nil:
		return []string{"the result is empty, since no values meet all of the goal"}, nil
	case d.Expr != nil:
		return []string{"the result is empty, since the expression gives an aggregate with no members"}, nil
	default:
		for _, column := range d.Paths()[1:] {
			if d.emptied == nil {
				d.emptied = d.emptying(column)
			}
		}
		if d.emptied == nil {
			return []string{"the result is empty, since no instance has a value in every column"}, nil
		}
	}
	at := d.emptied.Pos()
	line, column := at.Position()
	remarks := []string{fmt.Sprintf("the result becomes empty at %s:%d:%d: %s", at.Source.Name(), line, column, label(d.emptied))}
	tallies, ofTypes, err := engine.Commonest(ctx, m, d.emptied, d.seen[d.emptied])
	const shown = 8
	var found []string
	for _, tally := range tallies[:min(shown, len(tallies))] {
		text := valueText(m, tally.Value)
		if ofTypes {
			text = tally.Value.Text()
		}
		found = append(found, fmt.Sprintf("%7d  %s", tally.Count, text))
	}
	if len(tallies) > shown {
		found = append(found, fmt.Sprintf("%7s  and %d more", "", len(tallies)-shown))
	}
	what := "values"
	if ofTypes {
		what = "types"
	}
	if filter, ok := d.emptied.(*ir.Filter); ok && !ofTypes {
		what += " of " + ir.ExprText(engine.ComparedIn(filter.Test))
	}
	return slices.Concat(remarks, []string{"the commonest " + what + " there:"}, found, lookalikes(d.emptied, tallies)), err
}

func valueText(m *model.Model, v model.Value) string {
	switch v.Kind() {
	case model.Unset, model.Missing:
		return "unset"
	case model.String:
		return strconv.Quote(v.Text())
	case model.Instance:
		return fmt.Sprint("#", m.Number(v.Index()))
	case model.Record:
		return v.Combination().Name
	}
	return v.ScalarText()
}
