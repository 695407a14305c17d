package xmlq

import (
	"strings"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

var stepNames = []string{"type", "fwd", "inv", "val", "intersect", "union", "and", "or", "not", "values", "filter", "closure", "meet", "in"}

var branchNames = append([]string{"grp"}, stepNames...)

func (p *parser) path(e *etree.Element, yields bool) ir.Path {
	return p.steps(p.children(e, stepNames...), yields)
}

// steps reads a pipeline. With yields set, a val at its end gives values.
func (p *parser) steps(elements []*etree.Element, yields bool) ir.Path {
	var path ir.Path
	for i, e := range elements {
		path = append(path, p.step(e, yields && i == len(elements)-1)...)
	}
	return path
}

func (p *parser) branches(e *etree.Element, yields bool) []ir.Path {
	var branches []ir.Path
	for _, child := range p.children(e, branchNames...) {
		branches = append(branches, p.branch(child, yields))
	}
	return branches
}

func (p *parser) branch(e *etree.Element, yields bool) ir.Path {
	if e.Tag != "grp" {
		return p.step(e, yields)
	}
	p.attributes(e)
	return p.path(e, yields)
}

// step leaves a placeholder for one that has an error, so that the names in the others can still be checked.
func (p *parser) step(e *etree.Element, yields bool) ir.Path {
	before := p.unmarked
	if !p.refused[e] {
		if path := p.parseStep(e, yields); p.unmarked == before && !p.IsBroken(e) {
			return path
		}
	}
	p.unmarked = before
	return ir.Path{ir.Unreadable(p.Span(e))}
}

func (p *parser) parseStep(e *etree.Element, yields bool) ir.Path {
	switch e.Tag {
	case "type", "fwd", "inv", "val":
		library := p.vocabulary(e)
		if library.Text == "" {
			return qualified(p.withPlaceForAggr(e, p.constraint(e, yields), yields))
		}
		var args []ir.Argument
		if e.Tag != "type" {
			args = p.arguments(e)
		}
		return ir.Path{&ir.Call{At: p.at(e), Library: library, Args: args, Step: p.constraint(e, yields)}}
	case "intersect", "union", "and", "or":
		p.attributes(e)
		return ir.Path{&ir.Combine{At: p.at(e), Op: ir.SetOp(e.Tag), Branches: p.branches(e, false)}}
	case "not":
		p.attributes(e)
		return ir.Path{&ir.Not{At: p.at(e), Path: p.path(e, false)}}
	case "items", "expression", "table":
		p.report(diag.Errorf(p.Span(e), diag.Structure, "%s", validParents[e.Tag]))
		return nil
	}
	return p.extension(e, yields)
}

func (p *parser) constraint(e *etree.Element, yields bool) ir.Step {
	switch e.Tag {
	case "type":
		a := p.attributes(e, "ent", "exact")
		entities := p.tokens(a.byName["ent"], func(r rune) bool { return r == '+' || isBlank(r) })
		if name := a.required("ent"); name.Text != "" && len(entities) != strings.Count(name.Text, "+")+1 {
			p.report(diag.Errorf(name.Span, diag.Structure, "ent must be a name, or several joined by +"))
		}
		return &ir.Type{At: p.at(e), Entities: entities, Exact: a.yes("exact"), Where: p.path(e, false)}
	case "fwd":
		a := p.attributes(e, "ent", "attr", "aggr", "aggr-size", "target", "formula")
		return &ir.Fwd{At: p.at(e), Attribute: a.attribute(), Target: a.name("target"), Where: p.path(e, false)}
	case "inv":
		a := p.attributes(e, "ent", "attr", "aggr", "aggr-size", "formula")
		if !strings.Contains(a.name("attr").Text, ".") {
			a.required("ent")
		}
		return &ir.Inv{At: p.at(e), Attribute: a.attribute(), Where: p.path(e, false)}
	}
	a := p.attributes(e, "ent", "attr", "aggr", "aggr-size", "select", "then", "whole", "formula")
	val := &ir.Val{At: p.at(e), Attribute: a.attribute(), Select: p.tokens(a.byName["select"], isBlank)}
	val.Then = p.tokens(a.extension("then"), isBlank)
	switch terms := p.conditions(e); len(terms) {
	case 0:
	case 1:
		val.Test = terms[0]
	default:
		p.report(diag.Warningf(terms[1].Pos(), diag.Nonstandard, "<val> takes one comparison; these must all pass").
			WithHint("put them in <and> or <or>").WithFixes(p.enclosing(e, "and"), p.enclosing(e, "or")))
		val.Test = &ir.Junction{At: val.At, Op: ir.And, Terms: terms}
	}
	if yields {
		val.Output = ir.Values
	}
	if a.extension("whole") != nil && a.yes("whole") {
		if val.Output = ir.ValuesAndInstances; !yields || val.Test != nil || val.Select != nil || val.Then != nil || val.Members.Narrows() {
			p.report(diag.Errorf(val.Span, diag.Structure, "whole is for a <val> that ends a column, and neither tests nor selects"))
		}
	}
	return val
}

func (a attributes) attribute() ir.Attribute {
	written := a.extension("formula")
	if written == nil {
		return ir.Attribute{Entity: a.name("ent"), Name: a.required("attr"), Members: a.members()}
	}
	at := a.ValueSpan(written)
	if a.byName["attr"] != nil {
		a.report(diag.Errorf(at, diag.Structure, "a formula stands in place of attr, not beside it"))
	}
	at = xmldoc.Excerpt(at, written.Value)
	formula, faults := a.readExpression(at)
	for _, fault := range faults {
		a.report(fault)
	}
	return ir.Attribute{Entity: a.required("ent"), Name: ir.Name{Text: "formula", Span: at}, Members: a.members(), Formula: formula}
}

// qualified reads JSDAI's attr="entity.name". Any ent beside it only tests the type.
func qualified(step ir.Step) ir.Path {
	attribute := ir.AttributeOf(step)
	if attribute == nil {
		return ir.Path{step}
	}
	entity, name, dotted := strings.Cut(attribute.Name.Text, ".")
	if !dotted {
		return ir.Path{step}
	}
	owner, at := attribute.Entity, attribute.Name.Span
	attribute.Entity = ir.Name{Text: entity, Span: at.Source.Span(at.Start, min(at.Start+len(entity), at.End))}
	attribute.Name = ir.Name{Text: name, Span: at.Source.Span(max(at.End-len(name), at.Start), at.End)}
	if owner.Text == "" {
		return ir.Path{step}
	}
	test := &ir.Type{At: ir.At{Span: step.Pos()}, Entities: []ir.Name{owner}}
	if inv, ok := step.(*ir.Inv); ok {
		test.Where, inv.Where = inv.Where, nil
		return ir.Path{inv, test}
	}
	return ir.Path{test, step}
}

func (p *parser) conditions(e *etree.Element) []ir.Condition {
	var terms []ir.Condition
	for _, child := range p.children(e, "eq", "neq", "regex", "nregex", "lt", "le", "gt", "ge", "like", "matches", "and", "or") {
		if child.Tag != "and" && child.Tag != "or" {
			terms = append(terms, p.comparison(child))
			continue
		}
		p.attributes(child)
		if len(child.ChildElements()) == 0 {
			p.report(diag.Errorf(p.Span(child), diag.Structure, "<%s> inside <val> needs a comparison", child.Tag))
		}
		terms = append(terms, &ir.Junction{At: p.at(child), Op: ir.SetOp(child.Tag), Terms: p.conditions(child)})
	}
	return terms
}

func (p *parser) comparison(e *etree.Element) *ir.Comparison {
	a := p.attributes(e, "param", "as")
	if p.IsBroken(e) {
		p.unmarked++
	}
	c := &ir.Comparison{At: p.at(e), Op: ir.CompareOp(e.Tag), Text: p.text(e)}
	if a.extension("as") != nil {
		c.As = ir.Sort(a.choice("as", "number", "string", "logical", "item", "binary"))
	}
	if c.Op.IsExtension() {
		p.isExtension(e)
	}
	at, hasText := p.TextSpan(e)
	if a.byName["param"] != nil {
		c.Param, c.Text = a.required("param"), ""
		if hasText {
			p.report(diag.Warningf(at, diag.Ignored, "this text is not used, since the parameter %q gives the value", c.Param.Text))
		}
	} else if hasText {
		c.Span = at
	}
	return c
}
