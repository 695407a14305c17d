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

// Replace returns the edit that puts text in the span's place, escaped as that place needs.
// It is the zero Edit if the place is not known for certain, or if markup that is not the span's would go with it.
func (s Span) Replace(text string) Edit {
	if s.Source == nil || s.Source.isFragment {
		return Edit{}
	}
	if s.Source.pieces != nil {
		outer, pieces := s.outward()
		for i, piece := range pieces[1:] {
			if piece.Written.Start != pieces[i].Written.End {
				return Edit{}
			}
		}
		if escapes := pieces[0].Escapes; escapes != nil {
			text = escapes.Replace(text)
		}
		return outer.Replace(text)
	}
	edit := Edit{Text: text}
	edit.Line, edit.Column = s.Position()
	edit.EndLine, edit.EndColumn = s.endPosition()
	return edit
}

// Before returns the edit that inserts text at the span's start.
func (s Span) Before(text string) Edit { return Span{s.Source, s.Start, s.Start}.Replace(text) }

// After returns the edit that inserts text at the span's end.
func (s Span) After(text string) Edit { return Span{s.Source, s.End, s.End}.Replace(text) }

// Fixes returns the ways to put d right, of which one is enough.
func (d Diagnostic) Fixes() (fixes []Fix) {
	if d.fixes != "" {
		// WithFixes wrote it, so it is well formed.
		_ = json.Unmarshal([]byte(d.fixes), &fixes)
	}
	return fixes
}

// WithFixes returns d with these fixes in place of any that it had. One with no edits, or with the zero Edit, is left out.
func (d Diagnostic) WithFixes(fixes ...Fix) Diagnostic {
	d.fixes = ""
	isUnplaced := func(f Fix) bool { return len(f.Edits) == 0 || slices.Contains(f.Edits, Edit{}) }
	if fixes = slices.DeleteFunc(slices.Clone(fixes), isUnplaced); len(fixes) > 0 {
		encoded, _ := json.Marshal(fixes)
		d.fixes = string(encoded)
	}
	return d
}
