package dbtest

import (
	"context"
	"database/sql"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// Filled returns a database with some models in it, which is closed when the test ends.
func Filled(t testing.TB, session *qtrans.Session, target Database, models ...*qtrans.Model) *qtrans.Database {
	database, err := session.CreateDatabase(context.Background(), target.Location)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, database.Close()) })
	for _, m := range models {
		require.NoError(t, database.Import(context.Background(), m, qtrans.ImportOptions{}))
	}
	return database
}

// StoredCopies are by the kind of database.
func StoredCopies(t testing.TB, session *qtrans.Session, m *qtrans.Model) map[string]*qtrans.Model {
	copies := map[string]*qtrans.Model{}
	for _, target := range All(t) {
		copies[target.Kind] = qtest.Must(Filled(t, session, target, m).Models(context.Background()))[0]
	}
	return copies
}

var evaluatedStep = regexp.MustCompile(`(?m)─ (\S+) ?(?:(\w+)\.(\w+))?.* \[evaluator\]`)

// Evaluated returns the steps that a database leaves to the evaluator: the keyword, the entity and the attribute of each.
func Evaluated(t require.TestingT, q *qtrans.Query, m *qtrans.Model) [][]string {
	plan, err := q.Explain(context.Background(), qtrans.Models{m}, nil, qtrans.Tree)
	require.NoError(t, err)
	return evaluatedStep.FindAllStringSubmatch(string(plan), -1)
}

// Connection is for what a user does with another client.
func Connection(t testing.TB, target Database) *sql.DB {
	driver := "sqlite"
	if target.IsServer() {
		driver = "pgx"
	}
	db, err := sql.Open(driver, target.Direct())
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, db.Close()) })
	return db
}
