package store

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/dbschema"
)

const (
	usualConnections = 32
	// spareConnections are never taken by snapshots, so that short look-ups and changes go on.
	spareConnections = 2
)

// snapshots keeps their number within a cap, however many runs are open: runs that would see the same models share one.
type snapshots struct {
	mu sync.Mutex
	// taken counts forks and the lanes of imports too, and those that are being begun.
	taken, most int
	shareable   []*Snapshot
}

// SetMaxConnections caps them. The least that it allows is three.
func (s *Store) SetMaxConnections(n int) {
	s.snapshots.mu.Lock()
	defer s.snapshots.mu.Unlock()
	if s.snapshots.most = max(n-spareConnections, 1); s.Dialect == dbschema.PostgreSQL {
		s.db.SetMaxOpenConns(s.snapshots.most + spareConnections)
	}
}

func (p *snapshots) count() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.taken
}

// A claim is how much of the cap a new snapshot may fill.
type claim func(most int) int

func half(most int) int  { return (most + 1) / 2 }
func whole(most int) int { return most }
func beyond(int) int     { return 1 << 30 }

func (p *snapshots) reserve(room claim) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.taken >= room(p.most) {
		return false
	}
	p.taken++
	return true
}

// giveBack undoes reserve, and reports whether none is taken now.
func (p *snapshots) giveBack() (isLast bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.taken--
	return p.taken == 0
}

// share returns the least used of those that have just these models, or nil.
func (p *snapshots) share(entries []Entry) (best *Snapshot) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, s := range p.shareable {
		if (best == nil || s.users < best.users) && !s.hasFailed.Load() && !s.tx.isSpoilt() &&
			slices.EqualFunc(s.Entries, entries, func(a, b Entry) bool { return a.ID == b.ID && a.Validation == b.Validation }) {
			best = s
		}
	}
	if best != nil {
		best.users++
	}
	return best
}

// Snapshot returns one that is up to date. The caller is one of its users.
func (s *Store) Snapshot(ctx context.Context) (*Snapshot, error) {
	const patience, pause = 10 * time.Second, 50 * time.Millisecond
	s.analyzePending(ctx)
	utmost := claim(whole)
	if s.file != nil {
		// A file has no server whose connections could run out.
		utmost = beyond
	}
	for begun, tries := time.Now(), 0; !s.snapshots.reserve(half); tries++ {
		entries, err := s.entries(ctx, s.lookUp)
		if err != nil {
			return nil, err
		}
		if shared := s.snapshots.share(entries); shared != nil {
			return shared, nil
		}
		if s.snapshots.reserve(utmost) {
			break
		}
		if time.Since(begun) > patience {
			return nil, diag.InFile(s.Name, diag.Limit,
				fmt.Sprintf("all %d connections are held by runs on earlier states of the database", s.snapshots.count())).
				WithHint("close the results and the models that are no longer needed")
		}
		if tries == 0 {
			// This releases the models that were dropped without being closed.
			runtime.GC()
		}
		time.Sleep(pause)
	}
	snapshot, err := s.begin(ctx, nil)
	if err == nil {
		s.snapshots.mu.Lock()
		defer s.snapshots.mu.Unlock()
		s.snapshots.shareable = append(s.snapshots.shareable, snapshot)
	}
	return snapshot, err
}

// Fork returns a later snapshot on a further connection, so that statements can run side by side.
// If none is to be had at once, from our pool, the server or a pooler, it returns this one, with a further user.
func (s *Snapshot) Fork(ctx context.Context) *Snapshot {
	if s.snapshots.reserve(half) {
		brief, done := context.WithTimeout(ctx, time.Second)
		defer done()
		if fork, err := s.begin(brief, s); err == nil {
			return fork
		}
	}
	s.Hold()
	return s
}

// Hold adds a user.
func (s *Snapshot) Hold() {
	s.snapshots.mu.Lock()
	defer s.snapshots.mu.Unlock()
	s.users++
}

// Release ends the snapshot when its last user is done.
func (s *Snapshot) Release() {
	p := &s.snapshots
	p.mu.Lock()
	if s.users--; s.users > 0 {
		p.mu.Unlock()
		return
	}
	p.shareable = slices.DeleteFunc(p.shareable, func(other *Snapshot) bool { return other == s })
	p.mu.Unlock()
	s.tx.end()
	if isLast := p.giveBack(); s.first != nil {
		s.first.Release()
	} else if isLast && s.file != nil {
		// What fails here is tried again, and reported, by Close.
		_ = s.recordPostponed()
	}
}
