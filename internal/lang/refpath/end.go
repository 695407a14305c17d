package refpath

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// holding returns a path that reaches something just where a constraint holds.
func (b *binder) holding(c cursor) ir.Path {
	if c.all {
		c = b.joined(c, nil)
	}
	if c.pending != nil {
		c = c.backToOwners()
	}
	return c.withForks(ir.Or, b.holding)
}

func (c cursor) withForks(op ir.SetOp, end func(cursor) ir.Path) ir.Path {
	if c.forks == nil {
		return c.path
	}
	joined := &ir.Combine{At: c.at, Op: op}
	for _, fork := range c.forks {
		joined.Branches = append(joined.Branches, end(fork))
	}
	return c.then(joined).path
}

// endsOnAttributes reports whether square brackets ask for several results at once.
func (c cursor) endsOnAttributes() bool {
	return c.all && len(c.forks) > 1 && !slices.ContainsFunc(c.forks, func(fork cursor) bool { return !fork.endsOnAttribute() })
}

func (c cursor) endsOnAttribute() bool {
	return c.pending != nil && !c.pending.borrowed ||
		c.forks != nil && !slices.ContainsFunc(c.forks, func(fork cursor) bool { return !fork.endsOnAttribute() })
}

// ending returns the path to what the cursor is on. With the output
// ir.KeptInstances, it stops at the owners of values.
func (b *binder) ending(c cursor, output ir.Output) ir.Path {
	end := func(fork cursor) ir.Path { return b.ending(fork, output) }
	if c.endsOnAttributes() {
		tested := c.then(b.joined(c.branch(), nil).path...)
		if output == ir.KeptInstances {
			return tested.path
		}
		return tested.withForks(ir.Union, end)
	}
	if c = b.settled(c); c.pending != nil && !c.pending.borrowed {
		return c.then(c.pending.ending(output)...).path
	}
	return c.withForks(ir.Union, end)
}

func (b *binder) result(at ir.At, end cursor, rows Rows) *ir.Result {
	switch {
	case rows == Starts:
		return &ir.Result{At: at, Path: testOf(at, b.ending(end, ir.KeptInstances))}
	case rows == Pairs:
		return ir.Pairs(at, "", b.ending(end, ir.Values))
	case !end.endsOnAttributes():
		return ir.Ends(at, "", b.ending(end, ir.Values))
	}
	items := &ir.Items{At: end.at, Exclude: true, Spread: len(end.forks)}
	for _, fork := range end.forks {
		items.Columns = append(items.Columns, b.ending(fork, ir.Values))
	}
	return &ir.Result{At: at, Path: end.path, Items: items}
}

// reached returns the entities that the path can end on, or nil if they are not known.
func (c cursor) reached() (entities []*schema.Entity) {
	switch {
	case c.all:
		return nil
	case c.pending != nil && !c.pending.borrowed:
		return c.pending.reaches().oneOf
	case c.forks == nil:
		return union(c.oneOf, c.named)
	}
	for _, fork := range c.forks {
		entities = union(entities, fork.reached())
	}
	return entities
}
