package xmldata

import (
	"encoding/xml"
	"slices"

	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

// traits are what an element's start tag and its place settle.
type traits struct {
	*resolution
	scope *scope
	// typ is that of the declaration, unless xsi:type names another. simple is what its content is validated against.
	typ    *xmlschema.Type
	simple *datatype.Type
	isNil  bool
	// isSkipped is set in and below a wildcard that checks nothing.
	isSkipped bool
	// isStub is set if it only stands for another element, and isIdentified if a stub can stand for it.
	isStub, isIdentified bool
}

// A kind is what the schema says of all the elements that have the same traits.
type kind struct {
	traits
	*layout
	*uses
	index uint32
	// instance is the layout of their instances. It differs for a stub, and for an element that has roles.
	instance *layout
	// holders are the parent's fields that can take one: that of its own name, and then those of its heads.
	holders []*xmlschema.Field
	// contents are the fields for its text, which the reader can pass over unless scansContent is set.
	contents     []*xmlschema.Field
	scansContent bool
}

// uses are the attributes of a type that have fields. Of those, implied are the ones that are required or have a default.
type uses struct{ all, implied []*use }

// A use is an attribute as a type has it.
type use struct {
	*xmlschema.Attribute
	// canFail is set if some text is no value of its field, and relates if some text is an ID or a reference.
	canFail, relates bool
}

// kindFor takes an element whose traits are known, and its parent, which may be nil.
func (r *reader) kindFor(e, parent *element) (_ *kind, err error) {
	if k := e.latest; k != nil && k.traits == e.traits {
		return k, nil
	}
	k := r.kindsByTraits[e.traits]
	if k == nil {
		if k, err = r.newKind(e.traits, parent); err != nil {
			return nil, err
		}
		r.kindsByTraits[e.traits] = r.keep(k)
	}
	e.latest = k
	return k, nil
}

func (r *reader) keep(k *kind) *kind {
	k.index, r.kinds = uint32(len(r.kinds)), append(r.kinds, k)
	return k
}

func (r *reader) newKind(t traits, parent *element) (_ *kind, err error) {
	k := &kind{traits: t, uses: r.usesOf(t.typ), contents: []*xmlschema.Field{t.typ.ValueField}}
	own := t.typ.Entity
	if d := t.declaration; d != nil {
		own, k.contents = d.Entity, slices.Compact(append(k.contents, d.Type.ValueField))
	}
	if k.layout, err = r.layout(r.entity(own), r.entity(t.typ.Entity)); err != nil {
		return nil, err
	}
	if k.instance = k.layout; t.isStub {
		k.instance, err = r.layout(r.entity(xmlschema.AnyEntity))
	}
	k.contents = slices.DeleteFunc(k.contents, func(f *xmlschema.Field) bool { return f == nil })
	k.scansContent = canRelate(t.typ, xml.Name{}, t.simple) ||
		slices.ContainsFunc(k.contents, func(f *xmlschema.Field) bool { return f.Type.Kind() != datatype.Text })
	if parent != nil && t.declaration != nil {
		for _, d := range slices.Concat([]*xmlschema.Element{t.declaration}, t.declaration.Heads) {
			if f := parent.typ.Children[d.Name.Local]; f != nil && k.Is(r.entity(f.Entity)) {
				k.holders = append(k.holders, f)
			}
		}
	}
	return k, err
}

func (r *reader) usesOf(t *xmlschema.Type) *uses {
	if r.uses[t] != nil {
		return r.uses[t]
	}
	found := &uses{}
	for _, a := range t.Attributes {
		if a.Field == nil {
			continue
		}
		u := &use{Attribute: a, canFail: a.Field.Type.Kind() != datatype.Text, relates: canRelate(t, a.Name, a.Type)}
		if t.Attribute(a.Name) == a {
			found.all = append(found.all, u)
		}
		if !a.IsProhibited && (a.IsRequired || a.Given != nil) {
			found.implied = append(found.implied, u)
		}
	}
	r.uses[t] = found
	return found
}
