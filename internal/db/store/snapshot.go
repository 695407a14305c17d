package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/sema/domain"
)

// A Snapshot is the store as it was at one time. It is safe for concurrent use, one statement after another.
type Snapshot struct {
	*Store
	// Entries are the models, by name. They must not be changed.
	Entries []Entry
	tx      transaction
	// turn is held while a statement runs. A wait for it can be cancelled.
	turn   chan struct{}
	reader dbschema.Reader
	// users is guarded by the store's list of snapshots.
	users     int
	hasFailed atomic.Bool
	// A fork has first, and the ids of its models in place of Entries.
	first   *Snapshot
	present map[int64]bool
	// These are for all the snapshot's models, so that many take no more memory than one.
	blocks  cache[partKey, block]
	offsets cache[partKey, []int]
	pages   cache[pageKey, *usersPage]
}

// begin takes a place that has been reserved among the store's snapshots.
func (s *Store) begin(ctx context.Context, first *Snapshot) (snapshot *Snapshot, err error) {
	snapshot = &Snapshot{Store: s, users: 1, first: first, turn: make(chan struct{}, 1)}
	if first != nil {
		first.Hold()
	}
	if snapshot.tx, err = s.beginReading(ctx, snapshot.opening()...); err == nil {
		snapshot.reader = s.driver.Reader(snapshot.tx.Conn)
		err = snapshot.list(ctx)
	}
	if err == nil && s.sharded && first == nil {
		// The coordinator shows a new model a moment before its worker has the rows.
		err = execute(ctx, snapshot.tx.Conn, lock("pg_advisory_xact_lock_shared", commitLock)+"; ROLLBACK TO start")
	}
	if err != nil {
		snapshot.Release()
		return nil, s.failure(err)
	}
	return snapshot, nil
}

// opening is for PostgreSQL. On Citus, a fork relies on the first one's lock.
func (s *Snapshot) opening() []string {
	if s.sharded && s.first == nil {
		return []string{lock("pg_advisory_xact_lock_shared", readerLock), "SAVEPOINT start"}
	}
	return []string{"SELECT 1", "SAVEPOINT start"}
}

// resume makes the snapshot usable after a statement that failed.
func (s *Snapshot) resume(ctx context.Context) error {
	if !s.sharded {
		return execute(ctx, s.tx.Conn, "ROLLBACK TO start")
	}
	// A worker that is still stopping would miss the rollback. Only the lock matters here, and it is taken again before it is let go.
	next, err := s.beginReading(ctx, s.opening()...)
	if err == nil {
		s.tx.end()
		s.tx.Conn, s.reader = next.Conn, s.driver.Reader(next.Conn)
	}
	return err
}

// list reads only the ids for a fork.
func (s *Snapshot) list(ctx context.Context) (err error) {
	if s.first == nil {
		s.Entries, err = s.entries(ctx, s.query)
		return err
	}
	var id int64
	s.present = map[int64]bool{}
	return s.query(ctx, "SELECT id FROM qtrans_model", nil, []any{&id}, func() { s.present[id] = true })
}

// For returns the fork if it has a model, and else the snapshot that it was forked from.
func (s *Snapshot) For(entry Entry) *Snapshot {
	if s.first != nil && !s.present[entry.ID] {
		return s.first
	}
	return s
}

func (s *Snapshot) query(ctx context.Context, statement string, args, cells []any, visit func()) (err error) {
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-ctx.Done():
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	args = slices.Concat(s.reader.Options, args)
	run := func(ctx context.Context) error { return eachRow(ctx, s.tx.Conn, statement, args, cells, visit) }
	if s.reader.Cancel != nil {
		err = s.cancellably(ctx, run)
	} else {
		err = run(ctx)
	}
	switch {
	case err != nil && ctx.Err() != nil:
		return ctx.Err()
	case s.tx.isSpoilt():
		err = s.spoilt()
	}
	if err != nil {
		s.hasFailed.Store(true)
	}
	return s.failure(err)
}

// cancellably stops a statement at the server. The driver would close the connection, and the snapshot would be lost.
func (s *Snapshot) cancellably(ctx context.Context, run func(context.Context) error) error {
	const again, patience = 200 * time.Millisecond, 5 * time.Second
	lasting, ended, quiet := context.WithoutCancel(ctx), make(chan struct{}), make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		defer close(quiet)
		for {
			// A short statement ends by itself. A request that comes before the statement does is lost, so it is repeated.
			select {
			case <-ended:
				return
			case <-time.After(again):
				brief, done := context.WithTimeout(lasting, patience)
				s.reader.Cancel(brief)
				done()
			}
		}
	})
	err := run(lasting)
	// No request may still be on its way when the connection goes to another statement, or to another client.
	if close(ended); !stop() {
		<-quiet
	}
	if err != nil && s.resume(lasting) != nil {
		s.hasFailed.Store(true)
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

// Instances returns how many the model has.
func (e Entry) Instances() (sum int) {
	for _, count := range e.Outline.Counts {
		sum += count
	}
	return sum
}

type querying func(ctx context.Context, statement string, args, cells []any, visit func()) error

func (s *Store) entries(ctx context.Context, query querying) (entries []Entry, err error) {
	var e Entry
	var outline, validation []byte
	var damage error
	order := map[dbschema.Dialect]string{dbschema.PostgreSQL: ` COLLATE "C"`}[s.Dialect]
	err = query(ctx,
		"SELECT id, m.name, digest, s.name, imported, outline, validation "+
			"FROM qtrans_model m JOIN qtrans_schema s ON digest = schema_digest ORDER BY m.name"+order,
		nil,
		[]any{&e.ID, &e.Name, &e.SchemaDigest, &e.SchemaName, &e.Imported, &outline, &validation}, func() {
			entry := e
			damage = errors.Join(damage, json.Unmarshal(outline, &entry.Outline), json.Unmarshal(validation, &entry.Validation))
			entries = append(entries, entry)
		})
	if err != nil {
		return nil, err
	}
	return entries, s.failure(damage)
}

// Validated records the outcome of a check. If the model has been replaced since, it does nothing.
func (s *Store) Validated(ctx context.Context, id int64, v domain.Validation) error {
	text, _ := json.Marshal(v)
	if err := s.record(ctx, id, string(text)); !s.postpone(err, id, string(text)) {
		return err
	}
	return nil
}

func (s *Store) record(ctx context.Context, id int64, validation string) error {
	return s.change(ctx, layoutLock, func(conn *sql.Conn) error {
		_, err := conn.ExecContext(ctx, "UPDATE qtrans_model SET validation = $1 WHERE id = $2", validation, id)
		return err
	})
}
