package lines_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/lines"
)

func TestOffsetUndoesPosition(t *testing.T) {
	const text = "é階a\r\n\n𝒳 b\rc階\n"
	index, source := lines.Of(text), diag.NewSource("", text)
	for offset := range text + " " {
		if offset > 0 && text[offset-1] == '\r' && text[offset] == '\n' {
			continue
		}
		line, column := source.Span(offset, offset).Position()
		found, exists := index.Offset(line, column)
		assert.True(t, exists)
		assert.Equal(t, offset, found)
		assert.Equal(t, line, index.LineAt(offset))
	}
	for place, nearest := range map[[2]int]int{{0, 0}: 0, {1, 5}: 6, {2, 0}: 8, {9, 1}: len(text)} {
		found, exists := index.Offset(place[0], place[1])
		assert.False(t, exists)
		assert.Equal(t, nearest, found, place)
	}
}
