package xmldata

import (
	"encoding/xml"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/validate"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/internal/xml/xpath"
	"github.com/qtrans/qtrans/model"
)

// A checker is told of all that the reader meets. A nil one does nothing.
type checker struct {
	validate.Options
	schema   *xmlschema.Schema
	findings []validate.Finding
	// starts are where the elements' names stand, by index.
	starts []diag.Span
	told   map[string]bool
}

// checked is what only a check keeps of an element.
type checked struct {
	children []xmlschema.Child
	indexes  []model.Index
	nodes    []xpath.Node
}

func (e *element) index() model.Index { return model.Index(e.number - 1) }

func (c *checker) add(e *element, rule string, d diag.Diagnostic) {
	if !e.isSkipped {
		c.findings = append(c.findings, validate.Finding{Diagnostic: d, Rule: rule, Instances: []model.Index{e.index()}})
	}
}

func (c *checker) structure(e *element, d diag.Diagnostic) {
	if c != nil && c.IsStructural() {
		c.add(e, e.writtenName().Local, d)
	}
}

func (c *checker) rule(e *element, owner, label string, d diag.Diagnostic) {
	if c.Rules && c.Wants(owner, label) {
		c.add(e, owner+"."+label, d)
	}
}

func (c *checker) opened(e *element, name xml.Name, parent *element) {
	if c == nil {
		return
	}
	at, d := e.NameSpan(), e.declaration
	c.starts = append(c.starts, at)
	unchecked := e.typ.Unchecked
	if d != nil {
		name, unchecked = d.Name, slices.Concat(unchecked, d.Unchecked)
	}
	// An unknown child has its finding already.
	if parent != nil && (d != nil || e.wildcard != nil || e.typ != c.schema.Any) {
		parent.children, parent.indexes = append(parent.children, xmlschema.Child{Name: name, Declaration: d}), append(parent.indexes, e.index())
	}
	switch {
	case d != nil && d.IsAbstract:
		c.structure(e, diag.Errorf(at, diag.AbstractInstance, "<%s> is abstract", name.Local).
			WithHint("use an element of its substitution group"))
	case e.typ.IsAbstract:
		c.structure(e, diag.Errorf(at, diag.AbstractInstance, "<%s> is of the abstract type %s", name.Local, e.typ).
			WithHint("name a type derived from it with xsi:type"))
	case e.isNil && d != nil && !d.IsNillable:
		c.structure(e, diag.Errorf(at, diag.RequiredValue, "<%s> is nil, and is not nillable", name.Local))
	case e.isNil && d != nil && d.Given != nil && d.Given.IsFixed:
		c.structure(e, diag.Errorf(at, diag.RequiredValue, "<%s> is nil, and has a fixed value", name.Local))
	}
	for _, constraint := range unchecked {
		if key := name.Local + " " + constraint; !c.told[key] {
			c.told[key] = true
			c.structure(e, diag.Errorf(at, diag.Unevaluated, "no <%s> is validated against its %s, which is not supported", name.Local, constraint))
		}
	}
}

var instanceAttributes = []string{"type", "nil", "schemaLocation", "noNamespaceSchemaLocation"}

func (c *checker) attribute(e *element, name xml.Name, given *xml.Attr) {
	if c == nil || isDeclaration(name) {
		return
	}
	text, written := given.Value, xmldoc.Written(given.Name)
	a := e.typ.Attribute(name)
	wildcard := slices.IndexFunc(e.typ.AnyAttribute, func(w *xmlschema.Wildcard) bool { return w.Allows(name) })
	switch {
	case name == instanceName("nil"):
		a = &xmlschema.Attribute{Type: datatype.BuiltIn("boolean")}
	case name.Space == xmlschema.InstanceNamespace && slices.Contains(instanceAttributes, name.Local):
		return
	case a != nil && !a.IsProhibited:
	case wildcard < 0 || e.typ.AnyAttribute[wildcard].Process == "strict" && c.schema.AttributesByName[name] == nil:
		c.unknownAttribute(e, written)
		return
	case e.typ.AnyAttribute[wildcard].Process != "skip" && c.schema.AttributesByName[name] != nil:
		a = c.schema.AttributesByName[name]
	default:
		a = &xmlschema.Attribute{Type: datatype.BuiltIn("string")}
	}
	e.nodes = append(e.nodes, xpath.Node{Name: "@" + name.Local, Text: text, Type: a.Type})
	c.value(e, a.Type, a.Given, text, name.Local, written)
	if validate.IsBadGlobalID(a.Type.Name, text) {
		c.structure(e, diag.Errorf(e.valueSpan(written), diag.GlobalID, "%s", validate.GlobalIDForm))
	}
}

func (c *checker) unknownAttribute(e *element, written string) {
	var known []string
	for _, a := range e.typ.Attributes {
		if !a.IsProhibited {
			known = append(known, a.Name.Local)
		}
	}
	at, _ := e.AttributeSpans(written)
	c.structure(e, diag.Errorf(at, diag.UnknownAttribute, "<%s> cannot have the attribute %s", e.Name.Local, written).
		WithHint(ident.Suggest(written, known)))
}

