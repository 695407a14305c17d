package store

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/input/textfile"
)

// Keys of PostgreSQL's advisory locks. lockSpace keeps them apart from those of other programs, and of stores in other schemas.
const (
	lockSpace  = "hashtext('qtrans ' || current_schema())"
	layoutLock = 0
	// On Citus, readers share readerLock, and a change holds commitLock until all the workers have committed.
	readerLock = 1
	commitLock = 4
)

// analysisLock is 5, 9 or 13, which no other key is.
func analysisLock(t table) int64 { return int64(5 + 4*slices.Index(largeTables, t)) }

// nameLock is never one of the fixed keys.
func nameLock(name string) int64 { return dbschema.Digest(name) | 2 }

// importLock is held until a model's import has ended. It is never a name's key.
func importLock(id int64) int64 { return int64(int32(id << 3)) }

func lock(function string, key int64) string {
	return fmt.Sprintf("SELECT %s(%s, %d)", function, lockSpace, key)
}

// A transaction has a connection to itself. Every statement is in one, so nothing is left on the connection after it.
type transaction struct {
	*sql.Conn
	// frozen is nil unless a file is read without locks.
	frozen *textfile.Stamp
}

func (t *transaction) end() {
	if t.Conn != nil {
		_, _ = t.ExecContext(context.Background(), "ROLLBACK")
		_ = t.Close()
	}
}

func (t *transaction) isSpoilt() bool { return t.frozen != nil && !t.frozen.Holds() }

// beginOn sends the opening statement, the settings and any others at once.
func beginOn(ctx context.Context, pool dbschema.Pool, opening string, others ...string) (t transaction, err error) {
	err = whileLocked(ctx, func() (err error) {
		if t.Conn, err = pool.Conn(ctx); err != nil {
			return err
		}
		if _, err = t.ExecContext(ctx, strings.Join(slices.Concat([]string{opening}, pool.Settings, others), "; ")); err != nil {
			t.end()
			t.Conn = nil
		}
		return err
	})
	return t, err
}

// beginReading begins a transaction that sees the store as it is now.
func (s *Store) beginReading(ctx context.Context, others ...string) (transaction, error) {
	switch {
	case s.file != nil:
		return s.file.beginReading(ctx, s.db)
	case s.sharded:
		// Citus has no snapshot across its workers. None is needed, since a model's rows stay as they are while anyone reads.
		return beginOn(ctx, s.db, "BEGIN ISOLATION LEVEL READ COMMITTED READ ONLY", others...)
	}
	return beginOn(ctx, s.db, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", others...)
}

// read runs a short transaction that only reads.
func (s *Store) read(ctx context.Context, read func(*sql.Conn) error) error {
	t, err := s.beginReading(ctx)
	if err != nil {
		return s.failure(err)
	}
	defer t.end()
	if err = read(t.Conn); t.isSpoilt() {
		return s.spoilt()
	}
	return s.failure(err)
}

// change runs a transaction that writes. On PostgreSQL, those with the same key take turns; on SQLite all do.
func (s *Store) change(ctx context.Context, key int64, write func(*sql.Conn) error) (err error) {
	var t transaction
	if s.file != nil {
		t, err = s.beginWritingFile(ctx)
	} else {
		t, err = beginOn(ctx, s.db, "BEGIN ISOLATION LEVEL READ COMMITTED", lock("pg_advisory_xact_lock", key))
	}
	if err != nil {
		return s.failure(err)
	}
	isCommitted := false
	defer func() {
		if isCommitted {
			_ = t.Close()
		} else {
			t.end()
		}
	}()
	if err = write(t.Conn); err == nil && s.sharded && key != layoutLock {
		err = execute(ctx, t.Conn, lock("pg_advisory_xact_lock", commitLock))
	}
	if err == nil {
		err = whileLocked(ctx, func() error { return execute(ctx, t.Conn, "COMMIT") })
	}
	isCommitted = err == nil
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

// lookUp runs one short statement that only reads.
func (s *Store) lookUp(ctx context.Context, statement string, args, cells []any, visit func()) error {
	return s.read(ctx, func(conn *sql.Conn) error { return eachRow(ctx, conn, statement, args, cells, visit) })
}
