package xmlq

import (
	"strconv"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

func (p *parser) response(q *ir.Query, e *etree.Element) {
	if !p.isExtension(e) {
		return
	}
	if p.attributes(e); q.Response != nil {
		p.report(diag.Errorf(p.Span(e), diag.Structure, "a query has at most one <response>"))
	}
	q.Response = &ir.Response{At: p.at(e), Contents: p.contents(e)}
}

func (p *parser) contents(parent *etree.Element) (contents []*ir.Content) {
	for _, e := range p.children(parent, "content") {
		content := &ir.Content{At: p.at(e), Entity: p.attributes(e, "ent").name("ent")}
		for _, child := range p.children(e, "include", "exclude") {
			content.Paths = append(content.Paths, p.contentPath(child))
		}
		contents = append(contents, content)
	}
	return contents
}

func (p *parser) contentPath(e *etree.Element) *ir.ContentPath {
	if e.Tag == "exclude" {
		p.children(e)
		return &ir.ContentPath{At: p.at(e), Attribute: p.attributes(e, "attr").required("attr"), Exclude: true}
	}
	a := p.attributes(e, "attr", "depth")
	path, depth := &ir.ContentPath{
		At: p.at(e), Attribute: a.required("attr"), Depth: ir.Unbounded, Contents: p.contents(e),
	}, a.required("depth")
	if depth.Text != "" && depth.Key() != "unbounded" {
		var err error
		if path.Depth, err = strconv.Atoi(depth.Text); err != nil || path.Depth < 0 {
			p.report(diag.Errorf(depth.Span, diag.BadLiteral, "depth must be a whole number or unbounded"))
		}
	}
	return path
}
