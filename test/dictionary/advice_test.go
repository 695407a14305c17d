package dictionary_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

const offer = "get the full schema with: qtrans schema get IFC4"

var (
	points = qtrans.Text("model", qtest.Part21("IFC4", "#1=IFCCARTESIANPOINT((0.,0.));#2=IFCDIRECTION((2.,0.));"))
	// failures are queries that the built-in dictionary cannot answer, with their errors.
	failures = map[string]string{
		"IfcCartesianPoint.Dim":                               "partial-schema: lacks its formula " + offer,
		"QUERY(d <* IfcDirection | EXISTS(IfcNormalise(d)))":  "partial-schema: lacks IfcNormalise " + offer,
		"QUERY(d <* IfcDirection | EXISTS(IfcNormalizer(d)))": `unknown-name: "IfcNormalizer"`,
		"IfcPolylin":      `unknown-name: did you mean "IfcPolyline"`,
		"IfcWall.Nme":     `unknown-attribute: did you mean "Name"`,
		"IfcWall.Zzz":     `unknown-attribute: "Zzz"`,
		"IfcWall.XLength": `unknown-attribute: "XLength"`,
		"IfcAlignment":    "unknown-name: it is in IFC4X1, IFC4X3, but not in IFC4",
		qtest.XMLQuery("ifc4", `<s:type ent="IfcNormalise"/>`): `unknown-entity: "IfcNormalise"`,
	}
)

func TestTheFullSchemaIsOfferedOnlyForWhatItAdds(t *testing.T) {
	t.Parallel()
	session := qtrans.NewSession()
	m := qtest.Open(t, session, points)
	for query, want := range failures {
		got := ask(session, query, m)
		qtest.AssertOutcome(t, "error .* "+want, got)
		assert.Equal(t, strings.HasSuffix(want, offer), strings.Contains(got.Faults[0].Hint, "schema get"), query)
	}
}

func TestCorpusTheFullSchemaHelpsJustWhereItIsOffered(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "IFC4_ADD2_TC1.exp")))
	m := qtest.Open(t, session, points)
	for query, want := range failures {
		assert.Equal(t, strings.HasSuffix(want, offer), ask(session, query, m).Faults.Err() == nil, query)
	}
}
