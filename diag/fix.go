package diag

import (
	"encoding/json"
	"slices"
)

// An Edit replaces a range of its diagnostic's file. Lines and columns count from 1,
// columns in characters, and the end is just after the range. An empty range inserts.
type Edit struct {
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"end_line"`
	EndColumn int    `json:"end_column"`
	Text      string `json:"text"`
}

// A Fix is one way to put a fault right.
type Fix struct {
	Title string `json:"title"`
	// Certain is set if the fix only writes down how the text is read already. Any other is a guess.
	Certain bool `json:"certain"`
	// Edits are made all together. They are in the order of the text, and do not overlap.
	Edits []Edit `json:"edits"`
}

// Replace returns the edit that puts text in the span's place.
func (s Span) Replace(text string) Edit {
	edit := Edit{Text: text}
	edit.Line, edit.Column = s.Position()
	edit.EndLine, edit.EndColumn = s.endPosition()
	return edit
}

// Fixes returns the ways to put d right, of which one is enough.
func (d Diagnostic) Fixes() (fixes []Fix) {
	if d.fixes != "" {
		// WithFixes wrote it, so it is well formed.
		_ = json.Unmarshal([]byte(d.fixes), &fixes)
	}
	return fixes
}

// WithFixes returns d with these fixes in place of any that it had. One with no edits is left out.
func (d Diagnostic) WithFixes(fixes ...Fix) Diagnostic {
	d.fixes = ""
	if fixes = slices.DeleteFunc(slices.Clone(fixes), func(f Fix) bool { return len(f.Edits) == 0 }); len(fixes) > 0 {
		encoded, _ := json.Marshal(fixes)
		d.fixes = string(encoded)
	}
	return d
}
