package database_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestAnImportLeavesPostgreSQLStatisticsOfASmallModel(t *testing.T) {
	t.Parallel()
	all := dbtest.All(t)
	at := slices.IndexFunc(all, func(d dbtest.Database) bool { return d.Kind == "postgres" })
	if at < 0 {
		t.Skip("QTRANS_TEST_POSTGRES is not set")
	}
	session := qtest.Session(t, qtrans.Text("s.exp", "SCHEMA s; ENTITY e; n : INTEGER; next : e; END_ENTITY; END_SCHEMA;"))
	var instances strings.Builder
	for i := 1; i <= 1000; i++ {
		fmt.Fprintf(&instances, "#%d=E(%[1]d,#1);", i)
	}
	file := qtest.Open(t, session, qtrans.Text("m.stp", qtest.Part21("S", instances.String())))
	database, db := dbtest.Filled(t, session, all[at], file), dbtest.Connection(t, all[at])
	assertCovers := func(models int) {
		t.Helper()
		var tables int
		require.NoError(t, db.QueryRowContext(t.Context(),
			"SELECT count(*) FROM pg_stats WHERE schemaname = current_schema() AND attname = 'model' AND n_distinct = $1 AND "+
				"tablename IN ('qtrans_instance', 'qtrans_reference', 'qtrans_value')", models).Scan(&tables))
		assert.Equal(t, 3, tables)
	}
	assertCovers(1)
	// Later ones of a series wait for a query, or for the end.
	for _, name := range []string{"2", "3"} {
		require.NoError(t, database.Import(t.Context(), file, qtrans.ImportOptions{Name: name}))
	}
	qtest.Must(database.List(t.Context()))
	assertCovers(3)
	require.NoError(t, database.Import(t.Context(), file, qtrans.ImportOptions{Name: "4"}))
	require.NoError(t, database.Close())
	assertCovers(4)
}
