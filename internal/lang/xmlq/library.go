package xmlq

import (
	"fmt"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

func (p *parser) library(e *etree.Element, defaultScope ir.Scope) *ir.Library {
	a := p.attributes(e, "id", "idref", "scope", "remove", "context", "query-element-prefixes")
	library := &ir.Library{At: p.at(e), Scope: defaultScope, Remove: a.yes("remove"), Remote: a.remote()}
	if scope := a.scope(); scope != "" {
		library.Scope = scope
	}
	switch hasReference := a.byName["idref"] != nil; {
	case defaultScope == ir.LocalScope && (library.Scope != ir.LocalScope || library.Remove):
		p.report(diag.Errorf(library.Span, diag.Structure, "a library inside a query takes neither scope nor remove"))
	case hasReference && !library.Remove:
		p.report(diag.Errorf(a.name("idref").Span, diag.Structure, `idref goes with remove="yes"`).WithHint("a new library is named by id"))
	case hasReference || library.Remove && a.byName["id"] == nil:
		library.ID = a.required("idref")
	default:
		library.ID = a.required("id")
	}
	seen := map[string]bool{}
	for _, child := range p.children(e, "query-ent") {
		entity := p.libraryEntity(child)
		p.once(seen, entity.Name.Text, entity.Name)
		library.Entities = append(library.Entities, entity)
	}
	if library.Remove && len(library.Entities) > 0 {
		p.report(diag.Errorf(library.Entities[0].Span, diag.Structure, "a library that is being removed cannot define entities"))
	}
	return library
}

func (p *parser) once(seen map[string]bool, key string, name ir.Name) {
	if seen[key] && name.Text != "" {
		p.report(diag.Errorf(name.Span, diag.Duplicate, "%q is defined twice", name.Text))
	}
	seen[key] = true
}

func (p *parser) libraryEntity(e *etree.Element) *ir.LibraryEntity {
	entity := &ir.LibraryEntity{At: p.at(e), Name: p.attributes(e, "name").required("name")}
	types, seen := 0, map[string]bool{}
	for _, child := range p.children(e, "query-type", "query-fwd", "query-val") {
		if child.Tag == "query-type" {
			p.attributes(child)
			types++
			entity.Type = p.path(child, false)
			continue
		}
		attribute := p.libraryAttribute(child)
		key := fmt.Sprint(child.Tag, " ", attribute.Name.Text, " ", len(attribute.Params))
		for _, label := range attribute.Label {
			key += " " + label.Key()
		}
		p.once(seen, key, attribute.Name)
		entity.Attributes = append(entity.Attributes, attribute)
	}
	if types != 1 {
		p.report(diag.Errorf(entity.Span, diag.Structure, "<query-ent> needs one <query-type>, and this has %d", types))
	}
	return entity
}

func (p *parser) libraryAttribute(e *etree.Element) *ir.LibraryAttribute {
	isValue, label := e.Tag == "query-val", "target"
	if isValue {
		label = "select"
	}
	a := p.attributes(e, "attr", label, "private")
	attribute := &ir.LibraryAttribute{
		At: p.at(e), Name: a.required("attr"), Value: isValue,
		Private: a.extension("private") != nil && a.yes("private"), Params: p.parameters(e),
		Label: p.tokens(a.byName[label], isBlank), Path: p.path(e, isValue),
	}
	if isValue && !attribute.Path.Yields() && p.faults.Err() == nil {
		p.report(diag.Errorf(attribute.Span, diag.Structure, "<query-val> must end with a <val>"))
	}
	return attribute
}
