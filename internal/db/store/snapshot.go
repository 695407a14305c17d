package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/sema/domain"
)

// A Snapshot is the store as it was at one time. It is safe for concurrent use, one statement after another.
type Snapshot struct {
	*Store
	mu    sync.Mutex
	conn  *sql.Conn
	users int
	// backend is the id of the server's process, on PostgreSQL.
	backend int
	// first is nil unless this is a fork.
	first *Snapshot
	// blocks and offsets are for all the snapshot's models, so that many take no more memory than one.
	blocks  cache[block]
	offsets cache[[]int]
}

// Snapshot begins one, which has one user until Hold adds more.
func (s *Store) Snapshot(ctx context.Context) (*Snapshot, error) { return s.begin(ctx, nil) }

// Fork begins a later snapshot on a further connection, so that statements can run side by side.
// It also returns the ids of the models that are in that one.
func (s *Snapshot) Fork(ctx context.Context) (fork *Snapshot, present map[int64]bool, err error) {
	if fork, err = s.begin(ctx, s); err != nil {
		return nil, nil, err
	}
	var id int64
	present = map[int64]bool{}
	if err := fork.query(ctx, "SELECT id FROM qtrans_model", nil, []any{&id}, func() { present[id] = true }); err != nil {
		fork.Release()
		return nil, nil, err
	}
	return fork, present, nil
}

func (s *Store) begin(ctx context.Context, first *Snapshot) (*Snapshot, error) {
	conn, err := s.db.Conn(ctx)
	if err != nil {
		return nil, s.failure(err)
	}
	snapshot := &Snapshot{Store: s, conn: conn, users: 1, first: first}
	begin := []string{"BEGIN"}
	if s.Dialect == dbschema.PostgreSQL {
		begin = []string{"BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", "SELECT 1", "SAVEPOINT start"}
		err = eachRow(ctx, conn, "SELECT pg_backend_pid()", nil, []any{&snapshot.backend}, func() {})
	}
	// A fork shares the first one's lock. If it asked for its own, it could wait behind a writer that waits for the first.
	if first != nil {
		first.Hold()
	} else if s.sharded {
		begin = append([]string{fmt.Sprintf("SELECT pg_advisory_lock_shared(%s, %d)", lockSpace, commitLock)}, begin...)
	}
	if err == nil {
		err = execute(ctx, conn, begin...)
	}
	if err != nil {
		snapshot.Release()
		return nil, s.failure(err)
	}
	return snapshot, nil
}

// Hold adds a user.
func (s *Snapshot) Hold() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.users++
}

// Release ends the snapshot when its last user is done.
func (s *Snapshot) Release() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.users--; s.users > 0 {
		return
	}
	if _ = execute(context.Background(), s.conn, "ROLLBACK"); s.sharded {
		_ = execute(context.Background(), s.conn, "SELECT pg_advisory_unlock_all()")
	}
	if _ = s.conn.Close(); s.first != nil {
		s.first.Release()
	}
}

func (s *Snapshot) query(ctx context.Context, statement string, args, cells []any, visit func()) (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := ctx.Err(); err != nil {
		return err
	}
	if s.Dialect == dbschema.PostgreSQL {
		err = s.cancellably(ctx, func(ctx context.Context) error { return eachRow(ctx, s.conn, statement, args, cells, visit) })
	} else {
		err = eachRow(ctx, s.conn, statement, args, cells, visit)
	}
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return s.failure(err)
}

// cancellably stops a statement at the server. The driver would close the connection, and the snapshot would be lost.
func (s *Snapshot) cancellably(ctx context.Context, run func(context.Context) error) error {
	const again = 200 * time.Millisecond
	lasting, ended, quiet := context.WithoutCancel(ctx), make(chan struct{}), make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		defer close(quiet)
		for {
			// A short statement ends by itself. A request that comes before the statement does is lost, so it is repeated.
			select {
			case <-ended:
				return
			case <-time.After(again):
				_, _ = s.db.ExecContext(lasting, "SELECT pg_cancel_backend($1)", s.backend)
			}
		}
	})
	err := run(lasting)
	if close(ended); !stop() {
		<-quiet
	}
	if err != nil {
		_ = execute(lasting, s.conn, "ROLLBACK TO start")
	}
	return err
}

// An Entry is a row of qtrans_model.
type Entry struct {
	ID           int64
	Name         string
	SchemaDigest string
	SchemaName   string
	Imported     string
	Outline      Outline
	Validation   domain.Validation
}

// Entries lists the models, by name.
func (s *Snapshot) Entries(ctx context.Context) (entries []Entry, err error) {
	var e Entry
	var outline, validation []byte
	var damage error
	order := map[dbschema.Dialect]string{dbschema.PostgreSQL: ` COLLATE "C"`}[s.Dialect]
	err = s.query(ctx,
		"SELECT id, m.name, digest, s.name, imported, outline, validation "+
			"FROM qtrans_model m JOIN qtrans_schema s ON digest = schema_digest ORDER BY m.name"+order,
		nil,
		[]any{&e.ID, &e.Name, &e.SchemaDigest, &e.SchemaName, &e.Imported, &outline, &validation}, func() {
			entry := e
			damage = errors.Join(damage, json.Unmarshal(outline, &entry.Outline), json.Unmarshal(validation, &entry.Validation))
			entries = append(entries, entry)
		})
	return entries, errors.Join(err, s.failure(damage))
}

// Validated records the outcome of a check. If the model has been replaced since, it does nothing.
func (s *Store) Validated(ctx context.Context, id int64, v domain.Validation) error {
	text, _ := json.Marshal(v)
	return s.change(ctx, layoutLock, func(conn *sql.Conn) error {
		_, err := conn.ExecContext(ctx, "UPDATE qtrans_model SET validation = $1 WHERE id = $2", string(text), id)
		return err
	})
}
