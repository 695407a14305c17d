//go:build unix

package textfile

import "golang.org/x/sys/unix"

// Evict lets go of the pages that have been read. They come back from the file if they are read again.
func (m *Mapped) Evict() {
	if m.region != nil {
		_ = unix.Madvise(m.region, unix.MADV_DONTNEED)
	}
}
