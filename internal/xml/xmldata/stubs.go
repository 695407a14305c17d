package xmldata

import (
	"encoding/xml"
	"maps"
	"slices"

	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/schema"
)

// In ISO 10303-28, and so in ifcXML, an element with a ref attribute is a stub: it only stands for the instance with that ID.
// It is kept as an xml_any among its parent's children, so that numbers stay and the document can be written back.
// The parent's attribute holds the instance itself.

const stubAttribute = "ref"

func isPart28(root string) bool { return root == "ifcXML" || root == "iso_10303_28" || root == "uos" }

func has(attributes []xml.Attr, local string) bool {
	for i := range attributes {
		if name := &attributes[i].Name; name.Local == local && name.Space == "" {
			return true
		}
	}
	return false
}

// markStub takes the element's parent, which is nil for the root.
func (e *element) markStub(parent *element) {
	if parent == nil {
		e.document.isPart28 = isPart28(e.Name.Local)
	} else if e.document.isPart28 {
		e.isStub = has(e.Attr, stubAttribute) && e.typ.Attribute(xml.Name{Local: stubAttribute}) != nil
		e.isIdentified = has(e.Attr, "id")
	}
}

// noteTarget takes any reference of a stub.
func (r *reader) noteTarget(ref reference, target uint64) {
	if ref.attribute == stubAttribute {
		r.targets[ref.from] = target
	}
}

// A placedStub is one in a field of its parent.
type placedStub struct {
	number uint64
	field  *xmlschema.Field
}

// giveRoles makes an instance one of a local element too, such as RelatingType, as it would be if it stood in its stub's place.
func (r *reader) giveRoles() error {
	entities, roles := map[*xmlschema.Field]*schema.Entity{}, map[uint64][]*schema.Entity{}
	for _, stub := range r.placed {
		if entities[stub.field] == nil {
			entities[stub.field] = r.entity(stub.field.Entity)
		}
		target, role := r.targets[stub.number], entities[stub.field]
		if target != 0 && r.kindOf(target).takesRole(role) && !slices.Contains(roles[target], role) {
			roles[target] = append(roles[target], role)
		}
	}
	type widening struct {
		*kind
		to *layout
	}
	widened := map[widening]*kind{}
	for _, number := range slices.Sorted(maps.Keys(roles)) {
		k := r.kindOf(number)
		wider, err := r.layout(slices.Concat(k.Leaves, roles[number])...)
		if err != nil {
			return err
		}
		if widened[widening{k, wider}] == nil {
			copied := *k
			copied.instance, widened[widening{k, wider}] = wider, &copied
			r.keep(&copied)
		}
		r.node(number).kind = widened[widening{k, wider}].index
	}
	return nil
}

func (k *kind) takesRole(role *schema.Entity) bool {
	return k.isIdentified && !k.isStub && !k.Is(role) &&
		!slices.ContainsFunc(role.Supertypes, func(super *schema.Entity) bool { return !k.Is(super) })
}
