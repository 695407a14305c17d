package store_test

import (
	"database/sql"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

const lockedTables = `pg_locks l JOIN pg_class c ON c.oid = l.relation
WHERE mode = 'AccessExclusiveLock' AND relkind = 'r' AND relnamespace = current_schema()::regnamespace`

func indexesOf(t *testing.T, db *sql.DB) (all string) {
	require.NoError(t, db.QueryRowContext(t.Context(), `SELECT string_agg(pg_get_indexdef(indexrelid) || indisprimary, '; ' ORDER BY relname)
FROM pg_index JOIN pg_class c ON c.oid = indexrelid WHERE relnamespace = current_schema()::regnamespace`).Scan(&all))
	return all
}

// atFirstStep runs something while an import has its locks.
func atFirstStep(meanwhile func()) qtrans.ImportOptions {
	once := sync.OnceFunc(meanwhile)
	return qtrans.ImportOptions{Progress: func(int) { once() }}
}

// eachUnsharded leaves out Citus, whose imports never lock a table.
func eachUnsharded(t *testing.T, test func(*testing.T, dbtest.Database)) {
	postgres(t)
	for _, target := range dbtest.All(t) {
		if target.IsServer() && target.Kind != "citus" {
			t.Run(target.Kind, func(t *testing.T) { test(t, target) })
		}
	}
}

func TestTheFirstLargeModelBlocksNoReaderAndLeavesTheSameIndexes(t *testing.T) {
	session, file := longChain(t)
	eachUnsharded(t, func(t *testing.T, target dbtest.Database) {
		database, db := dbtest.Filled(t, session, target), dbtest.Connection(t, target)
		indexes := indexesOf(t, db)
		require.NoError(t, database.Import(t.Context(), file, atFirstStep(func() {
			assert.Equal(t, 3, count(t, db, lockedTables))
			assert.Empty(t, qtest.Must(database.List(t.Context())))
		})))
		assertChainIsWhole(t, db)
		assert.Equal(t, indexes, indexesOf(t, db))
	})
}

func TestTheFirstLargeModelLocksNoTableIfOneIsInUse(t *testing.T) {
	session, file := longChain(t)
	eachUnsharded(t, func(t *testing.T, target dbtest.Database) {
		database, db := dbtest.Filled(t, session, target), dbtest.Connection(t, target)
		indexes, other := indexesOf(t, db), qtest.Must(db.BeginTx(t.Context(), nil))
		defer func() { require.NoError(t, other.Rollback()) }()
		qtest.Must(other.Exec("SELECT 1 FROM qtrans_value"))
		require.NoError(t, database.Import(t.Context(), file, atFirstStep(func() { assert.Zero(t, count(t, db, lockedTables)) })))
		assertChainIsWhole(t, db)
		assert.Equal(t, indexes, indexesOf(t, db))
	})
}

func TestAReaderOfTheLastModelToBeRemovedIsNotBlockedByTheNext(t *testing.T) {
	target := postgres(t)
	session, file := longChain(t)
	small := qtest.Open(t, session, qtrans.Text("small.stp", qtest.Part21("S", "#1=LINK('a',#1,());")))
	database := dbtest.Filled(t, session, target, small)
	stored := qtest.Must(database.Models(t.Context()))[0]
	defer func() { require.NoError(t, stored.Close()) }()
	require.NoError(t, database.Remove(t.Context(), "small.stp"))
	require.NoError(t, database.Import(t.Context(), file, atFirstStep(func() {
		assert.Equal(t, qtest.Outcome{Rows: "#1"}, qtest.OutcomeOf(session, qtrans.Text("query", "QUERY(l <* link | l.next.name = 'a')"), stored))
	})))
}
