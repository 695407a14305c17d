package budget

import (
	"math"
	"os"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sys/unix"
)

// SystemMemory is the least of the caps on this process.
var SystemMemory = sync.OnceValue(func() int64 {
	// Go reserves this many addresses before it has any heap.
	const reserved, least = 1400 << 20, 64 << 20
	most := uint64(math.MaxInt64)
	var machine unix.Sysinfo_t
	if unix.Sysinfo(&machine) == nil {
		most = min(most, wide(machine.Totalram)*uint64(machine.Unit))
	}
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_DATA, &limit) == nil {
		most = min(most, limit.Cur)
	}
	if unix.Getrlimit(unix.RLIMIT_AS, &limit) == nil {
		most = min(most, max(limit.Cur, reserved)-reserved)
	}
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		text, _ := os.ReadFile(path)
		if container, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64); err == nil {
			most = min(most, container)
		}
	}
	return int64(max(most, least))
})

func wide[N uint32 | uint64](n N) uint64 { return uint64(n) }
