package xmldoc

import (
	"strings"
	"unicode/utf8"
)

// Namespaces, and the prefixes of those that name something.
const (
	QueryNamespace     = "http://www.lksoft.com/SDAI/Query/V1.1"
	OldQueryNamespace  = "http://www.lksoft.com/SDAI/Query/V1"
	ExtensionNamespace = "urn:qtrans:ext:1"
	SchemaPrefix       = "jsdai:schema:"
	LibraryPrefix      = "jsdai:query-lib:"
	MappingPrefix      = "jsdai:mapping:"
)

// PrefixList is the attribute that lists the namespaces of a query's constraints.
const PrefixList = "query-element-prefixes"

// CanCarry reports whether XML 1.0 can carry every character of a text.
func CanCarry(text string) bool {
	return utf8.ValidString(text) && !strings.ContainsFunc(text, func(r rune) bool {
		return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF
	})
}
