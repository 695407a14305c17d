package xmlq

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

func namespaceOf(e *etree.Element, prefix string) string {
	if declaration := xmldoc.Namespace(e, prefix); declaration != nil {
		return strings.TrimSpace(declaration.Value)
	}
	return ""
}

// prefixList finds query-element-prefixes. Either it or its element must be in
// the V1.1 namespace.
func prefixList(e *etree.Element) *etree.Attr {
	for i := range e.Attr {
		if a := &e.Attr[i]; a.Key == xmldoc.PrefixList && (a.Space == "" || namespaceOf(e, a.Space) == xmldoc.QueryNamespace) {
			return a
		}
	}
	return nil
}

// listPrefixes reads the root's list, and reports whether the document is V1.1 or V1.
func (p *parser) listPrefixes(root *etree.Element) bool {
	list := prefixList(root)
	switch namespace := namespaceOf(root, root.Space); {
	case namespace == xmldoc.OldQueryNamespace:
		p.old = true
		return true
	case namespace != xmldoc.QueryNamespace && (list == nil || list.Space == ""):
		p.report(diag.Errorf(p.Span(root), diag.Namespace, "<%s> is not in the namespace of SDAI XML V1.1", root.FullTag()).
			WithHint(`add xmlns="` + xmldoc.QueryNamespace + `"`).WithFixes(p.declaring(root)))
		return false
	}
	p.addPrefixes(root)
	return p.faults.Err() == nil
}

func (p *parser) addPrefixes(e *etree.Element) {
	list := prefixList(e)
	if list == nil {
		return
	}
	for _, name := range p.tokens(list, isBlank) {
		prefix := name.Text
		if prefix == "#default" {
			prefix = ""
		}
		p.prefixes[prefix] = true
		// A listed prefix may also be declared further in, where it is used.
		if declaration := xmldoc.Namespace(e, prefix); declaration != nil {
			p.list(declaration)
		}
	}
}

func (p *parser) list(declaration *etree.Attr) {
	namespace := strings.TrimSpace(declaration.Value)
	p.listed[namespace] = true
	if name, ok := strings.CutPrefix(namespace, xmldoc.SchemaPrefix); ok {
		p.addSchema(ir.Name{Text: name, Span: p.ValueSpan(declaration)})
	}
}

func (p *parser) addSchema(name ir.Name) {
	if !slices.ContainsFunc(p.schemas, func(known ir.Name) bool { return known.Key() == name.Key() }) {
		p.schemas = append(p.schemas, name)
	}
}

// known reports whether an element is in a namespace of the query. One that is
// not is an error, since passing over it would change the answer.
func (p *parser) known(e *etree.Element) bool {
	namespace := namespaceOf(e, e.Space)
	switch {
	case namespace == xmldoc.QueryNamespace, namespace == xmldoc.ExtensionNamespace,
		p.listed[namespace], p.old && namespace == xmldoc.OldQueryNamespace:
		return true
	case namespace == "" && e.Space != "":
		p.report(diag.Errorf(p.Span(e), diag.Namespace, "the prefix %q is not declared", e.Space))
	case namespace == "":
		p.report(diag.Errorf(p.Span(e), diag.Namespace, "<%s> is in no namespace", e.Tag))
	case p.prefixes[e.Space]:
		p.list(xmldoc.Namespace(e, e.Space))
		return true
	default:
		prefix := e.Space
		if prefix == "" {
			prefix = "#default"
		}
		p.report(diag.Errorf(p.Span(e), diag.Namespace, "the prefix %q is not listed in %s", prefix, xmldoc.PrefixList))
	}
	return false
}

// vocabulary returns the library whose names a type, fwd, inv or val uses, or
// no name if they are the schema's.
func (p *parser) vocabulary(e *etree.Element) (library ir.Name) {
	namespace := namespaceOf(e, e.Space)
	declaration := p.ValueSpan(xmldoc.Namespace(e, e.Space))
	if id, ok := strings.CutPrefix(namespace, xmldoc.LibraryPrefix); ok && strings.TrimPrefix(id, "#") != "" {
		return ir.Name{Text: strings.TrimPrefix(id, "#"), Span: declaration}
	}
	switch {
	case strings.HasPrefix(namespace, xmldoc.MappingPrefix):
		return ir.Name{Text: ir.MappingID, Span: declaration}
	case !strings.HasPrefix(namespace, xmldoc.SchemaPrefix) && namespace != xmldoc.OldQueryNamespace:
		p.report(diag.Errorf(p.Span(e), diag.Namespace, "<%s> must be in the namespace of a schema or a library", e.Tag).
			WithHint(`declare xmlns:s="jsdai:schema:NAME", list s in ` + xmldoc.PrefixList + ", and write <s:" + e.Tag + ">"))
	}
	return ir.Name{}
}
