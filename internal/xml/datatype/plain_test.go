package datatype

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAPlainValueIsAValue(t *testing.T) {
	parts := []string{"0", "7", "-", "+", ".", "e", " ", "\t", "true", "INF", "922337203685477580", strings.Repeat("9", 155)}
	random, plain := rand.New(rand.NewPCG(5, 6)), 0
	for range 20_000 {
		var text string
		for range random.IntN(5) {
			text += parts[random.IntN(len(parts))]
		}
		for _, name := range []string{"integer", "decimal", "float", "double", "boolean"} {
			scalar := BuiltIn(name)
			if scalar.IsPlainValue(text) {
				require.True(t, scalar.primitive.takes(text), "%s %q", name, text)
			}
			for _, typ := range []*Type{scalar, ListOf(scalar), UnionOf([]*Type{scalar}), ListOf(UnionOf([]*Type{scalar}))} {
				if typ.IsPlainValue(text) {
					_, err := typ.Value(text)
					require.NoError(t, err, "%s %q", typ, text)
					plain++
				}
			}
		}
	}
	require.Greater(t, plain, 5000)
	require.True(t, ListOf(BuiltIn("double")).IsPlainValue("-1.5 0 2"))
}
