// Package store takes models, their schemas and query libraries into a database, and gives them back
// from a snapshot, so that a model is read once and then queried without being loaded.
//
// A model is kept twice over: as rows, which statements search, and as its own
// text in compressed blocks, from which values are decoded as they are from a file.
// Each change is seen whole or not at all, and a reader keeps the snapshot that it began with.
package store

import (
	"context"
	"database/sql"
	"errors"
	"net/url"
	"os"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/dbschema"
)

// A Store is an open database. It is safe for concurrent use.
type Store struct {
	Dialect dbschema.Dialect
	// Name is the location without its password.
	Name string
	// Warnings are those of opening it.
	Warnings diag.List
	driver   dbschema.Driver
	db       dbschema.Pool
	sharded  bool
	// file is nil for a server.
	file       *sqliteFile
	snapshots  snapshots
	statistics statistics
}

// Open checks the format's version before it writes anything. With create set, it makes a store where there is none.
func Open(ctx context.Context, location string, create bool) (*Store, error) {
	s := &Store{Dialect: dbschema.DialectOf(location), Name: location}
	if s.driver = dbschema.DriverFor(s.Dialect); s.driver == nil {
		return nil, errors.New(`qtrans: to open a database, import _ "github.com/qtrans/qtrans/backend/sqldb/drivers"`)
	}
	if err := s.validate(location, create); err != nil {
		return nil, err
	}
	access := dbschema.Existing
	if create {
		access = dbschema.Create
	}
	var err error
	if s.db, err = s.driver.Open(location, access); err != nil {
		return nil, diag.InFile("", diag.Database, err.Error())
	}
	if s.SetMaxConnections(usualConnections); s.Dialect == dbschema.SQLite {
		s.file, err = openFile(s.driver, location)
	} else {
		s.Name = dbschema.Redact(location)
	}
	if err == nil {
		err = s.prepare(ctx, create)
	}
	if err != nil {
		_ = s.Close()
		return nil, s.failure(err)
	}
	return s, nil
}

// validate refuses a URL that does not parse without quoting it, since any part of it may then be the password.
func (s *Store) validate(location string, create bool) error {
	if s.Dialect == dbschema.SQLite {
		// Neither may be quoted, since it could hold a password.
		if location == "" || strings.Contains(location, "://") || strings.Contains(location, "password=") {
			return diag.InFile("", diag.Unsupported, "a database is a file, or a URL that starts with postgres://").
				WithHint("PostgreSQL's settings are taken too, as in host=localhost dbname=parts")
		}
		if _, err := os.Stat(location); errors.Is(err, os.ErrNotExist) && !create {
			return diag.InFile(location, diag.Unreadable, "there is no such database").WithHint(`make it with "qtrans db import"`)
		}
		return nil
	}
	if !strings.HasPrefix(strings.ToLower(location), "postgres") {
		return nil
	}
	if parsed, err := url.Parse(location); err != nil || strings.Contains(parsed.Path+parsed.Fragment, "@") {
		return diag.InFile("", diag.Database, "the database's URL is malformed").
			WithHint("in a password, write / as %2F, # as %23, ? as %3F and % as %25")
	}
	return nil
}

// failure gives an error of the database its name. Any other stays as it is.
func (s *Store) failure(err error) error {
	_, isOurs := errors.AsType[diag.Diagnostic](err)
	if _, isList := errors.AsType[diag.List](err); err == nil || isOurs || isList ||
		errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return diag.InFile(s.Name, diag.Database, strings.Join(strings.Fields(err.Error()), " "))
}

// Close ends the store's connections, once its snapshots are released.
func (s *Store) Close() (err error) {
	s.analyzePending(context.Background())
	if s.file != nil {
		err = errors.Join(s.recordPostponed(), s.file.frozen.Close())
	}
	return s.failure(errors.Join(err, s.db.Close()))
}

// eachRow calls visit after it has scanned each row into cells.
func eachRow(ctx context.Context, conn *sql.Conn, statement string, args, cells []any, visit func()) error {
	rows, err := conn.QueryContext(ctx, statement, args...)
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
