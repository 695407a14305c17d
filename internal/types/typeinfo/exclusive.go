package typeinfo

import (
	"slices"

	"github.com/qtrans/qtrans/schema"
)

// Connected reports whether inheritance links two entities, so that one instance, if need be a complex one, could be of both.
func Connected(a, b *schema.Entity) bool {
	return slices.ContainsFunc(a.Lineage(), b.IsA) || slices.ContainsFunc(a.Descendants(), func(sub *schema.Entity) bool {
		return slices.ContainsFunc(sub.Lineage(), b.IsA) || slices.ContainsFunc(b.Lineage(), sub.IsA)
	}) || slices.ContainsFunc(b.Descendants(), func(sub *schema.Entity) bool { return slices.ContainsFunc(a.Lineage(), sub.IsA) })
}

// Exclusive reports whether the schema allows no instance to be of both entities.
func Exclusive(a, b *schema.Entity) bool {
	if a.IsA(b) || b.IsA(a) || slices.ContainsFunc(a.Descendants(), func(sub *schema.Entity) bool { return sub.IsA(b) }) {
		return false
	}
	if partial := a.Scope.Schema.Partial; partial != nil && partial.OneLeaf || !Connected(a, b) {
		return true
	}
	return slices.ContainsFunc(a.Lineage(), func(super *schema.Entity) bool {
		body, err := super.Body()
		return b.IsA(super) && (err == nil && separates(body.Of, a, b) || slices.ContainsFunc(super.Constraints, func(c *schema.Constraint) bool {
			body, err := c.Body()
			return err == nil && separates(body.Of, a, b)
		}))
	})
}

// separates reports whether a ONEOF has the two under different terms, and under no one term together.
func separates(expr *schema.SubtypeExpr, a, b *schema.Entity) bool {
	if expr == nil {
		return false
	}
	if slices.ContainsFunc(expr.Terms, func(term *schema.SubtypeExpr) bool {
		return holds(term, a) && holds(term, b) && !separates(term, a, b)
	}) {
		return false
	}
	return expr.Op == "ONEOF" && holds(expr, a) && holds(expr, b) ||
		slices.ContainsFunc(expr.Terms, func(term *schema.SubtypeExpr) bool { return separates(term, a, b) })
}

func holds(expr *schema.SubtypeExpr, e *schema.Entity) bool {
	return expr.Entity != nil && e.IsA(expr.Entity) ||
		slices.ContainsFunc(expr.Terms, func(term *schema.SubtypeExpr) bool { return holds(term, e) })
}

// Excludes reports whether no instance can be in both sets.
func (s Set) Excludes(other Set) bool {
	return s.Known() && other.Known() && !slices.ContainsFunc(s.alternatives, func(these *schema.Combination) bool {
		return slices.ContainsFunc(other.alternatives, func(those *schema.Combination) bool {
			return !slices.ContainsFunc(these.Leaves, func(a *schema.Entity) bool {
				return slices.ContainsFunc(those.Leaves, func(b *schema.Entity) bool { return Exclusive(a, b) })
			})
		})
	})
}
