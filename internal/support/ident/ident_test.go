package ident_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans/internal/support/ident"
)

func TestSuggestNamesOnlyANearCandidate(t *testing.T) {
	candidates := []string{"product", "Name", "part", "port"}
	for typed, want := range map[string]string{
		"prodct":   `did you mean "product"?`,
		"NAEM":     `did you mean "Name"?`,
		"pert":     `did you mean "part"?`,
		"supplier": "",
		"x":        "",
	} {
		assert.Equal(t, want, ident.Suggest(typed, candidates), typed)
	}
}

func TestAKeywordIsNoName(t *testing.T) {
	assert.Equal(t, "END_ENTITY", ident.Keyword("End_Entity"))
	assert.Empty(t, ident.Keyword("wall"))
	for word, want := range map[string]bool{"wall_2": true, "entity": false, "2wall": false, "a-b": false} {
		assert.Equal(t, want, ident.IsName(word), word)
	}
}
