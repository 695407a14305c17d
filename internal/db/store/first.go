package store

import (
	"context"
	"fmt"
	"slices"
)

// The first large model of a store goes into tables without indexes, which PostgreSQL then builds faster than it would add to them.
// That locks the tables until the import ends. No reader notices, since there is no model to read, but other imports wait.

var largeTables = []table{instanceTable, referenceTable, valueTable}

// claimIfFirst opens the lanes that way, if it can. If not, as when a table is in use or another user's, it leaves all as it was.
func (l *lanes) claimIfFirst(ctx context.Context) error {
	if isFirst, err := l.isFirst(ctx); err != nil || !isFirst {
		return err
	}
	if err := execute(ctx, l.main, "SAVEPOINT claim"); err != nil {
		return err
	}
	if l.isUnindexed = l.claim(ctx); l.isUnindexed {
		return execute(ctx, l.main, "RELEASE claim")
	}
	l.close()
	return execute(ctx, l.main, "ROLLBACK TO claim", "RELEASE claim")
}

// isFirst goes by the table's size, since a model that has been removed may still have readers.
func (l *lanes) isFirst(ctx context.Context) (isFirst bool, err error) {
	err = eachRow(ctx, l.main,
		fmt.Sprintf("SELECT pg_relation_size('%s') = 0 AND NOT EXISTS (SELECT 1 FROM qtrans_model WHERE id <> %d)", instanceTable.name, l.model),
		nil, []any{&isFirst}, func() {})
	return isFirst, err
}

func (l *lanes) claim(ctx context.Context) bool {
	if execute(ctx, l.main, unindexing(instanceTable)) != nil {
		return false
	}
	// Only with the lock is that certain.
	if isFirst, err := l.isFirst(ctx); err != nil || !isFirst {
		return false
	}
	l.open(ctx)
	return !slices.ContainsFunc(largeTables[1:], func(t table) bool { return execute(ctx, l.of(t), unindexing(t)) != nil })
}

func unindexing(t table) string {
	statements := fmt.Sprintf("LOCK TABLE %s IN ROW EXCLUSIVE MODE NOWAIT; LOCK TABLE %s NOWAIT; ALTER TABLE %[2]s DROP CONSTRAINT %[2]s_pkey",
		partTable.name, t.name)
	if t.index.name != "" {
		statements += "; DROP INDEX " + t.index.name
	}
	return statements
}

// finish is called when a table has all its rows.
func (l *lanes) finish(ctx context.Context, t table) error {
	if !l.isUnindexed {
		return nil
	}
	return execute(ctx, l.of(t), append([]string{fmt.Sprintf("ALTER TABLE %s ADD %s", t.name, t.primaryKey())}, t.indexing()...)...)
}
