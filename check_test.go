package qtrans_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/chunktest"
)

func findings(t testing.TB, m *qtrans.Model, options qtrans.CheckOptions) []qtrans.Finding {
	found, err := m.Check(background, options)
	require.NoError(t, err)
	return found
}

// broken returns the rule of each finding in a population.
func broken(t testing.TB, session *qtrans.Session, schema, data string, options qtrans.CheckOptions) []string {
	var rules []string
	for _, f := range findings(t, open(t, session, qtrans.Text("population.stp", part21(schema, data))), options) {
		rules = append(rules, f.Rule)
	}
	return rules
}

func checkPopulations(t *testing.T, session *qtrans.Session, schema, path string) {
	chunktest.Run(t, path, func(t *testing.T, chunk chunktest.Chunk) (all diag.List) {
		// The header shares the first line, so that line's columns are off.
		for _, f := range findings(t, open(t, session, qtrans.Text(chunk.Name, part21(schema, chunk.Text))), qtrans.CheckOptions{}) {
			all = append(all, f.Diagnostic)
		}
		return all
	})
}

func TestCheckFindsEachKindOfViolation(t *testing.T) {
	checkPopulations(t, sessionWith(t, qtrans.File("testdata/check/depot.exp")), "DEPOT", "testdata/check/depot.txt")
}

func TestImportsAndTheirLongFormHoldTheSameModels(t *testing.T) {
	for _, name := range []string{"imports", "depot"} {
		schema, populations := map[string]string{"imports": "SHOP", "depot": "DEPOT"}[name], "testdata/check/"+name+".txt"
		short := sessionWith(t, qtrans.File("testdata/check/"+name+".exp"))
		checkPopulations(t, short, schema, populations)

		text, err := short.LongForm()
		require.NoError(t, err)
		assert.NotRegexp(t, `USE FROM|REFERENCE FROM|BASED_ON`, string(text))
		long := sessionWith(t, qtrans.Text(name+".exp", string(text)))
		checkPopulations(t, long, schema, populations)
	}
}

func TestALongFormKeepsItsFunctions(t *testing.T) {
	text, err := sessionWith(t, qtrans.File("testdata/language/zoo.exp")).LongForm()
	require.NoError(t, err)
	session := sessionWith(t, qtrans.Text("long.exp", string(text)))
	m := open(t, session, qtrans.File("testdata/language/zoo.stp"))
	const all = `[factorial(4), branch(?), menu(fish), counted(5, 1, -2), odd_below(6), halvings(1), swapped([1, 2, 3]), shifted(origin).x, scaled(3), bird[1].perch.z]`
	assertOutcome(t, "24; else; cold store; (5,3,1); (1,3,5); (0,1); (2,1,3,1,2,3); 1.0; 21; 2.0", outcomeOf(session, qtrans.Text("query", all), m))
}

func TestCheckOptionsChooseTheChecks(t *testing.T) {
	session := sessionWith(t, qtrans.File("testdata/check/depot.exp"))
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
		assert.Equal(t, c.want, broken(t, session, "DEPOT", data, c.options))
	}
	m := open(t, session, qtrans.Text("depot.stp", part21("DEPOT", data)))
	_, err := m.Check(background, qtrans.CheckOptions{Rules: []string{"flet"}})
	require.ErrorContains(t, err, `did you mean "fleet"`)
	cancelled, cancel := context.WithCancel(background)
	cancel()
	_, err = m.Check(cancelled, qtrans.CheckOptions{})
	require.ErrorIs(t, err, context.Canceled)
}

func TestUsersAddTheirOwnRules(t *testing.T) {
	const rule = "RULE lidded FOR (crate); WHERE all : SIZEOF(QUERY(c <* crate | NOT EXISTS(c.lid))) = 0; END_RULE;"
	for _, text := range []string{rule, "SCHEMA mine;" + rule + "END_SCHEMA;", "SCHEMA mine; USE FROM depot;" + rule + "END_SCHEMA;"} {
		session := sessionWith(t, qtrans.Text("mine.exp", text), qtrans.File("testdata/check/depot.exp"))
		assert.Empty(t, broken(t, session, "DEPOT", "#1=CRATE('abc',$,.OPEN.);", qtrans.CheckOptions{}), text)
		assert.Equal(t, []string{"lidded.all"}, broken(t, session, "DEPOT", "#1=CRATE('abc',$,$);", qtrans.CheckOptions{}), text)
	}
}

func TestRulesApplyToTheSchemaThatHasTheirEntities(t *testing.T) {
	session := sessionWith(t, qtrans.File("testdata/check/depot.exp"), qtrans.File("examples"))
	assert.Empty(t, broken(t, session, "DEPOT", "#1=VAN();", qtrans.CheckOptions{}))
	require.NoError(t, session.LoadSchema(qtrans.Text("mine.exp", "RULE r FOR (vann); WHERE TRUE; END_RULE;")))
	_, err := session.Open(qtrans.Text("depot.stp", part21("DEPOT", "")))
	require.ErrorContains(t, err, `mine.exp:1:13: error[unknown-entity]`)
}

func TestARuleThatCannotBeEvaluatedNeverPasses(t *testing.T) {
	for body, cause := range map[string]string{
		"WHERE SIZEOF(QUERY(s <* slot | s.rwo = 1)) = 0;": `no attribute "rwo", at mine.exp:1:`,
		"REPEAT WHILE TRUE; ; END_REPEAT; WHERE TRUE;":    "still running",
		"WHERE SIZEOF(crate) / SIZEOF(slot) > 0;":         "zero",
	} {
		session := sessionWith(t, qtrans.File("testdata/check/depot.exp"), qtrans.Text("mine.exp", "RULE mine FOR (slot, crate);"+body+"END_RULE;"))
		found := findings(t, open(t, session, qtrans.Text("depot.stp", part21("DEPOT", "#1=CRATE('abc',$,$);"))), qtrans.CheckOptions{})
		require.Len(t, found, 1, body)
		assert.Equal(t, diag.Unevaluated, found[0].Code)
		assert.Contains(t, found[0].Message, cause)
	}
}

func TestARuleThatReadsAPopulationsAttributeRunsForEachInstance(t *testing.T) {
	session := sessionWith(t, qtrans.File("testdata/check/depot.exp"), qtrans.Text("mine.exp", "RULE low FOR (slot); WHERE r : slot.row < 3; END_RULE;"))
	found := findings(t, open(t, session, qtrans.Text("depot.stp", part21("DEPOT", "#1=SLOT(1,$);#2=SLOT(4,$);"))), qtrans.CheckOptions{})
	require.Len(t, found, 1)
	assert.Equal(t, []uint64{2}, found[0].Instances)
	require.Len(t, session.Warnings(), 1)
	assert.Equal(t, diag.Nonstandard, session.Warnings()[0].Code)
}
