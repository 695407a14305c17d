//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
)

// peakBytes includes the pages of mapped files.
func peakBytes(process *os.ProcessState) float64 {
	peak := float64(process.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak * 1024
}
