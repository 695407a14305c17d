package property_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestRandomQueriesAgreeOnDatabases(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File("testdata/random.exp"))
	// Importing takes longer than querying, so the models are drawn once. The first half are valid.
	files := make(qtrans.Models, 40)
	for i := range files {
		drawn := rapid.Custom(func(t *rapid.T) testModel { return drawModelOf(t, i < len(files)/2, 6+i%20) }).Example(i)
		files[i] = qtest.Open(t, session, qtrans.Text(fmt.Sprintf("%02d.stp", i), drawn.String()))
	}
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		stored, runs, answered := qtest.Must(dbtest.Filled(t, session, target, files...).Models(t.Context())), 0, 0
		rapid.Check(t, func(t *rapid.T) {
			at, query := upTo(t, len(files)-1), drawer{T: t, extended: upTo(t, 1) == 1}.query()
			expression := expressionDrawer{T: t}.query(3)
			t.Log(at, "\n", query.library(), "\n", query, "\n", expression)
			session.EndTransaction()
			require.NoError(t, session.LoadLibrary(qtrans.Text("lib.xml", query.library())))
			in := qtrans.Text("query.xml", query.String())
			want := qtest.Rows(t, qtest.Run(t, session, in, files[at])[0])
			if runs++; len(want) > 0 {
				answered++
			}
			require.Equal(t, want, qtest.Rows(t, qtest.Run(t, session, in, stored[at])[0]))
			require.Equal(t, want, qtest.Rows(t, qtest.Run(t, session, in, stored[at], qtrans.AsWritten())[0]))
			require.Empty(t, dbtest.Evaluated(t, qtest.Must(session.Compile(in)), stored[at]))

			local, _ := files[at].Instance(2)
			remote, _ := stored[at].Instance(2)
			require.Equal(t, qtest.Rows(t, qtest.Run(t, session, in, qtrans.Instances{local})[0]),
				qtest.Rows(t, qtest.Run(t, session, in, qtrans.Instances{remote})[0]))

			in = qtrans.Text("random", expression)
			require.Equal(t, qtest.Rows(t, qtest.Run(t, session, in, files[at/2])[0]), qtest.Rows(t, qtest.Run(t, session, in, stored[at/2])[0]))
		})
		assert.Greater(t, answered, runs/4, "too few of the random queries have any rows")
	})
}
