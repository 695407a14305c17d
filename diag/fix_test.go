package diag_test

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
)

func TestJSONHasTheEnd(t *testing.T) {
	encoded, err := json.Marshal(diag.Errorf(diag.NewSource("f", "é a\r\n階b c").Span(3, 10), diag.Syntax, "m"))
	require.NoError(t, err)
	assert.JSONEq(t, `{"file":"f","line":1,"column":3,"end_line":2,"end_column":3,"severity":"error","code":"syntax","message":"m"}`, string(encoded))
}

func TestDiagnosticsWithFixesCompareByValue(t *testing.T) {
	fixed := func(text string) diag.Diagnostic {
		at := diag.NewSource("f", "é <= b").Span(3, 5)
		return diag.Warningf(at, diag.WrongDirection, "m").WithFixes(diag.Fix{Title: "t", Certain: true, Edits: []diag.Edit{at.Replace(text)}})
	}
	var list diag.List
	list.Add(fixed("=>"), fixed("=>"), fixed("="))
	require.Len(t, list, 2)
	assert.Equal(t, []diag.Fix{{Title: "t", Certain: true, Edits: []diag.Edit{{Line: 1, Column: 3, EndLine: 1, EndColumn: 5, Text: "=>"}}}}, list[0].Fixes())
	assert.Empty(t, list[0].WithFixes(diag.Fix{Title: "nothing"}).Fixes())
}
