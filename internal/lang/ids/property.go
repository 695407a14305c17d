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
	for _, a := range b.valueAttributes() {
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

func (s search) anySet(test ir.Path) ir.Path { return s.some(all(s.own, test), all(s.inherited, test)) }

// inForce keeps the elements that have a set which passes a test once their own sets and their type's are joined.
// The join is by name, and runs element by element, so it is left to the few whose sets disagree.
func (s search) inForce(test ir.Path) ir.Path {
	object := s.is(s.Entity("IfcObjectDefinition"), false)
	isSettled := s.some(s.not(object), s.not(s.anySet(all(s.has, s.not(test)))), all(s.own, s.has, test))
	return all(s.anySet(test), s.some(isSettled, all(s.follow("Object", "effective_sets"), s.named, test)))
}

// overriding is inForce for one property of one set, which is the element's own, or else its type's.
func (s search) overriding(test ir.Path) ir.Path {
	return s.some(all(s.either(s.own, all(s.not(all(s.own, s.has)), s.inherited)), test))
}

func (f *property) isExact() (set, both bool) {
	_, set = f.set.only()
	_, name := f.name.only()
	return set, set && name
}

func (f *property) meets(b *builder, c cardinality) ir.Path {
	s := f.search(b)
	inForce := s.inForce
	isSetExact, areBothExact := f.isExact()
	if areBothExact {
		inForce = s.overriding
	}
	switch {
	case c == prohibited && f.value == nil:
		return b.not(s.anySet(s.has))
	case c == prohibited:
		return b.not(inForce(s.right))
	case c == optional:
		return b.not(inForce(s.wrong))
	case isSetExact:
		return all(s.anySet(s.has), b.not(inForce(s.wrong)))
	}
	// Each set that is named must have the property.
	return all(s.anySet(s.has), b.not(inForce(s.wrong)), b.not(inForce(b.not(s.has))))
}

// evidence has a column for the element and one for its type, each with the sets, their entries and the values, so that
// it goes each way once. If several sets can be named, two more have the names of those with the property, and of all.
func (f *property) evidence(b *builder) []ir.Path {
	s := f.search(b)
	var values, names []ir.Path
	for _, a := range b.valueAttributes() {
		values = append(values, b.valueOf(a, f.value))
	}
	contents := []ir.Path{nil, s.entries, all(s.entries, b.either(values...))}
	for _, a := range s.predefined {
		contents = append(contents, b.valueOf(a, f.value))
	}
	columns := []ir.Path{all(s.own, b.either(contents...)), all(s.inherited, b.either(contents...))}
	if isSetExact, _ := f.isExact(); isSetExact {
		return columns
	}
	for _, kind := range slices.Concat(objectSets[:1], resourceSets) {
		if a := b.attribute(kind[0], "Name"); a != nil {
			names = append(names, b.valueOf(a, nil))
		}
	}
	sets := b.either(s.own, s.inherited)
	return append(columns, all(sets, s.has, b.either(names...)), all(sets, b.either(names...)))
}

func (f *property) found(e audit.Evidence) string {
	var parts []string
	for i, holder := range []string{"it", "its type"} {
		if text := f.held(e, e.Cells[i]); text != "" {
			parts = append(parts, holder+" has "+text)
		}
		if _, areBothExact := f.isExact(); areBothExact && parts != nil {
			break
		}
	}
	if len(e.Cells) > 2 {
		if lacking := slices.DeleteFunc(e.Cells[3], func(name model.Value) bool {
			return slices.ContainsFunc(e.Cells[2], func(other model.Value) bool { return other.Text() == name.Text() })
		}); len(lacking) > 0 {
			parts = append(parts, "there is no such property in "+listed(lacking, shown))
		}
	}
	switch {
	case parts != nil:
		return strings.Join(parts, ", and ")
	case e.Cells[0] == nil && e.Cells[1] == nil:
		return "it has no such set"
	}
	return "its set has no such property"
}

// held returns "" unless a cell has the property.
func (f *property) held(e audit.Evidence, cell []model.Value) string {
	if values := slices.DeleteFunc(slices.Clone(cell), model.Value.IsEntity); len(values) > 0 {
		return listed(values, func(v model.Value) string {
			if v.Tag() == nil || !isGiven(f.dataType) || strings.EqualFold(v.Tag().Key, f.dataType.Text) {
				return f.value.compared(v)
			}
			return f.value.compared(v) + " as " + strings.ToUpper(v.Tag().Key)
		})
	}
	for _, instance := range cell {
		switch kind := e.Schema.Entity(e.EntityOf(instance)); {
		case isAnyOf(e.Schema, kind, "IfcComplexProperty", "IfcPhysicalComplexQuantity", "IfcPropertyReferenceValue"):
			return withArticle(kind.Name) + ", which IDS cannot check"
		case isAnyOf(e.Schema, kind, "IfcProperty", "IfcPhysicalQuantity"):
			return "the property with no value"
		}
	}
	return ""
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
