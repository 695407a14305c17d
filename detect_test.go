package qtrans_test

import (
	"testing"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestTheContentTellsAPathFromAnExpression(t *testing.T) {
	session, m := qtest.Yard(t)
	for text, want := range map[string]string{
		"tug.name = 'fig'":     "#1",
		"tug <- dock.moored":   "#10",
		"tug <= boat":          "#1",
		"<tug><buoy>":          "#1; #5",
		"tug[1].name = 'fig'":  "true",
		"mood.calm":            "calm",
		"SIZEOF(tug)":          "1",
		"[tug, buoy]":          "(#1); (#5)",
		"tug <- dock":          "error 1:5 syntax: no attribute",
		"tug.tows -> {boat":    "error 1:13 syntax: never closed",
		"QUERY(t <* tug | t.a": "error 1:21 (syntax|truncated)",
		"<query":               "error 1:1 truncated",
	} {
		t.Run(text, func(t *testing.T) {
			qtest.AssertOutcome(t, want, qtest.OutcomeOf(session, qtrans.Text("query", text), m))
		})
	}
	qtest.AssertOutcome(t, "error 1:1 wrong-kind: --start",
		qtest.OutcomeOf(session, qtrans.Text("query", "SIZEOF(tug)"), m, qtrans.WithRows(qtrans.Starts)))
	qtest.AssertOutcome(t, "#1 #2 fig",
		qtest.OutcomeOf(session, qtrans.Text("query", "tug.tows"), m, qtrans.WithRows(qtrans.Pairs), qtrans.Show("name")))
	qtest.AssertOutcome(t, "error --show:1:1 type-mismatch",
		qtest.OutcomeOf(session, qtrans.Text("query", "tug.name"), m, qtrans.Show("name")))
}
