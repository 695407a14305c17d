package store

import (
	"context"
	"database/sql"
	"fmt"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/dbschema"
)

// A table has rows of one model each, so that Citus can keep a model on one worker. The column model comes before the others.
type table struct {
	name, columns, key string
	index              index
}

// An index is a further one, or else has no name.
type index struct{ name, on string }

var (
	instanceTable  = table{name: "qtrans_instance", columns: "type integer, node bigint, number bigint", key: "type, node"}
	referenceTable = table{
		name:    "qtrans_reference",
		columns: "attribute integer, node bigint, target bigint, place integer, member integer, size integer",
		key:     "attribute, node, place",
		index:   index{"qtrans_reference_users", "(model, attribute, target)"},
	}
	valueTable = table{
		name: "qtrans_value",
		columns: "attribute integer, node bigint, place integer, member integer, size integer, " +
			"tags integer, digest integer, kind smallint, text text",
		key:   "attribute, node, place",
		index: index{"qtrans_value_digests", "(model, attribute, digest) WHERE digest IS NOT NULL"},
	}
	partTable = table{
		name:    "qtrans_part",
		columns: "kind integer, place integer, start bigint, first_line bigint, first_column bigint, data BLOB",
		key:     "kind, place",
	}
	typeTable      = table{name: "qtrans_type", columns: "entity text, type integer", key: "entity, type"}
	attributeTable = table{name: "qtrans_attribute", columns: "name text, id integer, kinds integer", key: "name"}
	tagTable       = table{name: "qtrans_tag", columns: "name text, id integer", key: "name, id"}

	modelTables = []table{instanceTable, referenceTable, valueTable, partTable, typeTable, attributeTable, tagTable}
)

func (t table) emptyBatch() dbschema.Batch {
	batch := dbschema.Batch{Table: t.name}
	for column := range strings.SplitSeq("model integer, "+t.columns, ", ") {
		name, typ, _ := strings.Cut(column, " ")
		batch.Columns = append(batch.Columns, dbschema.Column{Name: name, Type: dbschema.ColumnType(typ)})
	}
	return batch
}

func (t table) primaryKey() string { return "PRIMARY KEY (model, " + t.key + ")" }

func (t table) indexing() []string {
	if t.index.name == "" {
		return nil
	}
	return []string{fmt.Sprintf("CREATE INDEX %s ON %s %s", t.index.name, t.name, t.index.on)}
}

func (s *Store) definitions() []string {
	statements := []string{
		"CREATE TABLE qtrans_store (version integer NOT NULL, sharded integer NOT NULL)",
		"CREATE TABLE qtrans_schema (digest text PRIMARY KEY, name text NOT NULL, source text NOT NULL, partial text NOT NULL)",
		"CREATE TABLE qtrans_library (id text PRIMARY KEY, source text NOT NULL)",
		"CREATE TABLE qtrans_model (id SERIAL_KEY, name text NOT NULL UNIQUE, schema_digest text NOT NULL, " +
			"outline text NOT NULL, imported text NOT NULL, validation text NOT NULL)",
	}
	for _, t := range modelTables {
		// A table of large rows is better off with SQLite's own key.
		clustered := ""
		if s.Dialect == dbschema.SQLite && t != partTable {
			clustered = " WITHOUT ROWID"
		}
		statements = append(statements, fmt.Sprintf("CREATE TABLE %s (model integer, %s, %s)%s", t.name, t.columns, t.primaryKey(), clustered))
		statements = append(statements, t.indexing()...)
	}
	statements = append(statements, fmt.Sprintf("INSERT INTO qtrans_store VALUES (%d, 0)", dbschema.Version))
	spelling := strings.NewReplacer("SERIAL_KEY", "integer PRIMARY KEY AUTOINCREMENT")
	if s.Dialect == dbschema.PostgreSQL {
		spelling = strings.NewReplacer("SERIAL_KEY", "serial PRIMARY KEY", "BLOB", "bytea")
	}
	for i, statement := range statements {
		statements[i] = spelling.Replace(statement)
	}
	return statements
}

