package qtrans_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

func TestLoweringKeepsTheRows(t *testing.T) {
	session := sessionWith(t, qtrans.File("testdata/random.exp"))
	runs, answered, strict := 0, 0, 0
	rapid.Check(t, func(t *rapid.T) {
		drawn, text := drawModel(t, true), expressionDrawer{T: t}.query(3)
		t.Log(drawn, "\n", text)
		m, err := session.Open(qtrans.Text("random.stp", drawn.String()))
		require.NoError(t, err)
		in := qtrans.Text("random", text)
		// Inside another expression, a QUERY is wholly the evaluator's.
		want := rowsOf(t, run(t, session, qtrans.Text("random", "NVL("+text+", [])"), m)[0])
		require.Equal(t, want, rowsOf(t, run(t, session, in, m, qtrans.AsWritten())[0]))
		require.Equal(t, want, rowsOf(t, run(t, session, in, m)[0]))
		xml := translateStably(t, session, in, qtrans.TranslateOptions{})
		require.Equal(t, want, rowsOf(t, run(t, session, qtrans.Text("translated.xml", xml), m)[0]), xml)
		if runs++; len(want) > 0 {
			answered++
		}
		if !strings.Contains(xml, "<x:") {
			strict++
		}
	})
	assert.Greater(t, answered, runs/4, "too few of the random queries have any rows")
	assert.Greater(t, strict, runs/2, "too few of the random queries lower")
}

func TestWhatLowersTranslatesStrictly(t *testing.T) {
	session := sessionWith(t, qtrans.File("testdata/random.exp"))
	for test, steps := range map[string]string{
		`b.next.next.name = 'a'`:                            `<s:type ent="box"><s:fwd attr="next"/><s:fwd attr="next"/><s:val attr="name"><eq>a</eq></s:val></s:type>`,
		`b.size <> 2`:                                       `<s:val ent="box" attr="size"><neq>2</neq></s:val>`,
		`NOT (b.size = 2)`:                                  `<s:val ent="box" attr="size"><neq>2</neq></s:val>`,
		`NOT EXISTS(b.size)`:                                `<s:type ent="box"/><not><s:val attr="size"/></not>`,
		`(b.size = 1) OR (2 = b.size)`:                      `<s:val ent="box" attr="size"><or><eq>2</eq><eq>1</eq></or></s:val>`,
		`EXISTS(b.next) AND (b.size=1)`:                     `<s:val ent="box" attr="size"><eq>1</eq></s:val><and><s:fwd attr="next"/></and>`,
		`'RANDOM.CRATE' IN TYPEOF(b)`:                       `<s:type ent="crate"/>`,
		`'a' IN b.tags`:                                     `<s:val ent="box" attr="tags" aggr="*"><eq>a</eq></s:val>`,
		`b IN b.contents`:                                   `<s:type ent="box"><intersect><grp/><s:fwd attr="contents"/></intersect></s:type>`,
		`SIZEOF(b.holders) = 0`:                             `<s:type ent="box"/><not><s:inv ent="box" attr="contents"/></not>`,
		`SIZEOF(QUERY(n <* b.contents | n.name = 'a')) > 0`: `<s:type ent="box"><s:fwd attr="contents"/><s:val attr="name"><eq>a</eq></s:val></s:type>`,
		`SIZEOF(USEDIN(b, 'RANDOM.LINK.SOURCE')) > 0`:       `<s:type ent="box"><s:inv ent="link" attr="source"/></s:type>`,
		`SIZEOF(QUERY(l <* link | l.source :=: b)) = 0`:     `<s:type ent="box"/><not><s:inv ent="link" attr="source"/></not>`,
	} {
		strict := qtrans.TranslateOptions{Strict: true}
		assert.Equal(t, translate(t, session, qtrans.Text("query.xml", xmlQuery("random", steps)), strict),
			translate(t, session, qtrans.Text("query", "QUERY(b <* box | "+test+")"), strict), test)
	}
}

func TestStrictPointsAtWhatDoesNotLower(t *testing.T) {
	session := sessionWith(t, qtrans.File("testdata/random.exp"))
	_, err := session.Translate(qtrans.Text("query", "QUERY(b <* box | (b.name = 'a') AND (b.size > 1))"), qtrans.TranslateOptions{Strict: true})
	faults := diag.From(err)
	require.Len(t, faults, 1)
	assert.Equal(t, "1:38 extension", fmt.Sprintf("%d:%d %s", faults[0].Line, faults[0].Column, faults[0].Code))
}

