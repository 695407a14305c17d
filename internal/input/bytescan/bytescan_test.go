package bytescan

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestVectorsAndWordsFindWhatAPlainLoopDoes(t *testing.T) {
	random, set := rand.New(rand.NewPCG(1, 2)), Set{'\'', '/', 0x80, 0}
	for range 300 {
		text, density := make([]byte, random.IntN(9000)), random.IntN(11)
		want := []uint32{}
		for i := range text {
			if text[i] = byte(random.IntN(256)); random.IntN(10) < density {
				text[i] = set[random.IntN(len(set))]
			}
			if slices.Contains(set[:], text[i]) {
				want = append(want, uint32(i))
			}
		}
		require.True(t, slices.Equal(want, set.Find(nil, string(text))))
		require.True(t, slices.Equal(want, set.findInWords(nil, string(text), 0)))
	}
}
