package schema

import "sync"

// A once holds what is loaded on first use. A schema has thousands, so it needs no closure of its own.
type once[T any] struct {
	done  sync.Once
	value T
	err   error
}

func (o *once[T]) get(load func() (T, error)) (T, error) {
	o.done.Do(func() { o.value, o.err = load() })
	return o.value, o.err
}
