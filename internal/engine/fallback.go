package engine

import (
	"github.com/qtrans/qtrans/internal/exec/idset"
	"github.com/qtrans/qtrans/ir"
)

// isFallback reports whether a step is union(A; not(A) | B), which is how a path says "its own, or else its type's".
func isFallback(s *ir.Combine) bool {
	if s.Op != ir.Union || len(s.Branches) != 2 || len(s.Branches[1]) == 0 || !(ir.Path{s}).Distributes() {
		return false
	}
	not, isNot := s.Branches[1][0].(*ir.Not)
	return isNot && len(not.Path) == len(s.Branches[0]) && not.Path.String() == s.Branches[0].String()
}

// fallback runs A once: the instances that B starts from are those that it gave nothing for.
func (r *run) fallback(first, otherwise plan, admits []bool) operator {
	return operator{
		admits: admits,
		edges: func(in idset.Set) (idset.Relation, error) {
			found, err := r.follow(first, idset.Identity(in))
			if err != nil {
				return nil, err
			}
			others, err := r.follow(otherwise, idset.Identity(idset.Subtract(in, found.Sources())))
			return idset.Union(found, others), err
		},
		sweep: func(in idset.Set) (idset.Set, tracer, error) {
			found, back, err := r.trace(first, in, true)
			if err != nil {
				return nil, nil, err
			}
			others, backOthers, err := r.trace(otherwise, idset.Subtract(in, back(found)), true)
			return idset.Union(found, others), func(out idset.Set) idset.Set {
				return idset.Union(back(idset.Intersect(found, out)), backOthers(idset.Intersect(others, out)))
			}, err
		},
	}
}
