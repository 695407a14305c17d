package model

import (
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/qtrans/qtrans/internal/input/sweep"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/schema"
)

// shareFrom is the number of instances from which decoding is shared among the cores.
const shareFrom = 2048

// References returns user<<32 | target for each reference that some instances store in an attribute, in the order
// of the instances. It leaves to the caller the rest: those of them for which the Store's Targets does not speak.
func (m *Model) References(ctx context.Context, users []Index, a *schema.Attribute) (edges []uint64, rest []Index, err error) {
	if len(users) < shareFrom {
		return m.references(ctx, users, a)
	}
	parts := slices.Collect(slices.Chunk(users, len(users)/runtime.GOMAXPROCS(0)+1))
	allEdges, allRests := make([][]uint64, len(parts)), make([][]Index, len(parts))
	var workers errgroup.Group
	for p, part := range parts {
		workers.Go(func() error {
			return textfile.GuardWorker(m.Name, func() (err error) {
				allEdges[p], allRests[p], err = m.references(ctx, part, a)
				return err
			})
		})
	}
	err = workers.Wait()
	return slices.Concat(allEdges...), slices.Concat(allRests...), err
}

func (m *Model) references(ctx context.Context, users []Index, a *schema.Attribute) (edges []uint64, rest []Index, err error) {
	edges = make([]uint64, 0, len(users))
	var targets []Index
	store, _ := m.Store.(sweep.Prefetcher)
	for user := range sweep.Prefetching(store, users) {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		var plain bool
		if int(user) < m.Len() {
			targets, plain = m.Targets(targets[:0], user, a)
		}
		if !plain {
			rest = append(rest, user)
			continue
		}
		for _, target := range targets {
			edges = append(edges, uint64(user)<<32|uint64(target))
		}
	}
	return edges, rest, nil
}
