package qtrans_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

func TestFormat(t *testing.T) {
	for chunk := range strings.SplitSeq(corpus.Read(t, "testdata/lint/format.txt"), "---\n") {
		before, want, _ := strings.Cut(chunk, "===\n")
		for _, ending := range []string{"\n", "\r\n"} {
			for _, text := range []string{before, want} {
				got, err := qtrans.Format(qtrans.Text("query", strings.ReplaceAll(text, "\n", ending)))
				require.NoError(t, err)
				assert.Equal(t, strings.ReplaceAll(want, "\n", ending), string(got))
			}
		}
	}
}
