// Package sdaixml holds the names that the reader and the writer of SDAI XML share.
package sdaixml

// Namespaces, and the prefixes of those that name something.
const (
	Namespace          = "http://www.lksoft.com/SDAI/Query/V1.1"
	OldNamespace       = "http://www.lksoft.com/SDAI/Query/V1"
	ExtensionNamespace = "urn:qtrans:ext:1"
	SchemaPrefix       = "jsdai:schema:"
	LibraryPrefix      = "jsdai:query-lib:"
	MappingPrefix      = "jsdai:mapping:"
)

// PrefixList is the attribute that lists the namespaces of a query's constraints.
const PrefixList = "query-element-prefixes"
