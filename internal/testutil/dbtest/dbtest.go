// Package dbtest gives tests empty databases: always a SQLite file, and a schema of their own on each
// server that QTRANS_TEST_POSTGRES, QTRANS_TEST_PGBOUNCER and QTRANS_TEST_CITUS name by a URL.
package dbtest

import (
	"context"
	"crypto/rand"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	_ "github.com/qtrans/qtrans/backend/sqldb/drivers" // so that tests can open what they are given
)

// A Database is where a store can be made.
type Database struct {
	// Kind is "sqlite", "postgres", "pgbouncer" or "citus".
	Kind, Location string
}

// IsServer reports whether the location is a URL.
func (d Database) IsServer() bool { return d.Kind != "sqlite" }

// All returns one of each kind, which lasts until the test ends. On Citus the store is made and sharded already.
func All(t testing.TB) []Database {
	all := []Database{{"sqlite", filepath.Join(t.TempDir(), "test.db")}}
	for _, kind := range []string{"postgres", "pgbouncer", "citus"} {
		if server := os.Getenv("QTRANS_TEST_" + strings.ToUpper(kind)); server != "" {
			all = append(all, onServer(t, kind, server))
		}
	}
	return all
}

// Each runs a test on each of All.
func Each(t *testing.T, test func(*testing.T, Database)) {
	for _, d := range All(t) {
		t.Run(d.Kind, func(t *testing.T) { test(t, d) })
	}
}

func onServer(t testing.TB, kind, server string) Database {
	schema := "test_" + strings.ToLower(rand.Text())
	execute := func(statement string) {
		conn, err := pgx.Connect(context.Background(), server)
		require.NoError(t, err)
		_, err = conn.Exec(context.Background(), statement)
		require.NoError(t, err)
		require.NoError(t, conn.Close(context.Background()))
	}
	execute("CREATE SCHEMA " + schema)
	t.Cleanup(func() { execute("DROP SCHEMA " + schema + " CASCADE") })
	location, err := url.Parse(server)
	require.NoError(t, err)
	settings := location.Query()
	settings.Set("search_path", schema)
	location.RawQuery = settings.Encode()
	if kind == "citus" {
		database, err := qtrans.NewSession().CreateDatabase(t.Context(), location.String())
		require.NoError(t, err)
		require.NoError(t, database.Shard(t.Context()))
		require.NoError(t, database.Close())
	}
	return Database{kind, location.String()}
}

// Direct goes round PgBouncer, which takes no search_path from another client.
func (d Database) Direct() string {
	location, err := url.Parse(d.Location)
	server, _ := url.Parse(os.Getenv("QTRANS_TEST_POSTGRES"))
	if d.Kind != "pgbouncer" || err != nil {
		return d.Location
	}
	location.Host = server.Host
	return location.String()
}
