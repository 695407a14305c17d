package store

import "sync"

// A cache keeps what was asked for lately. The zero cache is empty.
type cache[K comparable, T any] struct {
	mu           sync.Mutex
	newer, older map[K]T
}

// get holds between most and twice as many.
func (c *cache[K, T]) get(key K, most int, load func() T) T {
	c.mu.Lock()
	defer c.mu.Unlock()
	value, known := c.newer[key]
	if known {
		return value
	}
	if value, known = c.older[key]; !known {
		value = load()
	}
	if c.newer == nil || len(c.newer) >= most {
		c.newer, c.older = map[K]T{}, c.newer
	}
	c.newer[key] = value
	return value
}
