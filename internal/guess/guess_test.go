package guess_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
)

func TestASuggestionIsPlacedOnlyWhereTheNameStandsOnce(t *testing.T) {
	for text, columns := range map[string][]int{"'S.NAM'": {4}, "nam_a.nam": {7}, "nam.nam": nil, "other": nil} {
		at := diag.NewSource("f", text).Span(0, len(text))
		d := guess.Name(diag.Errorf(at, diag.UnknownName, "m"), "nam", []string{"name"}, at)
		assert.Equal(t, `did you mean "name"?`, d.Hint)
		var got []int
		for _, fix := range d.Fixes() {
			got = append(got, fix.Edits[0].Column)
		}
		assert.Equal(t, columns, got, text)
	}
}
