package support

import (
	"maps"
	"sync"
	"sync/atomic"
)

// A Cache is a map for few keys that many goroutines read very often. A read takes no lock, and a write copies it.
type Cache[K comparable, V any] struct {
	mu      sync.Mutex
	entries atomic.Pointer[map[K]V]
}

// Get returns the value of a key, if it has one.
func (c *Cache[K, V]) Get(key K) (value V, ok bool) {
	if entries := c.entries.Load(); entries != nil {
		value, ok = (*entries)[key]
	}
	return value, ok
}

// Put sets the value of a key.
func (c *Cache[K, V]) Put(key K, value V) {
	c.mu.Lock()
	defer c.mu.Unlock()
	entries := map[K]V{key: value}
	if old := c.entries.Load(); old != nil {
		maps.Copy(entries, *old)
		entries[key] = value
	}
	c.entries.Store(&entries)
}
