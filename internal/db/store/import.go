package store

import (
	"cmp"
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/json"
	"fmt"
	"time"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/model"
)

// An Import is a model to be stored.
type Import struct {
	Name  string
	Model *model.Model
	// Documents are the XML that the model was made from, if any.
	Documents []*diag.Source
	Schema    catalog.Kept
	// Step is called after each few thousand rows or blocks of text, by one goroutine at a time.
	// It is given the share of the work that is done, as a number of instances.
	Step func(done int)
	// Verify is called when all has been read. If it fails, nothing is stored.
	Verify func() error
}

// Import stores a model whole, in place of any of the same name, or else changes nothing.
func (s *Store) Import(ctx context.Context, in Import) (catalog.Shelved, error) {
	outline := Outline{Outline: p21.OutlineOf(in.Model)}
	partial, _ := json.Marshal(in.Schema.Partial)
	digest := fmt.Sprintf("%x", sha256.Sum256(fmt.Append(partial, in.Schema.Name, "\n", in.Schema.Source)))
	err := s.change(ctx, nameLock(in.Name), func(conn *sql.Conn) error {
		if _, err := s.remove(ctx, conn, in.Name); err != nil {
			return err
		}
		var id int64
		if err := eachRow(ctx, conn,
			"INSERT INTO qtrans_model (name, schema_digest, outline, imported, validation) VALUES ($1, $2, $3, $4, '{}') RETURNING id",
			[]any{in.Name, digest, outline.json(), time.Now().UTC().Format(time.RFC3339)}, []any{&id}, func() {}); err != nil {
			return err
		}
		lanes, err := s.openLanes(ctx, conn, id, in.Model.Len())
		defer lanes.close()
		if err != nil {
			return err
		}
		err = load(ctx, lanes, in)
		if err = cmp.Or(in.Verify(), err); err != nil {
			return err
		}
		if err := lanes.commit(ctx); err != nil {
			return err
		}
		// Only now has every value been decoded.
		if outline.noteWarnings(in.Model) {
			if _, err := conn.ExecContext(ctx, "UPDATE qtrans_model SET outline = $1 WHERE id = $2", outline.json(), id); err != nil {
				return err
			}
		}
		// This comes last, since another import with the same schema would wait from here on.
		_, err = conn.ExecContext(ctx, "INSERT INTO qtrans_schema VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING",
			digest, in.Schema.Name, dbschema.Text(in.Schema.Source), string(partial))
		return err
	})
	s.sweep(ctx)
	if err == nil {
		s.noteImport(ctx, in.Model.Len())
	}
	return s.Schema(digest, in.Schema.Name), err
}
