package model

import (
	"cmp"
	"slices"

	"github.com/qtrans/qtrans/internal/input/sweep"
	"github.com/qtrans/qtrans/schema"
)

// A Use is an attribute through which an instance refers to another.
type Use struct {
	User      Index
	Attribute *schema.Attribute
}

// uses lists every use in a model, grouped by the instance that is used.
type uses struct {
	starts []int // the uses of i are all[starts[i]:starts[i+1]]
	all    []Use
}

// Uses returns all the uses of an instance, in the order of their users. The
// first call decodes the whole model.
func (m *Model) Uses(i Index) ([]Use, error) {
	if m.DoubtAll(); m.Finder != nil {
		return slices.Compact(m.Finder.UsersOf(i, nil)), nil
	}
	index, err := m.uses.Get(m.context(), m.indexUses)
	if err != nil {
		return nil, err
	}
	return index.all[index.starts[i]:index.starts[i+1]], nil
}

// An edge is a use, with the attribute by its position.
type edge struct {
	target, user Index
	field        uint32
}

func appendEdges(edges []edge, value Value, user Index, field int) []edge {
	if value.Kind() == Instance {
		return append(edges, edge{value.Index(), user, uint32(field)})
	} else if value.Kind() != Aggregate {
		return edges
	}
	for _, member := range value.Members() {
		edges = appendEdges(edges, member, user, field)
	}
	return edges
}

// allEdges returns lists that together are in the order of their users.
func (m *Model) allEdges() ([][]edge, error) {
	lists := make([][]edge, m.Len()/sweep.PartSize+1)
	store, _ := m.Store.(sweep.Decoder[Value])
	rest, err := sweep.Flawless(m.context(), m.Name, store, m.Len(), func(user Index, fields []Value) {
		edges := lists[user/sweep.PartSize]
		for field, value := range fields {
			edges = appendEdges(edges, value, user, field)
		}
		lists[user/sweep.PartSize] = edges
	})
	if err != nil {
		return nil, err
	}
	for at, user := range rest {
		part := user / sweep.PartSize
		attributes, err := m.TypeOf(user).stored()
		for field := 0; field < len(attributes) && err == nil; field++ {
			var value Value
			value, err = m.Stored(user, attributes[field])
			lists[part] = appendEdges(lists[part], value, user, field)
		}
		if err = cmp.Or(err, m.context().Err()); err != nil {
			return nil, err
		}
		if at+1 == len(rest) || rest[at+1]/sweep.PartSize != part {
			slices.SortStableFunc(lists[part], func(a, b edge) int { return cmp.Compare(a.user, b.user) })
		}
	}
	return lists, nil
}

func (m *Model) indexUses() (*uses, error) {
	lists, err := m.allEdges()
	if err != nil {
		return nil, err
	}
	// latest[i] is the last use of i, with 1 added to the field.
	latest, starts := make([]uint64, m.Len()), make([]int, m.Len()+2)
	for at, edges := range lists {
		lists[at] = slices.DeleteFunc(edges, func(e edge) bool {
			use := uint64(e.user)<<32 | uint64(e.field+1)
			isRepeat := latest[e.target] == use
			if latest[e.target] = use; !isRepeat {
				starts[e.target+2]++
			}
			return isRepeat
		})
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	all, attributes := make([]Use, starts[len(starts)-1]), make([][]*schema.Attribute, len(m.Types))
	for _, edges := range lists {
		for _, e := range edges {
			t := m.TypeIndex(e.user)
			if attributes[t] == nil {
				attributes[t], _ = m.Types[t].stored()
			}
			all[starts[e.target+1]] = Use{e.user, attributes[t][e.field]}
			starts[e.target+1]++
		}
	}
	return &uses{starts, all}, nil
}

func (t *Type) stored() ([]*schema.Attribute, error) {
	if t.Combination == nil {
		return nil, nil
	}
	table, err := t.Combination.Attributes()
	if err != nil {
		return nil, err
	}
	return table.Stored, nil
}
