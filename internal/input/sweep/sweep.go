// Package sweep goes through many instances of a model's store, in the ways that the store offers beyond its public interface.
package sweep

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support"
)

// A Prefetcher can bring instances into the processor's cache.
type Prefetcher interface {
	// Prefetch passes over an index that is no instance's. Its result only keeps the compiler from dropping the reads.
	Prefetch(instances []uint32) byte
}

// Prefetching yields instances that are about to be decoded. Each lies far from the last, and to wait for memory takes as long as
// to decode one. Several waits can overlap, though, so a few are touched at a time. The store may be nil.
func Prefetching(store Prefetcher, instances []uint32) iter.Seq[uint32] {
	const few = 32
	return func(yield func(uint32) bool) {
		for at, i := range instances {
			if at%few == 0 && store != nil {
				store.Prefetch(instances[at:min(at+few, len(instances))])
			}
			if !yield(i) {
				return
			}
		}
	}
}

// A Decoder can decode a whole instance at once, silently, unless it has a flaw.
type Decoder[Value any] interface {
	Fields(room []Value, i uint32) (_ []Value, flawless bool)
}

// PartSize is how many neighbouring instances Flawless gives to one goroutine, in order.
const PartSize = 2048

// Flawless decodes a file's first so many instances on all cores, and visits those without a flaw. It returns the others in order,
// for the caller to read: a reader warns of a flaw when it is first met, and only of so many. A nil store leaves them all.
func Flawless[Value any](
	ctx context.Context, name string, store Decoder[Value], count int, visit func(i uint32, fields []Value),
) (rest []uint32, _ error) {
	var starts []int
	for from := 0; from < count; from += PartSize {
		starts = append(starts, from)
	}
	rests, errs := support.InParallel(1, starts, func(from int) (rest []uint32, _ error) {
		err := textfile.Guard(name, func() error {
			var fields []Value
			for i, flawless := uint32(from), false; int(i) < min(from+PartSize, count) && ctx.Err() == nil; i++ {
				if store != nil {
					fields, flawless = store.Fields(fields, i)
				}
				if flawless {
					visit(i, fields)
				} else {
					rest = append(rest, i)
				}
			}
			return ctx.Err()
		})
		return rest, err
	})
	return slices.Concat(rests...), cmp.Or(errs...)
}
