package drivers

import (
	"context"
	"database/sql"
	"errors"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"

	"github.com/qtrans/qtrans/internal/dbschema"
)

type postgresDriver struct{}

func (postgresDriver) Open(location string, _ dbschema.Access) (dbschema.Pool, error) {
	config, err := pgx.ParseConfig(location)
	if malformed, ok := errors.AsType[*pgconn.ParseConfigError](err); ok {
		// The driver would quote the text, and where that does not parse, any part of it may be the password.
		malformed.ConnString = ""
		return dbschema.Pool{}, errors.New("the connection's settings are malformed" + strings.TrimPrefix(err.Error(), "cannot parse ``"))
	} else if err != nil {
		return dbschema.Pool{}, err
	}
	// A statement that has a name would outlast its transaction.
	var options []stdlib.OptionOpenDB
	if !strings.Contains(location, "default_query_exec_mode") {
		config.DefaultQueryExecMode, options = pgx.QueryExecModeCacheDescribe, append(options, stdlib.OptionAfterConnect(noteIfDirect))
	}
	// Estimates for long statements are high enough to start the compiler, which then takes longer than they do.
	settings := []string{"SET LOCAL jit = off"}
	if path, given := config.RuntimeParams["search_path"]; given {
		delete(config.RuntimeParams, "search_path")
		settings = append(settings, "SELECT set_config('search_path', E'"+strings.NewReplacer(`\`, `\\`, `'`, `''`).Replace(path)+"', TRUE)")
	}
	return dbschema.Pool{DB: stdlib.OpenDB(*config, options...), Settings: settings}, nil
}

const isDirect = "qtrans: no pooler"

// noteIfDirect tells a server from a pooler, which makes up the process id that it greets a client with.
func noteIfDirect(ctx context.Context, conn *pgx.Conn) error {
	var process uint32
	err := conn.QueryRow(ctx, "SELECT pg_backend_pid()", pgx.QueryExecModeSimpleProtocol).Scan(&process)
	conn.PgConn().CustomData()[isDirect] = process == conn.PgConn().PID()
	return err
}

// Reader cancels by the protocol's own request, which a pooler passes on to whichever process serves this client, and to no other.
// It names statements only where the process is ours alone; a look-up that is repeated is then planned once.
func (postgresDriver) Reader(conn *sql.Conn) (reader dbschema.Reader) {
	_ = conn.Raw(func(raw any) error {
		low := raw.(*stdlib.Conn).Conn().PgConn()
		reader.Cancel = func(ctx context.Context) { _ = low.CancelRequest(ctx) }
		if low.CustomData()[isDirect] == true {
			reader.Options, reader.IsDirect = []any{pgx.QueryExecModeCacheStatement}, true
		}
		return nil
	})
	return reader
}
