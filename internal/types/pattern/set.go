package pattern

import (
	"cmp"
	"iter"
	"slices"
	"unicode"
)

// A Set of characters holds the first and the last of each range, in order, with gaps between them.
type Set []rune

var anything = Set{0, unicode.MaxRune}

// Ranges yields the first and the last character of each range.
func (s Set) Ranges() iter.Seq2[rune, rune] {
	return func(yield func(rune, rune) bool) {
		for i := 0; i < len(s) && yield(s[i], s[i+1]); {
			i += 2
		}
	}
}

func (s Set) has(r rune) bool {
	at, found := slices.BinarySearch(s, r)
	return found || at%2 == 1
}

// union also takes ranges that overlap, in any order.
func union(sets ...Set) (joined Set) {
	ranges := slices.Collect(slices.Chunk(slices.Concat(sets...), 2))
	slices.SortFunc(ranges, func(a, b Set) int { return cmp.Compare(a[0], b[0]) })
	for _, r := range ranges {
		if last := len(joined) - 1; last > 0 && r[0] <= joined[last]+1 {
			joined[last] = max(joined[last], r[1])
		} else {
			joined = append(joined, r...)
		}
	}
	return joined
}

func (s Set) complement() (others Set) {
	next := rune(0)
	for first, last := range s.Ranges() {
		if next < first {
			others = append(others, next, first-1)
		}
		next = last + 1
	}
	if next <= unicode.MaxRune {
		others = append(others, next, unicode.MaxRune)
	}
	return others
}

func (s Set) without(other Set) Set { return union(s.complement(), other).complement() }

func (s Set) intersect(other Set) Set { return s.without(other.complement()) }

// SetOf returns the characters that are in any of the tables.
func SetOf(tables ...*unicode.RangeTable) Set {
	var set Set
	add := func(first, last, stride rune) {
		if stride == 1 {
			set = append(set, first, last)
			return
		}
		for c := first; c <= last; c += stride {
			set = append(set, c, c)
		}
	}
	for _, table := range tables {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return union(set)
}

// folded adds the other case of each letter: of those in ASCII or, with all set, of any.
func (s Set) folded(all bool) Set {
	var others Set
	if !all {
		for upper, lower := 'A', 'a'; upper <= 'Z'; upper, lower = upper+1, lower+1 {
			if s.has(upper) || s.has(lower) {
				others = append(others, upper, upper, lower, lower)
			}
		}
		return union(s, others)
	}
	for _, r := range unicode.CaseRanges {
		for c := rune(r.Lo); c <= rune(r.Hi); c++ {
			if s.has(unicode.ToUpper(c)) || s.has(caseless(c)) {
				others = append(others, c, c)
			}
		}
	}
	return union(s, others)
}

// caseless is the form in which Java compares letters whatever their case.
func caseless(r rune) rune { return unicode.ToLower(unicode.ToUpper(r)) }
