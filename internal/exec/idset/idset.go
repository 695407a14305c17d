// Package idset holds sets of instances, and relations between them, as sorted
// slices. Queries make very many small sets and read each in order, which
// slices do faster than bitmaps: see BenchmarkSets.
package idset

import (
	"math/bits"
	"slices"
)

// A Set is a rising list of indexes. Sets are never changed once made.
type Set []uint32

// Of returns the set of the indexes, whose slice it takes over.
func Of(indexes []uint32) Set {
	if len(indexes) > 0 && !slices.IsSorted(indexes) {
		// Marking bits beats sorting once there are more indexes than words to read.
		if first := slices.Min(indexes); int(slices.Max(indexes)-first)/64 < 8*len(indexes) {
			return throughBits(indexes, first, slices.Max(indexes))
		}
		slices.Sort(indexes)
	}
	return slices.Compact(indexes)
}

func throughBits(indexes []uint32, first, last uint32) Set {
	marks := make([]uint64, (last-first)/64+1)
	for _, i := range indexes {
		marks[(i-first)/64] |= 1 << ((i - first) % 64)
	}
	set := indexes[:0]
	for at, word := range marks {
		for ; word != 0; word &= word - 1 {
			set = append(set, first+uint32(at*64+bits.TrailingZeros64(word)))
		}
	}
	return set
}

// Has reports whether i is in the set.
func (s Set) Has(i uint32) bool {
	_, found := slices.BinarySearch(s, i)
	return found
}

// Filter returns the members that pass: the set itself, if all do.
func (s Set) Filter(passes func(uint32) bool) Set { return filter(s, passes) }

// filter tests the low 32 bits.
func filter[S ~[]E, E uint32 | uint64](s S, passes func(uint32) bool) S {
	for at, item := range s {
		if passes(uint32(item)) {
			continue
		}
		kept := s[:at:at]
		for i, item := range s[at+1:] {
			if !passes(uint32(item)) {
				continue
			}
			if len(kept) == cap(kept) {
				// Room that is never used costs less than growing.
				kept = append(make(S, 0, len(s)-1-i), kept...)
			}
			kept = append(kept, item)
		}
		return slices.Clip(kept)
	}
	return slices.Clip(s)
}

// Union returns what is in either of two rising lists.
func Union[S ~[]E, E uint32 | uint64](a, b S) S {
	if len(a) == 0 {
		return b
	}
	all := make(S, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		next := min(a[0], b[0])
		if all = append(all, next); a[0] == next {
			a = a[1:]
		}
		if b[0] == next {
			b = b[1:]
		}
	}
	return append(append(all, a...), b...)
}

// Intersect returns what is in both of two rising lists.
func Intersect[S ~[]E, E uint32 | uint64](a, b S) S { return sift(a, b, true) }

// Subtract returns what is in a and not in b.
func Subtract(a, b Set) Set { return sift(a, b, false) }

func sift[S ~[]E, E uint32 | uint64](a, b S, keepShared bool) S {
	var kept S
	for _, item := range a {
		for len(b) > 0 && b[0] < item {
			b = b[1:]
		}
		if shared := len(b) > 0 && b[0] == item; shared == keepShared {
			kept = append(kept, item)
		}
	}
	return kept
}

// A Relation is a rising list of pairs, each from<<32 | to.
type Relation []uint64

// Pair packs a pair.
func Pair(from, to uint32) uint64 { return uint64(from)<<32 | uint64(to) }

// From returns a pair's first index.
func From(pair uint64) uint32 { return uint32(pair >> 32) }

// To returns a pair's second index.
func To(pair uint64) uint32 { return uint32(pair) }

// RelationOf returns the relation of the pairs, whose slice it takes over.
func RelationOf(pairs []uint64) Relation {
	// Pairs mostly come in the order of their sources, and then only each source's own need sorting.
	if !slices.IsSortedFunc(pairs, func(a, b uint64) int { return int(From(a)) - int(From(b)) }) {
		slices.Sort(pairs)
	}
	for start, end := 0, 1; end <= len(pairs); end++ {
		if end == len(pairs) || From(pairs[end]) != From(pairs[start]) {
			slices.Sort(pairs[start:end])
			start = end
		}
	}
	return slices.Compact(pairs)
}

// Identity relates each member of a set to itself.
func Identity(s Set) Relation {
	r := make(Relation, len(s))
	for i, member := range s {
		r[i] = Pair(member, member)
	}
	return r
}

// Targets returns all that the relation leads to.
func (r Relation) Targets() Set {
	targets := make([]uint32, len(r))
	for i, pair := range r {
		targets[i] = To(pair)
	}
	return Of(targets)
}

// Into returns the pairs that lead into a set.
func (r Relation) Into(targets Set) Relation {
	if len(targets) == 0 {
		return nil
	}
	// Bits answer faster than a search, once there are more questions than words to clear.
	first, words := targets[0], int((targets[len(targets)-1]-targets[0])/64)+1
	if words > 8*len(r) {
		return r.Filter(targets.Has)
	}
	marks := make([]uint64, words)
	for _, i := range targets {
		marks[(i-first)/64] |= 1 << ((i - first) % 64)
	}
	return r.Filter(func(i uint32) bool { i -= first; return int(i/64) < len(marks) && marks[i/64]&(1<<(i%64)) != 0 })
}

// Filter returns the pairs whose targets pass: the relation itself, if all do.
func (r Relation) Filter(passes func(uint32) bool) Relation { return filter(r, passes) }

// Sources returns all that the relation leads from.
func (r Relation) Sources() Set {
	var sources Set
	for i, pair := range r {
		if i == 0 || From(pair) != From(r[i-1]) {
			sources = append(sources, From(pair))
		}
	}
	return sources
}

// Leaving returns the pairs that lead from one index.
func (r Relation) Leaving(from uint32) Relation {
	start := r.seek(from, 0)
	end := start
	for end < len(r) && From(r[end]) == from {
		end++
	}
	return r[start:end]
}

// seek returns where the pairs from an index start. It first tries a guess, since indexes are mostly asked for in order.
func (r Relation) seek(from uint32, guess int) int {
	if (guess == 0 || From(r[guess-1]) < from) && (guess == len(r) || From(r[guess]) >= from) {
		return guess
	}
	at, _ := slices.BinarySearch(r, Pair(from, 0))
	return at
}

// Then returns the relation that follows r and then next.
func (r Relation) Then(next Relation) Relation {
	joined := make([]uint64, 0, min(len(r), len(next)))
	settled, at := 0, 0
	for i, pair := range r {
		for at = next.seek(To(pair), at); at < len(next) && From(next[at]) == To(pair); at++ {
			joined = append(joined, Pair(From(pair), To(next[at])))
		}
		// Dropping repeats source by source keeps the memory to the size of the answer.
		if i+1 == len(r) || From(r[i+1]) != From(pair) {
			settled += len(RelationOf(joined[settled:]))
			joined = joined[:settled]
		}
	}
	return joined
}
