package eval

import (
	"math/bits"
	"slices"

	"github.com/qtrans/qtrans/model"
)

// An indexSet is a hash set of instances for one operation, after which it is emptied at no cost.
type indexSet struct {
	// A slot is in use if its upper half is the stamp.
	slots []uint64
	stamp uint64
	shift uint
}

// reset empties the set, and makes room for so many.
func (s *indexSet) reset(count int) {
	size := max(6, bits.Len(uint(count))+1)
	if s.stamp += 1 << 32; s.stamp == 0 || len(s.slots) < 1<<size {
		s.slots, s.stamp = make([]uint64, 1<<size), 1<<32
	}
	s.shift = uint(32 - size)
}

func (s *indexSet) slot(i model.Index) *uint64 {
	const golden = 0x9E3779B1
	for at, mask := i*golden>>s.shift, ^uint32(0)>>s.shift; ; at = (at + 1) & mask {
		if slot := &s.slots[at]; *slot == s.stamp|uint64(i) || *slot < s.stamp {
			return slot
		}
	}
}

// add reports whether the instance is new.
func (s *indexSet) add(i model.Index) bool {
	slot := s.slot(i)
	isNew := *slot < s.stamp
	*slot = s.stamp | uint64(i)
	return isNew
}

func (s *indexSet) has(i model.Index) bool { return *s.slot(i) >= s.stamp }

func (s *indexSet) hasInstance(v model.Value) bool { return s.has(v.Index()) }

// fill makes it the set of some instances, with room for more.
func (s *indexSet) fill(members []model.Value, more int) {
	s.reset(len(members) + more)
	for _, v := range members {
		s.add(v.Index())
	}
}

// distinct drops the repeats from a list, in place, and makes it the set of the rest.
func (s *indexSet) distinct(instances []model.Index) []model.Index {
	s.reset(len(instances))
	return slices.DeleteFunc(instances, func(i model.Index) bool { return !s.add(i) })
}

func areInstances(members []model.Value) bool {
	for _, v := range members {
		if v.Kind() != model.Instance {
			return false
		}
	}
	return true
}
