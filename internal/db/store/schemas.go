package store

import (
	"context"
	"encoding/json"

	"github.com/qtrans/qtrans/internal/catalog"
)

// WholeSchemas returns those of the models that are no built-in dictionary, the latest last.
func (s *Store) WholeSchemas(ctx context.Context) (all []catalog.Shelved, err error) {
	var digest, name string
	err = s.lookUp(ctx,
		"SELECT s.digest, s.name FROM qtrans_schema s JOIN qtrans_model m ON m.schema_digest = s.digest "+
			"WHERE s.partial = 'null' GROUP BY s.digest, s.name ORDER BY max(m.id)",
		nil, []any{&digest, &name}, func() { all = append(all, s.Schema(digest, name)) })
	return all, err
}

// Schema needs no snapshot, since a schema is never changed or dropped.
func (s *Store) Schema(digest, name string) catalog.Shelved {
	return s.schema(context.Background(), s.lookUp, digest, name)
}

// SchemaOf is for use at once. It takes no second connection, which a pooler might give only when the first is back.
func (s *Snapshot) SchemaOf(ctx context.Context, entry Entry) catalog.Shelved {
	return s.schema(ctx, s.query, entry.SchemaDigest, entry.SchemaName)
}

func (s *Store) schema(ctx context.Context, query querying, digest, name string) catalog.Shelved {
	return catalog.Shelved{Key: digest, Name: name, Read: func() (catalog.Kept, error) {
		kept, partial := catalog.Kept{Name: name}, []byte{}
		err := query(ctx, "SELECT source, partial FROM qtrans_schema WHERE digest = $1", []any{digest}, []any{&kept.Source, &partial}, func() {})
		if err == nil {
			err = json.Unmarshal(partial, &kept.Partial)
		}
		return kept, s.failure(err)
	}}
}
