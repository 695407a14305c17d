// Package pgraph takes the dictionary of an XML Schema and gives a Simantics ontology in
// pgraph text, so that Simantics can have types for the schema's documents.
package pgraph

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/schema"
)

// opening has what every ontology declares. $ stands for the prefix.
const opening = `L0 = <http://www.simantics.org/Layer0-1.1>

$ = <http://www.simantics.org/%s-1.0> : L0.Ontology
   @L0.new

$.XML : L0.Library
$.XML.hasAttribute <R L0.HasProperty
$.XML.hasID <R $.XML.hasAttribute
$.XML.ComplexType <T L0.Entity
$.XML.hasComplexType <R L0.IsComposedOf
$.XML.AttributeGroup <T L0.Entity
$.XML.Element <T L0.Entity
$.XML.hasElement <R L0.IsComposedOf
$.XML.ElementList <T L0.List
$.XML.hasElementList <R L0.IsComposedOf
$.XML.hasOriginalElementList <R $.XML.hasElementList
$.XML.hasReference <R L0.IsRelatedTo
$.XML.hasExternalReference <R L0.IsWeaklyRelatedTo

$.ComplexTypes : L0.Library
$.AttributeGroups : L0.Library
`

type writer struct {
	strings.Builder
	*xmlschema.Schema
	prefix string
	taken  map[string]bool

	elements map[*xmlschema.Element]path
	types    map[*xmlschema.Type]path
	simple   map[*datatype.Type]path
	groups   map[*xmlschema.AttributeGroup]path
	// pending are the elements that are named, and not yet written.
	pending []*xmlschema.Element
	// aliases stand, outside their library, for the complex types that elements extend.
	aliases map[*xmlschema.Type]string
}

// Write returns the ontology of a dictionary from an XML Schema. The prefix is what the text calls it.
func Write(dictionary *schema.Schema, prefix string) ([]byte, error) {
	s, err := xmlschema.Of(dictionary)
	if err != nil {
		return nil, err
	}
	if !identifier().MatchString(prefix) || prefix == "L0" {
		return nil, diag.InFile("", diag.BadLiteral, fmt.Sprintf("%q cannot be a prefix", prefix)).WithHint("use letters and digits, and not L0")
	}
	w := &writer{
		Schema: s, prefix: prefix, taken: map[string]bool{}, aliases: map[*xmlschema.Type]string{},
		elements: map[*xmlschema.Element]path{}, types: map[*xmlschema.Type]path{},
		simple: map[*datatype.Type]path{}, groups: map[*xmlschema.AttributeGroup]path{},
	}
	w.nameGlobals()
	fmt.Fprintf(&w.Builder, strings.ReplaceAll(opening, "$", prefix), dictionary.Name)
	for _, t := range s.SimpleTypes {
		w.line("\n%s <R %s.XML.hasAttribute : L0.FunctionalRelation", w.simple[t].relation(), prefix)
		w.target(literal(t))
	}
	for _, group := range s.AttributeGroups {
		w.attributeGroup(group)
	}
	for _, t := range s.Types {
		if t.Of == nil {
			w.complexType(t)
		}
	}
	for _, e := range s.Elements {
		w.element(e)
	}
	return []byte(w.String()), nil
}

func (w *writer) nameGlobals() {
	for _, library := range []string{"XML", "ComplexTypes", "AttributeGroups"} {
		w.taken[w.prefix+"."+library] = true
	}
	for _, e := range w.Elements {
		w.elements[e] = w.claim(w.prefix, e.Name.Local)
	}
	for _, t := range w.SimpleTypes {
		w.simple[t] = w.claim(w.prefix, t.Name)
	}
	for _, t := range w.Types {
		if t.Of == nil {
			w.types[t] = w.claim(w.prefix+".ComplexTypes", t.Name.Local)
		}
	}
}

func (w *writer) line(format string, args ...any) { fmt.Fprintf(&w.Builder, format+"\n", args...) }

