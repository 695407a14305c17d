package repair

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/support/lines"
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
	index, names := lines.Of(source.Text()), map[string]bool{}
	for _, name := range d.Names {
		names[strings.ToLower(name)] = true
	}
	between := func(fault diag.Diagnostic) diag.Span {
		start, _ := index.Offset(fault.Line, fault.Column)
		end, _ := index.Offset(fault.End())
		return source.Span(start, end)
	}
	// Parts of an embedded text, such as EXPRESS in XML, are taken as they are written.
	inSource := func(parts []diag.Span) []diag.Span {
		parts = slices.Clone(parts)
		for i, part := range parts {
			if part.Source != source {
				parts[i] = between(diag.Errorf(part, diag.Syntax, ""))
			}
		}
		return parts
	}
	broken, unsure := inSource(d.Broken), inSource(d.Unsure)
	return slices.DeleteFunc(slices.Clone(found), func(fault diag.Diagnostic) bool {
		if fault.File == "" && fault.Code == diag.Unused {
			return true // an entry that has lost its name
		} else if fault.File != source.Name() || fault.Line == 0 || slices.Contains(d.Faults, fault) {
			return false
		}
		at := between(fault)
		touches := func(part diag.Span) bool {
			return at.Start < max(part.End, part.Start+1) && part.Start < max(at.End, at.Start+1)
		}
		if strings.HasPrefix(string(fault.Code), "unknown-") || fault.Code == diag.PartialSchema {
			return slices.ContainsFunc(broken, touches) || names[strings.ToLower(at.Text())]
		}
		// A broken part may have used a name, or given it a value.
		return fault.Code == diag.Unused || fault.Code == diag.Unbound ||
			slices.ContainsFunc(broken, touches) || slices.ContainsFunc(unsure, touches)
	})
}
