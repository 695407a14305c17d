package qtrans

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/db/store"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
)

// A Database keeps models, with their schemas, and global libraries. It is safe for concurrent use.
//
// As a Source it is all its models, as they are when the run starts. The run holds that
// snapshot until its results are closed, its context ends, or nothing refers to its results and their values.
type Database struct {
	session *Session
	// given is what the session has had from it.
	given furnishings
	*connection
}

// A connection may serve several sessions.
type connection struct {
	store *store.Store

	mu   sync.Mutex
	open map[*support.Lease]bool
}

// OpenDatabase opens a SQLite file, a postgres:// URL or settings such as "host=db dbname=parts",
// and gives the session its schemas and global libraries.
// The program must import github.com/qtrans/qtrans/backend/sqldb/drivers.
func (s *Session) OpenDatabase(ctx context.Context, location string) (*Database, error) {
	return s.connect(ctx, location, false)
}

// CreateDatabase is OpenDatabase, but makes the file and the tables if they are absent.
func (s *Session) CreateDatabase(ctx context.Context, location string) (*Database, error) {
	return s.connect(ctx, location, true)
}

func (s *Session) connect(ctx context.Context, location string, create bool) (*Database, error) {
	opened, err := store.Open(ctx, location, create)
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	s.warnings.Add(opened.Warnings...)
	s.mu.Unlock()
	d, err := (&connection{store: opened, open: map[*support.Lease]bool{}}).furnish(ctx, s)
	if err != nil {
		_ = opened.Close()
	}
	return d, err
}

// WithSession gives another session the database's schemas and global libraries, as they are now, and returns the database as that
// session has it. The two share their connections, so closing one closes both.
func (d *Database) WithSession(ctx context.Context, s *Session) (*Database, error) {
	return d.furnish(ctx, s)
}

// IsCurrent reports whether the database still has just the schemas and global libraries that it gave its session.
func (d *Database) IsCurrent(ctx context.Context) (bool, error) {
	now, err := d.furnishings(ctx)
	return err == nil && slices.Equal(now.libraries, d.given.libraries) &&
		slices.EqualFunc(now.schemas, d.given.schemas, func(a, b catalog.Shelved) bool { return a.Key == b.Key }), err
}

type furnishings struct {
	schemas   []catalog.Shelved
	libraries []store.Library
}

func (c *connection) furnishings(ctx context.Context) (f furnishings, err error) {
	if f.schemas, err = c.store.WholeSchemas(ctx); err == nil {
		f.libraries, err = c.store.Libraries(ctx)
	}
	return f, err
}

func (c *connection) furnish(ctx context.Context, s *Session) (*Database, error) {
	given, err := c.furnishings(ctx)
	if err != nil {
		return nil, err
	}
	for _, shelved := range given.schemas {
		s.schemas.Shelve(shelved)
	}
	for _, l := range given.libraries {
		if err := s.LoadLibrary(Input{decoded: diag.NewSource("stored "+l.ID, l.Source)}); err != nil {
			return nil, err
		}
	}
	return &Database{session: s, given: given, connection: c}, nil
}

// Close closes the database, and the models that were opened in it.
func (d *Database) Close() error {
	d.mu.Lock()
	open := slices.Collect(maps.Keys(d.open))
	d.mu.Unlock()
	for _, lease := range open {
		_ = lease.Close()
	}
	return d.store.Close()
}

// SetMaxConnections caps those to a server, at no fewer than three. The default is 32. Runs share connections as the cap nears.
func (d *Database) SetMaxConnections(n int) { d.store.SetMaxConnections(n) }

// Shard spreads the models over the workers of a Citus cluster, each whole on one. Nothing else may use the database meanwhile.
func (d *Database) Shard(ctx context.Context) error { return d.store.Shard(ctx) }

// A StoredLibrary is a global library.
type StoredLibrary struct {
	// ID is in lower case.
	ID   string `json:"id"`
	Text string `json:"text"`
}

// Libraries returns the global libraries, by id.
func (d *Database) Libraries(ctx context.Context) ([]StoredLibrary, error) {
	stored, err := d.store.Libraries(ctx)
	all := make([]StoredLibrary, len(stored))
	for i, l := range stored {
		all[i] = StoredLibrary{l.ID, l.Source}
	}
	return all, err
}

// LoadLibrary is that of the session, but it also keeps a library of global scope in the database,
// and drops from there one that the document removes. It reports whether the database changed.
func (d *Database) LoadLibrary(ctx context.Context, in Input) (changed bool, err error) {
	library, err := d.session.parseLibrary(in)
	switch {
	case library == nil:
		return false, err
	case library.Remove:
		if changed, err = d.RemoveLibrary(ctx, library.ID.Text); changed || err != nil {
			return changed, err
		}
	case library.Scope == ir.GlobalScope:
		if err := d.store.PutLibrary(ctx, store.Library{ID: library.ID.Text, Source: library.Span.Source.Text()}); err != nil {
			return false, err
		}
		changed = true
	}
	return changed, d.session.applyLibrary(library)
}

// RemoveLibrary drops a global library from the database and the session, and reports whether there was one.
func (d *Database) RemoveLibrary(ctx context.Context, id string) (found bool, err error) {
	if found, err = d.store.RemoveLibrary(ctx, id); found && err == nil {
		// The session lacks it if another process stored it.
		_ = d.session.applyLibrary(&ir.Library{ID: ir.Name{Text: strings.ToLower(id)}, Remove: true})
	}
	return found, err
}
