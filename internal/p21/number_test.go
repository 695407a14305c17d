package p21

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAUsualNumberIsReadAsAnyOtherIs(t *testing.T) {
	const signs = "0123456789012345678901234567890123456789#/: \n\r\xb9\xff"
	random, read := rand.New(rand.NewPCG(1, 2)), 0
	for range 50_000 {
		const before = "9876543);"
		text := before + []string{"\n#", "\r\n#", "#", "\nx#", "x\n#", "\n\n\n#", "\n"}[random.IntN(7)]
		for range random.IntN(11) {
			at := random.IntN(len(signs))
			text += signs[at : at+1]
		}
		if number, sign := usualNumberBefore(text, len(before), len(text)); sign >= 0 {
			want, wantSign := numberBefore(text[len(before):])
			require.Equal(t, []uint64{want, uint64(wantSign)}, []uint64{number, uint64(sign)}, "%q", text)
			read++
		}
	}
	assert.Greater(t, read, 4000)
}
