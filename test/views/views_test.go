// Package views_test asks about the names of libraries and mapping tables, in every syntax and in every way that a query can run.
package views_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

func hall(t *testing.T) dbtest.Copies {
	session := qtrans.NewSession()
	require.NoError(t, session.UseSchema("IFC4"))
	return dbtest.Copied(t, session, qtrans.File("test/views/testdata/hall.ifc"))
}

func TestTheBuiltInLibrary(t *testing.T) {
	t.Parallel()
	hall(t).AskAll(t, corpus.Read(t, "test/views/testdata/hall.txt"))
}

func TestAComparisonWithALiteralBecomesStepsAndSQL(t *testing.T) {
	t.Parallel()
	c := hall(t)
	for _, test := range []string{
		`w\Pset_WallCommon.LoadBearing = TRUE`, "'R30' = w.Pset_WallCommon.FireRating", "w.Pset_WallCommon.FireRating <> 'R30'",
		"w.Qto_Wall.Area >= 10", "{1 < w.Qto_Wall.Length <= 4}", "w.storey.Name LIKE 'C*'", "NOT (w.type.Name = 'x')",
		"w.property('Site*', 'Größe (m)') = 2.5", "'NEW' IN w.Set_Air.Status", "w.property('Air', 'Drive', 'Phases') IN [1, 3]",
	} {
		in := qtrans.Text("query", "QUERY(w <* IfcElement | "+test+")")
		got, xml := c.Ask(t, in)
		assert.NotEmpty(t, got.Rows, test)
		assert.NotContains(t, xml, "x:filter", test)
		for kind, stored := range c.Stored {
			assert.Empty(t, dbtest.Evaluated(t, qtest.Must(c.Session.Compile(in)), stored), "%s on %s", test, kind)
		}
	}
}

func TestAQueryMayUseAnyNumberOfNames(t *testing.T) {
	t.Parallel()
	var data, show, want []string
	var members string
	for i := range 120 {
		data = append(data, fmt.Sprintf("#%d=IFCPROPERTYSINGLEVALUE('P%d',$,IFCINTEGER(%[2]d),$);", i+10, i))
		show, want, members = append(show, fmt.Sprint("Set_Many.P", i)), append(want, fmt.Sprint(i)), members+fmt.Sprint(",#", i+10)
	}
	session := qtrans.NewSession()
	m := qtest.Open(t, session, qtrans.Text("many.ifc", qtest.Part21("IFC4", strings.Join(data, "")+`#1=IFCWALL('',$,$,$,$,$,$,$,$);
		#2=IFCPROPERTYSET('',$,'Many',$,(`+members[1:]+`));#3=IFCRELDEFINESBYPROPERTIES('',$,$,$,(#1),#2);`)))
	qtest.AssertOutcome(t, "#1 "+strings.Join(want, " "), qtest.OutcomeOf(session, qtrans.Text("query", "IfcWall"), m, qtrans.Show(show...)))
	sum := "QUERY(w <* IfcWall | w." + strings.Join(show, " + w.") + " = 7140)"
	qtest.AssertOutcome(t, "#1", qtest.OutcomeOf(session, qtrans.Text("query", sum), m))
}

func TestANameInACommentOrAStringIsNoView(t *testing.T) {
	t.Parallel()
	hall(t).AskLine(t, "QUERY(w <* IfcWall | w.Name <> 'Pset_Gone.Name') (* Qto_Lost.Area *) => #1; #2; #3")
}

func TestANameThatOneOfTheModelsHasIsNotWarnedOf(t *testing.T) {
	t.Parallel()
	session := qtrans.NewSession()
	house := qtest.Open(t, session, qtrans.File("examples/house.ifc"))
	both := qtrans.Models{house, qtest.Open(t, session, qtrans.File("test/views/testdata/hall.ifc"))}
	in := qtrans.Text("query", "IfcElement {Set_Air.Speed}")
	qtest.AssertOutcome(t, "#4", qtest.OutcomeOf(session, in, both))
	assert.Equal(t, []diag.Code{diag.NeverMatches, diag.NeverMatches}, qtest.Codes(qtest.OutcomeOf(session, in, house).Faults))
}

func TestAPathCannotSayInstancesByNumber(t *testing.T) {
	t.Parallel()
	query := qtest.XMLQuery("ifc4", `<s:type ent="IfcWall"/><x:in instances="#1"/>`)
	_, err := qtrans.NewSession().Translate(qtrans.Text("query.xml", query), qtrans.TranslateOptions{To: qtrans.RefPath})
	assert.Equal(t, []diag.Code{diag.Unsupported}, qtest.Codes(diag.From(err)))
}

func TestATranslatedColumnGivesReferencesAsTheyAreStored(t *testing.T) {
	t.Parallel()
	session := qtrans.NewSession()
	require.NoError(t, session.UseSchema("IFC4"))
	m := qtest.Open(t, session, qtrans.Text("line.ifc", qtest.Part21("IFC4", `#1=IFCCARTESIANPOINT((0.,0.));#2=IFCCARTESIANPOINT((1.,0.));
		#3=IFCPOLYLINE((#2,#1,#2));#4=IFCVERTEXPOINT(#1);#5=IFCVERTEXPOINT(#9);`)))
	for query, want := range map[[2]string]string{
		{"IfcPolyline", "Points"}: "#3 (#2,#1,#2)", {"IfcVertexPoint", "VertexGeometry"}: "#4 #1; #5 #9",
	} {
		in := qtrans.Text("query", query[0])
		qtest.AssertOutcome(t, want, qtest.OutcomeOf(session, in, m, qtrans.Show(query[1])))
		translation, err := session.Translate(in, qtrans.TranslateOptions{Show: query[1:]})
		require.NoError(t, err)
		translated := qtrans.Text("query.xml", string(translation.Text))
		qtest.AssertOutcome(t, want, qtest.OutcomeOf(session, translated, m))
		assert.Equal(t, string(translation.Text), string(qtest.Must(session.Translate(translated, qtrans.TranslateOptions{})).Text))
	}
}
