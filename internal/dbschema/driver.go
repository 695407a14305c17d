package dbschema

import (
	"context"
	"database/sql"
)

// A Driver is what differs between kinds of database, beyond their SQL.
type Driver interface {
	Open(location string, access Access) (Pool, error)
	Reader(conn *sql.Conn) Reader
	// Insert adds rows in the fastest way, inside the connection's transaction, which must be rolled back if it fails.
	// Several goroutines may share the connection.
	Insert(ctx context.Context, conn *sql.Conn, batch *Batch) error
}

// A Pool is the connections to one database.
type Pool struct {
	*sql.DB
	// Settings are the statements that each transaction begins with. Behind a pooler, a connection is ours for no longer than that.
	Settings []string
}

// A Reader is how statements that only read are run on one connection.
type Reader struct {
	// Cancel asks the server to stop the statement, and waits until it has the request.
	// It is nil if a statement's context does that without harm to its transaction.
	Cancel func(context.Context)
	// Options go before a statement's arguments.
	Options []any
	// IsDirect is set if the connection is known to go to a server, and not to a pooler.
	IsDirect bool
}

// Access says how a file is opened. It means nothing to a server.
type Access uint8

// The kinds of access.
const (
	Existing Access = iota
	Create
	// Frozen only reads, takes no lock, and makes no file beside it. The caller must see that it does not change.
	Frozen
)

var drivers = map[Dialect]Driver{}

// Register is for init functions.
func Register(dialect Dialect, driver Driver) { drivers[dialect] = driver }

// DriverFor returns nil if the program does not link the drivers.
func DriverFor(dialect Dialect) Driver { return drivers[dialect] }
