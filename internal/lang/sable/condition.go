package sable

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// condition goes on after an error, so that those of other conditions are found too.
func (s scope) condition(c *conditionSyntax, subject value) (test ir.Expr) {
	if !s.try(func() { test = s.test(c, subject) }) {
		return truth(ir.At{Span: subject.at().Span}, "UNKNOWN")
	}
	return test
}

func (s scope) test(c *conditionSyntax, subject value) ir.Expr {
	switch {
	case c.Logic != nil:
		e := s.file.element(c.Logic.Tag)
		var terms []ir.Expr
		for _, term := range c.Logic.Terms {
			terms = append(terms, s.condition(term, subject))
		}
		return joined(e.At, ir.Operator(strings.ToUpper(e.tag)), terms...)
	case c.Not != nil:
		return not(s.file.element(c.Not.Tag).At, s.condition(c.Not.Term, subject))
	case c.Comparison != nil:
		e := s.file.element(c.Comparison.Tag)
		left, right := s.operand(c.Comparison.Left, subject), s.operand(c.Comparison.Right, subject)
		return forSome(e.At, slices.Concat(left.bindings, right.bindings), s.compared(e.At, left, comparisonSigns[e.tag], right))
	case c.Between != nil:
		return s.between(c.Between, subject)
	case c.OneOf != nil:
		return s.oneOf(c.OneOf, subject)
	case c.TypeOf != nil:
		return s.typeOf(c.TypeOf, subject)
	}
	return s.null(c.Null, subject)
}

var (
	comparisonSigns = map[string]ir.Operator{"eq": "=", "neq": "<>", "lt": "<", "lteq": "<=", "gt": ">", "gteq": ">="}
	mirroredSigns   = map[ir.Operator]ir.Operator{"=": "=", "<>": "<>", "<": ">", "<=": ">=", ">": "<", ">=": "<="}
)

func (s scope) compared(at ir.At, left value, op ir.Operator, right value) ir.Expr {
	s.spend(at.Span)
	if left.text.Span.Source != nil && right.text.Span.Source == nil || left.expr == nil && right.expr != nil {
		left, op, right = right, mirroredSigns[op], left
	}
	if op == "<>" {
		return not(at, s.compared(at, left, "=", right))
	}
	if left.expr == nil {
		// Two texts compare as numbers if both can.
		left.static = typeinfo.Simple(schema.String)
		if readAs(left.text, schema.Number) != nil && readAs(right.text, schema.Number) != nil {
			left.static = typeinfo.Simple(schema.Number)
		}
		left.expr = readAs(left.text, left.static[0].Kind)
	}
	left, right = adapted(left, right)
	if test := s.isNamed(at, left, right); test != nil && op == "=" {
		return test
	}
	if left.metadata == "type" && op == "=" && right.text.Span.Source != nil {
		s.checkTypeName(right.text)
	}
	others := []ir.Expr{right.expr}
	if right.expr == nil {
		others = readings(right.text, left.static, op != "=")
	} else if l, r := left.static.Class(), right.static.Class(); l&r == 0 {
		fail(diag.Errorf(at.Span, diag.TypeMismatch, "%s cannot be compared with %s", l, r).WithHint(literalHint(l)))
	} else if op == "=" && l&r&typeinfo.Entities != 0 {
		op = ":=:"
	}
	tests := make([]ir.Expr, len(others))
	for i, other := range others {
		tests[i] = binary(at, left.expr, op, other)
	}
	return joined(at, "OR", tests...)
}

func literalHint(class typeinfo.Class) string {
	return map[typeinfo.Class]string{
		typeinfo.Numbers: "use <number>", typeinfo.Strings: "use <string>", typeinfo.Items: "use <enumeration>",
		typeinfo.Logicals: "use <boolean> or <logical>", typeinfo.Entities: "go on to one of its attributes, or use <typeOf>",
	}[class]
}

// checkTypeName only warns, since a model may hold types that its schema lacks.
func (s scope) checkTypeName(text ir.Name) {
	for name := range strings.SplitSeq(text.Text, "+") {
		if _, err := s.Schema.Root.Entity(ir.Name{Text: name, Span: text.Span}); err != nil {
			warning := diag.From(err)[0]
			warning.Severity = diag.Warning
			s.faults.Add(warning)
		}
	}
}

