package ids

import (
	"cmp"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/xml/datatype"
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
	l := &linter{dictionary: d, subjects: d.subjectsOf(s), cardinality: required}
	for _, f := range s.applicability {
		if _, isEntity := f.(*entity); isEntity || len(l.subjects) > 0 {
			f.lint(l)
		}
	}
	if s.cardinality == prohibited && s.requirements != nil {
		l.fatal(diag.Warningf(s.requirements[0].Pos(), diag.Contradiction, "a prohibited specification can have no requirements").
			WithHint("they are ignored, and each element that it applies to fails"))
		return l.faults
	}
	if len(l.subjects) == 0 {
		// The class has its fault, and the rest is still worth a look.
		l.subjects = d.Entities
	}
	l.isRequirement = true
	for i, r := range s.requirements {
		l.cardinality = r.cardinality
		r.lint(l)
		l.lintBeside(r, s.applicability, s.requirements[:i])
	}
	return l.faults
}

// lintBeside compares a requirement with what is already known of the elements.
func (l *linter) lintBeside(r requirement, applicability []facet, earlier []requirement) {
	known := slices.Clone(earlier)
	for _, f := range applicability {
		known = append(known, requirement{facet: f, cardinality: required})
	}
	for _, other := range known {
		if r.cardinality == required && other.cardinality == required && excludes(r.facet, other.facet) ||
			r.cardinality == required && other.cardinality == prohibited && implies(r.facet, other.facet) ||
			r.cardinality == prohibited && other.cardinality == required && implies(other.facet, r.facet) {
			line, _ := other.Pos().Position()
			l.cardinality = required
			l.fatal(diag.Warningf(r.Pos(), diag.Contradiction, "no element can meet both this and the facet on line %d", line))
			return
		}
	}
}

// isWithin reports whether every text that passes one constraint is sure to pass another.
func isWithin(narrow, wide *constraint) bool {
	if wide == nil || narrow == nil {
		return wide == nil
	}
	if narrow.choices != nil {
		return !slices.ContainsFunc(narrow.choices, func(choice ir.Name) bool { return !wide.accepts(choice.Text) })
	}
	texts := func(c *constraint) string { return c.words(quoted) }
	return wide.choices == nil && texts(narrow) == texts(wide)
}

// implies reports whether an element that meets one facet is sure to meet another.
func implies(narrow, wide facet) bool {
	switch n := narrow.(type) {
	case *attribute:
		w, ok := wide.(*attribute)
		return ok && isWithin(n.name, w.name) && isWithin(n.value, w.value)
	case *property:
		w, ok := wide.(*property)
		return ok && isWithin(n.set, w.set) && isWithin(n.name, w.name) && isWithin(n.value, w.value) &&
			(w.value == nil || !isGiven(w.dataType) || n.dataType.Text == w.dataType.Text)
	case *classification:
		w, ok := wide.(*classification)
		return ok && isWithin(n.system, w.system) && isWithin(n.value, w.value)
	case *material:
		w, ok := wide.(*material)
		return ok && isWithin(n.value, w.value)
	case *partOf:
		w, ok := wide.(*partOf)
		return ok && isWithin(n.whole.name, w.whole.name) && isWithin(n.whole.predefinedType, w.whole.predefinedType) &&
			!slices.ContainsFunc(n.relations, func(r relation) bool { return !slices.Contains(w.relations, r) })
	}
	return false
}

// excludes reports whether two facets ask one attribute for different values. A property or a material may have several.
func excludes(one, other facet) bool {
	a, isAttribute := one.(*attribute)
	b, isToo := other.(*attribute)
	if !isAttribute || !isToo || a.value == nil || b.value == nil {
		return false
	}
	if _, isExact := a.name.only(); !isExact || !isWithin(b.name, a.name) {
		return false
	}
	return !slices.ContainsFunc(untyped, func(t *schema.Type) bool { return a.value.overlaps(b.value, t) })
}

// overlaps reports whether a value of a simple type may pass both.
func (c *constraint) overlaps(other *constraint, t *schema.Type) bool {
	if !c.admits(t) || !other.admits(t) {
		return false
	}
	switch t.Kind {
	case schema.Real:
		return slices.ContainsFunc(c.intervals(false), func(i interval) bool {
			return slices.ContainsFunc(other.intervals(false), func(j interval) bool { return !slices.Concat(i, j).isEmpty() })
		})
	case schema.Boolean:
		return slices.ContainsFunc([]bool{true, false}, func(truth bool) bool { return c.acceptsTruth(truth) && other.acceptsTruth(truth) })
	}
	choices := slices.Concat(c.choices, other.choices)
	return choices == nil ||
		slices.ContainsFunc(choices, func(choice ir.Name) bool { return c.accepts(choice.Text) && other.accepts(choice.Text) })
}

