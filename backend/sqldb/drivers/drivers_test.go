package drivers_test

import (
	"fmt"
	"math"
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
		qtest.Must(conn.ExecContext(t.Context(),
			"BEGIN; CREATE TEMPORARY TABLE numbers (same smallint, n bigint, rare integer, name text)"))
		defer func() { qtest.Must(conn.ExecContext(t.Context(), "ROLLBACK")) }()

		// This has more cells than one statement of SQLite may have parameters, and a column that varies in only some statements.
		const rows = 17_001
		batch := &dbschema.Batch{Table: "numbers", Columns: []dbschema.Column{
			{Name: "same", Type: dbschema.Int16}, {Name: "n", Type: dbschema.Int64},
			{Name: "rare", Type: dbschema.Int32}, {Name: "name", Type: dbschema.Chars},
		}}
		batch.Cells = []int64{-7, math.MinInt64, dbschema.Null, batch.Keep(nil)}
		for n := int64(1); n < rows; n++ {
			rare := int64(dbschema.Null)
			if n%1000 == 0 {
				rare = -n
			}
			batch.Cells = append(batch.Cells, -7, n, rare, batch.Keep(fmt.Append(nil, "it's ", n)))
		}
		require.NoError(t, driver.Insert(t.Context(), conn, batch))
		for condition, want := range map[string]int{
			"same = -7": rows, "name = 'it''s ' || n": rows - 1, "n < 0 AND name = ''": 1, "rare IS NULL": rows - 17, "n > 0 AND rare + n = 0": 17,
		} {
			var count int
			require.NoError(t, conn.QueryRowContext(t.Context(), "SELECT count(*) FROM numbers WHERE "+condition).Scan(&count))
			assert.Equal(t, want, count, condition)
		}
		if batch.Cells[2] = 1 << 40; target.IsServer() {
			assert.ErrorContains(t, driver.Insert(t.Context(), conn, batch), "too large for the column rare")
		}
	})
}
