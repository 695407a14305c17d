//go:build !linux

package budget

import "math"

// SystemMemory is not known here.
func SystemMemory() int64 { return math.MaxInt64 }
