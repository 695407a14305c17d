package xmlq

import (
	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/sdaixml"
	"github.com/qtrans/qtrans/ir"
)

// extension reads a step that V1.1 lacks.
func (p *parser) extension(e *etree.Element, yields bool) ir.Path {
	if !isExtension(e) {
		p.report(diag.Errorf(p.Span(e), diag.Namespace, "<%s> is not in V1.1; it belongs to the namespace %s", e.Tag, sdaixml.ExtensionNamespace))
		return nil
	}
	p.attributes(e)
	if !yields {
		p.report(diag.Errorf(p.Span(e), diag.Structure, "<values> must end a column of <items> or a <query-val>"))
	}
	return ir.Path{&ir.Combine{At: p.at(e), Op: ir.Union, Branches: p.branches(e, true)}}
}
