package repair

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
)

// Damage is the syntax errors of a text, and the parts of it that were guessed at in order to go on.
type Damage struct {
	Faults diag.List
	// Nothing else is reported of what touches a Broken part. In an Unsure one, whose structure is a guess, only unknown names are.
	Broken, Unsure []diag.Span
	// Names may have been declared by a broken part, so they are not reported as unknown.
	Names []string
}

// Report adds a syntax error, unless there are enough.
func (d *Damage) Report(fault diag.Diagnostic) {
	if len(d.Faults) < MaxFaults {
		d.Faults.Add(fault)
	}
}

// Add takes in the damage of another part of the text.
func (d *Damage) Add(other Damage) {
	for _, fault := range other.Faults {
		d.Report(fault)
	}
	d.Broken, d.Unsure, d.Names = append(d.Broken, other.Broken...), append(d.Unsure, other.Unsure...), append(d.Names, other.Names...)
}

// Declares adds each word in a span to the Names.
func (d *Damage) Declares(at diag.Span) {
	d.Names = slices.AppendSeq(d.Names, strings.FieldsFuncSeq(at.Text(), ident.EndsName))
}

// Sift drops the diagnostics about a source that may only follow from its damage.
func (d *Damage) Sift(source *diag.Source, found diag.List) diag.List {
	if len(d.Faults)+len(d.Broken) == 0 {
		return found
	}
	lines, names := lineStarts(source.Text()), map[string]bool{}
	for _, name := range d.Names {
		names[strings.ToLower(name)] = true
	}
	return slices.DeleteFunc(slices.Clone(found), func(fault diag.Diagnostic) bool {
		if fault.File == "" && fault.Code == diag.Unused {
			return true // an entry that has lost its name
		} else if fault.File != source.Name() || fault.Line == 0 || slices.Contains(d.Faults, fault) {
			return false
		}
		line, column := fault.End()
		at := source.Span(offset(source, lines, fault.Line, fault.Column), offset(source, lines, line, column))
		touches := func(part diag.Span) bool {
			return at.Start < max(part.End, part.Start+1) && part.Start < max(at.End, at.Start+1)
		}
		if strings.HasPrefix(string(fault.Code), "unknown-") || fault.Code == diag.PartialSchema {
			return slices.ContainsFunc(d.Broken, touches) || names[strings.ToLower(at.Text())]
		}
		// A broken part may have used a name, or given it a value.
		return fault.Code == diag.Unused || fault.Code == diag.Unbound ||
			slices.ContainsFunc(d.Broken, touches) || slices.ContainsFunc(d.Unsure, touches)
	})
}

func lineStarts(text string) []int {
	starts := []int{0}
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			starts = append(starts, i+1)
		}
	}
	return starts
}

func offset(source *diag.Source, lines []int, line, column int) int {
	start := lines[min(line, len(lines))-1]
	for i := range source.Text()[start:] {
		if column--; column <= 0 {
			return start + i
		}
	}
	return len(source.Text())
}
