package xmldata

import (
	"encoding/xml"

	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

// A scope has the prefixes in force: the innermost, and the scope around that. A nil one has none.
type scope struct {
	prefix, namespace string
	outer             *scope
}

// scopes make equal scopes one, so that elements which repeat a declaration have the same traits.
type scopes map[scope]*scope

func isDeclaration(written xml.Name) bool {
	return written.Space == "xmlns" || written.Local == "xmlns" && written.Space == ""
}

// with returns the scope inside a tag.
func (known scopes) with(s *scope, attributes []xml.Attr) *scope {
	for i := range attributes {
		a := &attributes[i]
		if !isDeclaration(a.Name) {
			continue
		}
		inner := scope{namespace: a.Value, outer: s}
		if a.Name.Space != "" {
			inner.prefix = a.Name.Local
		}
		if s = known[inner]; s == nil {
			s = new(inner)
			known[inner] = s
		}
	}
	return s
}

// element puts the namespace in place of a name's prefix, and reports whether that is declared.
func (s *scope) element(written xml.Name) (xml.Name, bool) {
	for ; s != nil; s = s.outer {
		if s.prefix == written.Space {
			return xml.Name{Space: s.namespace, Local: written.Local}, true
		}
	}
	if written.Space == "xml" {
		return xml.Name{Space: xmlschema.XMLNamespace, Local: written.Local}, true
	}
	return xml.Name{Local: written.Local}, written.Space == ""
}

// attribute is element for a name that the default namespace does not apply to.
func (s *scope) attribute(written xml.Name) (xml.Name, bool) {
	if written.Space == "" || written.Space == "xmlns" {
		return written, true
	}
	return s.element(written)
}
