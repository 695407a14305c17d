package compile

import (
	"cmp"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support/lines"
	"github.com/qtrans/qtrans/internal/syntax"
)

// A Draft is a file as the fixes so far have left it.
type Draft struct {
	Raw    string
	Source *diag.Source
	// Fixed counts the diagnostics that are put right.
	Fixed int
	// Err says why some are not.
	Err error
}

// maxRounds is far more than fixes that touch each other need.
const maxRounds = 10

// Fix applies the certain fixes to the drafts, and lints them anew until none is left. It returns the last diagnostics.
func Fix(drafts []*Draft, lint func() (diag.List, error)) (diag.List, error) {
	found, err := lint()
	for round := 0; err == nil && round < maxRounds; round++ {
		before, earlier := byFile(found), map[*Draft]Draft{}
		for _, d := range drafts {
			if old := *d; d.Err == nil && d.apply(before[d.Source.Name()]) {
				earlier[d] = old
			}
		}
		if len(earlier) == 0 {
			break
		}
		if found, err = lint(); err == nil && undoHarm(earlier, before, byFile(found)) {
			found, err = lint()
		}
	}
	return found, err
}

// doubted makes guesses of the fixes in a text with a syntax error, since how the rest is read depends on what was meant there.
// In a table, each path is read by itself.
func doubted(unit *syntax.Unit, found diag.List) diag.List {
	isBroken := func(d diag.Diagnostic) bool {
		return d.File == unit.Source.Name() && (d.Code == diag.Syntax || d.Code == diag.Truncated)
	}
	if !slices.ContainsFunc(found, isBroken) || unit.Table() != nil {
		return found
	}
	for i, d := range found {
		fixes := d.Fixes()
		for at := range fixes {
			fixes[at].Certain = false
		}
		found[i] = d.WithFixes(fixes...)
	}
	return found
}

func byFile(found diag.List) map[string]diag.List {
	files := map[string]diag.List{}
	for _, d := range found {
		files[d.File] = append(files[d.File], d)
	}
	return files
}

// undoHarm puts back each draft that a round has made worse. No fix should, but the file is the user's.
func undoHarm(earlier map[*Draft]Draft, before, after map[string]diag.List) (isUndone bool) {
	syntaxErrors := func(found diag.List) int {
		return len(slices.DeleteFunc(slices.Clone(found), func(d diag.Diagnostic) bool { return d.Code != diag.Syntax }))
	}
	for d, old := range earlier {
		name := d.Source.Name()
		if before[name].Err() == nil && after[name].Err() != nil || syntaxErrors(after[name]) > syntaxErrors(before[name]) {
			*d, isUndone = old, true
			d.Err = diag.InFile(name, diag.Failed, "its fixes would bring in an error, so they are not applied")
		}
	}
	return isUndone
}

// apply leaves a fix that touches an earlier one to the next round.
func (d *Draft) apply(found diag.List) (isChanged bool) {
	var (
		text    *indexedText
		changes []textfile.Change
		fixed   int
	)
	for _, fault := range found {
		fixes := fault.Fixes()
		at := slices.IndexFunc(fixes, func(f diag.Fix) bool { return f.Certain })
		if at < 0 {
			continue
		}
		if text == nil {
			text = &indexedText{d.Source, lines.Of(d.Source.Text())}
		}
		own := text.changes(fixes[at].Edits)
		if !text.shows(fault) || own == nil || slices.ContainsFunc(own, func(c textfile.Change) bool { return touches(changes, c) }) {
			continue
		}
		for _, c := range own {
			changes = slices.Insert(changes, after(changes, c.Start), c)
		}
		fixed++
	}
	if fixed == 0 {
		return false
	}
	raw, source, err := textfile.Rewrite(d.Raw, d.Source, changes)
	if d.Err = err; err == nil {
		d.Raw, d.Source, d.Fixed = raw, source, d.Fixed+fixed
	}
	return err == nil
}

// after returns the index of the first change that starts after an offset.
func after(changes []textfile.Change, offset int) int {
	at, _ := slices.BinarySearchFunc(changes, offset+1, func(c textfile.Change, start int) int { return cmp.Compare(c.Start, start) })
	return at
}

func touches(changes []textfile.Change, c textfile.Change) bool {
	at := after(changes, c.End)
	return at > 0 && changes[at-1].End >= c.Start
}

type indexedText struct {
	*diag.Source
	*lines.Index
}

// changes returns nil unless the edits are in the text, and in order.
func (t *indexedText) changes(edits []diag.Edit) (changes []textfile.Change) {
	done := 0
	for _, e := range edits {
		start, hasStart := t.Offset(e.Line, e.Column)
		end, hasEnd := t.Offset(e.EndLine, e.EndColumn)
		if !hasStart || !hasEnd || start < done || end < start {
			return nil
		}
		changes, done = append(changes, textfile.Change{Start: start, End: end, Text: e.Text}), end
	}
	return changes
}

// shows reports whether a diagnostic is of this text. It may be of an older one of the same name, which the session has loaded.
func (t *indexedText) shows(fault diag.Diagnostic) bool {
	start, _ := t.Offset(fault.Line, fault.Column)
	end, _ := t.Offset(fault.End())
	return diag.Warningf(t.Span(start, end), fault.Code, "").Excerpt() == fault.Excerpt()
}
