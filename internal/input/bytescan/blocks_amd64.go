package bytescan

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

var hasVectors = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasPOPCNT

const blockSize = 64

// findInBlocks takes the whole blocks of a text, and returns their length. found
// must have room for an offset for each byte, and a few more that are written in passing.
func (set Set) findInBlocks(found []uint32, text string, base int) ([]uint32, int) {
	blocks := len(text) / blockSize
	if !hasVectors || blocks == 0 {
		return found, 0
	}
	count := findAVX2(&set, unsafe.StringData(text), blocks, base, &found[:len(found)+1][len(found)])
	return found[:len(found)+count], blocks * blockSize
}

//go:noescape
func findAVX2(set *Set, text *byte, blocks, base int, out *uint32) int
