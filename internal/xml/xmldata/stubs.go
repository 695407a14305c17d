package xmldata

import (
	"bytes"
	"encoding/xml"
	"slices"
	"strconv"

	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

// In ISO 10303-28, and so in ifcXML, an element with a ref attribute is a stub: it only stands for the instance with that ID.
// It is kept as an xml_any among its parent's children, so that numbers stay and the document can be written back.
// The parent's attribute holds the instance itself.

const stubAttribute = "ref"

var part28Roots = []string{"ifcXML", "iso_10303_28", "uos"}

func isStub(root string, tag xmldoc.Tag) bool {
	return slices.Contains(part28Roots, root) && slices.ContainsFunc(tag.Attr, func(a xml.Attr) bool { return a.Name == xml.Name{Local: stubAttribute} })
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
func (e *element) replaceStubs(targets map[uint64]uint64) {
	for slot, f := range e.fields {
		if f == nil || f.Type != nil || e.cells[slot] == nil {
			continue
		}
		var members []byte
		for member := range bytes.SplitSeq(e.cells[slot], []byte(",")) {
			number, _ := strconv.ParseUint(string(member[1:]), 10, 64)
			if target, isStub := targets[number]; isStub {
				number = target
			}
			if number != 0 {
				members = appendReference(members, number)
			}
		}
		e.cells[slot] = members
	}
}
