package ids

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A linter looks at one specification, for one version of IFC.
type linter struct {
	*dictionary
	subjects      []*schema.Entity
	isRequirement bool
	// cardinality is that of the facet at hand, or for its applicability, the specification's.
	cardinality cardinality
	faults      []fault
}

type fault struct {
	diag.Diagnostic
	// isFatal is set if the facet can never hold, and isImpossible if an element or a model must then fail.
	isFatal, isImpossible bool
}

// inVersions stands in a message for the versions of IFC that it is true of.
const inVersions = "\x00"

func (f fault) in(names ...string) diag.Diagnostic {
	f.Message = strings.ReplaceAll(f.Message, inVersions, joined(names, "or"))
	return f.Diagnostic
}

func (l *linter) report(d diag.Diagnostic, isFatal bool) {
	l.faults = append(l.faults, fault{d, isFatal, isFatal && l.cardinality == required})
}

func (l *linter) fatal(d diag.Diagnostic) { l.report(d, true) }

// Lint returns an error for what no model could satisfy in any version of IFC that its specification
// names, and a warning for what can hardly be meant. find gives the schema of a version, or nil to leave that out.
func (d *Document) Lint(find func(version string) *schema.Schema) (found diag.List) {
	dictionaries := map[string]*dictionary{}
	for _, s := range d.specifications {
		var order []diag.Diagnostic
		first, where, impossible := map[diag.Diagnostic]fault{}, map[diag.Diagnostic][]string{}, map[diag.Diagnostic]int{}
		var named []string
		for _, version := range s.versions {
			if slices.Contains(named, version.Text) || find(version.Text) == nil {
				continue
			}
			if named = append(named, version.Text); dictionaries[version.Text] == nil {
				dictionaries[version.Text] = newDictionary(find(version.Text))
			}
			for _, f := range s.lint(dictionaries[version.Text]) {
				key := diag.Diagnostic{Line: f.Line, Column: f.Column, Code: f.Code}
				if slices.Contains(where[key], version.Text) {
					continue
				} else if where[key] == nil {
					order, first[key] = append(order, key), f
				}
				if where[key] = append(where[key], version.Text); f.isImpossible {
					impossible[key]++
				}
			}
		}
		for _, key := range order {
			diagnostic := first[key].in(where[key]...)
			if impossible[key] == len(named) {
				diagnostic.Severity = diag.Error
			}
			found = append(found, diagnostic)
		}
	}
	return found
}

func (s *specification) lint(d *dictionary) []fault {
	l := &linter{dictionary: d, subjects: d.subjectsOf(s), cardinality: s.cardinality}
	if len(l.subjects) == 0 {
		// The class has its fault, and the rest is still worth a look.
		l.subjects = d.Entities
	}
	var known []requirement
	look := func(r requirement) {
		r.lint(l)
		l.lintBeside(r, known)
		known = append(known, r)
	}
	for _, f := range s.applicability {
		look(requirement{facet: f, cardinality: required})
	}
	if s.cardinality == prohibited && s.requirements != nil {
		l.cardinality = required
		l.fatal(diag.Warningf(s.requirements[0].Pos(), diag.Contradiction, "a prohibited specification can have no requirements").
			WithHint("they are ignored, and each element that it applies to fails"))
		return l.faults
	}
	l.isRequirement = true
	for _, r := range s.requirements {
		if l.cardinality = r.cardinality; r.cardinality == optional && asksNothing(r.facet) {
			l.report(diag.Warningf(r.Pos(), diag.AlwaysHolds, "this is optional and asks for no value, so no element can fail it"), false)
		}
		look(r)
	}
	return l.faults
}

// asksNothing reports whether a facet holds of whatever is there at all.
func asksNothing(f facet) bool {
	return implies(&material{}, f) || implies(&classification{}, f)
}

// lintOwners reports a facet on elements that are of none of the entities which can have it.
func (l *linter) lintOwners(f facet, what string, owners ...string) {
	if !l.includes(l.subjects, owners...) {
		l.fatal(diag.Warningf(f.Pos(), diag.NeverMatches, "the elements here cannot have %s", what))
	}
}

func inCapitals(name ir.Name, code diag.Code, what string) diag.Diagnostic {
	capitals := strings.ToUpper(name.Text)
	return guess.Words(diag.Warningf(name.Span, code, "IDS names %s in capitals, so %q matches none", what, name.Text).
		WithHint("write "+capitals), name.Text, capitals, name.Span)
}
