package typeinfo

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// IsSingle reports whether a checked path reaches at most one instance or value from any instance.
func IsSingle(s *schema.Schema, path ir.Path) bool {
	return !slices.ContainsFunc(path, func(step ir.Step) bool {
		if !(ir.Path{step}).Moves() {
			return false
		}
		named := ir.AttributeOf(step)
		if _, isInv := step.(*ir.Inv); named == nil || isInv {
			return true
		}
		_, attribute, err := Resolve(s, *named)
		if err != nil || attribute.Kind == schema.Inverse || IsFormula(attribute) && Summarize(attribute.Type).Open {
			return true
		}
		depth := Summarize(attribute.Original.Type).Depth
		return depth > 1 || depth == 1 && named.Members.Kind != ir.MemberAt
	})
}

// IsStoredThroughout reports whether inv is the exact reverse of each fwd in a
// path, which it is unless some entity derives the attribute.
func IsStoredThroughout(s *schema.Schema, path ir.Path) bool {
	for step := range path.Walk() {
		named := ir.AttributeOf(step)
		if _, isVal := step.(*ir.Val); named == nil || isVal {
			continue
		}
		owner, attribute, err := Resolve(s, *named)
		if err != nil || IsFormula(attribute) {
			return false
		}
		for _, e := range append(attribute.Original.Entity.Descendants(), owner) {
			table, err := s.Combine(e).Attributes()
			if err != nil || attribute.Original.Kind != table.InForce(attribute).Kind {
				return false
			}
		}
	}
	return true
}

// PassesList reports whether an inlined path can move through a LIST or an ARRAY, other than in a test or a repetition.
func PassesList(s *schema.Schema, path ir.Path) bool {
	return slices.ContainsFunc(path, func(step ir.Step) bool {
		if union, ok := step.(*ir.Combine); ok && union.Op == ir.Union {
			return slices.ContainsFunc(union.Branches, func(branch ir.Path) bool { return PassesList(s, branch) })
		}
		fwd, ok := step.(*ir.Fwd)
		if !ok || fwd.Members.Kind == ir.MemberAt {
			return false
		}
		_, attribute, err := Resolve(s, fwd.Attribute)
		return err == nil && slices.ContainsFunc(Static{attribute.Original.Type}.Choices(), func(t *schema.Type) bool {
			return (t.Base().Kind == schema.List || t.Base().Kind == schema.Array) && Summarize(t).HoldsInstances()
		})
	})
}
