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
	// The edges of the targets with the same bits above shift start at starts[target>>shift].
	starts []uint32
	shift  uint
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
	return newUsers(edges, m.Len()), nil
}

// newUsers sorts the edges by counting those of each part, which mostly leaves them in order.
func newUsers(edges []uint64, instances int) *Users {
	u := &Users{edges: make([]uint64, len(edges)), shift: uint(bits.Len(uint(instances / (len(edges) + 1))))}
	u.starts = make([]uint32, instances>>u.shift+2)
	for _, edge := range edges {
		u.starts[edge>>32>>u.shift]++
	}
	for i := 1; i < len(u.starts); i++ {
		u.starts[i] += u.starts[i-1]
	}
	for _, edge := range slices.Backward(edges) {
		start := &u.starts[edge>>32>>u.shift]
		*start--
		u.edges[*start] = edge
	}
	for part, start := range u.starts[:len(u.starts)-1] {
		if end := u.starts[part+1]; end-start > 1 {
			slices.Sort(u.edges[start:end])
		}
	}
	return u
}

// Of yields, in order, the user behind each reference to target.
func (u *Users) Of(target Index) iter.Seq[Index] { return slices.Values(u.Append(nil, target)) }

// Append adds to users what Of yields.
func (u *Users) Append(users []Index, target Index) []Index {
	if u.lookUp != nil {
		return append(users, u.lookUp(target)...)
	}
	part := int(target >> (u.shift & 63))
	if part+1 >= len(u.starts) || u.starts[part] == u.starts[part+1] {
		return users
	}
	edges := u.edges[u.starts[part]:u.starts[part+1]]
	at, _ := slices.BinarySearch(edges, uint64(target)<<32)
	for ; at < len(edges) && Index(edges[at]>>32) == target; at++ {
		users = append(users, Index(edges[at]))
	}
	return users
}
