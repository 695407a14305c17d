//go:build !unix

package textfile

// Evict leaves it to the system to let go of the pages that have been read.
func (m *Mapped) Evict() {}
