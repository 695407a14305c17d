package xmldata

import (
	"encoding/xml"
	"slices"

	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

type binding struct{ prefix, namespace string }

// A scope has the prefixes in force, the innermost last.
type scope []binding

func isDeclaration(written xml.Name) bool {
	return written.Space == "xmlns" || written == xml.Name{Local: "xmlns"}
}

func (s scope) with(attributes []xml.Attr) scope {
	for _, a := range attributes {
		if a.Name.Space == "xmlns" {
			s = append(s, binding{a.Name.Local, a.Value})
		} else if isDeclaration(a.Name) {
			s = append(s, binding{"", a.Value})
		}
	}
	return s
}

// element puts the namespace in place of a name's prefix, and reports whether that is declared.
func (s scope) element(written xml.Name) (xml.Name, bool) {
	for _, b := range slices.Backward(s) {
		if b.prefix == written.Space {
			return xml.Name{Space: b.namespace, Local: written.Local}, true
		}
	}
	if written.Space == "xml" {
		return xml.Name{Space: xmlschema.XMLNamespace, Local: written.Local}, true
	}
	return xml.Name{Local: written.Local}, written.Space == ""
}

// attribute is element for a name that the default namespace does not apply to.
func (s scope) attribute(written xml.Name) (xml.Name, bool) {
	if written.Space == "" || isDeclaration(written) {
		return written, true
	}
	return s.element(written)
}
