package drivers_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestEachDriverInsertsABatch(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		driver := dbschema.DriverFor(dbschema.DialectOf(target.Location))
		db := qtest.Must(driver.Open(target.Location, dbschema.Create))
		defer func() { require.NoError(t, db.Close()) }()
		conn := qtest.Must(db.Conn(t.Context()))
		defer func() { require.NoError(t, conn.Close()) }()
		qtest.Must(conn.ExecContext(t.Context(), "CREATE TEMPORARY TABLE numbers (n BIGINT, name TEXT)"))

		// This has more cells than one statement of SQLite may have parameters.
		const rows = 17_001
		batch := dbschema.Batch{Table: "numbers", Columns: []string{"n", "name"}, Cells: []any{int64(0), nil}}
		for n := int64(1); n < rows; n++ {
			batch.Cells = append(batch.Cells, n, "it's")
		}
		require.NoError(t, driver.Insert(t.Context(), conn, batch))
		var all, named, sum int
		require.NoError(t, conn.QueryRowContext(t.Context(), "SELECT COUNT(*), COUNT(name), SUM(n) FROM numbers").Scan(&all, &named, &sum))
		assert.Equal(t, []int{rows, rows - 1, rows * (rows - 1) / 2}, []int{all, named, sum})
	})
}
