package jsdai

import (
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/pattern"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

func assertDecides(t *testing.T, java string, op ir.CompareOp, limit string, value model.Value, texts ...string) {
	compiled, err := pattern.Compile(java)
	require.NoError(t, err)
	passes, _ := literal.NewTest(op, limit, typeinfo.Summary{})
	want, _ := passes(value)
	for _, text := range texts {
		found, _ := compiled.Matches(text)
		assert.Equal(t, want, found, "%q %s %q by %s", text, op, limit, java)
	}
}

func TestAPatternDecidesOrder(t *testing.T) {
	sizes := []float64{0, 1e-20, 2.5e-4, 0.001, 0.09, 0.5, 1, 2.05, 9, 10, 99.9, 1200, 9999999, 1e7, 1.25e11, 1e23}
	for op := range orderSigns {
		for _, size := range sizes {
			for _, limit := range []float64{size, -size} {
				java, ok := numberPattern(op, model.FormatReal(limit))
				if require.Equal(t, size < 1e23, ok); !ok {
					continue
				}
				assert.True(t, isNumberPattern(java))
				assert.False(t, isNumberPattern("a|"+java))
				for _, other := range append(sizes, math.Nextafter(size, 1e30), math.Nextafter(size, 0)) {
					for _, x := range []float64{other, -other} {
						assertDecides(t, java, op, model.FormatReal(limit), model.RealValue(x), doubleTexts(x)...)
					}
					if n := int64(math.Copysign(min(other, 1e18), limit)); other >= 1 {
						assertDecides(t, java, op, model.FormatReal(limit), model.IntegerValue(n), strconv.FormatInt(n, 10))
					}
				}
			}
		}
		words := []string{"", "a", "a.", "a\n", "ab", "b", "B", "é", "😀"}
		for _, limit := range words {
			for _, word := range words {
				assertDecides(t, stringPattern(op, limit), op, limit, model.StringValue(word), word)
			}
		}
	}
}
