package xmlout

import (
	"fmt"
	"strconv"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

func (w *writer) path(parent *etree.Element, path ir.Path) {
	for _, step := range path {
		w.step(parent, step)
	}
}

func (w *writer) branches(parent *etree.Element, branches []ir.Path) {
	for _, branch := range branches {
		if len(branch) == 1 {
			w.path(parent, branch)
		} else {
			w.path(parent.CreateElement("grp"), branch)
		}
	}
}

func (w *writer) step(parent *etree.Element, step ir.Step) {
	// A step takes up to two levels, and a few more surround them all.
	if w.depth++; 2*w.depth > xmldoc.MaxDepth-10 {
		w.faults.Add(diag.Errorf(step.Pos(), diag.Limit, "the XML would be nested more than %d deep", xmldoc.MaxDepth))
		w.depth--
		return
	}
	defer func() { w.depth-- }()
	switch s := step.(type) {
	case *ir.Combine:
		if (ir.Path{s}).Yields() {
			w.branches(w.extension(parent, "values", s, "a union of values"), s.Branches)
		} else if s.Op == ir.Meet {
			w.branches(w.extension(parent, "meet", s, "that these must meet from one and the same instance"), s.Branches)
		} else {
			w.branches(parent.CreateElement(string(s.Op)), s.Branches)
		}
	case *ir.Closure:
		w.path(w.extension(parent, "closure", s, "a repetition"), s.Path)
	case *ir.In:
		e := w.extension(parent, "in", s, "that an instance is in another set")
		set(e, "result", s.Result.Text)
		set(e, "param", s.Param.Text)
		set(e, "instances", s.Listed.Text)
	case *ir.Not:
		w.path(parent.CreateElement("not"), s.Path)
	case *ir.Filter:
		e := w.extension(parent, "filter", s, "this test")
		set(e, "ent", s.Entity.Text)
		w.text(e, ir.ExprText(s.Test), s)
	case *ir.Call:
		e := w.constraint(parent, s.Step)
		w.arguments(e, s)
		w.libraries[s.Library.Text] = append(w.libraries[s.Library.Text], e)
	case *ir.Type, *ir.Fwd, *ir.Inv, *ir.Val, *ir.Shared:
		w.constraint(parent, step).Space = schemaPrefix
	}
}

func (w *writer) extension(parent *etree.Element, tag string, node ir.Node, what string) *etree.Element {
	w.extended = true
	w.beyond(node, what)
	return parent.CreateElement(extensionPrefix + ":" + tag)
}

func (w *writer) extensionAttribute(e *etree.Element, key, value string, node ir.Node, what string) {
	if value != "" {
		w.extended = true
		w.beyond(node, what)
		e.CreateAttr(extensionPrefix+":"+key, value)
	}
}

// arguments go before the element's other children.
func (w *writer) arguments(e *etree.Element, call *ir.Call) {
	for i, arg := range call.Args {
		child := w.extension(e, "arg", call, "an attribute's arguments")
		if e.InsertChildAt(i, child); arg.Param {
			child.CreateAttr("param", arg.Text)
		} else {
			w.text(child, arg.Text, call)
		}
	}
}

func (w *writer) beyond(node ir.Node, what string) {
	w.faults.Add(diag.Warningf(node.Pos(), diag.Extension, "plain V1.1 cannot say %s", what))
}

func (w *writer) constraint(parent *etree.Element, step ir.Step) *etree.Element {
	var e *etree.Element
	switch s := step.(type) {
	case *ir.Type:
		e = parent.CreateElement("type")
		set(e, "ent", joined(s.Entities, "+"))
		flag(e, s.Exact, "exact", "yes")
		w.path(e, s.Where)
	case *ir.Fwd:
		e = w.attributeElement(parent, "fwd", s.Attribute)
		set(e, "target", s.Target.Text)
		w.path(e, s.Where)
	case *ir.Inv:
		e = w.attributeElement(parent, "inv", s.Attribute)
		w.path(e, s.Where)
	case *ir.Val:
		e = w.attributeElement(parent, "val", s.Attribute)
		set(e, "select", joined(s.Select, " "))
		w.extensionAttribute(e, "then", joined(s.Then, " "), s, "a list of several attributes' values")
		if s.Output == ir.ValuesAndInstances {
			w.extensionAttribute(e, "whole", "yes", s, "an attribute's references as they are stored")
		}
		w.condition(e, s.Test)
	case *ir.Combine, *ir.Not, *ir.Closure, *ir.Call, *ir.Filter, *ir.In, *ir.Shared:
		panic(fmt.Sprintf("xmlout: %T is not a constraint", step))
	}
	return e
}

func (w *writer) attributeElement(parent *etree.Element, tag string, a ir.Attribute) *etree.Element {
	e := parent.CreateElement(tag)
	set(e, "ent", a.Entity.Text)
	if a.Formula != nil {
		w.extensionAttribute(e, "formula", ir.ExprText(a.Formula), a.Formula, "a value that is computed")
	} else {
		set(e, "attr", a.Name.Text)
	}
	flag(e, a.Members.Kind == ir.AnyMember, "aggr", "*")
	flag(e, a.Members.Kind == ir.MemberAt, "aggr", strconv.Itoa(a.Members.N))
	flag(e, a.Members.Kind == ir.MembersOfSize, "aggr-size", strconv.Itoa(a.Members.N))
	return e
}

// condition writes JSDAI's additions as JSDAI spells them, so that it can read them.
func (w *writer) condition(parent *etree.Element, condition ir.Condition) {
	switch c := condition.(type) {
	case *ir.Junction:
		e := parent.CreateElement(string(c.Op))
		for _, term := range c.Terms {
			w.condition(e, term)
		}
	case *ir.Comparison:
		var e *etree.Element
		if c.Op.IsExtension() {
			e = w.extension(parent, string(c.Op), c, "this comparison")
		} else if e = parent.CreateElement(string(c.Op)); c.Op.IsPattern() {
			w.beyond(c, "a regular expression, which JSDAI adds")
		}
		w.extensionAttribute(e, "as", string(c.As), c, "that only a "+string(c.As)+" can match")
		if c.Param.Text != "" {
			w.beyond(c, "a parameter, which JSDAI adds")
			e.CreateAttr("param", c.Param.Text)
			return
		}
		w.text(e, c.Text, c)
	}
}
