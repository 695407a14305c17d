// Package drivers lets a program open databases. Import it for its effect:
//
//	import _ "github.com/qtrans/qtrans/backend/sqldb/drivers"
//
// A program that only reads files then links neither SQLite nor PostgreSQL.
package drivers

import (
	"github.com/qtrans/qtrans/internal/store"
	"github.com/qtrans/qtrans/internal/tables"
)

func init() {
	store.Register(tables.SQLite, sqliteDriver{})
	store.Register(tables.PostgreSQL, postgresDriver{})
}
