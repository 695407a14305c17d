package xmlq

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

// withPlaceForAggr gives a step that has no aggr the quote after which a fix can write one.
// A val that gives values gets none: there aggr also says which members it gives, and which a caller's test sees.
func (p *parser) withPlaceForAggr(e *etree.Element, step ir.Step, yields bool) ir.Step {
	attribute := ir.AttributeOf(step)
	if attribute == nil || attribute.Members.Kind != ir.WholeValue || yields && e.Tag == "val" {
		return step
	}
	for i := range e.Attr {
		if a := &e.Attr[i]; a.Key == "attr" || a.Key == "formula" {
			value := p.ValueSpan(a)
			attribute.Members.Span = value.Source.Span(value.End, value.End+1)
		}
	}
	return step
}

// enclosing returns the fix that puts the comparisons of a val in <and>, as they are read, or in <or>.
func (p *parser) enclosing(val *etree.Element, tag string) diag.Fix {
	fix := diag.Fix{Title: "Put them in <" + tag + ">", Certain: tag == "and"}
	children := slices.DeleteFunc(val.ChildElements(), func(e *etree.Element) bool { return p.taken[e] })
	prefixes := []string{"", children[0].Space, val.Space}
	at := slices.IndexFunc(prefixes, func(prefix string) bool { return namespaceOf(val, prefix) == xmldoc.QueryNamespace })
	if at < 0 {
		at = len(prefixes) - 1
	}
	if prefixes[at] != "" {
		tag = prefixes[at] + ":" + tag
	}
	content := p.Content(val)
	all := content.Source.Span(p.Span(children[0]).Start-len("<"), content.Start+len(strings.TrimRight(content.Text(), " \t\r\n")))
	fix.Edits = []diag.Edit{all.Before("<" + tag + ">"), all.After("</" + tag + ">")}
	return fix
}

// declaring returns the guess that gives a root with no namespace that of queries.
func (p *parser) declaring(root *etree.Element) diag.Fix {
	if root.Space != "" || xmldoc.Namespace(root, "") != nil {
		return diag.Fix{}
	}
	return diag.Fix{Title: "Declare the namespace", Edits: []diag.Edit{p.Span(root).After(` xmlns="` + xmldoc.QueryNamespace + `"`)}}
}