func (w *writer) target(name string) { w.line("   --> %s", name) }

func (w *writer) declare(p path, supertypes []string) {
	var distinct []string
	for _, super := range supertypes {
		if !slices.Contains(distinct, super) {
			distinct = append(distinct, super)
		}
	}
	w.line("%s <T %s", p, strings.Join(distinct, " <T "))
}

// groupNames also names a group that a redefinition has replaced.
func (w *writer) groupNames(groups []*xmlschema.AttributeGroup) (names []string) {
	for _, group := range groups {
		w.attributeGroup(group)
		names = append(names, w.groups[group].String())
	}
	return names
}

func (w *writer) attributeGroup(group *xmlschema.AttributeGroup) {
	if _, isWritten := w.groups[group]; isWritten {
		return
	}
	included := w.groupNames(group.Groups)
	p := w.claim(w.prefix+".AttributeGroups", group.Name)
	w.groups[group] = p
	w.line("")
	w.declare(p, append([]string{w.prefix + ".XML.AttributeGroup"}, included...))
	for _, a := range group.Attributes {
		if a.Group == nil && !a.IsProhibited {
			w.attribute(p, a.Name.Local, a.Type)
		}
	}
}

func (w *writer) complexType(t *xmlschema.Type) {
	p, supertypes := w.types[t], []string{w.prefix + ".XML.ComplexType"}
	if t.Base != nil {
		supertypes = append(supertypes, w.types[t.Base].String())
	}
	supertypes = append(supertypes, w.ownSupertypes(t)...)
	w.line("")
	w.declare(p, supertypes)
	w.line("%s <R %s.XML.hasComplexType", p.relation(), w.prefix)
	w.line("%s <R %s.XML.hasElementList", p.list(), w.prefix)
	w.target(p.String())
	w.particles(p, t)
	w.attributes(p, t)
	w.locals()
}

func (w *writer) ownSupertypes(t *xmlschema.Type) []string {
	if t.Simple != nil && (t.Base == nil || t.Base.Simple == nil) {
		return append(w.groupNames(t.Groups), literal(t.Simple))
	}
	return w.groupNames(t.Groups)
}

func (w *writer) element(e *xmlschema.Element) {
	p, t, supertypes := w.elements[e], e.Type, []string{w.prefix + ".XML.Element"}
	isOwn := t.Of == e
	switch {
	case t.Of == nil && t != w.Any:
		supertypes = append(supertypes, w.types[t].String())
	case t.Base != nil:
		supertypes = append(supertypes, w.alias(t.Base))
	}
	if len(e.Heads) > 0 {
		supertypes = append(supertypes, w.elements[e.Heads[0]].String())
	}
	if t.Of != nil {
		supertypes = append(supertypes, w.ownSupertypes(t)...)
	}
	w.line("\n%s <R %s.XML.hasElement", p.relation(), w.prefix)
	w.line("%s <R %s.XML.hasElementList", p.list(), w.prefix)
	if w.declare(p, supertypes); isOwn {
		w.attributes(p, t)
		w.particles(p, t)
	}
	w.locals()
}

// alias returns the bare name of a base type. That is its element's, or is declared here, unless it means something else.
func (w *writer) alias(base *xmlschema.Type) string {
	if w.aliases[base] != "" {
		return w.aliases[base]
	}
	bare := path{w.prefix, w.types[base].names}
	switch e := w.Global(base.Name); {
	case e != nil && e.Type == base:
		w.aliases[base] = w.elements[e].String()
	case w.taken[bare.String()]:
		w.aliases[base] = w.types[base].String()
	default:
		w.aliases[base], w.taken[bare.String()] = bare.String(), true
		w.line("\n%s <T %s", bare, w.types[base])
	}
	return w.aliases[base]
}

func (w *writer) locals() {
	pending := w.pending
	w.pending = nil
	for _, e := range pending {
		w.element(e)
	}
}
