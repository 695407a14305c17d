package property_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// walks pass a set of visited nodes. NAME is the function, and PEEK a statement that changes nothing.
var walks = map[string]string{
	"ends": `(n : node; visited : SET OF node) : LIST OF node;
		LOCAL seen : SET OF node := visited + n; found : LIST OF node := []; END_LOCAL; PEEK
		REPEAT i := 1 TO SIZEOF(n.links);
			IF n.links[i] IN seen THEN found := found + n; ELSE found := found + NAME(n.links[i], seen); END_IF;
		END_REPEAT; RETURN (found);`,
	"paths": `(n : node; visited : LIST OF node) : INTEGER; LOCAL count : INTEGER := 1; END_LOCAL; PEEK
		IF n IN visited THEN RETURN (0); END_IF;
		visited := n + visited;
		REPEAT i := 1 TO SIZEOF(n.links); count := count + NAME(n.links[i], visited); END_REPEAT; RETURN (count);`,
	"escapes": `(n : node; visited : BAG OF GENERIC) : LOGICAL; PEEK
		IF (n.links[2] IN visited) = UNKNOWN THEN RETURN (UNKNOWN); END_IF;
		RETURN (SIZEOF(QUERY(x <* n.links | NOT (x IN visited + [n, 1]) AND NOT NAME(x, visited + n + n.links[1]))) = 1);`,
	"restarts": `(n : node; visited : SET OF node) : INTEGER; PEEK
		IF (SIZEOF(n.links) = 0) OR (n IN visited) THEN RETURN (INSTANCE_ID(n)); END_IF;
		IF INSTANCE_ID(n) = 1 THEN RETURN (NAME(n, [n])); END_IF;
		RETURN (1 + NAME(n.links[1], visited + n));`,
	"depth": `(n : node; visited : SET OF node) : INTEGER; PEEK
		IF (SIZEOF(n.links) = 0) OR (n IN visited) THEN RETURN (SIZEOF(visited)); END_IF;
		RETURN (NAME(n.links[1], visited + n));`,
}

// walkSession has each walk, and a plain twin that looks at the size of its set, so that no result of it is used again.
func walkSession(t *testing.T) *qtrans.Session {
	text := "SCHEMA walks; ENTITY node; links : LIST OF node; END_ENTITY;\n"
	for name, body := range walks {
		text += "FUNCTION " + name + strings.NewReplacer("NAME", name, "PEEK", "").Replace(body) + " END_FUNCTION;\n"
		text += "FUNCTION plain_" + name +
			strings.NewReplacer("NAME", "plain_"+name, "PEEK", "IF SIZEOF(visited) < 0 THEN RETURN (?); END_IF;").Replace(body) + " END_FUNCTION;\n"
	}
	return qtest.Session(t, qtrans.Text("walks.exp", text+"END_SCHEMA;"))
}

func TestAWalkGivesTheSameWhateverItHasVisitedBefore(t *testing.T) {
	session := walkSession(t)
	rapid.Check(t, func(t *rapid.T) {
		count, data := rapid.IntRange(2, 6).Draw(t, "nodes"), ""
		node := rapid.Map(rapid.IntRange(1, count), func(n int) string { return fmt.Sprint("#", n) })
		for n := range count {
			data += fmt.Sprintf("#%d=NODE((%s));", n+1, strings.Join(rapid.SliceOfN(node, 0, 3).Draw(t, "links"), ","))
		}
		m, err := session.Open(qtrans.Text("m.stp", qtest.Part21("WALKS", data)))
		require.NoError(t, err)
		calls := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) string {
			return "[NAME(" + node.Draw(t, "from") + ", [" + strings.Join(rapid.SliceOfN(node, 0, 5).Draw(t, "visited"), ", ") + "])]"
		}), 3, 6).Draw(t, "calls")
		name := rapid.SampledFrom(slices.Sorted(maps.Keys(walks))).Draw(t, "walk")
		ask := func(name string) qtest.Outcome {
			return qtest.OutcomeOf(session, qtrans.Text("query", "["+strings.ReplaceAll(strings.Join(calls, ", "), "NAME", name)+"]"), m)
		}
		want := ask("plain_" + name)
		require.Empty(t, want.Faults)
		require.Equal(t, want, ask(name))
	})
}

func TestAWalkDoesNotTakeEveryPath(t *testing.T) {
	const rungs = 50
	data := fmt.Sprintf("#%d=NODE(());", rungs+1)
	for n := 1; n <= rungs; n++ {
		data += fmt.Sprintf("#%d=NODE((#%d,#%[2]d));", n, n+1)
	}
	session := walkSession(t)
	m := qtest.Open(t, session, qtrans.Text("ladder.stp", qtest.Part21("WALKS", data)))
	assert.Equal(t, qtest.Outcome{Rows: fmt.Sprint(1<<(rungs+1) - 1)}, qtest.OutcomeOf(session, qtrans.Text("query", "paths(#1, [])"), m))
}
