package refpath

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

func (b *binder) group(c cursor, g *group) cursor {
	about := b.entitiesOf(sequence{g}.heads())
	if h := c.pending; h != nil && h.holdsInstances() && (h.entered || c.open != nil) &&
		len(about) > 0 && (g.isConstraint() || g.bracket == "[") || h != nil && g.repeated {
		c = b.followed(c, g.Span)
	}
	switch {
	case g.hasOutcomes():
		return b.outcomes(c, g)
	case g.negated:
		if !c.anchored && len(about) > 0 {
			c = c.then(anyType(g.At, about))
			c.typeFacts = c.narrowed(about...)
		}
		inner := &group{At: g.At, bracket: "(", repeated: g.repeated, branches: g.branches}
		return c.constrained(g.At, ir.Path{&ir.Not{At: g.At, Path: b.holding(b.group(c.inConstraint(), inner))}})
	case g.repeated:
		return b.repetition(c, g)
	case g.isConstraint():
		return b.constraint(c, g.At, g.branches[0])
	case g.bracket == "[" && c.pending != nil && c.pending.entered:
		for _, branch := range g.branches {
			c = b.constraint(c, g.At, branch)
		}
		return c
	}
	return b.branches(c, g)
}

func (c cursor) inConstraint() cursor {
	if c = c.branch(); c.pending != nil {
		c.pending = c.pending.changed(func(h *pendingAttribute) { h.borrowed, h.test = true, nil })
	}
	c.open = nil
	return c
}

func (b *binder) constraint(c cursor, at ir.At, parts sequence) cursor {
	end := b.sequence(c.inConstraint(), parts)
	if end.lost {
		c.anchored = true
		return c.then(ir.Unreadable(at.Span))
	}
	c = c.constrained(at, testOf(at, b.holding(end)))
	if about := b.entitiesOf(parts.heads()); !c.anchored && len(about) > 0 {
		c.typeFacts = c.narrowed(about...)
	} else if c.pending == nil {
		c.named = union(c.named, about)
	}
	c.anchored = c.anchored || end.anchored || slices.ContainsFunc(end.forks, func(fork cursor) bool { return fork.anchored })
	return c
}

func (b *binder) repetition(c cursor, g *group) cursor {
	if c.awaits("<-") {
		fail(diag.Errorf(g.Span, diag.Structure, "a repetition cannot stand between <- and its attribute"))
	}
	// Every turn but the first starts from what the turn before gave, so only its own names are known.
	end := b.settled(b.sequence(cursor{typeFacts: typeFacts{anchored: true}}, g.branches[0]))
	if end.lost {
		return lost(c, g)
	}
	if end.pending != nil {
		end = b.followed(end, g.Span)
	}
	turn := b.ending(end, ir.Values)
	switch starts := b.entitiesOf(g.branches[0].heads()); {
	case turn.Yields():
		fail(diag.Errorf(g.Span, diag.AttributeKind, "a repetition must end on instances"))
	case !turn.Moves():
		b.warn(g.Span, diag.Ignored, "this does not move, so repeating it has no effect")
	case end.excludes(starts):
		b.warn(g.Span, diag.TypeMismatch, "this ends on %s, from which it cannot start again", end.typeFacts)
	}
	c = c.then(&ir.Closure{At: g.At, Path: turn})
	c.typeFacts, c.left, c.open = end.typeFacts, nil, nil
	return c
}

// branches binds a run of brackets. Where a branch can only go on from those
// before it, the run is really two.
func (b *binder) branches(c cursor, g *group) cursor {
	start := c
	if c.at = g.At; g.bracket == "[" && c.open == nil {
		start = c.inConstraint()
	}
	var ends []cursor
	for i, branch := range g.branches {
		if i > 0 && g.bracket != "[" && b.continues(c, ends, branch) {
			return b.advance(merged(c, ends), &group{At: ir.At{Span: branch[0].Pos()}, bracket: g.bracket, branches: g.branches[i:]}, nil)
		}
		ends = append(ends, b.sequence(start.branch(), branch))
	}
	if g.bracket != "[" || len(ends) == 1 && c.pending == nil || slices.ContainsFunc(ends, cursor.isLost) {
		return merged(c, ends)
	}
	if c.open != nil {
		c.pending = nil
	}
	c.forks, c.all = ends, true
	if !slices.ContainsFunc(ends, cursor.moves) {
		return b.joined(c, nil)
	}
	return c
}

// continues reports whether a branch cannot start where its run does, but can where the earlier branches end.
func (b *binder) continues(start cursor, earlier []cursor, branch sequence) bool {
	about := b.entitiesOf(branch.heads())
	return start.pending == nil && !start.awaits("<-") && start.excludes(about) && either(earlier).fits(about)
}

// merged makes one union of alternatives as soon as what follows means the same for each.
func merged(c cursor, ends []cursor) cursor {
	if len(ends) == 1 {
		ends[0].path = slices.Concat(c.path, ends[0].path)
		return ends[0]
	}
	if slices.ContainsFunc(ends, cursor.isLost) {
		return lost(c, c.at)
	}
	c.forks, c.all, c.pending, c.typeFacts = ends, false, nil, either(ends)
	c.open, c.left, c.arrivedBy = ends[0].open, nil, nil
	if slices.ContainsFunc(ends, func(end cursor) bool {
		return end.pending != nil || end.forks != nil || end.awaits("<-") != c.awaits("<-")
	}) {
		return c
	}
	either := &ir.Combine{At: c.at, Op: ir.Union}
	for _, end := range ends {
		either.Branches = append(either.Branches, end.path)
	}
	c.forks = nil
	return c.then(either)
}
