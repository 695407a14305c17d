package qtrans_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/corpus"
)

// A realPath is a line of the corpus of reference paths.
type realPath struct {
	ID, Schema, Path, Why string
	Wellformed            bool
}

func jsonLines[T any](t testing.TB, name string) (all []T) {
	for line := range strings.Lines(corpus.Read(t, corpus.Path(t, "cases", "refpath", name))) {
		var item T
		require.NoError(t, json.Unmarshal([]byte(line), &item))
		all = append(all, item)
	}
	require.NotEmpty(t, all)
	return all
}
