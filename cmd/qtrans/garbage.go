package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// delayFirstCollection is for all commands. Most end before they have 16 MB of garbage, and the others go on at the usual pace.
func delayFirstCollection() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(400)
		runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}

// allowGarbage is for work that makes much garbage and keeps little, and so would collect every few milliseconds.
// The collector paces itself by what is in use, and this is never touched, so it takes no memory itself.
func allowGarbage() (end func()) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return func() {}
	}
	ballast := make([]byte, 48<<20)
	return func() { runtime.KeepAlive(ballast) }
}
