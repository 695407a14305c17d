package xmldata

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/schema"
)

type resolutionKey struct {
	parent *xmlschema.Type
	name   xml.Name
}

// A resolution is what a name means in one type. Each part may be nil.
type resolution struct {
	declaration *xmlschema.Element
	wildcard    *xmlschema.Wildcard
	stray       *xmlschema.Stray
}

// resolveName forgives a wrong namespace, and a global element that stands where it should not.
func (r *reader) resolveName(parent *xmlschema.Type, name xml.Name) *resolution {
	if parent == nil {
		return &resolution{declaration: r.Global(name)}
	}
	leaves := parent.Content.Leaves()
	declared := func(global *xmlschema.Element, isNamed func(xml.Name) bool) *xmlschema.Element {
		if at := slices.IndexFunc(leaves, func(p *xmlschema.Particle) bool { return p.Element != nil && isNamed(p.Element.Name) }); at >= 0 {
			return leaves[at].Element
		}
		if global != nil && slices.ContainsFunc(leaves, func(p *xmlschema.Particle) bool { return global.StandsFor(p.Element) }) {
			return global
		}
		return nil
	}
	if e := declared(r.ElementsByName[name], func(other xml.Name) bool { return other == name }); e != nil {
		return &resolution{declaration: e}
	}
	if at := slices.IndexFunc(leaves, func(p *xmlschema.Particle) bool { return p.Wildcard != nil && p.Wildcard.Allows(name) }); at >= 0 {
		return &resolution{declaration: r.ElementsByName[name], wildcard: leaves[at].Wildcard}
	}
	if e := declared(r.Global(name), func(other xml.Name) bool { return other.Local == name.Local }); e != nil {
		return &resolution{declaration: e}
	}
	if parent.Stray != nil {
		return &resolution{declaration: parent.Stray.As, stray: parent.Stray}
	}
	return &resolution{declaration: r.Global(name)}
}

// declare gives an element its declaration, its type and its layout.
func (r *reader) declare(e *element, name xml.Name, parent *element) (err error) {
	key := resolutionKey{name: name}
	if parent != nil {
		key.parent = parent.typ
	}
	if r.resolutions[key] == nil {
		r.resolutions[key] = r.resolveName(key.parent, name)
	}
	e.resolution, e.typ = r.resolutions[key], r.Any
	e.isSkipped = e.isSkipped || e.wildcard != nil && e.wildcard.Process == "skip"
	if e.declaration != nil {
		e.typ = e.declaration.Type
	}
	e.simple = e.typ.Simple
	isTyped := r.retype(e)
	entities := [2]string{e.typ.Entity, e.typ.Entity}
	switch d := e.declaration; {
	case d != nil:
		if entities[0] = d.Entity; d.Name.Space != name.Space && e.stray == nil {
			fault := diag.Errorf(e.NameSpan(), diag.Namespace, "<%s> is in the namespace %q, and is read as the one in %q",
				name.Local, name.Space, d.Name.Space)
			r.flaw(e, "namespace "+name.Space+" "+d.Name.Space, fault)
		}
	case isTyped:
	case parent == nil:
		return diag.Errorf(e.NameSpan(), diag.SchemaMismatch, "%s has no element <%s>", r.dictionary.Name, name.Local).
			WithHint("give the document's own XSD with --schema")
	case e.wildcard == nil && !parent.isOpen() || e.wildcard != nil && e.wildcard.Process == "strict":
		r.flaw(e, "element "+name.Local, r.unknown(e, parent))
	}
	nilText, _ := e.instanceAttribute("nil")
	e.isNil = nilText == "true" || nilText == "1"
	if e.layout, err = r.layout(entities); err == nil {
		e.cells = make([][]byte, len(e.fields))
	}
	return err
}

// layout takes the entity of a declaration, and that of a type.
func (r *reader) layout(entities [2]string) (_ *layout, err error) {
	if r.layouts[entities] == nil {
		r.layouts[entities], err = newLayout(r.Schema, r.dictionary.Combine(r.entity(entities[0]), r.entity(entities[1])))
	}
	return r.layouts[entities], err
}

// isOpen reports whether the element may have children that its type does not declare.
func (e *element) isOpen() bool {
	return slices.Contains(e.typ.Unchecked, xmlschema.OpenContent) ||
		e.declaration != nil && slices.Contains(e.declaration.Unchecked, "alternative")
}

func (r *reader) entity(name string) *schema.Entity {
	if e := r.dictionary.Entity(strings.ToLower(name)); e != nil {
		return e
	}
	return r.dictionary.Entity(xmlschema.AnyEntity)
}

