package lower_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestWhatLowersTranslatesStrictly(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/random.exp"))
	for _, c := range [][2]string{
		{`b.next.next.name = 'a'`, `<s:type ent="box"><s:fwd attr="next"/><s:fwd attr="next"/><s:val attr="name"><eq>a</eq></s:val></s:type>`},
		{`b.size <> 2`, `<s:val ent="box" attr="size"><neq>2</neq></s:val>`},
		{`NOT (b.size = 2)`, `<s:val ent="box" attr="size"><neq>2</neq></s:val>`},
		{`NOT EXISTS(b.size)`, `<s:type ent="box"/><not><s:val attr="size"/></not>`},
		{`(b.size = 1) OR (2 = b.size)`, `<s:val ent="box" attr="size"><or><eq>2</eq><eq>1</eq></or></s:val>`},
		{`EXISTS(b.next) AND (b.size=1)`, `<s:val ent="box" attr="size"><eq>1</eq></s:val><and><s:fwd attr="next"/></and>`},
		{`'RANDOM.CRATE' IN TYPEOF(b)`, `<s:type ent="crate"/>`},
		{`'a' IN b.tags`, `<s:val ent="box" attr="tags" aggr="*"><eq>a</eq></s:val>`},
		{`b IN b.contents`, `<s:type ent="box"><intersect><grp/><s:fwd attr="contents"/></intersect></s:type>`},
		{`SIZEOF(b.holders) = 0`, `<s:type ent="box"/><not><s:inv ent="box" attr="contents"/></not>`},
		{`SIZEOF(QUERY(n <* b.contents | n.name = 'a')) > 0`,
			`<s:type ent="box"><s:fwd attr="contents"/><s:val attr="name"><eq>a</eq></s:val></s:type>`},
		{`SIZEOF(USEDIN(b, 'RANDOM.LINK.SOURCE')) > 0`, `<s:type ent="box"><s:inv ent="link" attr="source"/></s:type>`},
		{`SIZEOF(QUERY(l <* link | l.source :=: b)) = 0`, `<s:type ent="box"/><not><s:inv ent="link" attr="source"/></not>`},
	} {
		test, steps := c[0], c[1]
		strict := qtrans.TranslateOptions{Strict: true}
		assert.Equal(t, qtest.Translate(t, session, qtrans.Text("query.xml", qtest.XMLQuery("random", steps)), strict),
			qtest.Translate(t, session, qtrans.Text("query", "QUERY(b <* box | "+test+")"), strict), test)
	}
}

func TestStrictPointsAtWhatDoesNotLower(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/random.exp"))
	_, err := session.Translate(qtrans.Text("query", "QUERY(b <* box | (b.name = 'a') AND (b.size > 1))"),
		qtrans.TranslateOptions{Strict: true})
	faults := diag.From(err)
	require.Len(t, faults, 1)
	assert.Equal(t, "1:38 extension", fmt.Sprintf("%d:%d %s", faults[0].Line, faults[0].Column, faults[0].Code))
}

const correlatedQuery = "QUERY(w <* IfcWall | SIZEOF(QUERY(r <* IfcRelDefinesByType | w IN r.RelatedObjects)) > 0)"

func TestACorrelatedQueryBecomesALookUp(t *testing.T) {
	session := qtrans.NewSession()
	require.NoError(t, session.UseSchema("IFC4"))
	for _, query := range []string{
		correlatedQuery,
		"QUERY(w <* IfcWall | SIZEOF(USEDIN(w, 'IFC4.IFCRELDEFINESBYTYPE.RELATEDOBJECTS')) > 0)",
	} {
		plans := qtest.Must(qtest.Must(session.Compile(qtrans.Text("query", query))).Explain(t.Context(), nil, nil, qtrans.Tree))
		assert.Contains(t, string(plans), "optimised\n├─ type ifcwall\n└─ having\n   └─ inv ifcreldefinesbytype.relatedobjects\n")
	}
}

// BenchmarkJoins reports how many times as long a correlated QUERY takes when it is not turned into a look-up.
func BenchmarkJoins(b *testing.B) {
	session, text := qtrans.NewSession(), corpus.Repeated(corpus.Read(b, "examples/house.ifc"), 5000)
	timed := func(options ...qtrans.CompileOption) time.Duration {
		m, began := qtest.Open(b, session, qtrans.Text("street.ifc", text)), time.Now()
		require.Equal(b, 15_000, qtest.Must(qtest.Run(b, session, qtrans.Text("query", correlatedQuery), m, options...)[0].Count()))
		return time.Since(began)
	}
	var with, without time.Duration
	for b.Loop() {
		with, without = with+timed(), without+timed(qtrans.AsWritten())
	}
	b.ReportMetric(float64(without)/float64(with), "times")
}
