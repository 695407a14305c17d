package eval

import (
	"math"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/model"
)

// hashFrom is the size from which a map finds a member faster than a search does.
const hashFrom = 24

// longFrom is the size up to which a union is quicker made afresh than grown with its index.
const longFrom = 256

// A memberKey is shared by just those values that are identical.
type memberKey struct {
	kind model.Kind
	bits uint64
	text string
}

// keyOf fails for the values that need identical to compare them.
func keyOf(v model.Value) (memberKey, bool) {
	switch v.Kind() {
	case model.Instance:
		return memberKey{kind: model.Instance, bits: uint64(v.Index())}, true
	case model.Missing:
		return memberKey{kind: model.Missing, bits: v.MissingNumber()}, true
	case model.Integer:
		return memberKey{kind: model.Integer, bits: uint64(v.Int())}, true
	case model.Real:
		if x := v.Float(); x == math.Trunc(x) && math.Abs(x) < 1<<63 {
			return memberKey{kind: model.Integer, bits: uint64(int64(x))}, true
		}
		return memberKey{kind: model.Real, bits: math.Float64bits(v.Float())}, true
	case model.Boolean, model.Logical:
		return memberKey{kind: model.Logical, bits: uint64(v.Truth())}, true
	case model.String, model.Binary, model.Enum:
		return memberKey{kind: v.Kind(), text: v.Text()}, !IsTypeName(v)
	}
	return memberKey{}, false
}

// A memberIndex finds where values stand in one run of members. It can grow
// with the run, and still answers for any shorter start of it.
type memberIndex struct {
	members []model.Value
	// first holds each key's first position. irregular is set if some member has no key.
	first     map[memberKey]int
	indexed   int
	irregular bool
	// owned is set if nothing else can write to the spare capacity of members.
	owned bool
	uses  int
}

// growingSets holds indexes of the long aggregates in use, by their first member.
// They make "x IN population" and "result := result + x" cheap inside a loop.
type growingSets map[*model.Value]*memberIndex

func (m *Machine) indexOf(members []model.Value) *memberIndex {
	const most = 64
	index := m.growing[&members[0]]
	if index == nil || len(index.members) < len(members) {
		if m.growing == nil || len(m.growing) >= most {
			m.evictIndexes()
		}
		index = &memberIndex{members: members}
		m.growing[&members[0]] = index
	}
	index.uses++
	return index
}

// evictIndexes keeps the few that were used again since the last time.
func (m *Machine) evictIndexes() {
	kept := growingSets{}
	for key, index := range m.growing {
		if index.uses > 2 && len(kept) < 32 {
			index.uses, kept[key] = 2, index
		}
	}
	m.growing = kept
}

// has reports whether v is among the first count members, if the index can tell.
func (x *memberIndex) has(v model.Value, count int) (found, certain bool) {
	if x.first == nil {
		x.first = make(map[memberKey]int, len(x.members))
	}
	for ; x.indexed < len(x.members); x.indexed++ {
		key, ok := keyOf(x.members[x.indexed])
		if _, seen := x.first[key]; ok && !seen {
			x.first[key] = x.indexed
		}
		x.irregular = x.irregular || !ok
	}
	key, ok := keyOf(v)
	at, seen := x.first[key]
	return seen && at < count, ok && !x.irregular
}

// contains is IN. It is UNKNOWN if v is not found and some member is unset.
func (m *Machine) contains(members []model.Value, v model.Value, at diag.Span) model.Truth {
	if len(members) >= hashFrom {
		// One search costs less than an index, so that waits for a second.
		if index := m.indexOf(members); index.uses > 1 {
			if found, certain := index.has(v, len(members)); certain {
				return model.TruthOf(found)
			}
		}
	}
	m.spend(len(members)/4, at)
	result := model.False
	if v.Kind() == model.Instance {
		for _, member := range members {
			if kind := member.Kind(); kind == model.Instance && member.Index() == v.Index() {
				return model.True
			} else if kind == model.Unset {
				result = model.Unknown
			}
		}
		return result
	}
	for i := 0; i < len(members) && result != model.True; i++ {
		result = max(result, m.identical(members[i], v))
	}
	return result
}

