package xmlq

import (
	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/sema/domain"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

var criteria = map[string][]string{
	"repository": {
		"name", "description", "change-date", "author", "organization", "preprocessor-version",
		"originating-system", "authorization", "default-language", "context-identifiers",
	},
	"model": {"name", "underlying-schema", "change-date", "default-language", "context-identifiers"},
	"schema-instance": {
		"name", "native-schema", "change-date", "validation-date", "validation-result", "validation-level",
		"description", "author", "organization", "preprocessor-version", "originating-system",
		"authorization", "default-language", "context-identifiers",
	},
}

func (p *parser) domain(e *etree.Element) ir.Domain {
	p.attributes(e)
	d := ir.Domain{At: p.at(e)}
	for _, child := range p.children(e, "repository", "model", "schema-instance") {
		p.attributes(child)
		scope := ir.Place{At: p.at(child), Kind: child.Tag}
		for _, criterion := range p.children(child, criteria[child.Tag]...) {
			scope.Criteria = append(scope.Criteria, p.criterion(criterion))
		}
		d.Places = append(d.Places, scope)
	}
	return d
}

func (p *parser) criterion(e *etree.Element) ir.Criterion {
	a := p.attributes(e, "match", "from", "to")
	for _, attribute := range a.byName {
		if attribute.Space == "" || namespaceOf(e, attribute.Space) != xmldoc.ExtensionNamespace {
			p.report(diag.Errorf(p.NameSpan(attribute), diag.Namespace,
				"%s is not in V1.1; it belongs to the namespace %s", attribute.Key, xmldoc.ExtensionNamespace))
		}
	}
	c := ir.Criterion{
		At: p.at(e), Name: e.Tag, Value: p.text(e), Match: a.choice("match", "like", "regex"), From: a.name("from").Text, To: a.name("to").Text,
	}
	if _, err := domain.Compile(c); err != nil {
		p.report(diag.From(err)[0])
	}
	return c
}
