package property_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// column returns the distinct items in one position of the rows that have a given item, if any, in the other.
func column(rows []string, position int, other string) []string {
	items := []string{}
	for _, row := range rows {
		if pair := strings.Fields(row); (other == "" || pair[1-position] == other) && !slices.Contains(items, pair[position]) {
			items = append(items, pair[position])
		}
	}
	return items
}

func TestRandomGoalsAgreeWithTryingEveryInstance(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File("testdata/random.exp"))
	require.NoError(t, session.LoadLibrary(qtrans.Text("links.pl", linkClauses)))
	runs, answered, translated := 0, 0, 0
	rapid.Check(t, func(t *rapid.T) {
		drawn := drawModel(t, true)
		clause, pairs := goalDrawer{t, drawn}.goal()
		t.Log(drawn, "\n", clause)
		m, one := qtest.Must(session.Open(qtrans.Text("random.stp", drawn.String()))), fmt.Sprint("#", 1+upTo(t, len(drawn)-1))
		if runs++; len(pairs) > 0 {
			answered++
		}
		for goal, want := range map[string][]string{
			"pair(X, Y)": pairs, "pair(X, _)": column(pairs, 0, ""), "pair(_, Y)": column(pairs, 1, ""),
			"pair('" + one + "', Y)": column(pairs, 1, one), "pair(X, '" + one + "')": column(pairs, 0, one),
			"pair('#1', '" + one + "')": {fmt.Sprint(slices.Contains(pairs, "#1 "+one))},
		} {
			in := qtrans.Text("goal.pl", clause+"?- "+goal+".")
			if _, err := session.Compile(in); err != nil {
				require.ErrorContains(t, err, "has no attribute")
				return
			}
			rows := qtest.Rows(t, qtest.Run(t, session, in, m, qtrans.AsWritten())[0])
			require.ElementsMatch(t, want, rows, goal)
			require.Equal(t, rows, qtest.Rows(t, qtest.Run(t, session, in, m)[0]), goal)
			if xml, err := session.Translate(in, qtrans.TranslateOptions{}); err == nil {
				translated++
				require.Equal(t, rows, qtest.Rows(t, qtest.Run(t, session, qtrans.Text("goal.xml", string(xml.Text)), m)[0]), "%s\n%s", goal, xml.Text)
			}
		}
	})
	assert.Greater(t, answered, runs/4, "too few of the random goals have any rows")
	assert.Greater(t, translated, 2*runs, "too few of the random goals can be translated")
}

var goalForRows = regexp.MustCompile(`% The rows: (.*)`)

func TestRandomPathsAsPredicatesGiveTheSameRows(t *testing.T) {
	t.Parallel()
	session, runs, translated := qtest.Session(t, qtrans.File("testdata/random.exp")), 0, 0
	rapid.Check(t, func(t *rapid.T) {
		drawn, query := drawModel(t, true).withoutGaps(), drawer{T: t, extended: upTo(t, 1) == 1}.query()
		query.columns = nil
		session.EndTransaction()
		require.NoError(t, session.LoadLibrary(qtrans.Text("lib.xml", query.library())))
		m, in := qtest.Must(session.Open(qtrans.Text("random.stp", drawn.String()))), qtrans.Text("query.xml", query.String())
		written, err := session.Translate(in, qtrans.TranslateOptions{To: qtrans.Prolog})
		if runs++; err != nil {
			require.ErrorContains(t, err, "cannot say")
			return
		}
		translated++
		t.Log(drawn, "\n", query.library(), "\n", query, "\n", string(written.Text))
		goal := qtrans.Text("path.pl", fmt.Sprintf("%s?- %s.", written.Text, goalForRows.FindSubmatch(written.Text)[1]))
		if _, err := session.Compile(goal); err != nil {
			// Each step of a path names its own entity, so it may ask an instance to be two that exclude each other.
			require.Regexp(t, "unknown-attribute|wrong-direction", err)
			translated--
			return
		}
		want := qtest.Rows(t, qtest.Run(t, session, in, m)[0])
		require.Equal(t, want, qtest.Rows(t, qtest.Run(t, session, goal, m, qtrans.AsWritten())[0]))
		require.Equal(t, want, qtest.Rows(t, qtest.Run(t, session, goal, m)[0]))
	})
	assert.Greater(t, translated, runs/2)
}