// lintOwners reports a facet on elements that are of none of the entities which can have it.
func (l *linter) lintOwners(f facet, what string, owners ...string) {
	if !slices.ContainsFunc(owners, func(owner string) bool { return l.includes(l.subjects, owner) }) {
		l.fatal(diag.Warningf(f.Pos(), diag.NeverMatches, "the elements here cannot have %s", what))
	}
}

func inCapitals(name ir.Name, code diag.Code, what string) diag.Diagnostic {
	capitals := strings.ToUpper(name.Text)
	return guess.Words(diag.Warningf(name.Span, code, "IDS names %s in capitals, so %q matches none", what, name.Text).
		WithHint("write "+capitals), name.Text, capitals, name.Span)
}

// lintText reports whether any text passes a constraint, which may be nil.
func (l *linter) lintText(c *constraint) bool { return c == nil || l.lintValue(c, untyped[0]) }

// lintValue reports whether a value of any of some simple types passes.
func (l *linter) lintValue(c *constraint, types ...*schema.Type) bool {
	isPossible, t := slices.ContainsFunc(types, c.admits), types[0]
	typeName := "a string"
	if t.Defined != nil {
		typeName = t.Defined.Name
	} else if t.Kind != schema.String {
		typeName = string(t.Kind)
	}
	for _, p := range c.patterns {
		if strings.HasPrefix(p.Text, "^") || strings.HasSuffix(p.Text, "$") && !strings.HasSuffix(p.Text, `\$`) {
			l.report(diag.Warningf(p.Span, diag.BadPattern, "^ and $ are plain characters in a pattern of XML Schema").
				WithHint("a pattern always matches the whole text"), false)
		}
	}
	if wanted := datatype.BuiltIn(c.base.Text); wanted != nil && len(types) == 1 && isPossible && !suits(wanted, t) {
		l.report(diag.Warningf(c.base.Span, diag.TypeMismatch, "the value is read as %s, not as xs:%s", typeName, c.base.Text), false)
	}
	if t.Base().Kind.IsNumeric() && c.isOfText() && !isPossible {
		l.fatal(diag.Warningf(c.Span, diag.TypeMismatch, "a pattern or a length is for text, and %s is a number", typeName))
		return false
	}
	for _, choice := range c.choices {
		alone := *c
		if alone.choices = []ir.Name{choice}; !slices.ContainsFunc(types, alone.admits) {
			l.report(badChoice(c, choice, t, typeName), !isPossible)
		}
	}
	if !isPossible && c.choices == nil {
		l.fatal(diag.Warningf(c.Span, diag.Contradiction, "no value of %s passes this restriction", typeName))
	}
	return isPossible
}

func suits(base *datatype.Type, t *schema.Type) bool {
	isNumber := base.Kind() == datatype.Integer || base.Kind() == datatype.Real
	return isNumber == t.Base().Kind.IsNumeric()
}

func badChoice(c *constraint, choice ir.Name, t *schema.Type, typeName string) diag.Diagnostic {
	plain := &constraint{choices: []ir.Name{choice}, longest: -1}
	if choice.Text == "" {
		return diag.Warningf(choice.Span, diag.BadLiteral, "an empty text counts as no value, so this equals nothing")
	} else if plain.admits(t) {
		return diag.Warningf(choice.Span, diag.Contradiction, "%q does not pass the rest of its restriction", choice.Text)
	}
	fault := diag.Warningf(cmp.Or(choice.Span, c.Span), diag.BadLiteral, "%q is not a value of %s", choice.Text, typeName)
	switch base := t.Base(); {
	case base.Kind == schema.Enumeration:
		var items []string
		for _, item := range base.Items {
			items = append(items, strings.ToUpper(item))
		}
		return guess.Name(fault, choice.Text, items, choice.Span)
	case base.Kind == schema.Boolean || base.Kind == schema.Logical:
		return fault.WithHint("write true or false, in lower case")
	case isInteger(t):
		return fault.WithHint("write a whole number, with no point")
	case base.Kind.IsNumeric():
		return fault.WithHint("write a number as in 1234.5 or 1.2345e3")
	}
	return fault.WithHint("IDS compares only texts, numbers, booleans and items")
}
