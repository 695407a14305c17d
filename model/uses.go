package model

import (
	"cmp"
	"slices"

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

func (m *Model) indexUses() (*uses, error) {
	var found []Use
	var targets []Index
	// latest[i] is 1 more than the index in found of the last use of i.
	latest, starts := make([]int, m.Len()), make([]int, m.Len()+2)
	for user := range Index(m.Len()) {
		attributes, err := m.TypeOf(user).stored()
		if err = cmp.Or(err, m.context().Err()); err != nil {
			return nil, err
		}
		for _, a := range attributes {
			value, err := m.Stored(user, a)
			if err != nil {
				return nil, err
			}
			use := Use{user, a}
			value.Leaves(func(leaf Value) {
				if i := leaf.Index(); leaf.kind == Instance && (latest[i] == 0 || found[latest[i]-1] != use) {
					found, targets = append(found, use), append(targets, i)
					latest[i] = len(found)
					starts[i+2]++
				}
			})
		}
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	all := make([]Use, len(found))
	for at, use := range found {
		all[starts[targets[at]+1]] = use
		starts[targets[at]+1]++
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
