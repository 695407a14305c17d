package fuzz_test

import (
	"strings"
	"testing"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/sema/column"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"

	"github.com/stretchr/testify/require"
)

// FuzzColumns requires that nothing panics, that errors are located, and that a translation gives the same rows.
func FuzzColumns(f *testing.F) {
	for line := range strings.Lines(corpus.Read(f, "test/tables/testdata/columns.txt") + corpus.Read(f, "test/tables/testdata/units.txt")) {
		if line, _, _ = strings.Cut(line, " =>"); strings.HasPrefix(line, "Ifc") {
			query, shape := dbtest.Flags(line)
			f.Add(query, strings.Join(shape.Show, ","), strings.Join(shape.Each, ","),
				strings.Join(shape.GroupBy, ","), strings.Join(shape.SortBy, ","))
		}
	}
	session := qtrans.NewSession()
	require.NoError(f, session.UseSchema("IFC4"))
	m := qtest.Open(f, session, qtrans.File("test/tables/testdata/depot.ifc"))
	f.Fuzz(func(t *testing.T, query, show, each, keys, order string) {
		in := qtrans.Text("fuzz", query)
		shape := qtrans.TranslateOptions{Show: column.Split(show), Each: column.Split(each), GroupBy: column.Split(keys)}
		shape.SortBy = column.Split(order)
		want := qtest.OutcomeOf(session, in, m, dbtest.Options(shape)...)
		requireLocated(t, want.Faults.Err())
		require.NotContains(t, want.Faults.Error(), "internal error")
		if translation, err := session.Translate(in, shape); err == nil && want.Faults.Err() == nil {
			got := qtest.OutcomeOf(session, qtrans.Text("translated.xml", string(translation.Text)), m)
			require.Equal(t, want.Rows, got.Rows, "%v\n%s", got.Faults, translation.Text)
		}
	})
}
