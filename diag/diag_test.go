package diag_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans/diag"
)

func TestPositionsCountCharactersUnderEveryLineEnd(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		// Enough lines that some line ends straddle the marks inside a source.
		const line, lines = "é階x", 30000
		source := diag.NewSource("f", strings.Repeat(line+end, lines))
		for n := lines - 1; n >= 0; n -= 7 {
			offset := n*len(line+end) + len("é階")
			gotLine, gotColumn := source.Span(offset, offset+1).Position()
			assert.Equal(t, [2]int{n + 1, 3}, [2]int{gotLine, gotColumn}, "%q", end)
		}
	}
}

func TestRenderUnderlinesTheSpan(t *testing.T) {
	source := diag.NewSource("parts.refpath", "a\n\n階 product.nam = 'bolt'\n")
	start := strings.Index(source.Text(), "nam")
	d := diag.Errorf(source.Span(start, start+3), diag.UnknownAttribute, "no attribute %q", "nam").WithHint(`did you mean "name"?`)
	assert.Equal(t, `parts.refpath:3:11: error[unknown-attribute]: no attribute "nam"
  3 | 階 product.nam = 'bolt'
    |            ^^^ did you mean "name"?
`, d.Render())
}

func TestRenderShortensLongLinesAndEscapesControls(t *testing.T) {
	source := diag.NewSource("f\x1b", strings.Repeat("é", 5000)+"\x1b[2J"+strings.Repeat("é", 5000))
	rendered := diag.Errorf(source.Span(10000, 10001), diag.Syntax, "bad \a").Render()
	assert.Less(t, len(rendered), 400)
	assert.NotContains(t, rendered, "\x1b")
	assert.Contains(t, rendered, `f\u001b:1:5001: error[syntax]: bad \u0007`)
}

func TestListIsAnErrorOnlyWithErrors(t *testing.T) {
	var list diag.List
	warning := diag.Warningf(diag.Span{}, diag.Ignored, "w")
	list.Add(warning, warning)
	assert.Len(t, list, 1)
	assert.NoError(t, list.Err())
	list.Add(diag.InFile("f", diag.Unreadable, "e"))
	assert.Equal(t, list, diag.From(fmt.Errorf("wrapped: %w", list.Err())))
	assert.Equal(t, "error[failed]: plain", diag.From(errors.New("plain")).Error())
}
