package store

import (
	"context"
	"database/sql"
	"strings"
)

// A Library is the text of a query-lib, by its id in lower case.
type Library struct{ ID, Source string }

// Libraries returns the global ones.
func (s *Store) Libraries(ctx context.Context) (all []Library, err error) {
	var l Library
	err = s.lookUp(ctx, "SELECT id, source FROM qtrans_library ORDER BY id",
		nil, []any{&l.ID, &l.Source}, func() { all = append(all, l) })
	return all, err
}

// PutLibrary replaces any of the same id.
func (s *Store) PutLibrary(ctx context.Context, l Library) error {
	return s.change(ctx, layoutLock, func(conn *sql.Conn) error {
		_, err := conn.ExecContext(ctx, "INSERT INTO qtrans_library VALUES ($1, $2) ON CONFLICT (id) DO UPDATE SET source = excluded.source",
			strings.ToLower(l.ID), l.Source)
		return err
	})
}

// RemoveLibrary reports whether there was one of that id.
func (s *Store) RemoveLibrary(ctx context.Context, id string) (found bool, err error) {
	err = s.change(ctx, layoutLock, func(conn *sql.Conn) error {
		return eachRow(ctx, conn, "DELETE FROM qtrans_library WHERE id = $1 RETURNING TRUE", []any{strings.ToLower(id)}, []any{&found}, func() {})
	})
	return found, err
}