func (c *checker) lacks(e *element, a *xmlschema.Attribute) {
	if c != nil {
		c.structure(e, diag.Errorf(e.NameSpan(), diag.RequiredValue, "<%s> needs the attribute %s", e.Name.Local, a.Name.Local))
	}
}

func (c *checker) defaulted(e *element, a *xmlschema.Attribute) {
	if c != nil {
		e.nodes = append(e.nodes, xpath.Node{Name: "@" + a.Name.Local, Text: a.Given.Text, Type: a.Type})
	}
}

// ownerOf names the rules of an anonymous type after its attribute or element.
func ownerOf(t *datatype.Type, holder string) string {
	if t.Name != "" {
		return t.Name
	}
	return holder
}

func (c *checker) value(e *element, t *datatype.Type, given *xmlschema.Given, text, holder, written string) {
	if fault := t.Fault(text); fault != nil {
		d := diag.Errorf(e.valueSpan(written), diag.Facet, "%s %s", e.describe(written, text), fault.Reason).WithHint(fault.Hint)
		if fault.IsUnevaluated {
			d.Code = diag.Unevaluated
		} else if fault.Facet == "" {
			d.Code = diag.WrongType
		}
		if fault.Facet == "" {
			c.structure(e, d)
		} else {
			c.rule(e, ownerOf(fault.Of, holder), fault.Facet, d)
		}
		return
	}
	if given != nil && given.IsFixed && !t.Equal(text, given.Text) {
		c.structure(e, diag.Errorf(e.valueSpan(written), diag.WrongType, "%s is not the fixed value %.60q",
			e.describe(written, text), given.Text))
	}
	t.Assertions(text, func(owner *datatype.Type, test, text string) {
		if holds, err := xpath.Holds(test, []xpath.Node{{Name: xpath.Value, Text: text, Type: owner}}); !holds {
			c.rule(e, ownerOf(owner, holder), datatype.Assertion, broken(e.valueSpan(written), e.describe(written, text), test, err))
		}
	})
}

func broken(at diag.Span, subject, test string, err error) diag.Diagnostic {
	test = strings.Join(strings.Fields(test), " ")
	if err != nil {
		return diag.Errorf(at, diag.Unevaluated, "%s could not be validated against an assertion: %v", subject, err).WithHint(test)
	}
	return diag.Errorf(at, diag.Facet, "%s breaks an assertion", subject).WithHint(test)
}

func (c *checker) closed(e *element, text string, parent *element) {
	if c == nil {
		return
	}
	name := e.writtenName().Local
	if parent != nil && parent.typ.Assertions != nil {
		parent.nodes = append(parent.nodes, xpath.Node{Name: name, Text: text, Type: e.simple})
	}
	var given *xmlschema.Given
	if e.declaration != nil {
		given = e.declaration.Given
	}
	switch {
	case e.isNil && (text != "" || e.hasChildren):
		c.structure(e, diag.Errorf(e.NameSpan(), diag.Structure, "<%s> is nil, and has content", name))
	case e.isNil:
	case e.simple != nil:
		e.nodes = append(e.nodes, xpath.Node{Name: xpath.Value, Text: text, Type: e.simple})
		c.value(e, e.simple, given, text, e.typ.String(), "")
	case e.typ.IsMixed:
		c.value(e, datatype.BuiltIn("string"), given, text, e.typ.String(), "")
	case !isBlank(text):
		c.structure(e, diag.Errorf(e.NameSpan(), diag.Structure, "<%s> cannot hold text, and has %.40q", name, strings.TrimSpace(text)))
	}
	if !e.isNil && c.IsStructural() && !e.isOpen() {
		c.order(e, name)
	}
	for _, test := range e.typ.Assertions {
		if holds, err := xpath.Holds(test, e.nodes); !holds {
			c.rule(e, e.typ.String(), datatype.Assertion, broken(e.NameSpan(), "<"+name+">", test, err))
		}
	}
}

func (c *checker) order(e *element, name string) {
	mismatch := e.typ.Content.Match(e.children)
	if mismatch == nil {
		return
	}
	const mostNamed = 8
	hint := strings.Join(mismatch.Expected[:min(len(mismatch.Expected), mostNamed)], ", ")
	if len(mismatch.Expected) > mostNamed {
		hint += " and others"
	}
	if hint != "" {
		hint = "expected " + hint
	}
	switch at := mismatch.At; {
	case mismatch.IsUnevaluated:
		c.structure(e, diag.Errorf(e.NameSpan(), diag.Unevaluated, "the children of <%s> can be matched in too many ways", name))
	case at < len(e.children):
		c.structure(e, diag.Errorf(c.starts[e.indexes[at]], diag.Structure, "<%s> cannot stand here in <%s>", e.children[at].Name.Local, name).
			WithHint(hint))
	default:
		c.structure(e, diag.Errorf(e.NameSpan(), diag.Structure, "<%s> lacks a child at its end", name).WithHint(hint))
	}
}
