package property_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestLoweringKeepsTheRows(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File("testdata/random.exp"))
	runs, answered, strict := 0, 0, 0
	rapid.Check(t, func(t *rapid.T) {
		drawn, text := drawModel(t, true), expressionDrawer{T: t}.query(3)
		t.Log(drawn, "\n", text)
		m, err := session.Open(qtrans.Text("random.stp", drawn.String()))
		require.NoError(t, err)
		in := qtrans.Text("random", text)
		// Inside another expression, a QUERY is wholly the evaluator's.
		want := qtest.Rows(t, qtest.Run(t, session, qtrans.Text("random", "NVL("+text+", [])"), m)[0])
		require.Equal(t, want, qtest.Rows(t, qtest.Run(t, session, in, m, qtrans.AsWritten())[0]))
		require.Equal(t, want, qtest.Rows(t, qtest.Run(t, session, in, m)[0]))
		xml := qtest.TranslateStably(t, session, in, qtrans.TranslateOptions{})
		require.Equal(t, want, qtest.Rows(t, qtest.Run(t, session, qtrans.Text("translated.xml", xml), m)[0]), xml)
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

// The evaluator narrows a QUERY that runs many times over one long aggregate. A
// function with a loop asks the same of each member, with no such help.
func TestJoinsAgreeWithALoop(t *testing.T) {
	t.Parallel()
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
		test := oneOf(t, tie(), "NOT "+tie(), tie()+" OR "+tie(), tie()+" AND "+tie(), tie()+" XOR "+tie(),
			tie()+" OR ("+inner.test(0)+")", tie()+" = UNKNOWN")
		t.Log(drawn, "\n", test)
		session := qtest.Session(t, qtrans.File("testdata/random.exp"), qtrans.Text("loops.exp", fmt.Sprintf(loop, test)))
		m, err := session.Open(qtrans.Text("random.stp", drawn.String()))
		require.NoError(t, err)
		for _, joined := range []string{test, "holds(v0, v1)"} {
			query := "QUERY(v0 <* node | count(v0) <> SIZEOF(QUERY(v1 <* node | " + joined + ")))"
			require.Empty(t, qtest.Rows(t, qtest.Run(t, session, qtrans.Text("join", query), m)[0]))
		}
	})
}
