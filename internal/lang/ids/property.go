package ids

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/audit"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

type property struct {
	ir.At
	set, name, value *constraint
	dataType         ir.Name
}

// A search is the steps of one property facet. All but the first two are filters on sets.
type search struct {
	*builder
	// own and inherited move from an element to its sets that have the name, and to its type's.
	own, inherited ir.Path
	named          ir.Path
	// entries moves from a set to its properties and quantities that have the name.
	entries ir.Path
	// predefined are the attributes with the name of sets such as IfcDoorPanelProperties.
	predefined []*schema.Attribute
	// has keeps the sets with such a property, right those with one that passes, and wrong those with one that does not.
	has, right, wrong ir.Path
}

// The kinds of set, each with the entity that declares its name, and the attribute that holds its members.
var (
	objectSets   = [][3]string{{"IfcRoot", "IfcPropertySet", "HasProperties"}, {"IfcRoot", "IfcElementQuantity", "Quantities"}}
	resourceSets = [][3]string{
		{"IfcExtendedProperties", "IfcExtendedProperties", "Properties"},
		{"IfcExtendedMaterialProperties", "IfcExtendedMaterialProperties", "ExtendedProperties"},
	}
)

func (f *property) search(b *builder) search {
	s := search{builder: b, predefined: b.predefinedProperties(f.name)}
	kinds, sets := objectSets, b.follow("Object", "own_sets")
	if !b.areAll("IfcObjectDefinition") {
		kinds, sets = slices.Concat(kinds, resourceSets), b.either(sets, b.follow("Resource_object", "extended_sets"))
	}
	var named, members []ir.Path
	for i, kind := range kinds {
		if held := b.attribute(kind[1], kind[2]); held != nil {
			if members = append(members, b.fwd(held)); i == 0 || kind[0] != kinds[i-1][0] {
				named = append(named, b.called(b.attribute(kind[0], "Name"), f.set))
			}
		}
	}
	s.named = b.some(named...)
	s.own, s.inherited = all(sets, s.named), all(b.follow("Object", "type"), b.follow("Object", "own_sets"), s.named)
	s.entries = all(b.either(members...),
		b.some(b.called(b.attribute("IfcProperty", "Name"), f.name), b.called(b.attribute("IfcPhysicalQuantity", "Name"), f.name)))

	var ways []ir.Path
	for _, a := range b.valueAttributes {
		ways = append(ways, f.holding(b, a))
	}
	passes := b.some(ways...)
	has, right, wrong := []ir.Path{s.entries}, []ir.Path{all(s.entries, passes)}, []ir.Path{all(s.entries, b.not(passes))}
	for _, a := range s.predefined {
		has, right, wrong = append(has, b.isSet(a)), append(right, f.holding(b, a)), append(wrong, all(b.isSet(a), b.not(f.holding(b, a))))
	}
	s.has, s.right, s.wrong = b.some(has...), b.some(right...), b.some(wrong...)
	return s
}

func (f *property) holding(b *builder, a *schema.Attribute) ir.Path {
	dataType := b.dataType(f.dataType.Text)
	if dataType == nil && isGiven(f.dataType) {
		return b.nothing()
	}
	return b.holding(a, dataType, f.value)
}

func (d *dictionary) predefinedProperties(name *constraint) []*schema.Attribute {
	definition := d.Entity("IfcPropertySetDefinition")
	return slices.DeleteFunc(d.attributesOf(definition.Descendants(), name.accepts), func(a *schema.Attribute) bool {
		return !a.Entity.IsA(definition) || slices.ContainsFunc(objectSets, func(kind [3]string) bool { return a.Entity == d.Entity(kind[1]) })
	})
}

// effective moves to the sets that have the property: the element's own, or else its type's.
func (s search) effective() ir.Path {
	return s.either(all(s.own, s.has), all(s.not(all(s.own, s.has)), s.inherited, s.has))
}

func (s search) anySet(test ir.Path) ir.Path { return s.some(all(s.own, test), all(s.inherited, test)) }

// inForce keeps the elements that have a set which passes a test once their own sets and their type's are joined.
// The join is by name, and runs element by element, so it is left to the few whose sets disagree.
func (s search) inForce(test ir.Path, areNamesExact bool) ir.Path {
	if areNamesExact {
		return s.some(all(s.own, test), all(s.some(all(s.inherited, test)), s.not(all(s.own, s.has))))
	}
	object := s.is(s.Entity("IfcObjectDefinition"), false)
	isSettled := s.some(s.not(object), s.not(s.anySet(all(s.has, s.not(test)))), all(s.own, s.has, test))
	return all(s.anySet(test), s.some(isSettled, all(s.follow("Object", "effective_sets"), s.named, test)))
}

