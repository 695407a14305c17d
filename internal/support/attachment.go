package support

import "sync/atomic"

// An Attachment lets one package keep data on an object of another, which cannot import it, for as long as the object lives.
type Attachment struct{ data atomic.Value }

// Attached returns the data, which the first call makes. All calls on an attachment must be for one type.
func Attached[T any](a *Attachment, create func() *T) *T {
	if data, ok := a.data.Load().(*T); ok {
		return data
	}
	a.data.CompareAndSwap(nil, create())
	return a.data.Load().(*T)
}
