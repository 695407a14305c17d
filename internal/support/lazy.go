package support

import (
	"regexp"
	"sync"
)

// LazyRegexp returns a function that gives the compiled pattern.
func LazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