// extend appends, leaving out what is already there if distinct is set. A long
// run grows in place when it is the latest version of itself: earlier versions
// see only their own length.
func (m *Machine) extend(members, more []model.Value, distinct bool, at diag.Span) []model.Value {
	if size := len(members) + len(more); distinct && len(more) > 1 && size <= longFrom && areInstances(more) && areInstances(members) {
		m.spend(size/4, at)
		m.scratch.fill(members, len(more))
		members = append(make([]model.Value, 0, size), members...)
		for _, v := range more {
			if m.scratch.add(v.Index()) {
				members = append(members, v)
			}
		}
		return members
	}
	isOwn := false
	for _, v := range more {
		switch {
		case distinct && m.contains(members, v, at) == model.True:
		case len(members) < hashFrom && isOwn:
			members = append(members, v)
		case len(members) < hashFrom:
			members, isOwn = append(append(make([]model.Value, 0, len(members)+min(len(more), hashFrom)), members...), v), true
		default:
			members = m.grow(members, v, at)
		}
	}
	m.spend(len(more)/4, at)
	return members
}

// withInstance is the commonest union of all, and takes one allocation.
func (m *Machine) withInstance(set []model.Value, v model.Value, at diag.Span) model.Value {
	if m.contains(set, v, at) == model.True {
		return emptySet.WithMembers(set)
	}
	union := emptySet.WithRoom(len(set) + 1)
	union.Members()[copy(union.Members(), set)] = v
	return union
}

func (m *Machine) grow(members []model.Value, v model.Value, at diag.Span) []model.Value {
	index := m.indexOf(members)
	if isLatest := index.owned && len(index.members) == len(members); !isLatest || len(members) == cap(index.members) {
		m.allocate(int64(len(members))+1, at)
		grown := &memberIndex{members: append(make([]model.Value, 0, 2*len(members)), members...), owned: true, uses: index.uses}
		if isLatest {
			grown.first, grown.indexed, grown.irregular = index.first, index.indexed, index.irregular
			delete(m.growing, &members[0])
		}
		index, m.growing[&grown.members[0]] = grown, grown
	}
	index.members = append(index.members, v)
	return index.members
}

func (m *Machine) distinct(members []model.Value, at diag.Span) []model.Value {
	if len(members) < 2 {
		return members
	}
	return m.extend(nil, members, true, at)
}

func (m *Machine) subtract(a, b []model.Value, at diag.Span) []model.Value {
	// Choices of a select may be equal as numbers. The one taken out must be the one named.
	if len(b) == 1 && b[0].Tag() != nil {
		if i := slices.IndexFunc(a, func(v model.Value) bool { return v.Tag() == b[0].Tag() && m.identical(v, b[0]) == model.True }); i >= 0 {
			m.spend(len(a)/4, at)
			return slices.Concat(a[:i], a[i+1:])
		}
	}
	return m.sift(a, b, false, at)
}

// sift pairs each member of a with at most one identical member of b, and
// returns those of a that were paired, or else those that were not.
func (m *Machine) sift(a, b []model.Value, keepPaired bool, at diag.Span) []model.Value {
	if keepPaired && (len(a) == 0 || len(b) == 0) {
		return nil
	}
	if keepPaired && len(a) >= hashFrom && len(b) < hashFrom {
		a, b = b, a
	}
	take := m.pool(b, len(a), at)
	var kept []model.Value
	for _, v := range a {
		if take(v) == keepPaired {
			kept = append(kept, v)
		}
	}
	return kept
}

// pool returns a function that uses up one member identical to its argument.
func (m *Machine) pool(members []model.Value, requests int, at diag.Span) func(model.Value) bool {
	m.spend(requests/4, at)
	var index *memberIndex
	if len(members) >= hashFrom {
		index = m.indexOf(members)
	}
	var used map[int]bool
	return func(v model.Value) bool {
		from := 0
		if index != nil {
			if found, certain := index.has(v, len(members)); certain && !found {
				return false
			} else if certain {
				key, _ := keyOf(v)
				from = index.first[key]
			}
		}
		for i := from; i < len(members); i++ {
			if m.spend(1, at); m.identical(members[i], v) == model.True && !used[i] {
				if used == nil {
					used = map[int]bool{}
				}
				used[i] = true
				return true
			}
		}
		return false
	}
}
