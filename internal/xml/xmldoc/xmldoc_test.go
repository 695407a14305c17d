package xmldoc_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
)

func TestParseLocatesElementsAndAttributes(t *testing.T) {
	document, err := xmldoc.Parse(diag.NewSource("a.xml", "<a>\n  <b k='v'>x<!-- remark -->&lt;y</b>\n</a>"))
	require.NoError(t, err)
	position := func(span diag.Span) string { return fmt.Sprint(span.Position()) }
	b := document.Root.SelectElement("b")
	assert.Equal(t, "2 4", position(document.Span(b)))
	assert.Equal(t, "2 6", position(document.NameSpan(b.SelectAttr("k"))))
	assert.Equal(t, "2 9", position(document.ValueSpan(b.SelectAttr("k"))))
	assert.Equal(t, "x<y", xmldoc.Text(b))
}

func TestParseRefusesWhatIsMalformedOrTooDeep(t *testing.T) {
	for text, want := range map[string]diag.Code{
		"<a><b></a>":                             diag.Syntax,
		"<a><b/>":                                diag.Truncated,
		strings.Repeat("<a>", xmldoc.MaxDepth+1): diag.Limit,
	} {
		_, err := xmldoc.Parse(diag.NewSource("a.xml", text))
		require.Error(t, err, text)
		assert.Equal(t, want, diag.From(err)[0].Code, err)
	}
}
