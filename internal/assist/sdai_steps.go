package assist

import (
	"fmt"
	"html"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/lang/xmlq"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// libraryOf reads each definition by itself, so that the one that is being written does not spoil the others.
func libraryOf(e *element) *ir.Library {
	name := func(e *element, key string) ir.Name {
		a := e.get(key)
		return ir.Name{Text: a.value, Span: e.source.Span(a.valueStart, a.valueEnd)}
	}
	library := &ir.Library{ID: name(e, "id"), Scope: ir.LocalScope}
	for _, written := range e.each("query-ent") {
		entity := &ir.LibraryEntity{Name: name(written, "name")}
		definitions, isLoaded := written.each("query-fwd", "query-val"), map[*element]bool{}
		for _, d := range definitions {
			a := &ir.LibraryAttribute{Name: name(d, "attr"), Value: d.is("query-val"), Private: d.get("private").value == "yes"}
			if target := name(d, "target"); target.Text != "" {
				a.Label = []ir.Name{target}
			}
			for _, param := range d.each("param") {
				a.Params = append(a.Params, name(param, "name"))
			}
			entity.Attributes = append(entity.Attributes, a)
		}
		entity.Load = func(attribute string) {
			for _, test := range written.each("query-type") {
				if !isLoaded[test] {
					isLoaded[test], entity.Type = true, pathOf(test, wholeTexts(test.children))
				}
			}
			for i, d := range definitions {
				if !isLoaded[d] && strings.EqualFold(d.get("attr").value, attribute) {
					isLoaded[d], entity.Attributes[i].Path = true, definitionOf(d)
				}
			}
		}
		library.Entities = append(library.Entities, entity)
	}
	return library
}

// definitionOf reads the last step of a query-val as a column, so that it gives values.
func definitionOf(e *element) ir.Path {
	texts := wholeTexts(e.children)
	if last := len(texts) - 1; last >= 0 && e.is("query-val") {
		texts[last] = "<_:items>" + texts[last] + "</_:items>"
	}
	return pathOf(e, texts)
}

func wholeTexts(elements []*element) (texts []string) {
	for _, e := range elements {
		if !e.is("param", "arg", "items", "table") {
			texts = append(texts, e.text[e.start:e.end])
		}
	}
	return texts
}

// pathOf has the front end read the texts of some steps, as if they stood in an element. One that it cannot read loses the way.
func pathOf(in *element, texts []string) (path ir.Path) {
	var declarations, prefixes string
	for _, n := range in.namespaces() {
		declarations += fmt.Sprintf(` %s="%s"`, strings.TrimSuffix("xmlns:"+n.prefix, ":"), html.EscapeString(n.name))
		if prefixes += " " + n.prefix; n.prefix == "" {
			prefixes += "#default"
		}
	}
	wrapper := xmldoc.QueryNamespace
	if in.root().namespace() == xmldoc.OldQueryNamespace {
		wrapper = xmldoc.OldQueryNamespace
	}
	for _, text := range texts {
		source := diag.NewSource(in.source.Name(), fmt.Sprintf(`<_:query xmlns:_="%s"%s %s="%s"><_:result>%s</_:result></_:query>`,
			wrapper, declarations, xmldoc.PrefixList, prefixes, text))
		document, _ := xmlq.Parse(source, expressq.ParseExpression)
		if q, ok := document.(*ir.Query); ok && len(q.Results) == 1 && q.Results[0].Expr == nil {
			if path = append(path, q.Results[0].Path...); q.Results[0].Items != nil {
				path = append(path, slices.Concat(q.Results[0].Items.Columns...)...)
			}
		} else {
			path = append(path, ir.Unreadable(source.Span(0, 0)))
		}
	}
	return path
}

// reached returns what is known of the instances that come to an element.
func (s *sdai) reached(e *element) view.Subject {
	// maxSteps bounds the work. It is the latest steps that say most.
	const maxSteps = 200
	var texts []string
	for at := e; at.parent != nil && len(texts) < maxSteps; at = at.parent {
		parent := at.parent
		if parent.is("result", "grp", "not", "closure", "type", "fwd", "inv", "link", "query-type", "query-fwd", "query-val") {
			texts = append(wholeTexts(parent.children[:slices.Index(parent.children, at)]), texts...)
		}
		if parent.is("type", "fwd", "inv") {
			start := strings.TrimSuffix(s.text[parent.start:parent.tagEnd], ">") + ">"
			for _, arg := range parent.each("arg") {
				start += s.text[arg.start:arg.end]
			}
			texts = slices.Insert(texts, 0, start+"</"+parent.name+">")
		}
		if parent.is("query-fwd", "query-val") {
			for _, test := range parent.parent.each("query-type") {
				entity := &ir.LibraryEntity{Type: pathOf(test, wholeTexts(test.children))}
				return s.after(s.names.Views.Types(entity).Leaves(), pathOf(e, texts))
			}
		}
		if parent.is("closure") && len(texts) > 0 {
			break
		}
	}
	return s.after(nil, pathOf(e, texts[max(0, len(texts)-maxSteps):]))
}

func (s *sdai) after(start []*schema.Entity, path ir.Path) view.Subject {
	if start != nil {
		test := &ir.Combine{Op: ir.Or}
		for _, e := range start {
			test.Branches = append(test.Branches, ir.Path{&ir.Type{Entities: []ir.Name{{Text: e.Key}}}})
		}
		path = slices.Insert(path, 0, ir.Step(test))
	}
	return check.Reached(path, s.names.Environment)
}
