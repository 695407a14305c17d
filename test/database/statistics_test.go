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
	dbtest.Filled(t, session, all[at], qtest.Open(t, session, qtrans.Text("m.stp", qtest.Part21("S", instances.String()))))
	var tables int
	require.NoError(t, dbtest.Connection(t, all[at]).QueryRowContext(t.Context(),
		"SELECT count(DISTINCT tablename) FROM pg_stats WHERE schemaname = current_schema() AND attname = 'model'").Scan(&tables))
	assert.Equal(t, 3, tables)
}
