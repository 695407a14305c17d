package store

import (
	"context"
	"database/sql"
	"fmt"
	"maps"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/dbschema"
)

// Remove drops a model.
func (s *Store) Remove(ctx context.Context, name string) error {
	err := s.change(ctx, nameLock(name), func(conn *sql.Conn) error {
		found, err := s.remove(ctx, conn, name)
		if err == nil && !found {
			err = diag.InFile(s.Name, diag.UnknownName, fmt.Sprintf("the database has no model %q", name))
		}
		return err
	})
	if err == nil {
		s.sweep(ctx)
	}
	return err
}

// remove leaves a model's rows on Citus, where a reader would see them go, to sweep.
func (s *Store) remove(ctx context.Context, conn *sql.Conn, name string) (found bool, err error) {
	var id int64
	if err := eachRow(ctx, conn, "DELETE FROM qtrans_model WHERE name = $1 RETURNING id",
		[]any{name}, []any{&id}, func() { found = true }); err != nil || !found || s.sharded {
		return found, err
	}
	return true, deleteRows(ctx, conn, id)
}

func deleteRows(ctx context.Context, conn *sql.Conn, id int64) error {
	for _, t := range modelTables {
		if err := execute(ctx, conn, fmt.Sprintf("DELETE FROM %s WHERE model = %d", t.name, id)); err != nil {
			return err
		}
	}
	return nil
}

// sweep deletes rows that belong to no model. What it leaves, a later change finds.
func (s *Store) sweep(ctx context.Context) {
	if s.Dialect == dbschema.PostgreSQL {
		s.sweepUnfinished(ctx)
	}
	if s.sharded {
		s.sweepRemoved(ctx)
	}
}

// sweepRemoved does nothing while anyone is reading.
func (s *Store) sweepRemoved(ctx context.Context) {
	var id int64
	gone, isIdle := map[int64]bool{}, false
	// The order matters: a model is listed before it has rows, and a reader who comes after the test does not see one that is gone.
	err := s.lookUp(ctx, fmt.Sprint("SELECT model FROM qtrans_part WHERE kind = ", marksPart), nil, []any{&id}, func() { gone[id] = true })
	if err != nil || s.lookUp(ctx, "SELECT id FROM qtrans_model", nil, []any{&id}, func() { delete(gone, id) }) != nil || len(gone) == 0 {
		return
	}
	if s.lookUp(ctx, lock("pg_try_advisory_xact_lock", readerLock), nil, []any{&isIdle}, func() {}) != nil || !isIdle {
		return
	}
	for _, id := range slices.Sorted(maps.Keys(gone)) {
		_ = s.change(ctx, nameLock(fmt.Sprint(id)), func(conn *sql.Conn) error { return deleteRows(ctx, conn, id) })
	}
}
