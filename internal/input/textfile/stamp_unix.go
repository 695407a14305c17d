//go:build unix

package textfile

import "golang.org/x/sys/unix"

func statusOf(path string) (s status) {
	var stat unix.Stat_t
	if unix.Stat(path, &stat) == nil {
		s.changed = stat.Ctim.Nano()
		s.rest.node, s.rest.links, s.rest.mode = wide(stat.Ino), wide(stat.Nlink), wide(stat.Mode)
		s.rest.owner, s.rest.group = wide(stat.Uid), wide(stat.Gid)
	}
	return s
}

// wide is for fields whose width depends on the system.
func wide[N uint16 | uint32 | uint64](n N) uint64 { return uint64(n) }
