package xmlq

import (
	"slices"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

func (p *parser) isExtension(e *etree.Element) bool {
	if namespaceOf(e, e.Space) == xmldoc.ExtensionNamespace {
		return true
	}
	p.report(diag.Errorf(p.Span(e), diag.Namespace, "<%s> is not in V1.1; it belongs to the namespace %s", e.Tag, xmldoc.ExtensionNamespace))
	return false
}

// expression reads an element's text as EXPRESS.
func (p *parser) expression(e *etree.Element) ir.Expr {
	expr, faults := p.readExpression(p.Excerpt(e, p.text(e)))
	for _, fault := range faults {
		p.report(fault)
	}
	return expr
}

// extension reads a step that V1.1 lacks.
func (p *parser) extension(e *etree.Element, yields bool) ir.Path {
	if !p.isExtension(e) {
		return nil
	}
	if e.Tag == "filter" {
		return ir.Path{&ir.Filter{At: p.at(e), Entity: p.attributes(e, "ent").name("ent"), Test: p.expression(e)}}
	}
	if e.Tag == "in" {
		a := p.attributes(e, "result", "param", "instances")
		in := &ir.In{At: p.at(e), Result: a.name("result"), Param: a.name("param"), Listed: a.name("instances")}
		if p.children(e); len(slices.DeleteFunc([]ir.Name{in.Result, in.Param, in.Listed}, func(n ir.Name) bool { return n.Text == "" })) != 1 {
			p.report(diag.Errorf(in.Span, diag.Structure, "<in> needs one of result, param and instances"))
		}
		return ir.Path{in}
	}
	switch p.attributes(e); {
	case e.Tag == "closure":
		return ir.Path{&ir.Closure{At: p.at(e), Path: p.path(e, false)}}
	case e.Tag == "meet":
		return ir.Path{&ir.Combine{At: p.at(e), Op: ir.Meet, Branches: p.branches(e, false)}}
	case !yields:
		p.report(diag.Errorf(p.Span(e), diag.Structure, "<values> must end a column of <items> or a <query-val>"))
	}
	return ir.Path{&ir.Combine{At: p.at(e), Op: ir.Union, Branches: p.branches(e, true)}}
}

// extension returns an attribute that must be in the extension namespace, or nil.
func (a attributes) extension(key string) *etree.Attr {
	attr := a.byName[key]
	if attr != nil && (attr.Space == "" || namespaceOf(a.element, attr.Space) != xmldoc.ExtensionNamespace) {
		a.report(diag.Errorf(a.NameSpan(attr), diag.Namespace,
			"%s is not in V1.1; it belongs to the namespace %s", key, xmldoc.ExtensionNamespace))
	}
	return attr
}

// leading returns an element's first children, as long as they have a tag. No other reading of its children sees them.
func (p *parser) leading(e *etree.Element, tag string) (found []*etree.Element) {
	for _, child := range e.ChildElements() {
		if child.Tag != tag {
			break
		}
		p.isExtension(child)
		p.taken[child], found = true, append(found, child)
	}
	return found
}

func (p *parser) arguments(e *etree.Element) (args []ir.Argument) {
	for _, child := range p.leading(e, "arg") {
		arg := ir.Argument{Name: ir.Name{Text: p.text(child), Span: p.Span(child)}}
		if at, hasText := p.TextSpan(child); hasText {
			arg.Span = at
		}
		if a := p.attributes(child, "param"); a.byName["param"] != nil {
			arg = ir.Argument{Name: a.required("param"), Param: true}
		}
		args = append(args, arg)
	}
	return args
}

func (p *parser) parameters(e *etree.Element) (params []ir.Name) {
	seen := map[string]bool{}
	for _, child := range p.leading(e, "param") {
		name := p.attributes(child, "name").required("name")
		p.children(child)
		p.once(seen, name.Text, name)
		params = append(params, name)
	}
	return params
}
