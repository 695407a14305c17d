package refpath

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A cursor is where a path stands. It is copied into each branch, so its slices
// are never appended to in place.
type cursor struct {
	// path leads here from the start of the enclosing bracket.
	path ir.Path
	typeFacts
	// open is an operator that waits for its right operand, and left the name before it.
	open *operator
	left schema.Object
	// pending is an attribute of the instances here that is named and not yet followed.
	pending *pendingAttribute
	// arrivedBy is the attribute that <- has just come back through.
	arrivedBy *pendingAttribute
	// forks go on from path in ways that cannot be one step yet. They are
	// alternatives or, if all is set, must all hold.
	forks []cursor
	all   bool
	at    ir.At
	// lost is set from an error until the next entity.
	lost bool
}

// typeFacts is what the path has said of the instances since it last moved.
type typeFacts struct {
	// anchored is set once there is a type test or a move.
	anchored bool
	// Each instance is one of oneOf, unless that is nil. On some branch or other
	// it has been called each of named.
	oneOf, named []*schema.Entity
	// selects are those that it is known to be a choice of.
	selects []*schema.DefinedType
	// view is the one that it was last called, if any.
	view *ir.LibraryEntity
}

func among(entities ...*schema.Entity) typeFacts {
	return typeFacts{anchored: true, oneOf: entities, named: entities}
}

func (c cursor) then(steps ...ir.Step) cursor {
	c.path = slices.Concat(c.path, steps)
	return c
}

// branch returns the cursor at the start of a bracket.
func (c cursor) branch() cursor {
	c.path = nil
	return c
}

func (c cursor) awaits(operator string) bool { return c.open != nil && c.open.text == operator }

func (c cursor) moves() bool {
	return c.path.Moves() || c.pending != nil && !c.pending.borrowed || slices.ContainsFunc(c.forks, cursor.moves)
}

func related(a, b *schema.Entity) bool { return a.IsA(b) || b.IsA(a) }

func anyPair(these, those []*schema.Entity, holds func(a, b *schema.Entity) bool) bool {
	return slices.ContainsFunc(these, func(a *schema.Entity) bool {
		return slices.ContainsFunc(those, func(b *schema.Entity) bool { return holds(a, b) })
	})
}

// fits reports whether the path has already called the instances something like one of the entities.
func (k typeFacts) fits(entities []*schema.Entity) bool { return anyPair(k.named, entities, related) }

// excludes reports whether the instances can be none of the entities.
func (k typeFacts) excludes(entities []*schema.Entity) bool {
	return len(k.oneOf) > 0 && len(entities) > 0 && !k.fits(entities) && !anyPair(k.named, entities, typeinfo.Connected)
}

// within reports whether each instance is certain to be one of the entities.
func (k typeFacts) within(entities []*schema.Entity) bool {
	return len(k.oneOf) > 0 && !slices.ContainsFunc(k.oneOf, func(e *schema.Entity) bool { return !slices.ContainsFunc(entities, e.IsA) })
}

// narrowed returns what is known once each instance is also one of the entities.
func (k typeFacts) narrowed(entities ...*schema.Entity) typeFacts {
	if !k.within(entities) {
		// Choices that are now ruled out must not make a later name seem to fit.
		k.named = slices.DeleteFunc(slices.Clone(k.named), func(e *schema.Entity) bool {
			return len(k.oneOf) > 1 && slices.Contains(k.oneOf, e) && !anyPair([]*schema.Entity{e}, entities, related)
		})
		k.oneOf = entities
	} else if len(entities) > 1 {
		return k
	}
	k.anchored, k.named = true, union(k.named, entities)
	return k
}

// either returns what is known of instances that come by any of the cursors.
func either(cursors []cursor) typeFacts {
	k := cursors[0].typeFacts
	for _, c := range cursors[1:] {
		if k.oneOf == nil || c.oneOf == nil {
			k.oneOf = nil
		} else {
			k.oneOf = union(k.oneOf, c.oneOf)
		}
		if k.view != c.view {
			k.view = nil
		}
		k.anchored, k.named = k.anchored && c.anchored, union(k.named, c.named)
		k.selects = slices.DeleteFunc(slices.Clone(k.selects), func(s *schema.DefinedType) bool { return !slices.Contains(c.selects, s) })
	}
	return k
}

func union[T comparable](these, those []T) []T {
	all := slices.Clip(these)
	for _, item := range those {
		if !slices.Contains(all, item) {
			all = append(all, item)
		}
	}
	return all
}

func (k typeFacts) String() string {
	const shown = 3
	var names []string
	for _, e := range k.oneOf[:min(shown, len(k.oneOf))] {
		names = append(names, e.Name)
	}
	if len(k.oneOf) > shown {
		names = append(names, "others")
	}
	return strings.Join(names, " or ")
}

func (b *binder) warnIfExcluded(k typeFacts, entities []*schema.Entity, name ir.Name) bool {
	excluded := k.excludes(entities)
	if excluded {
		b.warn(name.Span, diag.NeverMatches, "the path is on %s here, which cannot be %s, so this holds for nothing", k, name.Text)
	}
	return excluded
}
