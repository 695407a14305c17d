package support

import "sync/atomic"

// An Attachment lets packages keep data on an object of another, which cannot import them, for as long as the object lives.
type Attachment struct{ first atomic.Pointer[attached] }

type attached struct {
	data any
	next *attached
}

// Attached returns the data of a type, which the first call for that type makes.
func Attached[T any](a *Attachment, create func() *T) *T {
	for {
		first := a.first.Load()
		for entry := first; entry != nil; entry = entry.next {
			if data, ok := entry.data.(*T); ok {
				return data
			}
		}
		a.first.CompareAndSwap(first, &attached{create(), first})
	}
}