// The evaluator narrows a QUERY that runs many times over one long aggregate. A
// function with a loop asks the same of each member, with no such help.
func TestJoinsAgreeWithALoop(t *testing.T) {
	const loop = `SCHEMA loops;
		FUNCTION count(v0 : node) : INTEGER;
			LOCAL n : INTEGER := 0; v1 : node; END_LOCAL;
			REPEAT i := 1 TO SIZEOF(node); v1 := node[i]; IF holds(v0, v1) THEN n := n + 1; END_IF; END_REPEAT;
			RETURN (n);
		END_FUNCTION;
		FUNCTION holds(v0, v1 : node) : LOGICAL; RETURN (%s); END_FUNCTION;
	END_SCHEMA;`
	rapid.Check(t, func(t *rapid.T) {
		drawn := drawModelOf(t, true, 14)
		inner, outer := expressionDrawer{t, []term{{"v1", "node"}}}, expressionDrawer{t, []term{{"v0", "node"}}}
		tie := func() string {
			return fmt.Sprintf(oneOf(t, "(%s :=: %s)", "(%s :<>: %s)", "(%s.name = %s.name)", "(%s IN %s.holders)", `(%[2]s IN %[1]s\box.contents)`,
				"(SIZEOF(%s.holders * %s.holders) > 0)", "(%s = %s)", `(%s\box.tags = %s\box.tags)`), inner.node(), outer.node())
		}
		test := oneOf(t, tie(), "NOT "+tie(), tie()+" OR "+tie(), tie()+" AND "+tie(), tie()+" XOR "+tie(), tie()+" OR ("+inner.test(0)+")", tie()+" = UNKNOWN")
		t.Log(drawn, "\n", test)
		session := sessionWith(t, qtrans.File("testdata/random.exp"), qtrans.Text("loops.exp", fmt.Sprintf(loop, test)))
		m, err := session.Open(qtrans.Text("random.stp", drawn.String()))
		require.NoError(t, err)
		for _, joined := range []string{test, "holds(v0, v1)"} {
			query := "QUERY(v0 <* node | count(v0) <> SIZEOF(QUERY(v1 <* node | " + joined + ")))"
			require.Empty(t, rowsOf(t, run(t, session, qtrans.Text("join", query), m)[0]))
		}
	})
}

const correlatedQuery = "QUERY(w <* IfcWall | SIZEOF(QUERY(r <* IfcRelDefinesByType | w IN r.RelatedObjects)) > 0)"

func TestACorrelatedQueryBecomesALookUp(t *testing.T) {
	session := qtrans.NewSession()
	require.NoError(t, session.UseSchema("IFC4"))
	for _, query := range []string{correlatedQuery, "QUERY(w <* IfcWall | SIZEOF(USEDIN(w, 'IFC4.IFCRELDEFINESBYTYPE.RELATEDOBJECTS')) > 0)"} {
		plans := must(must(session.Compile(qtrans.Text("query", query))).Explain(background, nil, nil, qtrans.Tree))
		assert.Contains(t, string(plans), "optimised\n├─ type ifcwall\n└─ having\n   └─ inv ifcreldefinesbytype.relatedobjects\n")
	}
}

// BenchmarkJoins reports how many times as long a correlated QUERY takes when it is not turned into a look-up.
func BenchmarkJoins(b *testing.B) {
	session, text := qtrans.NewSession(), corpus.Repeated(corpus.Read(b, "examples/house.ifc"), 5000)
	timed := func(options ...qtrans.CompileOption) time.Duration {
		m, began := open(b, session, qtrans.Text("street.ifc", text)), time.Now()
		require.Equal(b, 15_000, must(run(b, session, qtrans.Text("query", correlatedQuery), m, options...)[0].Count()))
		return time.Since(began)
	}
	var with, without time.Duration
	for b.Loop() {
		with, without = with+timed(), without+timed(qtrans.AsWritten())
	}
	b.ReportMetric(float64(without)/float64(with), "times")
}
