package qtrans_test

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/qtrans/qtrans"
)

func TestGoals(t *testing.T) {
	session := sessionWith(t, qtrans.File("testdata/paths/yard.exp"))
	require.NoError(t, session.LoadLibrary(qtrans.File("testdata/prolog/yard.pl")))
	runTable(t, "testdata/prolog/goals.txt", session, open(t, session, qtrans.File("testdata/paths/yard.stp")), "")
}

// column returns the distinct items in one place of the rows that have a given item, if any, in the other.
func column(rows []string, place int, other string) []string {
	items := []string{}
	for _, row := range rows {
		if pair := strings.Fields(row); (other == "" || pair[1-place] == other) && !slices.Contains(items, pair[place]) {
			items = append(items, pair[place])
		}
	}
	return items
}

func TestRandomGoalsAgreeWithTryingEveryInstance(t *testing.T) {
	t.Parallel()
	session := sessionWith(t, qtrans.File("testdata/random.exp"))
	require.NoError(t, session.LoadLibrary(qtrans.Text("links.pl", linkClauses)))
	runs, answered, translated := 0, 0, 0
	rapid.Check(t, func(t *rapid.T) {
		drawn := drawModel(t, true)
		clause, pairs := goalDrawer{t, drawn}.goal()
		t.Log(drawn, "\n", clause)
		m, one := must(session.Open(qtrans.Text("random.stp", drawn.String()))), fmt.Sprint("#", 1+upTo(t, len(drawn)-1))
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
			rows := rowsOf(t, run(t, session, in, m, qtrans.AsWritten())[0])
			require.ElementsMatch(t, want, rows, goal)
			require.Equal(t, rows, rowsOf(t, run(t, session, in, m)[0]), goal)
			if xml, err := session.Translate(in, qtrans.TranslateOptions{}); err == nil {
				translated++
				require.Equal(t, rows, rowsOf(t, run(t, session, qtrans.Text("goal.xml", string(xml.Text)), m)[0]), "%s\n%s", goal, xml.Text)
			}
		}
	})
	assert.Greater(t, answered, runs/4, "too few of the random goals have any rows")
	assert.Greater(t, translated, 2*runs, "too few of the random goals can be translated")
}

var goalForRows = regexp.MustCompile(`% The rows: (.*)`)

func TestRandomPathsAsPredicatesGiveTheSameRows(t *testing.T) {
	t.Parallel()
	session, runs, translated := sessionWith(t, qtrans.File("testdata/random.exp")), 0, 0
	rapid.Check(t, func(t *rapid.T) {
		drawn, query := drawModel(t, true), drawer{T: t, extended: upTo(t, 1) == 1}.query()
		query.columns = nil
		session.EndTransaction()
		require.NoError(t, session.LoadLibrary(qtrans.Text("lib.xml", query.library())))
		m, in := must(session.Open(qtrans.Text("random.stp", drawn.String()))), qtrans.Text("query.xml", query.String())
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
		want := rowsOf(t, run(t, session, in, m)[0])
		require.Equal(t, want, rowsOf(t, run(t, session, goal, m, qtrans.AsWritten())[0]))
		require.Equal(t, want, rowsOf(t, run(t, session, goal, m)[0]))
	})
	assert.Greater(t, translated, runs/2)
}

func TestARecursionThatCountsRoundACycleIsStopped(t *testing.T) {
	t.Parallel()
	session := sessionWith(t, qtrans.File("testdata/paths/yard.exp"))
	q := must(session.Compile(qtrans.Text("count.pl", `
		far('#1', 0).
		far(Y, N) :- far(X, M), instance_attribute_value(X, tows, Y), N is M + 1.
		?- far(X, N).`)))
	ctx, cancel := context.WithTimeout(background, 50*time.Millisecond)
	defer cancel()
	_, err := must(q.Run(ctx, open(t, session, qtrans.File("testdata/paths/yard.stp")), nil))[0].Count()
	assert.ErrorIs(t, err, context.DeadlineExceeded)
}
