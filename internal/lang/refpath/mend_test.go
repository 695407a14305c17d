package refpath_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/refpath"
)

// The repair has its own account of what a path is, which must agree with the parser's.
func TestRecoverFindsAnErrorJustWhereParseDoes(t *testing.T) {
	signs := strings.Split("a|b|a.x|b.y[i]|a|b.x|.|[1]|->|<-|<=|=|'s'|.TRUE.|{|}|(|)|[|]|!{|#1:|'|,|/T(a)/|\n|\n| | | ", "|")
	random, valid := rand.New(rand.NewPCG(1, 2)), 0
	for range 5000 {
		var text strings.Builder
		for range 1 + random.IntN(9) {
			text.WriteString(signs[random.IntN(len(signs))] + []string{"", " "}[random.IntN(2)])
		}
		source := diag.NewSource("", text.String())
		path, faults := refpath.Parse(source)
		_, found, _ := refpath.Recover(source)
		if path != nil {
			valid++
			require.NoError(t, found.Err(), text.String())
		} else if faults[len(faults)-1].Code == diag.Syntax {
			require.Error(t, found.Err(), "%q: %v", text.String(), faults)
		}
	}
	require.Greater(t, valid, 200)
}
