package store

import (
	"cmp"
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/json"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/model/p21"
)

// An Import is a model to be stored.
type Import struct {
	Name  string
	Model *model.Model
	// Documents are the XML that the model was made from, if any.
	Documents []*diag.Source
	Schema    catalog.Kept
	// Step is called after each few thousand instances with their count, and then again after each block of text.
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
		err := s.insertRows(ctx, conn, id, in)
		if err = cmp.Or(in.Verify(), err); err != nil {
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
	if err == nil {
		s.sweep(ctx)
	}
	// Without figures for so many new rows, the planner would scan tables where it should use an index.
	if err == nil && s.Dialect == dbschema.PostgreSQL && in.Model.Len() >= analyzedFrom {
		_ = s.change(ctx, nameLock(in.Name), func(conn *sql.Conn) error {
			return execute(ctx, conn, "ANALYZE (SKIP_LOCKED) qtrans_instance, qtrans_reference, qtrans_value")
		})
	}
	return s.Schema(digest, in.Schema.Name), err
}

// analyzedFrom is the number of instances from which an import has PostgreSQL gather statistics. Without them the
// planner may read all of an attribute's rows for each look-up, which only a smaller model can afford.
const analyzedFrom = 1000

// insertRows decodes on one core while the database takes rows on another.
func (s *Store) insertRows(ctx context.Context, conn *sql.Conn, id int64, in Import) error {
	batches := make(chan dbschema.Batch, 2)
	group, groupCtx := errgroup.WithContext(ctx)
	group.Go(func() error {
		defer close(batches)
		return textfile.GuardWorker(in.Model.Name, newRowWriter(id, in, func(batch dbschema.Batch) {
			select {
			case batches <- batch:
			case <-groupCtx.Done():
				textfile.Fail(groupCtx.Err())
			}
		}).write)
	})
	group.Go(func() error {
		return textfile.GuardWorker(in.Model.Name, func() error {
			for batch := range batches {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := s.driver.Insert(ctx, conn, batch); err != nil {
					return err
				}
			}
			return nil
		})
	})
	return group.Wait()
}
