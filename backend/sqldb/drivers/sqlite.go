package drivers

import (
	"database/sql"
	"database/sql/driver"
	"errors"
	"net/url"
	"path/filepath"
	"strings"
	"sync"

	"modernc.org/sqlite"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

type sqliteDriver struct{}

var registerPasses = sync.OnceValue(func() error { return sqlite.RegisterDeterministicScalarFunction(dbschema.Passes, 4, passes) })

// Open sets nothing that writes to the file, which may be of a newer version.
func (sqliteDriver) Open(location string, access dbschema.Access) (dbschema.Pool, error) {
	path, err := filepath.Abs(location)
	if err = errors.Join(err, registerPasses()); err != nil {
		return dbschema.Pool{}, err
	}
	// SQLite's own wait for a lock cannot be cancelled, so it is short, and the caller tries again.
	// The cache takes twice its size, as its pages are rounded up.
	options := map[dbschema.Access]string{
		dbschema.Existing: "mode=rw", dbschema.Create: "mode=rwc", dbschema.Frozen: "mode=ro&immutable=1",
	}[access] + "&_pragma=busy_timeout(200)&_pragma=automatic_index(0)&_pragma=cache_size(-6000)&_pragma=journal_size_limit(16000000)"
	db, err := sql.Open("sqlite", (&url.URL{
		Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: options,
	}).String())
	if err == nil && access == dbschema.Frozen {
		// Such a connection would never drop the pages that it has read.
		db.SetMaxIdleConns(0)
	}
	return dbschema.Pool{DB: db}, err
}

func (sqliteDriver) Reader(*sql.Conn) dbschema.Reader { return dbschema.Reader{} }

// tests keeps the comparisons of the statements that are running.
var tests struct {
	sync.Mutex
	known map[[2]string]literal.Test
}

func testFor(op, text string) (test literal.Test, err error) {
	const most = 256
	tests.Lock()
	defer tests.Unlock()
	if test = tests.known[[2]string{op, text}]; test != nil {
		return test, nil
	}
	if tests.known == nil || len(tests.known) == most {
		tests.known = map[[2]string]literal.Test{}
	}
	test, err = literal.NewTest(ir.CompareOp(op), restored(text), typeinfo.Summary{})
	tests.known[[2]string{op, text}] = test
	return test, err
}

func restored(stored string) string {
	return strings.ReplaceAll(stored, string(dbschema.NullStandIn), "\x00")
}

func passes(_ *sqlite.FunctionContext, args []driver.Value) (driver.Value, error) {
	op, _ := args[0].(string)
	wanted, _ := args[1].(string)
	kind, _ := args[2].(int64)
	text, _ := args[3].(string)
	// Of the other kinds, only a pattern reads anything: their text.
	value := model.EnumValue(text)
	switch dbschema.Kind(kind) {
	case dbschema.Hollow, dbschema.Gap:
		return false, nil
	case dbschema.String:
		value = model.StringValue(restored(text))
	case dbschema.Integer, dbschema.Real:
		value = literal.Number(text)
	}
	test, err := testFor(op, wanted)
	if err != nil {
		return nil, err
	}
	return test(value)
}
