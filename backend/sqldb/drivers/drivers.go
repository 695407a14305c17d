// Package drivers lets a program open databases. Import it for its effect:
//
//	import _ "github.com/qtrans/qtrans/backend/sqldb/drivers"
//
// A program that only reads files then links neither SQLite nor PostgreSQL.
package drivers

import (
	"github.com/qtrans/qtrans/internal/dbschema"
)

func init() {
	dbschema.Register(dbschema.SQLite, sqliteDriver{})
	dbschema.Register(dbschema.PostgreSQL, postgresDriver{})
}
