package sable

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A value is an operand.
type value struct {
	// expr is nil for text, whose type is that of whatever it meets.
	expr     ir.Expr
	text     ir.Name
	static   typeinfo.Static
	bindings []binding
	// mapped is its entity in the mapping, if it has one.
	mapped *ir.LibraryEntity
	// metadata is the key of the metadata that it is, which may compare in a way of its own.
	metadata string
	// isMember is set if expr is a QUERY's variable, which is never unset.
	isMember bool
}

func (v value) at() ir.At {
	if v.expr == nil {
		return ir.At{Span: v.text.Span}
	}
	return ir.At{Span: v.expr.Pos()}
}

func (s scope) operand(written *operandSyntax, subject value) value {
	switch {
	case written.Literal != nil:
		return s.literal(s.file.element(*written.Literal))
	case written.Arithmetic != nil:
		return s.arithmetic(written.Arithmetic, subject)
	}
	subject.bindings, subject.metadata = nil, ""
	return s.path(written.Path, subject, true)
}

// path goes on from a value. Only at its start may a property be plain text.
func (s scope) path(written *pathSyntax, from value, isStart bool) value {
	set := s.resolve(written)
	if set.path == nil && isStart {
		return value{text: set.text}
	} else if set.path == nil {
		return s.opened(s.dotted(from, set.text), false)
	}
	s, e := set.scope, set.scope.file.element(set.path.Tag)
	s.spend(e.Span)
	v, conditions := from, slices.Concat(set.path.Conditions, set.path.Later)
	if e.tag == "metadata" {
		v = s.metadata(v, s.required(e, "name"))
	} else {
		v = s.dotted(v, s.required(e, "name"))
	}
	v = s.opened(v, set.path.Next != nil || len(conditions) > 0 && typeinfo.Summarize(v.static...).Entities != nil)
	for _, condition := range conditions {
		v.bindings = append(slices.Clip(v.bindings), binding{guard: s.condition(condition, v)})
	}
	if set.path.Next != nil {
		return s.path(set.path.Next, v, false)
	}
	return v
}

// split cuts a dotted name into names, each with its own span where the text is as written.
func split(dotted ir.Name) (names []ir.Name) {
	start, exact := dotted.Span.Start, dotted.Span.Text() == dotted.Text
	for part := range strings.SplitSeq(dotted.Text, ".") {
		name := ir.Name{Text: strings.TrimSpace(part), Span: dotted.Span}
		if exact {
			name.Span.Start, name.Span.End = start, start+len(part)
		}
		names, start = append(names, name), start+len(part)+1
	}
	return names
}

// dotted leaves the last attribute as it is, and opens the aggregates before it.
func (s scope) dotted(v value, dotted ir.Name) value {
	for i, name := range split(dotted) {
		if i > 0 {
			v = s.opened(v, true)
		}
		if name.Key() != ir.Self {
			v = s.attribute(v, name)
		}
	}
	return v
}

func (s scope) attribute(owner value, name ir.Name) value {
	at := ir.At{Span: name.Span}
	v := value{expr: &ir.Dot{At: at, Of: owner.expr, Name: name}, bindings: owner.bindings}
	if owner.mapped != nil {
		if values, instances := typeinfo.MappedKinds(owner.mapped, name); values || instances {
			// A table does not say which attributes are aggregates, so each is read as one.
			v.static, v.mapped = typeinfo.Static(nil).Collected(schema.Set), typeinfo.MappedTarget(s.Mapping, owner.mapped, name)
		}
		return v
	}
	if class := owner.static.Class(); class&typeinfo.Entities == 0 {
		fail(diag.Errorf(name.Span, diag.TypeMismatch, "%s has no attribute %q", class, name.Text))
	}
	v.static = typeinfo.Declared(must(owner.static.Entities(s.Schema).Attributes(name)))
	return v
}

// opened makes a value stand for any of its members, if it is an aggregate. An
// aggregate that is one choice of a select is opened only on the way to instances.
func (s scope) opened(v value, toInstances bool) value {
	isAggregate := func(t *schema.Type) bool { return t.Base().Kind.IsAggregate() }
	for depth := typeinfo.Summarize(v.static...).Depth; depth > 0; depth-- {
		at, source := v.at(), v.expr
		switch {
		case v.static.Class() == typeinfo.Aggregates:
			v.static = v.static.Members()
		case slices.ContainsFunc(v.static, isAggregate),
			typeinfo.Summarize(v.static.Members()...).Entities != nil && (toInstances || !typeinfo.Summarize(v.static...).HoldsValues()):
			source, v.static = binary(at, &ir.Aggregate{At: at}, "+", source), v.static.Flattened()
		default:
			return v
		}
		variable := s.variable(at)
		v.expr, v.isMember, v.bindings = variable, true, append(slices.Clip(v.bindings), binding{variable: variable, source: source})
	}
	return v
}

var arithmeticSigns = map[string]ir.Operator{"sum": "+", "subtract": "-", "multiply": "*", "divide": "/"}

func (s scope) arithmetic(written *arithmeticSyntax, subject value) value {
	e, result := s.file.element(written.Tag), value{static: typeinfo.Simple(schema.Number)}
	if (e.tag == "subtract" || e.tag == "divide") && len(written.Operands) > 2 {
		fail(diag.Errorf(e.Span, diag.Structure, "<%s> needs %s", e.Span.Text(), keywords[e.tag].holds))
	}
	for _, operand := range written.Operands {
		v := s.operand(operand, subject)
		if v.expr == nil {
			v.expr, v.static = readings(v.text, result.static, true)[0], result.static
		}
		result.bindings = append(result.bindings, v.bindings...)
		switch at, class := v.at(), v.static.Class(); {
		case class&typeinfo.Numbers == 0:
			fail(diag.Errorf(at.Span, diag.TypeMismatch, "this is %s, where a number is needed", class))
		case class != typeinfo.Numbers:
			// A choice of a select that is no number does not match, and is no fault.
			isNumber := binary(at, &ir.Literal{At: at, Kind: ir.StringLiteral, Text: "NUMBER"}, "IN", apply(at, "TYPEOF", v.expr))
			result.bindings = append(result.bindings, binding{guard: unknownIfUnset(at, isNumber, v.expr)})
		}
		result.expr = joined(e.At, arithmeticSigns[e.tag], result.expr, v.expr)
	}
	return result
}