func (f *property) meets(b *builder, c cardinality) ir.Path {
	s := f.search(b)
	_, isSetExact := f.set.only()
	_, isNameExact := f.name.only()
	areExact := isSetExact && isNameExact
	switch {
	case c == prohibited && f.value == nil:
		return b.not(s.anySet(s.has))
	case c == prohibited:
		return b.not(s.inForce(s.right, areExact))
	case c == optional:
		return b.not(s.inForce(s.wrong, areExact))
	}
	meets := all(s.anySet(s.right), b.not(s.inForce(s.wrong, areExact)))
	if !isSetExact {
		// Each set that is named must have the property.
		meets = all(meets, b.not(s.inForce(b.not(s.has), false)))
	}
	return meets
}

func (f *property) evidence(b *builder) []ir.Path {
	s := f.search(b)
	sets := b.either(s.own, s.inherited)
	var names, values, predefined []ir.Path
	for _, kind := range slices.Concat(objectSets[:1], resourceSets) {
		if a := b.attribute(kind[0], "Name"); a != nil {
			names = append(names, b.valueOf(a, nil))
		}
	}
	for _, a := range b.valueAttributes {
		values = append(values, b.valueOf(a, f.value))
	}
	for _, a := range s.predefined {
		predefined = append(predefined, b.valueOf(a, f.value))
	}
	return []ir.Path{
		all(sets, s.has, b.either(names...)), all(sets, b.not(s.has), b.either(names...)),
		all(s.effective(), b.either(append(predefined, all(s.entries, b.either(values...)))...)),
	}
}

func (f *property) found(e audit.Evidence) string {
	having, lacking, values := e.Cells[0], e.Cells[1], e.Cells[2]
	lacking = slices.DeleteFunc(lacking, func(name model.Value) bool {
		return slices.ContainsFunc(having, func(other model.Value) bool { return other.Text() == name.Text() })
	})
	var parts []string
	if len(lacking) > 0 {
		parts = append(parts, "there is no such property in "+listed(lacking, shown))
	}
	switch {
	case values != nil:
		parts = append(parts, "it has "+listed(values, func(v model.Value) string {
			if v.Tag() == nil || !isGiven(f.dataType) || strings.EqualFold(v.Tag().Key, f.dataType.Text) {
				return f.value.compared(v)
			}
			return f.value.compared(v) + " as " + strings.ToUpper(v.Tag().Key)
		}))
	case having != nil:
		parts = append(parts, "the property has no simple value")
	case parts == nil:
		return "it has no such set"
	}
	return strings.Join(parts, ", and ")
}

func (f *property) phrase() phrase {
	object := f.name.naming("property", quoted) + " in " + f.set.naming("set", quoted)
	if isGiven(f.dataType) {
		object += " as " + f.dataType.Text
	}
	if f.value != nil {
		object += " with " + f.value.naming("value", quoted)
	}
	return phrase{have, object, "has that property"}
}

func (f *property) lint(l *linter) {
	l.lintOwners(f, "properties", "IfcObjectDefinition", "IfcMaterial", "IfcMaterialDefinition", "IfcProfileDef")
	l.lintText(f.set)
	l.lintText(f.name)
	types := untyped
	if isGiven(f.dataType) {
		dataType := l.dataType(f.dataType.Text)
		if dataType == nil {
			l.fatal(l.unknownDataType(f.dataType))
			return
		}
		t, _ := dataType.Type()
		types = []*schema.Type{t}
	}
	if f.value != nil {
		l.lintValue(f.value, types...)
	}
}

func (l *linter) unknownDataType(name ir.Name) diag.Diagnostic {
	if l.dataType(strings.ToUpper(name.Text)) != nil {
		return inCapitals(name, diag.UnknownType, "a data type")
	}
	names := l.Root.Names(schema.TypeDeclaration)
	for i, other := range names {
		names[i] = strings.ToUpper(other)
	}
	return guess.Name(diag.Warningf(name.Span, diag.UnknownType, "there is no data type %q in %s", name.Text, inVersions),
		name.Text, slices.DeleteFunc(names, func(other string) bool { return other == name.Text }), name.Span)
}
