package pgraph

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

func member(owner path, name string) string { return owner.String() + "." + segment(name) }

func (w *writer) property(owner path, name, base string) {
	w.line("%s <R %s.XML.%s: L0.FunctionalRelation", member(owner, "has"+name), w.prefix, base)
}

func (w *writer) attribute(owner path, name string, t *datatype.Type) {
	if t.BuiltIn() == "ID" {
		w.property(owner, name, "hasID")
	} else {
		w.property(owner, name, "hasAttribute")
	}
	if named, isNamed := w.simple[t]; isNamed {
		w.line("   <R %s", named.relation())
	} else {
		w.target(literal(t))
	}
}

// attributes writes those that the type neither inherits nor has from a group, and then its references.
func (w *writer) attributes(owner path, t *xmlschema.Type) {
	for _, a := range t.Attributes {
		switch {
		case !slices.Contains(t.Fields, a.Field):
		case a.Place == 1:
			w.property(owner, a.Field.Spelling, "hasAttribute")
			w.target(array(a.Field.Type))
		case a.Place == 0 && a.Group == nil:
			w.attribute(owner, a.Field.Spelling, a.Type)
		}
	}
	for _, link := range t.Links {
		if slices.Contains(t.Fields, link.Field) {
			w.line("%s <R %s.XML.hasReference", member(owner, link.Field.Spelling), w.prefix)
		}
	}
}

func (w *writer) particles(owner path, t *xmlschema.Type) {
	written := map[string]bool{}
	relate := func(elements ...*xmlschema.Element) {
		var names, relations []string
		for _, e := range elements {
			names, relations = append(names, t.Children[e.Name.Local].Spelling), append(relations, w.pathOf(e, owner).relation())
		}
		if name := member(owner, "has"+strings.Join(names, "Or")); len(elements) > 0 && !written[name] {
			written[name] = true
			w.line("%s <R %s", name, strings.Join(relations, " <R "))
			for _, e := range elements {
				w.target(w.elements[e].String())
			}
		}
	}
	var visit func(p *xmlschema.Particle)
	visit = func(p *xmlschema.Particle) {
		var alternatives []*xmlschema.Element
		for _, part := range p.Parts {
			switch {
			case part.Element == nil:
				visit(part)
			case p.Compositor == "choice" && p.Max == 1:
				alternatives = append(alternatives, part.Element)
			default:
				relate(part.Element)
			}
		}
		relate(alternatives...)
	}
	if t.Own != nil {
		visit(t.Own)
	}
}

// pathOf names a local element after the first type that it is met in.
func (w *writer) pathOf(e *xmlschema.Element, owner path) path {
	if _, isNamed := w.elements[e]; !isNamed {
		w.elements[e], w.pending = w.claim(owner.library, append(slices.Clone(owner.names), e.Name.Local)...), append(w.pending, e)
	}
	return w.elements[e]
}
