package engine

import (
	"slices"

	"github.com/qtrans/qtrans/internal/exec/idset"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// pick applies an index or a size. It leaves a value that has no such member unset.
func pick(value model.Value, members ir.Members) model.Value {
	switch all := value.Members(); {
	case !members.Narrows():
		return value
	case value.Kind() != model.Aggregate:
	case members.Kind == ir.MemberAt && members.N <= len(all):
		return all[members.N-1]
	case members.Kind == ir.MembersOfSize && members.N == len(all):
		return value
	}
	return model.Value{}
}

// references returns the edges from each member of a set to what read gives for it.
func (r *run) references(in idset.Set, members ir.Members, read func(uint32) (model.Value, error)) ([]uint64, error) {
	edges := make([]uint64, 0, len(in))
	err := r.each(in, func(from uint32) error {
		value, err := read(from)
		pick(value, members).Leaves(func(leaf model.Value) {
			if leaf.IsEntity() {
				edges = append(edges, idset.Pair(from, r.indexOf(leaf)))
			}
		})
		return err
	})
	return edges, err
}

func (r *run) reader(attribute *schema.Attribute) func(uint32) (model.Value, error) {
	return func(i uint32) (model.Value, error) {
		value, err := r.machine.Attribute(r.valueAt(i), attribute)
		return value, r.machine.Blame(err, r.valueAt(i))
	}
}

func (r *run) fwd(s *ir.Fwd) (plan, error) {
	_, attribute, err := typeinfo.Resolve(r.model.Schema, s.Attribute)
	if err != nil {
		return nil, err
	}
	p, err := r.ownerFilter(s.Entity)
	var isTarget func(uint32) bool
	if err == nil && s.Target.Text != "" {
		_, isTarget, err = r.typeTest([]ir.Name{s.Target}, false)
	}
	return append(p, operator{edges: withLastBatch(func(in idset.Set) (_ idset.Relation, err error) {
		var edges []uint64
		if attribute.Kind == schema.Explicit && !s.Members.Narrows() {
			if edges, in, err = r.model.References(r.ctx, in, attribute); err != nil {
				return nil, err
			}
		}
		others, err := r.references(in, s.Members, r.reader(attribute))
		if edges = append(edges, others...); isTarget != nil {
			edges = slices.DeleteFunc(edges, func(edge uint64) bool { return !isTarget(idset.To(edge)) })
		}
		return idset.RelationOf(edges), err
	})}), err
}

// withLastBatch reuses the edges of instances that were in the set before. An instance with a long list,
// such as the relationship of all walls to their type, is met by batch after batch, and would be read for each.
func withLastBatch(move func(idset.Set) (idset.Relation, error)) func(idset.Set) (idset.Relation, error) {
	var lastIn idset.Set
	var last idset.Relation
	return func(in idset.Set) (idset.Relation, error) {
		again := idset.Intersect(in, lastIn)
		edges, err := move(idset.Subtract(in, again))
		if len(again) > 0 {
			var kept idset.Relation
			for _, from := range again {
				kept = append(kept, last.Leaving(from)...)
			}
			edges = idset.Union(edges, kept)
		}
		if lastIn, last = nil, nil; err == nil && len(in) <= mostPrefetched {
			lastIn, last = slices.Clone(in), slices.Clone(edges)
		}
		return edges, err
	}
}

func (r *run) inv(s *ir.Inv) (plan, error) {
	user, attribute, err := typeinfo.Resolve(r.model.Schema, s.Attribute)
	if err != nil {
		return nil, err
	}
	if attribute.Kind != schema.Explicit || s.Members.Narrows() {
		return plan{{edges: r.computedUsers(user, attribute, s.Members)}}, nil
	}
	return plan{{edges: func(in idset.Set) (idset.Relation, error) {
		users, err := r.model.Users(user, attribute)
		if err != nil {
			return nil, err
		}
		edges := make([]uint64, 0, len(in))
		var found []model.Index
		for _, target := range in {
			if err := r.ctx.Err(); err != nil {
				return nil, err
			}
			found = users.Append(found[:0], target)
			for _, user := range found {
				edges = append(edges, idset.Pair(target, user))
			}
		}
		return idset.RelationOf(edges), nil
	}}}, nil
}

// computedUsers inverts what the model's shared index does not hold. It does so
// once, on first use.
func (r *run) computedUsers(user *schema.Entity, attribute *schema.Attribute, members ir.Members) func(idset.Set) (idset.Relation, error) {
	read := r.reader(attribute)
	if attribute.Kind == schema.Explicit {
		read = func(i uint32) (model.Value, error) { return r.model.Stored(i, attribute) }
	}
	var inverse idset.Relation
	return func(in idset.Set) (idset.Relation, error) {
		if inverse == nil {
			edges, err := r.references(r.model.Population(user), members, read)
			if err != nil {
				return nil, err
			}
			for i, edge := range edges {
				edges[i] = idset.Pair(idset.To(edge), idset.From(edge))
			}
			inverse = idset.RelationOf(edges)
		}
		var edges idset.Relation
		for _, target := range in {
			edges = append(edges, inverse.Leaving(target)...)
		}
		return edges, nil
	}
}
