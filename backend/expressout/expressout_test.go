package expressout_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestImportsAndTheirLongFormHoldTheSameModels(t *testing.T) {
	for _, name := range []string{"imports", "depot"} {
		schema, populations := map[string]string{"imports": "SHOP", "depot": "DEPOT"}[name], "testdata/check/"+name+".txt"
		short := qtest.Session(t, qtrans.File("testdata/check/"+name+".exp"))
		qtest.CheckPopulations(t, short, schema, populations)

		text, err := short.LongForm()
		require.NoError(t, err)
		assert.NotRegexp(t, `USE FROM|REFERENCE FROM|BASED_ON`, string(text))
		long := qtest.Session(t, qtrans.Text(name+".exp", string(text)))
		qtest.CheckPopulations(t, long, schema, populations)
	}
}

func TestALongFormKeepsItsFunctions(t *testing.T) {
	text, err := qtest.Session(t, qtrans.File("testdata/language/zoo.exp")).LongForm()
	require.NoError(t, err)
	session := qtest.Session(t, qtrans.Text("long.exp", string(text)))
	m := qtest.Open(t, session, qtrans.File("testdata/language/zoo.stp"))
	const all = `[factorial(4), branch(?), menu(fish), counted(5, 1, -2), odd_below(6), halvings(1), swapped([1, 2, 3]), ` +
		`shifted(origin).x, scaled(3), bird[1].perch.z]`
	qtest.AssertOutcome(t, "24; else; cold store; (5,3,1); (1,3,5); (0,1); (2,1,3,1,2,3); 1.0; 21; 2.0",
		qtest.OutcomeOf(session, qtrans.Text("query", all), m))
}
