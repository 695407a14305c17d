package xmldata

import (
	"bytes"
	"encoding/xml"
	"slices"
	"strconv"

	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/schema"
)

// In ISO 10303-28, and so in ifcXML, an element with a ref attribute is a stub: it only stands for the instance with that ID.
// It is kept as an xml_any among its parent's children, so that numbers stay and the document can be written back.
// The parent's attribute holds the instance itself.

const stubAttribute = "ref"

var part28Roots = []string{"ifcXML", "iso_10303_28", "uos"}

// hasInPart28 reports whether a tag has an attribute, in a document of that kind.
func hasInPart28(root string, tag xmldoc.Tag, attribute string) bool {
	return slices.Contains(part28Roots, root) &&
		slices.ContainsFunc(tag.Attr, func(a xml.Attr) bool { return a.Name == xml.Name{Local: attribute} })
}

// stubRecord keeps only what every element has, and all the attributes as they are written.
func (r *reader) stubRecord(e *element) (string, error) {
	plain, err := r.layout([2]string{xmlschema.AnyEntity, xmlschema.AnyEntity})
	if err != nil {
		return "", err
	}
	stub := record{layout: plain, number: e.number, cells: make([][]byte, len(plain.fields))}
	copy(stub.cells, e.cells[:textCell+1])
	var written []string
	for _, a := range e.Attr {
		written = append(written, xmldoc.Written(a.Name), a.Value)
	}
	stub.cells[writtenCell], stub.cells[defaultsCell] = textsCell(written), nil
	return stub.part21(), nil
}

// replaceStubs takes the number that each stub stands for, which is 0 if no element has the ID.
func (r *reader) replaceStubs(e *element, targets map[uint64]uint64) {
	for slot, f := range e.fields {
		if f == nil || f.Type != nil || e.cells[slot] == nil {
			continue
		}
		var members []byte
		for member := range bytes.SplitSeq(e.cells[slot], []byte(",")) {
			number, _ := strconv.ParseUint(string(member[1:]), 10, 64)
			if target, isStub := targets[number]; isStub {
				number = target
				r.identified[target].takeRole(r.entity(f.Entity))
			}
			if number != 0 {
				members = appendReference(members, number)
			}
		}
		e.cells[slot] = members
	}
}

// takeRole makes an instance one of a local element too, such as RelatingType, as it would be if it stood in the stub's place.
func (e *element) takeRole(role *schema.Entity) {
	if e != nil && !e.Is(role) && !slices.Contains(e.roles, role) &&
		!slices.ContainsFunc(role.Supertypes, func(super *schema.Entity) bool { return !e.Is(super) }) {
		e.roles = append(e.roles, role)
	}
}

// inRoles returns the record of an element, with the entities of its roles.
func (r *reader) inRoles(e *element) (string, error) {
	if e.roles == nil {
		return e.part21(), nil
	}
	wider, err := newLayout(r.Schema, r.dictionary.Combine(slices.Concat(e.Leaves, e.roles)...))
	if err != nil {
		return "", err
	}
	whole := record{layout: wider, number: e.number, cells: make([][]byte, len(wider.fields))}
	copy(whole.cells, e.cells[:textCell+1])
	for slot, f := range e.fields {
		if f != nil {
			*whole.cell(f) = e.cells[slot]
		}
	}
	return whole.part21(), nil
}
