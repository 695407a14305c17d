// Package store takes models, their schemas and query libraries into a database, and gives them back
// from a snapshot, so that a model is read once and then queried without being loaded.
//
// A model is kept twice over: as rows, which statements search, and as its own
// text in compressed blocks, from which values are decoded as they are from a file.
// Each change is one transaction, and a reader keeps the snapshot that it began with.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"regexp"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/dbschema"
)

// A Store is an open database. It is safe for concurrent use.
type Store struct {
	Dialect dbschema.Dialect
	// Name is the location without its password.
	Name    string
	secrets []string
	driver  dbschema.Driver
	db      *sql.DB
	sharded bool
}

// Redact hides the password of any URL or connection string in a text.
func Redact(text string) string {
	if strings.Contains(text, "://") {
		text = regexp.MustCompile(`(\w://[^:/@\s]*):[^\n]*@`).ReplaceAllString(text, "$1:xxxxx@")
	}
	if strings.Contains(text, "password=") {
		text = regexp.MustCompile(`(password=)[^&\n]*`).ReplaceAllString(text, "${1}xxxxx")
	}
	return text
}

// Open checks the format's version before it writes anything. With create set, it makes a store where there is none.
func Open(ctx context.Context, location string, create bool) (*Store, error) {
	s := &Store{Dialect: dbschema.DialectOf(location), Name: Redact(location)}
	if s.driver = dbschema.DriverFor(s.Dialect); s.driver == nil {
		return nil, errors.New(`qtrans: to open a database, import _ "github.com/qtrans/qtrans/backend/sqldb/drivers"`)
	}
	if err := s.validateURL(location, create); err != nil {
		return nil, err
	}
	var err error
	if s.db, err = s.driver.Open(location, create); err != nil {
		return nil, s.failure(err)
	}
	if err = s.prepare(ctx, create); err != nil {
		_ = s.db.Close()
		return nil, s.failure(err)
	}
	return s, nil
}

// validateURL refuses a URL that does not parse without quoting it, since any part of it may then be the password.
func (s *Store) validateURL(location string, create bool) error {
	if s.Dialect == dbschema.SQLite {
		// Neither may be quoted, since it could hold a password.
		if location == "" || strings.Contains(location, "://") || strings.Contains(location, "password=") {
			return diag.InFile("", diag.Unsupported, "a database is a file, or a URL that starts with postgres://")
		}
		if _, err := os.Stat(location); errors.Is(err, os.ErrNotExist) && !create {
			return diag.InFile(location, diag.Unreadable, "there is no such database").WithHint(`make it with "qtrans db import"`)
		}
		return nil
	}
	parsed, err := url.Parse(location)
	if err != nil || strings.Contains(parsed.Path+parsed.Fragment, "@") {
		return diag.InFile("", diag.Database, "the database's URL is malformed").
			WithHint("in a password, write / as %2F, # as %23, ? as %3F and % as %25")
	}
	password, _ := parsed.User.Password()
	s.secrets = []string{password, parsed.Query().Get("password"), parsed.Query().Get("sslpassword")}
	return nil
}

// failure gives an error of the database its name. Any other stays as it is.
func (s *Store) failure(err error) error {
	_, isOurs := errors.AsType[diag.Diagnostic](err)
	if _, isList := errors.AsType[diag.List](err); err == nil || isOurs || isList ||
		errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	message := Redact(err.Error())
	for _, secret := range s.secrets {
		if secret != "" {
			message = strings.ReplaceAll(message, secret, "xxxxx")
		}
	}
	return diag.InFile(s.Name, diag.Database, strings.Join(strings.Fields(message), " "))
}

// Close ends the store's connections, once its snapshots are released.
func (s *Store) Close() error { return s.failure(s.db.Close()) }

// Keys of PostgreSQL's advisory locks. lockSpace keeps them apart from those of other programs, and of stores in other schemas.
const (
	lockSpace  = "hashtext('qtrans ' || current_schema())"
	layoutLock = 0
	commitLock = 1
)

// change runs a transaction that writes. On PostgreSQL, those with the same key take turns; on SQLite all do.
func (s *Store) change(ctx context.Context, key int64, write func(*sql.Conn) error) (err error) {
	conn, err := s.db.Conn(ctx)
	if err != nil {
		return s.failure(err)
	}
	defer func() {
		if err != nil {
			_, _ = conn.ExecContext(context.WithoutCancel(ctx), "ROLLBACK")
		}
		_ = conn.Close()
	}()
	begin, commit := []string{"BEGIN IMMEDIATE"}, []string{"COMMIT"}
	if s.Dialect == dbschema.PostgreSQL {
		begin = []string{"BEGIN ISOLATION LEVEL READ COMMITTED", fmt.Sprintf("SELECT pg_advisory_xact_lock(%s, %d)", lockSpace, key)}
	}
	// Citus has no snapshot across its workers, so there a change waits until no one reads.
	if s.sharded && key != layoutLock {
		commit = []string{fmt.Sprintf("SELECT pg_advisory_xact_lock(%s, %d)", lockSpace, commitLock), "COMMIT"}
	}
	if err = execute(ctx, conn, begin...); err == nil {
		err = write(conn)
	}
	if err == nil {
		err = execute(ctx, conn, commit...)
	}
	return s.failure(err)
}

func execute(ctx context.Context, conn *sql.Conn, statements ...string) error {
	for _, statement := range statements {
		if _, err := conn.ExecContext(ctx, statement); err != nil {
			return err
		}
	}
	return nil
}

// A querier is a pool or one connection.
type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
}

// eachRow calls visit after it has scanned each row into cells.
func eachRow(ctx context.Context, q querier, statement string, args, cells []any, visit func()) error {
	rows, err := q.QueryContext(ctx, statement, args...)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	for rows.Next() {
		if err := rows.Scan(cells...); err != nil {
			return err
		}
		visit()
	}
	return rows.Err()
}
