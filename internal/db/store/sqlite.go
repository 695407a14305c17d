package store

import (
	"context"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/input/textfile"
)

// A sqliteFile is what is needed to share a file with other users and programs.
type sqliteFile struct {
	path   string
	frozen dbschema.Pool

	mu sync.Mutex
	// postponed are the outcomes of checks, by model, that wait until no snapshot keeps them from being written.
	postponed map[int64]string
}

func openFile(driver dbschema.Driver, location string) (*sqliteFile, error) {
	path, err := filepath.Abs(location)
	if err != nil {
		return nil, err
	}
	// The log lies beside the file, not beside a link to it.
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	frozen, err := driver.Open(path, dbschema.Frozen)
	if err != nil {
		return nil, err
	}
	return &sqliteFile{path: path, frozen: frozen, postponed: map[int64]string{}}, nil
}

// whileLocked tries again for as long as another connection has SQLite's lock. A second import so waits for the first.
func whileLocked(ctx context.Context, try func() error) error {
	for {
		err := try()
		if err != nil && ctx.Err() != nil {
			return ctx.Err()
		}
		if err == nil || !strings.Contains(err.Error(), "database is locked") {
			return err
		}
		time.Sleep(10 * time.Millisecond)
	}
}

// sizeBeside is -1 if there is no such file.
func (f *sqliteFile) sizeBeside(suffix string) int64 {
	info, err := os.Stat(f.path + suffix)
	if err != nil {
		return -1
	}
	return info.Size()
}

// beginReading reads the file alone where SQLite's log cannot be made, or would belong to a user other than the file's.
// The owner could neither write such a log nor remove it. While there is a log, the file alone is not the whole database.
func (f *sqliteFile) beginReading(ctx context.Context, usual dbschema.Pool) (t transaction, err error) {
	const takeLock = "SELECT count(*) FROM sqlite_schema"
	isAlone := func(mostLog int64) bool { return f.sizeBeside("-wal") <= mostLog && f.sizeBeside("-journal") <= 0 }
	if isOwn(f.path) && isWritable(f.path) || !isAlone(-1) {
		if t, err = beginOn(ctx, usual, "BEGIN", takeLock); err == nil || !lacksRoomForLog(err) || !isAlone(0) {
			return t, err
		}
	}
	stamp, err := textfile.StampOf(f.path)
	if err != nil {
		return t, err
	}
	if !isAlone(0) {
		return beginOn(ctx, usual, "BEGIN", takeLock)
	}
	t, err = beginOn(ctx, f.frozen, "BEGIN", takeLock)
	t.frozen = &stamp
	return t, err
}

func lacksRoomForLog(err error) bool {
	for _, cause := range []string{"readonly database", "unable to open", "disk I/O error", "disk is full"} {
		if strings.Contains(err.Error(), cause) {
			return true
		}
	}
	return false
}

func (s *Store) spoilt() error {
	return diag.InFile(s.Name, diag.Database, "the database changed while it was being read").
		WithHint("run this again; only a user who can write the file and its folder keeps a snapshot through an import")
}

func (s *Store) hasOwnReaders() diag.Diagnostic {
	return diag.InFile(s.Name, diag.Database, "this database keeps no write-ahead log, so it cannot be changed while its models are open")
}

func (s *Store) beginWritingFile(ctx context.Context) (t transaction, err error) {
	if !isWritable(s.file.path) {
		return t, errors.New("the database cannot be written: permission denied")
	}
	if t, err = beginOn(ctx, s.db, "BEGIN IMMEDIATE"); err != nil || s.snapshots.count() == 0 {
		return t, err
	}
	// Without a log the commit would wait for our own readers, for ever.
	var mode string
	if err = eachRow(ctx, t.Conn, "PRAGMA journal_mode", nil, []any{&mode}, func() {}); err == nil && mode != "wal" {
		err = s.hasOwnReaders()
	}
	if err != nil {
		t.end()
	}
	return t, err
}

// postpone reports whether an error only means that the outcome must wait, and then keeps it.
func (s *Store) postpone(err error, id int64, validation string) bool {
	if !errors.Is(err, s.hasOwnReaders()) {
		return false
	}
	s.file.mu.Lock()
	defer s.file.mu.Unlock()
	s.file.postponed[id] = validation
	return true
}

func (s *Store) recordPostponed() error {
	s.file.mu.Lock()
	defer s.file.mu.Unlock()
	for id, validation := range s.file.postponed {
		if err := s.record(context.Background(), id, validation); err != nil {
			return err
		}
		delete(s.file.postponed, id)
	}
	return nil
}

// suitFile turns on the write-ahead log, so that readers need not wait for a writer, and asks for pages that are quicker to fill.
// That is not ours to do to another program's database.
func (s *Store) suitFile(ctx context.Context, isForeign bool) error {
	if isForeign {
		return nil
	}
	return whileLocked(ctx, func() error {
		_, err := s.db.ExecContext(ctx, "PRAGMA page_size = 16384; PRAGMA journal_mode = WAL")
		return err
	})
}

// warnIfForeign reports whether the file has tables that are not a store's.
func (s *Store) warnIfForeign(ctx context.Context, conn *sql.Conn) (isForeign bool, err error) {
	var table string
	err = eachRow(ctx, conn,
		`SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'qtrans_*' AND name NOT GLOB 'sqlite_*' LIMIT 1`,
		nil, []any{&table}, func() { isForeign = true })
	if isForeign {
		warning := diag.InFile(s.Name, diag.Database, "this database holds another program's tables, such as "+table).
			WithHint("those of qtrans go beside them, and start with qtrans_")
		warning.Severity = diag.Warning
		s.Warnings.Add(warning)
	}
	return isForeign, err
}
