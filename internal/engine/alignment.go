package engine

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// An alignment is two columns that start alike.
type alignment struct {
	first, second int
	shared        ir.Chain
	chain         chain
}

func (t *tabulation) findAlignments() error {
	for second, b := range t.Table.Columns {
		for first, a := range t.Table.Columns[:second] {
			if a.Hidden || b.Hidden || a.Total+b.Total != "" || len(a.Chains) != 1 || len(b.Chains) != 1 {
				continue
			}
			shared := ir.Chain{From: a.Chains[0].From, Links: view.SharedLinks(a.Chains[0], b.Chains[0])}
			if len(shared.Links) == 0 {
				continue
			}
			c, err := t.compileChain(shared.Links)
			if t.alignments = append(t.alignments, alignment{first, second, shared, c}); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkAlignments warns where the values of two columns are of several things, and are sorted each by itself.
func (t *tabulation) checkAlignments(batch []tableRow, rows []Row) error {
	own := len(batch[0].Cells)
	for at := 0; at < len(t.alignments); at++ {
		a := t.alignments[at]
		var starts []model.Value
		for i, row := range rows {
			x, y := row.Cells[own+a.first], row.Cells[own+a.second]
			if !isUnset(x) && !isUnset(y) && (x.Kind() == model.Aggregate || y.Kind() == model.Aggregate) {
				starts = append(starts, batch[i].values[t.variable(a.shared.From)])
			}
		}
		all, err := t.descend(a.chain, starts)
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(all, func(r reached) bool { return r.isUnordered }) {
			continue
		}
		first, second, label := t.Table.Columns[a.first], t.Table.Columns[a.second], a.shared.Label()
		for _, each := range slices.Backward(t.Table.Each) {
			if each.Name == a.shared.From {
				label, a.shared.From = each.Label()+"."+label, each.From
			}
		}
		warning := diag.Warningf(second.Span, diag.Unaligned, "%s and %s each list their values by themselves, so they may not line up",
			first.Heading, second.Heading).WithHint("give each a row with --each " + label)
		t.machine.Warn(warning.Code, second.Span, label, func() diag.Diagnostic { return warning })
		shared := t.alignments[at].shared.String()
		t.alignments, at = slices.DeleteFunc(t.alignments, func(other alignment) bool { return other.shared.String() == shared }), -1
	}
	return nil
}
