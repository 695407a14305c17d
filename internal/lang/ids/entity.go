package ids

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/audit"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

type entity struct {
	ir.At
	name, predefinedType *constraint
}

const userDefined = "USERDEFINED"

func isPredefinedType(name string) bool { return name == "PredefinedType" }

// meets takes no cardinality, since an entity facet is always required.
func (f *entity) meets(b *builder, _ cardinality) ir.Path {
	if f.predefinedType == nil {
		return f.isOfClass(b)
	}
	ways := []ir.Path{b.text("Object", "predefined_type", f.predefinedType)}
	if f.predefinedType.accepts(userDefined) {
		ways = append(ways, b.has("Object", "is_user_defined", nil))
	}
	for _, a := range f.ownTypes(b.dictionary) {
		ways = append(ways, b.holding(a, nil, f.predefinedType))
	}
	return all(f.isOfClass(b), b.some(ways...))
}

// ownTypes returns the PredefinedType of each entity that is no object, and so has no view.
func (f *entity) ownTypes(d *dictionary) []*schema.Attribute {
	object := d.Entity("IfcObjectDefinition")
	return d.attributesOf(slices.DeleteFunc(d.entitiesNamed(f.name), func(e *schema.Entity) bool { return e.IsA(object) }), isPredefinedType)
}

// isOfClass has one test for an entity that is named with all its subtypes, as a pattern may name hundreds.
func (f *entity) isOfClass(b *builder) ir.Path {
	classes, isNamed := b.classesNamed(f.name), map[*schema.Entity]bool{}
	for _, c := range classes {
		isNamed[c.entity] = isNamed[c.entity] || c.typedBy == nil
	}
	isWhole := func(e *schema.Entity) bool {
		return isNamed[e] && !slices.ContainsFunc(e.Descendants(), func(sub *schema.Entity) bool { return !isNamed[sub] })
	}
	var ways []ir.Path
	for _, c := range classes {
		switch {
		case c.typedBy != nil && !isWhole(c.entity):
			ways = append(ways, all(b.is(c.entity, false), b.follow("Object", "type"), b.is(c.typedBy, false)))
		case c.typedBy == nil && !slices.ContainsFunc(c.entity.Supertypes, isWhole):
			ways = append(ways, b.is(c.entity, len(c.entity.Subtypes) == 0 || !isWhole(c.entity)))
		}
	}
	if len(ways) == 1 && len(ways[0]) == 1 {
		return ways[0]
	}
	return b.some(ways...)
}

func (f *entity) evidence(b *builder) []ir.Path {
	types := []ir.Path{b.values("Object", "predefined_type")}
	for _, a := range f.ownTypes(b.dictionary) {
		types = append(types, b.valueOf(a, nil))
	}
	return []ir.Path{b.either(types...)}
}

func (f *entity) found(e audit.Evidence) string {
	switch text := "it is " + withArticle(e.Entity); {
	case f.predefinedType == nil:
		return text
	case e.Cells[0] == nil:
		return text + " with no predefined type"
	default:
		return text + " with the predefined type " + listed(e.Cells[0], shown)
	}
}

func (f *entity) phrase() phrase { return phrase{verb: be, object: "of " + f.words()} }

func (f *entity) words() string {
	text := f.name.naming("class", bare)
	if f.predefinedType != nil {
		text += " with " + f.predefinedType.naming("predefined type", quoted)
	}
	return text
}

func (f *entity) lint(l *linter) {
	if f.lintNames(l) && l.isRequirement && len(common(l.entitiesNamed(f.name), l.subjects)) == 0 {
		fault := diag.Warningf(f.name.Span, diag.Contradiction, "no element that the specification applies to is of this class")
		if slices.ContainsFunc(l.classesNamed(f.name), func(c class) bool { return l.includes(l.subjects, c.entity.Key) }) {
			fault = fault.WithHint("IDS does not count subtypes")
		}
		l.fatal(fault)
	}
}

// lintNames reports whether an element can meet the facet.
func (f *entity) lintNames(l *linter) bool {
	classes := l.classesNamed(f.name)
	isPossible := slices.ContainsFunc(classes, func(c class) bool { return c.typedBy != nil || !isAbstract(c.entity) })
	for _, choice := range f.name.choices {
		at := slices.IndexFunc(classes, func(c class) bool { return c.name == choice.Text })
		if at < 0 {
			l.report(unknownClass(l.dictionary, choice), !isPossible)
		} else if c := classes[at]; c.typedBy == nil && isAbstract(c.entity) {
			l.report(diag.Warningf(choice.Span, diag.NeverMatches, "%s is abstract, so no element is of just this class", c.entity.Name).
				WithHint("IDS does not count subtypes; list them"), !isPossible)
		}
	}
	if !isPossible && f.name.choices == nil {
		l.fatal(diag.Warningf(f.name.Span, diag.UnknownEntity, "no element in %s can be of %s", inVersions, f.name.naming("class", bare)).
			WithHint("classes are named in capitals"))
	}
	if isPossible && f.predefinedType != nil && l.lintText(f.predefinedType) {
		f.lintPredefinedType(l)
	}
	return isPossible
}

func unknownClass(d *dictionary, name ir.Name) diag.Diagnostic {
	var names []string
	for c := range d.classes {
		names = append(names, c.name)
	}
	if capitals := strings.ToUpper(name.Text); capitals != name.Text && slices.Contains(names, capitals) {
		return inCapitals(name, diag.UnknownEntity, "a class")
	}
	return guess.Name(diag.Warningf(name.Span, diag.UnknownEntity, "there is no entity %q in %s", name.Text, inVersions),
		name.Text, names, name.Span)
}

// lintPredefinedType allows any text for an object, which can name a type of the user's own.
func (f *entity) lintPredefinedType(l *linter) {
	entities := l.entitiesNamed(f.name)
	if !l.includes(entities, "IfcObjectDefinition") {
		if !slices.ContainsFunc(f.ownTypes(l.dictionary), func(a *schema.Attribute) bool { return f.predefinedType.admits(a.Type) }) {
			l.fatal(diag.Warningf(f.predefinedType.Span, diag.NeverMatches, "this class has no such predefined type in %s", inVersions))
		}
		return
	}
	for _, c := range l.classesNamed(f.name) {
		for _, t := range []*schema.Entity{c.typedBy, l.Entity(c.entity.Name + "Type")} {
			if t != nil {
				entities = append(entities, t)
			}
		}
	}
	attributes := l.attributesOf(entities, isPredefinedType)
	if len(attributes) == 0 {
		l.report(diag.Warningf(f.predefinedType.Span, diag.NeverMatches, "%s has no predefined type in %s", entities[0].Name, inVersions).
			WithHint("only its ObjectType, or a type that it is given, can match"), false)
	}
	for _, a := range attributes {
		for _, choice := range f.predefinedType.choices {
			if choice.Text != strings.ToUpper(choice.Text) && slices.Contains(a.Type.Base().Items, choice.Key()) {
				l.report(inCapitals(choice, diag.NeverMatches, "a predefined type of IFC"), false)
			}
		}
	}
}
