package refpath

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// Branches in square brackets must all hold. Whether one only tests, or is a
// way on, shows in what comes after them.

// rejoined decides by the parts that follow the brackets.
func (b *binder) rejoined(c cursor, next sequence) cursor {
	about := b.entitiesOf(next.heads())
	_, isOperator := next[0].(*operator)
	// What a branch was last called counts before what it was called on the way.
	endsThere := func(fork cursor) bool { return fork.moves() && anyPair(fork.oneOf, about, related) }
	if !slices.ContainsFunc(c.forks, endsThere) {
		endsThere = func(fork cursor) bool { return fork.fits(about) }
	}
	var ways []int
	forced := false
	for i, fork := range c.forks {
		if !fork.moves() {
			// Open operators share their operand, so one that stays must meet those that move.
			if fork.open != nil && slices.ContainsFunc(c.forks, func(other cursor) bool { return other.open != nil && other.moves() }) {
				ways = append(ways, i)
			}
			continue
		}
		onTarget := fork.pending != nil && fork.pending.holdsInstances() &&
			(fork.open != nil || isOperator || !fork.fits(about) && fork.pending.reaches().fits(about))
		if fork.open != nil || onTarget || fork.pending == nil && (isOperator || endsThere(fork)) {
			ways, forced = append(ways, i), forced || fork.open != nil
		}
	}
	switch at := next[0].Pos(); {
	case len(ways) == 0 || forced:
	case isOperator && len(ways) < len(c.forks):
		ways = nil
	case isOperator || !b.joined(c, nil).fits(about):
	case len(ways) == len(c.forks):
		b.warn(at, diag.AmbiguousPath,
			"this fits both the start and the ends of the square brackets before it; the path goes on from where they meet")
	default:
		b.warn(at, diag.AmbiguousPath, "this fits both the start and an end of the square brackets before it; the path goes on from the start")
		ways = nil
	}
	return b.joined(c, ways)
}

// joined makes tests of the branches, but for those that are ways on. These must meet.
func (b *binder) joined(c cursor, ways []int) cursor {
	forks := c.forks
	c.forks, c.all, c.open, c.left = nil, false, nil, nil
	meet := &ir.Combine{At: c.at, Op: ir.Meet}
	var onward []cursor
	for i, fork := range forks {
		if !slices.Contains(ways, i) {
			c = c.then(testOf(c.at, b.holding(fork))...)
			c.anchored = c.anchored || fork.anchored
			if !fork.moves() {
				c.typeFacts = c.both(fork.typeFacts)
				onward = append(onward, fork)
			}
		}
	}
	if len(ways) > 0 {
		onward, c.pending, c.typeFacts = nil, nil, typeFacts{}
	}
	for _, i := range ways {
		way := b.settled(forks[i])
		if way.pending != nil {
			way = b.followed(way, c.at.Span)
		}
		path := b.ending(way, ir.Values)
		if path.Yields() {
			fail(diag.Errorf(c.at.Span, diag.AttributeKind, "branches can meet only on instances"))
		}
		meet.Branches, onward, c.typeFacts = append(meet.Branches, path), append(onward, way), c.both(way.typeFacts)
	}
	for _, way := range onward {
		if way.open != nil {
			c.open = way.open
		}
	}
	switch len(ways) {
	case 0:
		return c
	case 1:
		return c.then(meet.Branches[0]...)
	}
	return c.then(meet)
}

// both returns what is known of instances that pass two ways.
func (k typeFacts) both(other typeFacts) typeFacts {
	if other.oneOf != nil {
		k = k.narrowed(other.oneOf...)
	}
	k.anchored, k.named, k.selects = k.anchored || other.anchored, union(k.named, other.named), union(k.selects, other.selects)
	return k
}

// settled decides square brackets that nothing follows, where the end matters.
// They meet if every branch moves to the same kind of instance.
func (b *binder) settled(c cursor) cursor {
	if !c.all {
		return c
	}
	var ways []int
	for i, fork := range c.forks {
		if fork.moves() && fork.pending == nil && fork.forks == nil && fork.fits(c.forks[0].named) {
			ways = append(ways, i)
		}
	}
	if len(ways) < len(c.forks) {
		b.warn(c.at.Span, diag.AmbiguousPath, "these branches end in different places, so they only test, and the path ends where they start")
		return b.joined(c, nil)
	}
	b.warn(c.at.Span, diag.AmbiguousPath, "these branches are read as ending on one and the same instance; put them in { } if they only test")
	c = b.joined(c, ways)
	if len(c.oneOf) == 1 {
		return c.then(typeTest(c.at, c.oneOf[0]))
	}
	return c.then(anyType(c.at, c.oneOf))
}
