package dbschema_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans/internal/dbschema"
)

func TestOnlyAPostgreSQLURLIsNoFile(t *testing.T) {
	for location, want := range map[string]dbschema.Dialect{
		"postgres:///parts":   dbschema.PostgreSQL,
		"PostgreSQL:///parts": dbschema.PostgreSQL,
		"postgres.db":         dbschema.SQLite,
	} {
		assert.Equal(t, want, dbschema.DialectOf(location), location)
	}
}

// Existing stores are indexed by these. They are FNV-1a's 32-bit test values, read as signed.
func TestDigestsNeverChange(t *testing.T) {
	assert.Equal(t, int64(0x811c9dc5-1<<32), dbschema.Digest(""))
	assert.Equal(t, int64(0xbf9cf968-1<<32), dbschema.Digest("foobar"))
}

func TestStoredTextIsValidAndHasNoNull(t *testing.T) {
	assert.Equal(t, "grün\U0010FFFE\uFFFD", dbschema.Text("grün\x00\xff"))
}
