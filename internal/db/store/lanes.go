package store

import (
	"context"
	"database/sql"
	"fmt"
	"strings"
	"time"

	"github.com/qtrans/qtrans/internal/dbschema"
)

// lanes are the connections of one import. PostgreSQL gives a connection one core, so the largest tables get one each.
//
// Those commit just before the import's own transaction. No reader looks for a model's rows until that one has listed it,
// so the import is still whole or absent. If it fails in between, a mark is left by which a later change finds the rows.
type lanes struct {
	store  *Store
	model  int64
	main   *sql.Conn
	others []lane
	// isUnindexed is set if each large table is locked by its own connection, which is to build its indexes.
	isUnindexed bool
}

type lane struct {
	transaction
	table       table
	isCommitted bool
}

const (
	// lanesFrom is the number of instances from which further connections save more than they cost.
	lanesFrom = 20_000
	// noModel is an id that no model has.
	noModel = 0
)

// openLanes returns them even with an error, to be closed.
func (s *Store) openLanes(ctx context.Context, main *sql.Conn, model int64, instances int) (*lanes, error) {
	l := &lanes{store: s, model: model, main: main}
	if s.Dialect != dbschema.PostgreSQL || s.sharded || instances < lanesFrom {
		return l, nil
	}
	if err := execute(ctx, main, patient, lock("pg_advisory_xact_lock", importLock(model))); err != nil {
		return l, err
	}
	if err := l.claimIfFirst(ctx); err != nil || l.isUnindexed {
		return l, err
	}
	// The server cannot see that the lanes wait for each other, so none may later wait for a table behind someone who waits for another.
	tables := strings.Join([]string{instanceTable.name, referenceTable.name, valueTable.name, partTable.name}, ", ")
	locking := "LOCK TABLE " + tables + " IN ROW EXCLUSIVE MODE"
	if err := execute(ctx, main, locking); err != nil {
		return l, err
	}
	l.open(ctx, locking+" NOWAIT")
	return l, nil
}

// patient is for a connection that waits for the others.
const patient = "SET LOCAL idle_in_transaction_session_timeout = 0"

// open does with fewer where no connection is to be had at once, from our pool or the server.
// A pooler is not asked: it would queue the request, and lose a connection to the server when that was given up.
func (l *lanes) open(ctx context.Context, statements ...string) {
	s := l.store
	if !s.driver.Reader(l.main).IsDirect {
		return
	}
	brief, done := context.WithTimeout(ctx, time.Second)
	defer done()
	for _, t := range largeTables[1:] {
		if !s.snapshots.reserve(half) {
			return
		}
		own, err := beginOn(brief, s.db, "BEGIN ISOLATION LEVEL READ COMMITTED", append([]string{patient}, statements...)...)
		if err != nil {
			s.snapshots.giveBack()
			return
		}
		l.others = append(l.others, lane{transaction: own, table: t})
	}
}

// of returns a table's connection.
func (l *lanes) of(t table) *sql.Conn {
	for _, other := range l.others {
		if other.table == t {
			return other.Conn
		}
	}
	return l.main
}

// canHelp reports whether one table's connection can take rows of another, beside that one's own.
func (l *lanes) canHelp(helper, helped table) bool {
	return !l.isUnindexed && l.of(helper) != l.of(helped)
}

// commit ends all but the import's own transaction. The first makes the mark, and that one takes it away.
func (l *lanes) commit(ctx context.Context) error {
	if len(l.others) == 0 {
		return nil
	}
	if err := execute(ctx, l.others[0].Conn,
		fmt.Sprintf("INSERT INTO qtrans_part (model, kind, place) VALUES (%d, %d, %d)", noModel, unfinishedPart, l.model)); err != nil {
		return err
	}
	for i := range l.others {
		if err := execute(ctx, l.others[i].Conn, "COMMIT"); err != nil {
			return err
		}
		l.others[i].isCommitted = true
	}
	return execute(ctx, l.main, fmt.Sprintf("DELETE FROM %s AND place = %d", unfinished, l.model))
}

func (l *lanes) close() {
	for _, other := range l.others {
		if other.isCommitted {
			_ = other.Close()
		} else {
			other.end()
		}
		l.store.snapshots.giveBack()
	}
	l.others = nil
}

var unfinished = fmt.Sprintf("qtrans_part WHERE model = %d AND kind = %d", noModel, unfinishedPart)

// sweepUnfinished deletes the rows of imports that failed after some of their lanes had committed.
func (s *Store) sweepUnfinished(ctx context.Context) {
	var id int64
	var marked []int64
	_ = s.lookUp(ctx, "SELECT place FROM "+unfinished, nil, []any{&id}, func() { marked = append(marked, id) })
	for _, id := range marked {
		// Once the lock is ours the import has ended, and if the mark is still there, it failed.
		_ = s.change(ctx, importLock(id), func(conn *sql.Conn) error {
			hasFailed := false
			err := eachRow(ctx, conn, fmt.Sprintf("DELETE FROM %s AND place = %d RETURNING TRUE", unfinished, id), nil, []any{&hasFailed}, func() {})
			if err != nil || !hasFailed {
				return err
			}
			return deleteRows(ctx, conn, id)
		})
	}
}
