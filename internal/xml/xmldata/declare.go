package xmldata

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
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
	// latest is the kind of the reader's last element with this resolution, which the next most often has too.
	latest *kind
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

// declare gives an element its declaration and its type.
func (r *reader) declare(e *element, name xml.Name, parent *element) error {
	key := resolutionKey{name: name}
	if parent != nil {
		key.parent = parent.typ
	}
	if e.resolution, e.typ = r.resolutions[key], r.Any; e.resolution == nil {
		e.resolution = r.resolveName(key.parent, name)
		r.resolutions[key] = e.resolution
	}
	e.isSkipped = e.isSkipped || e.wildcard != nil && e.wildcard.Process == "skip"
	if e.declaration != nil {
		e.typ = e.declaration.Type
	}
	e.simple = e.typ.Simple
	isTyped := r.retype(e)
	switch d := e.declaration; {
	case d != nil:
		if d.Name.Space != name.Space && e.stray == nil {
			r.misfit(e, flaw{diag.Namespace, "namespace " + name.Space + " " + d.Name.Space}, func() diag.Diagnostic {
				return diag.Errorf(e.NameSpan(), diag.Namespace, "<%s> is in the namespace %q, and is read as the one in %q",
					name.Local, name.Space, d.Name.Space)
			})
		}
	case isTyped:
	case parent == nil:
		return diag.Errorf(e.NameSpan(), diag.SchemaMismatch, "%s has no element <%s>", r.dictionary.Name, name.Local).
			WithHint("give the document's own XSD with --schema")
	case e.wildcard == nil && !parent.isOpen() || e.wildcard != nil && e.wildcard.Process == "strict":
		r.misfit(e, flaw{diag.ForeignInstance, "element " + name.Local}, func() diag.Diagnostic { return r.unknown(e, parent) })
	}
	nilText, _ := e.instanceAttribute("nil")
	e.isNil = nilText == "true" || nilText == "1"
	return nil
}

func (r *reader) layout(entities ...*schema.Entity) (_ *layout, err error) {
	c := r.dictionary.Combine(entities...)
	if r.layouts[c] == nil {
		r.layouts[c], err = newLayout(r.Schema, c)
	}
	return r.layouts[c], err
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

// misfit reports an element that its declaration does not suit, unless it is not checked.
func (r *reader) misfit(e *element, f flaw, describe func() diag.Diagnostic) {
	if !e.isSkipped {
		r.report(e, f, true, describe)
	}
}

// retype follows xsi:type, and reports whether that names a type.
func (r *reader) retype(e *element) bool {
	text, written := e.instanceAttribute("type")
	if written.Local == "" {
		return false
	}
	name := xml.Name{Local: text}
	if prefix, local, hasPrefix := strings.Cut(text, ":"); hasPrefix {
		name = xml.Name{Space: prefix, Local: local}
	}
	name, _ = e.scope.element(name)
	fault := func(code diag.Code, reason string) {
		r.misfit(e, flaw{code, "type " + text + reason}, func() diag.Diagnostic {
			return diag.Errorf(e.valueSpan(xmldoc.Written(written)), code, "the type %q %s", text, reason)
		})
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

// fieldFor returns the field that takes the element's next child, which is the first that has room, or nil.
func (e *element) fieldFor(child *kind) *xmlschema.Field {
	for _, f := range child.holders {
		if f.IsMany {
			return f
		} else if !slices.Contains(e.filled, f) {
			e.filled = append(e.filled, f)
			return f
		}
	}
	return nil
}

// adopt warns of a child for which there is no room.
func (r *reader) adopt(parent, child *element) {
	holders := child.kind.holders
	switch f := parent.fieldFor(child.kind); {
	case f != nil && child.isStub:
		r.placed = append(r.placed, placedStub{child.number, f})
	case f == nil && holders != nil && child.wildcard == nil && parent.typ.Content != nil && !parent.typ.Content.HasWildcard():
		full := holders[len(holders)-1]
		r.warn(flaw{diag.Structure, "second " + parent.typ.Entity + "." + full.Name}, func() diag.Diagnostic {
			return diag.Errorf(child.NameSpan(), diag.Structure,
				"<%s> can have only one %s, so this one is only among its %s", parent.Name.Local, full.Spelling, r.ChildrenField)
		})
	}
}
