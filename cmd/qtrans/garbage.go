package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/qtrans/qtrans/internal/exec/budget"
)

// delayFirstCollection is for all commands. Most end before they have 16 MB of garbage, and the others go on at the usual pace.
func delayFirstCollection() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(400)
		runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}

// allowGarbage is for work that makes much garbage and keeps little, and so would collect every few milliseconds.
// The collector paces itself by what is in use, and so allows as much garbage as the ballast, which is never touched.
func allowGarbage() (end func()) {
	const size = 48 << 20
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" || budget.SystemMemory() < 32*size {
		return func() {}
	}
	ballast := make([]byte, size)
	return func() { runtime.KeepAlive(ballast) }
}
