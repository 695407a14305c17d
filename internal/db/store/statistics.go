package store

import (
	"context"
	"database/sql"
	"sync"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/support"
)

// statistics decides when PostgreSQL gathers them. Without them the planner may read all of an attribute's rows for each look-up.
// Gathering takes longer than the import of a small model, so a series of those shares it.
type statistics struct {
	mu sync.Mutex
	// covered and pending count the instances that this program has imported, before and since it last asked.
	covered, pending int
}

// A model of fewer instances than analyzedFrom can afford a poor plan, and one of analyzedAtOnce cannot wait for the next.
const analyzedFrom, analyzedAtOnce = 1000, 20_000

func (s *Store) noteImport(ctx context.Context, instances int) {
	if s.Dialect != dbschema.PostgreSQL || instances < analyzedFrom {
		return
	}
	s.statistics.mu.Lock()
	s.statistics.pending += instances
	isDue := instances >= analyzedAtOnce || s.statistics.pending >= s.statistics.covered
	s.statistics.mu.Unlock()
	if isDue {
		s.analyzePending(ctx)
	}
}

// analyzePending may fail, since that costs only speed.
func (s *Store) analyzePending(ctx context.Context) {
	s.statistics.mu.Lock()
	pending := s.statistics.pending
	s.statistics.covered, s.statistics.pending = s.statistics.covered+pending, 0
	s.statistics.mu.Unlock()
	if pending == 0 {
		return
	}
	// Further connections pay only after a large import.
	each := len(largeTables)
	if pending >= analyzedAtOnce {
		each = 1
	}
	support.InParallel(each, []table{referenceTable, valueTable, instanceTable}, func(t table) (none struct{}, _ error) {
		return none, s.change(ctx, analysisLock(t), func(conn *sql.Conn) error { return execute(ctx, conn, "ANALYZE (SKIP_LOCKED) "+t.name) })
	})
}