func (r *reader) unknown(e, parent *element) diag.Diagnostic {
	fault := diag.Errorf(e.NameSpan(), diag.ForeignInstance, "<%s> has no child <%s>; it is kept as an %s",
		parent.Name.Local, e.Name.Local, xmlschema.AnyEntity)
	if r.warned["element "+e.Name.Local] {
		return fault
	}
	var known []string
	for _, leaf := range parent.typ.Content.Leaves() {
		if leaf.Element != nil {
			known = append(known, leaf.Element.Name.Local)
		}
	}
	return fault.WithHint(ident.Suggest(e.Name.Local, known))
}

// flaw is both a warning and, in a check, a finding.
func (r *reader) flaw(e *element, key string, d diag.Diagnostic) {
	if !e.isSkipped {
		r.warn(key, d)
		r.checker.structure(e, d)
	}
}

// retype follows xsi:type, and reports whether that names a type.
func (r *reader) retype(e *element) bool {
	text, written := e.instanceAttribute("type")
	if written == "" {
		return false
	}
	name := xml.Name{Local: text}
	if prefix, local, hasPrefix := strings.Cut(text, ":"); hasPrefix {
		name = xml.Name{Space: prefix, Local: local}
	}
	name, _ = e.scope.element(name)
	fault := func(code diag.Code, reason string) {
		_, at := e.AttributeSpans(written)
		r.flaw(e, "type "+text+reason, diag.Errorf(at, code, "the type %q %s", text, reason))
	}
	switch t, simple := r.typeNamed(name); {
	case t == nil && simple == nil:
		fault(diag.UnknownType, "is not in the schema, so the element keeps its own")
		return false
	case t == nil && e.typ != r.Any && e.simple == nil:
		fault(diag.WrongType, fmt.Sprintf("is simple, and %s is not", e.typ))
	case t == nil:
		if reason := r.objection(e, &xmlschema.Type{Simple: simple}); reason != "" {
			fault(diag.WrongType, reason)
		}
		e.simple = simple
	default:
		if reason := r.objection(e, t); reason != "" {
			fault(diag.WrongType, reason)
		}
		e.typ, e.simple = t, t.Simple
	}
	return true
}

// objection says why a type cannot be an element's, or is "".
func (r *reader) objection(e *element, t *xmlschema.Type) string {
	isOnlyValue := e.typ.Of != nil && e.typ.Way == 0 && e.simple != nil
	if !t.IsA(e.typ) && e.typ != r.Any && (!isOnlyValue || t.Simple == nil || !xmlschema.Restricts(t.Simple, e.simple)) {
		return fmt.Sprintf("is not derived from that of <%s>", e.Name.Local)
	}
	if ways, _ := t.Derivation(e.typ); e.declaration != nil && ways&(e.declaration.Blocked|e.typ.Blocked) != 0 {
		return fmt.Sprintf("is derived in a way that <%s> blocks", e.Name.Local)
	}
	return ""
}

// typeNamed returns one kind of type, or neither. Like an element, it may be in another namespace.
func (r *reader) typeNamed(name xml.Name) (*xmlschema.Type, *datatype.Type) {
	switch t, simple := r.TypesByName[name], r.SimpleByName[name]; {
	case t != nil || simple != nil:
		return t, simple
	case name == xml.Name{Space: xmlschema.Namespace, Local: "anyType"}:
		return r.Any, nil
	case name.Space == xmlschema.Namespace:
		return nil, datatype.BuiltIn(name.Local)
	}
	if at := slices.IndexFunc(r.Types, func(t *xmlschema.Type) bool { return t.Of == nil && t.Name.Local == name.Local }); at >= 0 {
		return r.Types[at], nil
	}
	return nil, nil
}

// adopt puts a child in the field of its own name, or else of the nearest head that has room.
func (r *reader) adopt(parent, child *element) {
	parent.cells[childrenCell], parent.texts = appendReference(parent.cells[childrenCell], child.number), append(parent.texts, nil)
	if child.declaration == nil {
		return
	}
	var full *xmlschema.Field
	for _, d := range slices.Concat([]*xmlschema.Element{child.declaration}, child.declaration.Heads) {
		f := parent.typ.Children[d.Name.Local]
		if f == nil || !child.Is(r.entity(f.Entity)) {
			continue
		}
		if cell := parent.cell(f); f.IsMany || *cell == nil {
			*cell = appendReference(*cell, child.number)
			return
		}
		full = f
	}
	if full != nil && child.wildcard == nil && parent.typ.Content != nil &&
		!slices.ContainsFunc(parent.typ.Content.Leaves(), func(p *xmlschema.Particle) bool { return p.Wildcard != nil }) {
		r.warn("second "+parent.typ.Entity+"."+full.Name, diag.Errorf(child.NameSpan(), diag.Structure,
			"<%s> can have only one %s, so this one is only among its %s", parent.Name.Local, full.Spelling, r.ChildrenField))
	}
}
