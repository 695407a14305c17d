package property_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestAQueryWrittenAsAPathKeepsItsRows(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File("testdata/random.exp"))
	runs, said := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		drawn, in := drawModel(t, true), qtrans.Text("random", expressionDrawer{T: t}.query(2))
		if upTo(t, 1) == 0 {
			query := drawQuery(t)
			query.columns = nil
			session.EndTransaction()
			require.NoError(t, session.LoadLibrary(qtrans.Text("lib.xml", query.library())))
			in = qtrans.Text("query.xml", query.String())
		}
		runs++
		path, err := session.Translate(in, qtrans.TranslateOptions{To: qtrans.RefPath})
		if err != nil {
			require.Equal(t, diag.Unsupported, diag.From(err)[len(diag.From(err))-1].Code, err)
			return
		}
		said++
		t.Log(drawn, "\n", string(path.Text))
		m, err := session.Open(qtrans.Text("random.stp", drawn.String()))
		require.NoError(t, err)
		written, want := qtrans.Text("random.refpath", string(path.Text)), qtest.Rows(t, qtest.Run(t, session, in, m)[0])
		require.Equal(t, want, qtest.Rows(t, qtest.Run(t, session, written, m)[0]))

		// The pairs are the starts with the ends, and the XML of each is stable.
		starts, ends := map[string]bool{}, map[string]bool{}
		for _, pair := range qtest.Rows(t, qtest.Run(t, session, written, m, qtrans.WithRows(qtrans.Pairs))[0]) {
			start, end, _ := strings.Cut(pair, " ")
			starts[start], ends[end] = true, true
		}
		require.Len(t, ends, len(want))
		require.Len(t, starts, len(qtest.Rows(t, qtest.Run(t, session, written, m, qtrans.WithRows(qtrans.Starts))[0])))
		qtest.ThroughPath(t, session, qtest.Translate(t, session, written, qtrans.TranslateOptions{}), "")
	})
	assert.Greater(t, said, runs/3, "too few of the random queries can be said")
}
