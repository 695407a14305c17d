package explain_test

import (
	"encoding/xml"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/explain"
)

var explanations = []explain.Explanation{{
	Title: "result",
	Before: &explain.Node{Label: "as written", Children: []*explain.Node{
		{Label: "type part", Count: "6", IsStep: true},
		{Label: `val name < "a&b"`, Count: "0", IsStep: true, Emptied: true},
	}},
	After: &explain.Node{Label: "optimised", Children: []*explain.Node{{Label: "type part", Count: "6", IsStep: true}}},
}}

func TestTextAlignsCountsAndMarksWhereTheRowsEnd(t *testing.T) {
	assert.Contains(t, explain.Text(explanations), `as written
├─ type part         6
└─ val name < "a&b"  0  <- empty from here
optimised
└─ type part         6
`)
}

func TestDrawingsEscapeLabels(t *testing.T) {
	assert.Contains(t, explain.DOT(explanations), `val name < \"a&amp;b\"`, "Graphviz decodes entities")
	var drawing struct {
		Content string `xml:",innerxml"`
	}
	require.NoError(t, xml.Unmarshal([]byte(explain.SVG(explanations)), &drawing))
	assert.Contains(t, drawing.Content, "val name &lt; ")
}

func TestJSONHasTheTreeWithItsCounts(t *testing.T) {
	assert.JSONEq(t, `[{"title": "result",
		"before": {"label": "as written", "children": [
			{"label": "type part", "count": "6", "step": true},
			{"label": "val name < \"a&b\"", "count": "0", "step": true, "emptied": true}]},
		"after": {"label": "optimised", "children": [{"label": "type part", "count": "6", "step": true}]}}]`, explain.JSON(explanations))
}
