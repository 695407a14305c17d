package model

import (
	"math/bits"
	"slices"
	"sort"
)

// A Numbering maps instance numbers to indexes and back. Most files use most small
// numbers, so those take a bit each, and an index is the count of the bits before it.
type Numbering struct {
	marks []uint64
	// before[w] counts the bits in marks[:w].
	before []Index
	// large rise, and are above all that marks can hold.
	large []uint64
}

// NewNumbering takes over marks, in which bit n%64 of word n/64 is set for each small number n, and the large numbers.
func NewNumbering(marks, large []uint64) *Numbering {
	n := &Numbering{marks: marks, before: make([]Index, len(marks)+1), large: large}
	for w, word := range marks {
		n.before[w+1] = n.before[w] + Index(bits.OnesCount64(word))
	}
	return n
}

func (n *Numbering) small() Index { return n.before[len(n.marks)] }

// Parts returns what NewNumbering was given.
func (n *Numbering) Parts() (marks, large []uint64) { return n.marks, n.large }

// Len returns the number of instances.
func (n *Numbering) Len() int { return int(n.small()) + len(n.large) }

// Find returns the instance with a number.
func (n *Numbering) Find(number uint64) (Index, bool) {
	if w, bit := number/64, uint64(1)<<(number%64); w < uint64(len(n.marks)) {
		return n.before[w] + Index(bits.OnesCount64(n.marks[w]&(bit-1))), n.marks[w]&bit != 0
	}
	at, found := slices.BinarySearch(n.large, number)
	return n.small() + Index(at), found
}

// Number returns an instance's number.
func (n *Numbering) Number(i Index) uint64 {
	if i >= n.small() {
		return n.large[i-n.small()]
	}
	w := sort.Search(len(n.marks), func(w int) bool { return n.before[w+1] > i })
	word := n.marks[w]
	for range i - n.before[w] {
		word &= word - 1
	}
	return uint64(w)*64 + uint64(bits.TrailingZeros64(word))
}
