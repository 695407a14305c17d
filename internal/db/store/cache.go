package store

import "sync"

// A cache keeps what was asked for lately. The zero cache is empty.
type cache[T any] struct {
	mu           sync.Mutex
	newer, older map[partKey]T
}

type partKey struct {
	model int64
	key   int
}

// get holds between most and twice as many.
func (c *cache[T]) get(key partKey, most int, load func() T) T {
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
		c.newer, c.older = map[partKey]T{}, c.newer
	}
	c.newer[key] = value
	return value
}
