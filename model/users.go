package model

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/schema"
)

// Users is an inverse index: who refers to an instance through one attribute.
type Users struct {
	// edges are target<<32 | user, sorted. A user that refers to its target
	// twice is there twice.
	edges []uint64
	// lookUp, unless it is nil, stands in for edges.
	lookUp func(Index) []Index
}

type usersKey struct {
	entity    *schema.Entity
	attribute *schema.Attribute
}

// Users returns the index of the references that instances of an entity store
// in an explicit attribute. It is built on first use, from those instances alone.
func (m *Model) Users(e *schema.Entity, a *schema.Attribute) (*Users, error) {
	key := usersKey{e, a.Original}
	index, ok := m.users.Load(key)
	if !ok {
		index, _ = m.users.LoadOrStore(key, &support.Once[*Users]{})
	}
	m.DoubtSubtypes(e)
	return index.(*support.Once[*Users]).Get(m.context(), func() (*Users, error) { return m.indexUsers(e, a) })
}

func (m *Model) indexUsers(e *schema.Entity, a *schema.Attribute) (*Users, error) {
	if m.Finder != nil {
		// The index outlives the run.
		m := &Model{Contents: m.Contents, shared: m.shared}
		return &Users{lookUp: func(target Index) (users []Index) {
			for _, use := range m.Finder.UsersOf(target, a.Original) {
				if m.TypeOf(use.User).Is(e) {
					users = append(users, use.User)
				}
			}
			return users
		}}, nil
	}
	edges, rest, err := m.References(m.context(), m.Population(e), a)
	if err != nil {
		return nil, err
	}
	for i, edge := range edges {
		edges[i] = bits.RotateLeft64(edge, 32)
	}
	for _, user := range rest {
		value, err := m.Stored(user, a)
		if err = cmp.Or(err, m.context().Err()); err != nil {
			return nil, err
		}
		value.Leaves(func(leaf Value) {
			if leaf.Kind() == Instance {
				edges = append(edges, leaf.bits<<32|uint64(user))
			}
		})
	}
	slices.Sort(edges)
	return &Users{edges: edges}, nil
}

// Of yields, in order, the user behind each reference to target.
func (u *Users) Of(target Index) iter.Seq[Index] { return slices.Values(u.Append(nil, target)) }

// Append adds to users what Of yields.
func (u *Users) Append(users []Index, target Index) []Index {
	if u.lookUp != nil {
		return append(users, u.lookUp(target)...)
	}
	at, _ := slices.BinarySearch(u.edges, uint64(target)<<32)
	for ; at < len(u.edges) && Index(u.edges[at]>>32) == target; at++ {
		users = append(users, Index(u.edges[at]))
	}
	return users
}
