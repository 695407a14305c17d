package validate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/schema"
)

// A typeFault is a finding that every instance of a type gets.
type typeFault struct {
	code          diag.Code
	rule, message string
}

// subtypeFaults validates a combination against the abstract and supertype constraints of its entities.
func subtypeFaults(c *schema.Combination) ([]typeFault, error) {
	var faults []typeFault
	if !isConnected(c) {
		faults = append(faults, typeFault{diag.SubtypeConstraint, c.String(), "joins entities that share no supertype"})
	}
	for _, e := range c.Entities {
		body, err := e.Body()
		if err != nil {
			return nil, err
		}
		faults = append(faults, subtypingFaults(c, e, e.Name, &body.Subtyping)...)
		for _, constraint := range e.Constraints {
			body, err := constraint.Body()
			if err != nil {
				return nil, err
			}
			faults = append(faults, subtypingFaults(c, e, constraint.Name, body)...)
		}
	}
	return slices.Compact(faults), nil
}

func isConnected(c *schema.Combination) bool {
	joined, rest := slices.Clone(c.Leaves[0].Lineage()), slices.Clone(c.Leaves[1:])
	for before := -1; before != len(rest); {
		before = len(rest)
		rest = slices.DeleteFunc(rest, func(leaf *schema.Entity) bool {
			shares := slices.ContainsFunc(joined, leaf.IsA)
			if shares {
				joined = append(joined, leaf.Lineage()...)
			}
			return shares
		})
	}
	return len(rest) == 0
}

func subtypingFaults(c *schema.Combination, e *schema.Entity, rule string, s *schema.Subtyping) (faults []typeFault) {
	if s.Abstract && slices.Contains(c.Leaves, e) {
		faults = append(faults, typeFault{
			diag.AbstractInstance, rule, fmt.Sprintf("breaks %s: %s is abstract, so an instance must be of a subtype", rule, e.Name),
		})
	}
	if len(s.TotalOver) > 0 && !slices.ContainsFunc(s.TotalOver, func(sub *schema.SubtypeExpr) bool { return c.Is(sub.Entity) }) {
		faults = append(faults, typeFault{
			diag.SubtypeConstraint, rule, fmt.Sprintf("breaks %s: it is of none of the subtypes in TOTAL_OVER", rule),
		})
	}
	if present := presentIn(s.Of, c, nil); !allows(s.Of, present) {
		names := make([]string, len(present))
		for i, sub := range present {
			names[i] = sub.Name
		}
		faults = append(faults, typeFault{diag.SubtypeConstraint, rule,
			fmt.Sprintf("breaks the supertype constraint of %s, which does not allow just %s", rule, strings.Join(names, " and "))})
	}
	return faults
}

// presentIn returns the entities of a supertype expression that a combination has.
func presentIn(expr *schema.SubtypeExpr, c *schema.Combination, found []*schema.Entity) []*schema.Entity {
	if expr == nil {
		return nil
	}
	if c.Is(expr.Entity) && !slices.Contains(found, expr.Entity) {
		found = append(found, expr.Entity)
	}
	for _, term := range expr.Terms {
		found = presentIn(term, c, found)
	}
	return found
}

// maxPresent bounds the subsets that are worked out. No real instance comes near it.
const maxPresent = 12

// allows reports whether an expression can give just the present entities. One
// that is only there as another's supertype need not be given.
func allows(expr *schema.SubtypeExpr, present []*schema.Entity) bool {
	if len(present) == 0 || len(present) > maxPresent {
		return len(present) == 0 || !clashes(expr, present)
	}
	var needed uint
	for i, e := range present {
		if !slices.ContainsFunc(present, func(other *schema.Entity) bool { return other != e && other.IsA(e) }) {
			needed |= 1 << i
		}
	}
	return !clashes(expr, present) && slices.ContainsFunc(subsets(expr, present), func(subset uint) bool { return subset&needed == needed })
}

// clashes reports whether some ONEOF names two unrelated present entities.
// They exclude each other even if other terms would admit each.
func clashes(expr *schema.SubtypeExpr, present []*schema.Entity) bool {
	var first *schema.Entity
	return slices.ContainsFunc(expr.Terms, func(term *schema.SubtypeExpr) bool {
		if expr.Op != "ONEOF" || !slices.Contains(present, term.Entity) {
			return clashes(term, present)
		}
		if first == nil {
			first = term.Entity
		}
		return !first.IsA(term.Entity) && !term.Entity.IsA(first)
	})
}

// subsets returns, as bit masks, the sets of present entities that an expression can give.
func subsets(expr *schema.SubtypeExpr, present []*schema.Entity) []uint {
	if at := slices.Index(present, expr.Entity); at >= 0 {
		return []uint{1 << at}
	}
	var all []uint
	for i, term := range expr.Terms {
		own := subsets(term, present)
		var joint []uint
		for _, before := range all {
			for _, subset := range own {
				joint = append(joint, before|subset)
			}
		}
		switch {
		case i == 0 || expr.Op == "ONEOF":
			all = append(all, own...)
		case expr.Op == "AND":
			all = joint
		default:
			all = slices.Concat(all, own, joint)
		}
		slices.Sort(all)
		all = slices.Compact(all)
	}
	return all
}