func negatedIf(e *element, test ir.Expr) ir.Expr {
	if strings.HasPrefix(e.tag, "not") {
		return not(e.At, test)
	}
	return test
}

func (s scope) between(written *betweenSyntax, subject value) ir.Expr {
	e, v := s.file.element(written.Tag), s.operand(written.Operand, subject)
	if written.Bounds[0].Tag.Value == written.Bounds[1].Tag.Value {
		fail(diag.Errorf(e.Span, diag.Structure, "<%s> needs %s", e.Span.Text(), keywords[e.tag].holds))
	}
	bindings, tests := v.bindings, []ir.Expr{}
	for _, bound := range written.Bounds {
		b := s.file.element(bound.Tag)
		var limit value
		switch _, hasValue := b.attributes["value"]; {
		case hasValue == (bound.Operand != nil):
			fail(diag.Errorf(b.Span, diag.Structure, "<%s> needs %s", b.Span.Text(), keywords[b.tag].holds))
		case hasValue:
			limit.text = s.required(b, "value")
		default:
			limit = s.operand(bound.Operand, subject)
		}
		bindings = slices.Concat(bindings, limit.bindings)
		tests = append(tests, s.compared(b.At, v, map[string]ir.Operator{"min": ">=", "max": "<="}[b.tag], limit))
	}
	return forSome(e.At, bindings, negatedIf(e, joined(e.At, "AND", tests...)))
}

func (s scope) oneOf(written *oneOfSyntax, subject value) ir.Expr {
	e, v := s.file.element(written.Tag), s.operand(written.Operand, subject)
	var tests []ir.Expr
	for _, choice := range written.Choices {
		other := s.operand(choice, subject)
		tests = append(tests, forSome(e.At, other.bindings, s.compared(other.at(), v, "=", other)))
	}
	return forSome(e.At, v.bindings, negatedIf(e, joined(e.At, "OR", tests...)))
}

func (s scope) typeOf(written *typeOfSyntax, subject value) ir.Expr {
	e, v := s.file.element(written.Tag), value{expr: subject.expr, isMember: true}
	if written.Operand != nil {
		v = s.operand(written.Operand, subject)
	}
	if v.metadata == "type" {
		v.expr = v.expr.(*ir.Apply).Args[0]
	}
	if v.expr == nil {
		fail(diag.Errorf(v.text.Span, diag.TypeMismatch, "this property is plain text, which has no type to test"))
	}
	name := s.required(s.file.element(written.Entity.Tag), "name")
	at := ir.At{Span: name.Span}
	var test ir.Expr
	switch object := s.Schema.Root.Lookup(name.Text); object.(type) {
	case *schema.Entity, *schema.DefinedType:
		test = typeinfo.HasType(at, v.expr, object)
	}
	if s.Views.Scope().Entity(name) != nil {
		test = apply(at, "EXISTS", &ir.Group{At: at, Of: v.expr, Entity: name})
	}
	if test == nil {
		fail(guess.Name(diag.Errorf(name.Span, diag.UnknownEntity, "%s has no entity or type %q", s.Schema.Name, name.Text),
			name.Text, s.Schema.Root.Names(schema.EntityDeclaration, schema.TypeDeclaration), name.Span))
	}
	if !v.isMember {
		test = unknownIfUnset(e.At, test, v.expr)
	}
	return forSome(e.At, v.bindings, negatedIf(e, test))
}

// null is never UNKNOWN: a path that reaches no value, as through an empty aggregate, is null.
func (s scope) null(written *nullSyntax, subject value) ir.Expr {
	e, v := s.file.element(written.Tag), s.operand(written.Operand, subject)
	var test ir.Expr
	switch {
	case v.expr == nil:
		test = truth(e.At, "TRUE")
	case !v.isMember || len(v.bindings) == 0:
		test = apply(e.At, "EXISTS", v.expr)
	}
	if test = forSome(e.At, v.bindings, test); len(v.bindings) > 0 {
		test = isTrue(e.At, test)
	}
	if e.tag == "isNull" {
		return not(e.At, test)
	}
	return test
}
