package validate_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestCheckFindsEachKindOfViolation(t *testing.T) {
	qtest.CheckPopulations(t, qtest.Session(t, qtrans.File("testdata/check/depot.exp")), "DEPOT", "testdata/check/depot.txt")
}

func TestCheckOptionsChooseTheChecks(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/check/depot.exp"))
	const data = "#1=BARGE();\n#2=BARGE();\n#3=SLOT(5,6);\n#4=CRATE('a',FEW(10),$);\n#5=CRATE('a',$,$);"
	for _, c := range []struct {
		options qtrans.CheckOptions
		want    []string
	}{
		{qtrans.CheckOptions{SkipStructure: true}, []string{"fleet.one_barge", "slot.in_reach", "slot.divides", "few.1"}},
		{qtrans.CheckOptions{SkipRules: true}, []string{"crate.id", "crate.id", "crate.one_id"}},
		{qtrans.CheckOptions{Rules: []string{"SLOT"}}, []string{"slot.in_reach", "slot.divides"}},
		{qtrans.CheckOptions{Rules: []string{"slot.divides", "one_id", "fleet"}}, []string{"fleet.one_barge", "slot.divides", "crate.one_id"}},
	} {
		assert.Equal(t, c.want, qtest.BrokenRules(t, session, "DEPOT", data, c.options))
	}
	m := qtest.Open(t, session, qtrans.Text("depot.stp", qtest.Part21("DEPOT", data)))
	_, err := m.Check(t.Context(), qtrans.CheckOptions{Rules: []string{"flet"}})
	require.ErrorContains(t, err, `did you mean "fleet"`)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = m.Check(cancelled, qtrans.CheckOptions{})
	require.ErrorIs(t, err, context.Canceled)
}

func TestUsersAddTheirOwnRules(t *testing.T) {
	const rule = "RULE lidded FOR (crate); WHERE all : SIZEOF(QUERY(c <* crate | NOT EXISTS(c.lid))) = 0; END_RULE;"
	for _, text := range []string{rule, "SCHEMA mine;" + rule + "END_SCHEMA;", "SCHEMA mine; USE FROM depot;" + rule + "END_SCHEMA;"} {
		session := qtest.Session(t, qtrans.Text("mine.exp", text), qtrans.File("testdata/check/depot.exp"))
		assert.Empty(t, qtest.BrokenRules(t, session, "DEPOT", "#1=CRATE('abc',$,.OPEN.);", qtrans.CheckOptions{}), text)
		assert.Equal(t, []string{"lidded.all"}, qtest.BrokenRules(t, session, "DEPOT", "#1=CRATE('abc',$,$);", qtrans.CheckOptions{}), text)
	}
}

func TestRulesApplyToTheSchemaThatHasTheirEntities(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/check/depot.exp"), qtrans.File("examples"))
	assert.Empty(t, qtest.BrokenRules(t, session, "DEPOT", "#1=VAN();", qtrans.CheckOptions{}))
	require.NoError(t, session.LoadSchema(qtrans.Text("mine.exp", "RULE r FOR (vann); WHERE TRUE; END_RULE;")))
	_, err := session.Open(qtrans.Text("depot.stp", qtest.Part21("DEPOT", "")))
	require.ErrorContains(t, err, `mine.exp:1:13: error[unknown-entity]`)
}

func TestARuleThatCannotBeEvaluatedNeverPasses(t *testing.T) {
	for body, cause := range map[string]string{
		"WHERE SIZEOF(QUERY(s <* slot | s.rwo = 1)) = 0;": `no attribute "rwo", at mine.exp:1:`,
		"REPEAT WHILE TRUE; ; END_REPEAT; WHERE TRUE;":    "still running",
		"WHERE SIZEOF(crate) / SIZEOF(slot) > 0;":         "zero",
	} {
		session := qtest.Session(t, qtrans.File("testdata/check/depot.exp"),
			qtrans.Text("mine.exp", "RULE mine FOR (slot, crate);"+body+"END_RULE;"))
		found := qtest.Findings(t, qtest.Open(t, session, qtrans.Text("depot.stp", qtest.Part21("DEPOT", "#1=CRATE('abc',$,$);"))),
			qtrans.CheckOptions{})
		require.Len(t, found, 1, body)
		assert.Equal(t, diag.Unevaluated, found[0].Code)
		assert.Contains(t, found[0].Message, cause)
	}
}

func TestARuleThatReadsAPopulationsAttributeRunsForEachInstance(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/check/depot.exp"),
		qtrans.Text("mine.exp", "RULE low FOR (slot); WHERE r : slot.row < 3; END_RULE;"))
	found := qtest.Findings(t, qtest.Open(t, session, qtrans.Text("depot.stp", qtest.Part21("DEPOT", "#1=SLOT(1,$);#2=SLOT(4,$);"))),
		qtrans.CheckOptions{})
	require.Len(t, found, 1)
	assert.Equal(t, []uint64{2}, found[0].Instances)
	require.Len(t, session.Warnings(), 1)
	assert.Equal(t, diag.Nonstandard, session.Warnings()[0].Code)
}