// version is 0 where there is no store.
func (s *Store) version(ctx context.Context, conn *sql.Conn) (version int, err error) {
	count, isThere := 0, "SELECT count(*) FROM sqlite_schema WHERE name = 'qtrans_store'"
	if s.Dialect == dbschema.PostgreSQL {
		isThere = "SELECT count(*) FROM pg_tables WHERE tablename = 'qtrans_store' AND schemaname = ANY (current_schemas(false))"
	}
	if err := eachRow(ctx, conn, isThere, nil, []any{&count}, func() {}); err != nil || count == 0 {
		return 0, err
	}
	if err := eachRow(ctx, conn, "SELECT version FROM qtrans_store", nil, []any{&version}, func() {}); err != nil {
		return 0, err
	}
	if version > dbschema.Version {
		return 0, diag.InFile(s.Name, diag.Unsupported,
			fmt.Sprintf("the store's format is version %d, and this qtrans reads up to %d", version, dbschema.Version)).
			WithHint("use a newer qtrans")
	}
	return version, eachRow(ctx, conn, "SELECT sharded = 1 FROM qtrans_store", nil, []any{&s.sharded}, func() {})
}

func (s *Store) prepare(ctx context.Context, create bool) error {
	var version int
	var isForeign bool
	err := s.read(ctx, func(conn *sql.Conn) (err error) {
		switch version, err = s.version(ctx, conn); {
		case err != nil || !create:
		case s.file != nil:
			isForeign, err = s.warnIfForeign(ctx, conn)
		case version == 0:
			err = checkEncoding(ctx, conn)
		}
		return err
	})
	switch {
	case err != nil || version > 0:
		return err
	case !create:
		return diag.InFile(s.Name, diag.WrongKind, "this database holds no qtrans store").WithHint(`make one with "qtrans db import"`)
	case s.file != nil:
		if err := s.suitFile(ctx, isForeign); err != nil {
			return err
		}
	}
	return s.change(ctx, layoutLock, func(conn *sql.Conn) error {
		// Another process may have made it in the meantime.
		if version, err := s.version(ctx, conn); err != nil || version > 0 {
			return err
		}
		return execute(ctx, conn, s.definitions()...)
	})
}

// checkEncoding makes sure that any text can be stored.
func checkEncoding(ctx context.Context, conn *sql.Conn) (err error) {
	var encoding string
	if err = eachRow(ctx, conn, "SHOW server_encoding", nil, []any{&encoding}, func() {}); err == nil && encoding != "UTF8" {
		err = fmt.Errorf("the database's encoding is %s, and must be UTF8", encoding)
	}
	return err
}

// Shard spreads the models' tables over the workers of a Citus cluster.
func (s *Store) Shard(ctx context.Context) error {
	hasCitus := false
	if s.Dialect == dbschema.PostgreSQL {
		if err := s.lookUp(ctx, "SELECT TRUE FROM pg_extension WHERE extname = 'citus'", nil, []any{&hasCitus}, func() {}); err != nil {
			return err
		}
	}
	if !hasCitus {
		return diag.InFile(s.Name, diag.Unsupported, "sharding needs a PostgreSQL database that has the extension citus")
	}
	err := s.change(ctx, layoutLock, func(conn *sql.Conn) error {
		if _, err := s.version(ctx, conn); err != nil || s.sharded {
			return err
		}
		statements, beside := []string{"UPDATE qtrans_store SET sharded = 1"}, "none"
		for _, t := range modelTables {
			statements, beside = append(statements,
				fmt.Sprintf("SELECT create_distributed_table('%s', 'model', colocate_with => '%s')", t.name, beside),
				fmt.Sprintf("SELECT truncate_local_data_after_distributing_table('%s')", t.name)), modelTables[0].name
		}
		return execute(ctx, conn, statements...)
	})
	s.sharded = s.sharded || err == nil
	return err
}
