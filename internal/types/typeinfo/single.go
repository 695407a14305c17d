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
		if err != nil || attribute.Kind == schema.Inverse {
			return true
		}
		depth := Summarize(attribute.Original.Type).Depth
		return depth > 1 || depth == 1 && named.Members.Kind != ir.MemberAt
	})
}
