// Package bytescan takes a text and four bytes, and gives the offset of every occurrence of them.
// The fast path of the Part 21 reader rests on it, so it uses vector instructions where it can.
package bytescan

import (
	"math/bits"
	"slices"
)

// A Set is the bytes to find. They may repeat.
type Set [4]byte

// Find returns the offsets, rising, in the memory of room. The text must be under 4 GB.
func (set Set) Find(room []uint32, text string) []uint32 {
	const partSize, overrun = 4 << 10, 8
	found := room[:0]
	for at := 0; at < len(text); at += partSize {
		part := text[at:min(at+partSize, len(text))]
		found = slices.Grow(found, len(part)+overrun)
		var done int
		found, done = set.findInBlocks(found, part, at)
		found = set.findInWords(found, part[done:], at+done)
	}
	return found
}

// findInWords tests eight bytes at a time.
func (set Set) findInWords(found []uint32, text string, base int) []uint32 {
	const ones, lows = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	at := 0
	for ; at+8 <= len(text); at += 8 {
		b := text[at : at+8]
		word := uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
			uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
		// Each byte's top bit is set if the byte differs from the one sought.
		differs := func(sought byte) uint64 { x := word ^ uint64(sought)*ones; return x | (x&lows + lows) }
		for same := ^(differs(set[0])&differs(set[1])&differs(set[2])&differs(set[3]) | lows); same != 0; same &= same - 1 {
			found = append(found, uint32(base+at+bits.TrailingZeros64(same)/8))
		}
	}
	for ; at < len(text); at++ {
		if slices.Contains(set[:], text[at]) {
			found = append(found, uint32(base+at))
		}
	}
	return found
}
