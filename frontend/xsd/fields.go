package xsd

import (
	"encoding/xml"
	"maps"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

const (
	parentsField  = "xml_parents"
	originalField = "OriginalElementList"
)

// rootFields are the keys that no attribute of a schema can have.
var rootFields = []string{
	xmlschema.NameField, xmlschema.NilField, xmlschema.WrittenField, xmlschema.DefaultsField, xmlschema.TextField,
	parentsField, strings.ToLower(originalField), "xml_children", "xml_parent",
}

// A dictionary is a hierarchy whose types have their fields.
type dictionary struct {
	*hierarchy
	rules configuration
	// inUse are the keys of the schema's own attributes and elements.
	inUse   map[string]bool
	applied map[*rule]bool
}

func (h *hierarchy) addFields(rules configuration) *dictionary {
	d := &dictionary{hierarchy: h, rules: rules, inUse: map[string]bool{}, applied: map[*rule]bool{}}
	for _, t := range h.Types {
		for _, a := range t.Attributes {
			d.inUse[keyFor(a.Name.Local)] = true
		}
		for _, r := range slices.Concat(rules[t], rules[nil]) {
			if r.name.Element != nil {
				d.inUse[keyFor(r.name.get("Name"))] = true
			}
		}
	}
	for _, e := range h.declarations {
		d.inUse[keyFor(e.Name.Local)] = true
	}
	types := slices.Concat([]*xmlschema.Type{h.Any}, h.Types)
	for _, t := range types {
		d.inherit(t)
		d.compose(t)
		d.addAttributes(t)
		d.addChildren(t)
		d.addLinks(t)
	}
	for _, r := range rules[nil] {
		if !d.applied[r] {
			h.warn(diag.Warningf(r.span(), diag.Unused, "no type declares all the attributes of %s", r.get("Name")))
		}
	}
	h.names.nameFields(types)
	for _, t := range types {
		for _, f := range t.Fields {
			h.Fields[strings.ToLower(t.Entity+"."+f.Name)] = f
		}
	}
	h.ChildrenField = d.standard("children")
	return d
}

// standard gives way to a name of the schema's.
func (d *dictionary) standard(name string) string {
	if d.inUse[name] {
		return "xml_" + name
	}
	return name
}

// declare adds a field. If the type has one of that spelling, it gets a suffix.
func declare(t *xmlschema.Type, f *xmlschema.Field, suffix string) *xmlschema.Field {
	isTaken := func(spelling string) bool {
		for owner := t; owner != nil; owner = owner.Base {
			if slices.ContainsFunc(owner.Fields, func(other *xmlschema.Field) bool { return other.Spelling == spelling }) {
				return true
			}
		}
		return false
	}
	if isTaken(f.Spelling) {
		f.Spelling = numbered(f.Spelling+suffix, isTaken)
	}
	t.Fields = append(t.Fields, f)
	return f
}

func (d *dictionary) inherit(t *xmlschema.Type) {
	t.Children = map[string]*xmlschema.Field{}
	base := t.Base
	if base == nil {
		return
	}
	maps.Copy(t.Children, base.Children)
	t.ValueField, t.Links, t.IDs, t.Stray = base.ValueField, slices.Clone(base.Links), slices.Clone(base.IDs), base.Stray
	for _, a := range base.Attributes {
		own := t.Attribute(a.Name)
		own.Field, own.Place = a.Field, a.Place
	}
}

func (d *dictionary) compose(t *xmlschema.Type) {
	for _, r := range slices.Concat(d.rules.of(t, composition), d.rules[nil]) {
		var members []*xmlschema.Attribute
		for index, written := range r.attributes {
			a := attributeNamed(t, written.get("Name"))
			if len(r.targets) > 0 {
				if a = r.attributeIn(t, index); a.Field != nil {
					fail(diag.Errorf(written.valueSpan("Name"), diag.Structure, "%s inherits %s, or has it in another composition", t, a.Name.Local))
				}
			}
			if a != nil && a.Field == nil && !a.IsProhibited && !slices.Contains(members, a) {
				members = append(members, a)
			}
		}
		if len(members) < len(r.attributes) {
			continue
		}
		array := declare(t, &xmlschema.Field{Spelling: r.get("Name"), Type: r.item, Size: len(members)}, "_array")
		for index, a := range members {
			a.Field, a.Place, array.IsRequired, d.applied[r] = array, index+1, array.IsRequired || a.IsRequired, true
		}
	}
}

// addAttributes leaves the plain name to the one that has no namespace.
func (d *dictionary) addAttributes(t *xmlschema.Type) {
	for _, isQualified := range []bool{false, true} {
		for _, a := range t.Attributes {
			if a.Field != nil || a.IsProhibited || isQualified != (a.Name.Space != "") {
				continue
			}
			a.Field = declare(t, &xmlschema.Field{Spelling: a.Name.Local, Type: a.Type, IsRequired: a.IsRequired}, "_attribute")
		}
	}
	if t.ValueField == nil && (t.Simple != nil || t.IsMixed) {
		if t.ValueField = declare(t, (&xmlschema.Field{Spelling: d.standard("content"), Type: t.Simple}), ""); t.Simple == nil {
			t.ValueField.Type = datatype.BuiltIn("string")
		}
	}
}

// addChildren also widens an inherited field, to all that this type can put in it.
func (d *dictionary) addChildren(t *xmlschema.Type) {
	repeated := t.Content.Repeated()
	for _, leaf := range t.Content.Leaves() {
		e := leaf.Element
		if e == nil {
			continue
		}
		name, n := e.Name.Local, d.byName[e.Name.Local]
		if t.Children[name] == nil {
			t.Children[name] = declare(t, &xmlschema.Field{Spelling: name, Entity: e.Entity, IsUnsorted: !d.rules.isOrdered(t, "child")}, "_element")
		}
		f := t.Children[name]
		if f.IsMany = f.IsMany || repeated[name]; n.isLoose || f.Entity != e.Entity {
			f.Entity = n.entity.name
		}
	}
	for _, r := range d.rules.of(t, unrecognized) {
		t.Stray = r.stray(t)
	}
}

func (d *dictionary) addLinks(t *xmlschema.Type) {
	link := func(source xml.Name, simple *datatype.Type, spelling string, isByRule bool) {
		if !slices.ContainsFunc(t.Links,
			func(l *xmlschema.Link) bool { return l.Source == source && (!isByRule || l.Field.Spelling == spelling) }) {
			f := declare(t, &xmlschema.Field{Spelling: spelling, Entity: xmlschema.RootEntity, IsMany: simple.CanBeList()}, "_link")
			t.Links = append(t.Links, &xmlschema.Link{Source: source, Field: f, IsByRule: isByRule})
		}
	}
	for _, r := range d.rules.of(t, reference) {
		a := r.attributeIn(t, 0)
		link(a.Name, a.Type, r.name.get("Name"), !isReferenceType(a.Type))
	}
	for _, a := range t.Attributes {
		if isReferenceType(a.Type) && !a.IsProhibited {
			link(a.Name, a.Type, a.Name.Local+"Ref", false)
		}
	}
	if isReferenceType(t.Simple) {
		link(xml.Name{}, t.Simple, t.ValueField.Spelling+"Ref", false)
	}
	for _, r := range d.rules.of(t, provider) {
		for index := range r.attributes {
			t.IDs = append(t.IDs, r.attributeIn(t, index).Name)
		}
	}
}

func isReferenceType(t *datatype.Type) bool { return t.CanHold("IDREF") }
