package model

import "slices"

// A locator finds an instance by its number. The top bits of the number pick a
// bucket of a few instances, so a look-up touches little memory, and numbers
// spread unevenly only fall back to a binary search.
type locator struct {
	numbers []uint64
	shift   uint
	starts  []Index // starts[b] is the first instance of bucket b or later
}

const instancesPerBucket = 8

func newLocator(numbers []uint64) *locator {
	l := &locator{numbers: numbers}
	if len(numbers) == 0 {
		return l
	}
	extent := numbers[len(numbers)-1] - numbers[0]
	for extent>>l.shift > uint64(len(numbers)/instancesPerBucket) {
		l.shift++
	}
	l.starts = make([]Index, 0, extent>>l.shift+2)
	for i, number := range numbers {
		for bucket := (number - numbers[0]) >> l.shift; uint64(len(l.starts)) <= bucket; {
			l.starts = append(l.starts, Index(i))
		}
	}
	l.starts = append(l.starts, Index(len(numbers)))
	return l
}

func (l *locator) find(number uint64) (Index, bool) {
	if len(l.numbers) == 0 || number < l.numbers[0] || number > l.numbers[len(l.numbers)-1] {
		return 0, false
	}
	bucket := (number - l.numbers[0]) >> l.shift
	first := l.starts[bucket]
	at, found := slices.BinarySearch(l.numbers[first:l.starts[bucket+1]], number)
	return first + Index(at), found
}
