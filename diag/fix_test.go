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
	assert.JSONEq(t, `{"file":"f","line":1,"column":3,"end_line":2,"end_column":3,"severity":"error","code":"syntax","message":"m"}`,
		string(encoded))
}

func TestDiagnosticsWithFixesCompareByValue(t *testing.T) {
	fixed := func(text string) diag.Diagnostic {
		at := diag.NewSource("f", "é <= b").Span(3, 5)
		return diag.Warningf(at, diag.WrongDirection, "m").WithFixes(diag.Fix{Title: "t", Certain: true, Edits: []diag.Edit{at.Replace(text)}})
	}
	var list diag.List
	list.Add(fixed("=>"), fixed("=>"), fixed("="))
	require.Len(t, list, 2)
	edit := diag.Edit{Line: 1, Column: 3, EndLine: 1, EndColumn: 5, Text: "=>"}
	assert.Equal(t, []diag.Fix{{Title: "t", Certain: true, Edits: []diag.Edit{edit}}}, list[0].Fixes())
	assert.Empty(t, list[0].WithFixes(diag.Fix{Title: "nothing"}).Fixes())
}

func TestAnEditTakesNoMarkupWithIt(t *testing.T) {
	outer := diag.NewSource("f", "na<!-- c -->me &lt; 1")
	inner := diag.Embed(diag.Piece{Text: "na", Written: outer.Span(0, 2)}, diag.Piece{Text: "me ", Written: outer.Span(12, 15)},
		diag.Piece{Text: "<", Written: outer.Span(15, 19)}).Source
	assert.Zero(t, inner.Span(0, 4).Replace("id"))
	assert.Equal(t, diag.Edit{Line: 1, Column: 13, EndLine: 1, EndColumn: 20, Text: "x"}, inner.Span(2, 6).Replace("x"))
	assert.Zero(t, diag.NewFragment("f", "name", 3, 4).Span(0, 4).Replace("id"))
}
