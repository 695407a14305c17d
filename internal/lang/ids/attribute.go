package ids

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/audit"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

type attribute struct {
	ir.At
	name, value *constraint
}

// meets needs one attribute that is not empty, and each such attribute to have the value.
func (f *attribute) meets(b *builder, c cardinality) ir.Path {
	var set, right, wrong []ir.Path
	for _, a := range b.attributesOf(b.subjects, f.name.accepts) {
		stores := b.storing(a)
		filled := all(stores, b.some(b.holding(a, nil, nil), b.fwd(a)))
		passes := filled
		if f.value != nil {
			if passes = b.nothing(); isComparable(a) {
				passes = all(stores, b.holding(a, nil, f.value))
			}
			wrong = append(wrong, all(filled, b.not(passes)))
		}
		set, right = append(set, all(stores, b.isSet(a))), append(right, passes)
	}
	matches := b.some(right...)
	if c != prohibited && len(right) > 1 {
		matches = all(matches, b.not(b.some(wrong...)))
	}
	return b.by(c, matches, b.some(set...))
}

// isComparable is false for references, selects and aggregates, whose values IDS never compares.
func isComparable(a *schema.Attribute) bool {
	summary := typeinfo.Summarize(a.Type)
	return !summary.HoldsInstances() && len(summary.Selects) == 0 && summary.Depth == 0
}

// storing drops the instances of the subtypes that derive an attribute.
func (b *builder) storing(a *schema.Attribute) (filters ir.Path) {
	for _, other := range b.declarations(b.subjects) {
		if other.Original == a && other.Kind != schema.Explicit {
			filters = all(filters, b.not(b.is(other.Entity, false)))
		}
	}
	return filters
}

// isSet also holds of an empty string, and of an empty list.
func (b *builder) isSet(a *schema.Attribute) ir.Path {
	if typeinfo.Summarize(a.Type).HoldsValues() {
		return b.some(ir.Path{&ir.Val{At: b.At, Attribute: b.naming(a)}}, b.fwd(a))
	}
	return b.some(b.isEmptyList(a), b.fwd(a))
}

func (f *attribute) evidence(b *builder) []ir.Path {
	var owners, values, references []ir.Path
	for _, a := range b.attributesOf(b.subjects, f.name.accepts) {
		owners = append(owners, all(b.is(a.Entity, false), b.storing(a)))
		values, references = append(values, all(b.storing(a), b.valueOf(a, f.value))), append(references, all(b.storing(a), b.fwd(a)))
	}
	return []ir.Path{b.either(owners...), b.either(values...), b.either(references...)}
}

func (f *attribute) found(e audit.Evidence) string {
	owners, values, references := e.Cells[0], e.Cells[1], e.Cells[2]
	switch {
	case owners == nil:
		return withArticle(e.Entity) + " has no such attribute"
	case values != nil:
		return "it has " + listed(values, f.value.compared)
	case references != nil:
		return "it refers to " + counted(len(references), "instance")
	}
	return "it has none"
}

func (f *attribute) phrase() phrase {
	object := f.name.naming("attribute", bare)
	if f.value != nil {
		object += " with " + f.value.naming("value", quoted)
	}
	return phrase{have, object, "has that attribute"}
}

func (f *attribute) lint(l *linter) {
	found := l.attributesOf(l.subjects, f.name.accepts)
	for _, choice := range f.name.choices {
		if !slices.ContainsFunc(found, func(a *schema.Attribute) bool { return a.Name.Text == choice.Text }) {
			l.report(l.unknownAttribute(choice), len(found) == 0)
		}
	}
	if len(found) == 0 {
		if f.name.choices == nil {
			l.fatal(diag.Warningf(f.name.Span, diag.UnknownAttribute, "the elements here have no such attribute in %s", inVersions))
		}
		return
	}
	if f.value == nil {
		return
	}
	var types []*schema.Type
	for _, a := range found {
		if isComparable(a) {
			types = append(types, a.Type)
		}
	}
	if types == nil {
		l.fatal(diag.Warningf(f.value.Span, diag.AttributeKind, "%s holds %s, and IDS compares no reference, select or list with a value",
			found[0].Name.Text, found[0].Type))
		return
	}
	l.lintValue(f.value, types...)
}

func (l *linter) unknownAttribute(name ir.Name) diag.Diagnostic {
	var names []string
	for _, a := range l.declarations(l.subjects) {
		if a.Kind == schema.Explicit {
			names = append(names, a.Name.Text)
		} else if a.Name.Text == name.Text {
			kind := map[schema.AttributeKind]string{schema.Derived: "a derived", schema.Inverse: "an inverse"}[a.Kind]
			return diag.Warningf(name.Span, diag.AttributeKind, "%s is %s attribute, which IDS cannot check", name.Text, kind)
		}
	}
	owner := "the elements here have"
	if len(l.subjects) == 1 {
		owner = l.subjects[0].Name + " has"
	}
	return guess.Name(diag.Warningf(name.Span, diag.UnknownAttribute, "%s no attribute %q in %s", owner, name.Text, inVersions),
		name.Text, names, name.Span)
}
