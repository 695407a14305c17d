package idset_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"
	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans/internal/exec/idset"
)

func randomIndexes(random *rand.Rand, count int, below uint32) []uint32 {
	indexes := make([]uint32, count)
	for i := range indexes {
		indexes[i] = random.Uint32N(below)
	}
	return indexes
}

func TestSetsAgreeWithBitmaps(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 200 {
		below := []uint32{30, 300, 1 << 31}[round%3]
		a, b := randomIndexes(random, random.IntN(20), below), randomIndexes(random, random.IntN(20), below)
		bitmapA, bitmapB := roaring.BitmapOf(a...), roaring.BitmapOf(b...)
		setA, setB := idset.Of(a), idset.Of(b)
		assert.True(t, slices.Equal(roaring.Or(bitmapA, bitmapB).ToArray(), idset.Union(setA, setB)))
		assert.True(t, slices.Equal(roaring.And(bitmapA, bitmapB).ToArray(), idset.Intersect(setA, setB)))
		assert.True(t, slices.Equal(roaring.AndNot(bitmapA, bitmapB).ToArray(), idset.Subtract(setA, setB)))
	}
}

func TestThenJoinsWithoutRepeats(t *testing.T) {
	first := idset.Relation{idset.Pair(1, 5), idset.Pair(1, 6), idset.Pair(2, 7), idset.Pair(3, 6)}
	second := idset.Relation{idset.Pair(5, 9), idset.Pair(6, 8), idset.Pair(6, 9)}
	assert.Equal(t, idset.Relation{idset.Pair(1, 8), idset.Pair(1, 9), idset.Pair(3, 8), idset.Pair(3, 9)}, first.Then(second))
}

// BenchmarkSets does what one step of a query does with its set: gathers
// references in no order, removes another set, and reads what is left.
func BenchmarkSets(b *testing.B) {
	const instances = 2_000_000
	for _, size := range []int{4, 256, 20_000, 500_000} {
		random := rand.New(rand.NewPCG(1, 2))
		targets, others := randomIndexes(random, size, instances), idset.Of(randomIndexes(random, size, instances))
		b.Run(fmt.Sprintf("size=%d/set=slice", size), func(b *testing.B) {
			for sum := uint32(0); b.Loop(); {
				for _, i := range idset.Subtract(idset.Of(slices.Clone(targets)), others) {
					sum += i
				}
			}
		})
		b.Run(fmt.Sprintf("size=%d/set=roaring", size), func(b *testing.B) {
			bitmap := roaring.BitmapOf(others...)
			for sum := uint32(0); b.Loop(); {
				roaring.AndNot(roaring.BitmapOf(targets...), bitmap).Iterate(func(i uint32) bool { sum += i; return true })
			}
		})
	}
}
