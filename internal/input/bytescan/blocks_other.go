//go:build !amd64

package bytescan

func (Set) findInBlocks(found []uint32, _ string, _ int) ([]uint32, int) { return found, 0 }
