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

// openLanes does with fewer where no connection is to be had at once, from our pool or the server.
// A pooler is not asked: it would queue the request, and lose a connection to the server when that was given up.
func (s *Store) openLanes(ctx context.Context, main *sql.Conn, model int64, instances int) (*lanes, error) {
	l := &lanes{store: s, model: model, main: main}
	if s.sharded || instances < lanesFrom || !s.driver.Reader(main).IsDirect {
		return l, nil
	}
	// The server cannot see that the lanes wait for each other, so none may later wait for a table behind someone who waits for another.
	tables := strings.Join([]string{instanceTable.name, referenceTable.name, valueTable.name, partTable.name}, ", ")
	opening := "SET LOCAL idle_in_transaction_session_timeout = 0; LOCK TABLE " + tables + " IN ROW EXCLUSIVE MODE"
	if err := execute(ctx, main, opening, lock("pg_advisory_xact_lock", importLock(model))); err != nil {
		return nil, err
	}
	brief, done := context.WithTimeout(ctx, time.Second)
	defer done()
	for _, t := range []table{referenceTable, valueTable} {
		if !s.snapshots.reserve(half) {
			break
		}
		own, err := beginOn(brief, s.db, "BEGIN ISOLATION LEVEL READ COMMITTED", opening+" NOWAIT")
		if err != nil {
			s.snapshots.giveBack()
			break
		}
		l.others = append(l.others, lane{transaction: own, table: t})
	}
	return l, nil
}

func (l *lanes) insert(ctx context.Context, t table, batch *dbschema.Batch) error {
	conn := l.main
	for _, other := range l.others {
		if other.table == t {
			conn = other.Conn
		}
	}
	return l.store.driver.Insert(ctx, conn, batch)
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
