package dbschema

import (
	"context"
	"database/sql"
)

// A Driver is what differs between kinds of database, beyond their SQL.
type Driver interface {
	Open(location string, create bool) (*sql.DB, error)
	// Insert adds rows in the fastest way, inside the connection's transaction.
	Insert(ctx context.Context, conn *sql.Conn, batch Batch) error
}

// A Batch is rows of one table, cell after cell. A cell is an int64, a string, bytes or nil.
type Batch struct {
	Table   string
	Columns []string
	Cells   []any
}

var drivers = map[Dialect]Driver{}

// Register is for init functions.
func Register(dialect Dialect, driver Driver) { drivers[dialect] = driver }

// DriverFor returns nil if the program does not link the drivers.
func DriverFor(dialect Dialect) Driver { return drivers[dialect] }
