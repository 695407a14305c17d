package store_test

import (
	"context"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestADatabaseKeepsASchemaWithItsImports(t *testing.T) {
	session := qtest.Session(t, qtrans.Text("base.exp", "SCHEMA base; ENTITY tool; name : STRING; END_ENTITY; END_SCHEMA;"),
		qtrans.Text("top.exp", "SCHEMA top; USE FROM base (tool AS implement); ENTITY saw SUBTYPE OF (implement); END_ENTITY; END_SCHEMA;"))
	file := qtest.Open(t, session, qtrans.Text("saw.stp", qtest.Part21("TOP", "#1=SAW('fret');")))
	query := qtrans.Text("query", "QUERY(i <* implement | 'BASE.TOOL' IN TYPEOF(i))")
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		dbtest.Filled(t, session, target, file)
		bare := qtrans.NewSession()
		assert.Equal(t, qtest.Outcome{Rows: "#1"}, qtest.OutcomeOf(bare, query, dbtest.Filled(t, bare, target)))
	})
}

func TestANewerStoreIsRefusedUntouched(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		session, file := qtest.Workshop(t)
		require.NoError(t, dbtest.Filled(t, session, target, file).Close())
		db := dbtest.Connection(t, target)
		db.SetMaxIdleConns(0)
		qtest.Must(db.Exec("UPDATE qtrans_store SET version = version + 1"))
		before, _ := os.ReadFile(target.Location)
		for _, connect := range []func(context.Context, string) (*qtrans.Database, error){session.OpenDatabase, session.CreateDatabase} {
			_, err := connect(t.Context(), target.Location)
			require.ErrorContains(t, err, "the store's format is version 2")
			assert.Equal(t, diag.Unsupported, diag.From(err)[0].Code)
		}
		after, _ := os.ReadFile(target.Location)
		assert.Equal(t, before, after)
		qtest.Must(db.Exec("UPDATE qtrans_store SET version = version - 1"))
		assert.Equal(t, qtest.Exported(t, file), qtest.Exported(t, qtest.Must(dbtest.Filled(t, session, target).Models(t.Context()))[0]))
	})
}
