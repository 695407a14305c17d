package sable

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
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
	// view is the one that it is known to be, if any. isNamedView is set if that was the last name.
	view        *ir.LibraryEntity
	isNamedView bool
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

// dotted leaves the last attribute as it is, and opens the aggregates before it.
func (s scope) dotted(v value, dotted ir.Name) value {
	for i, link := range must(view.ParseChain(dotted)) {
		if i > 0 {
			v = s.opened(v, true)
		}
		if link.Key() != ir.Self {
			v = s.attribute(v, link)
		}
	}
	return v
}

func (s scope) attribute(owner value, link view.Link) value {
	at, name := ir.At{Span: link.Span}, link.Name
	v := value{expr: &ir.Dot{At: at, Of: owner.expr, Name: name}, bindings: owner.bindings}
	if class := owner.static.Class(); class&typeinfo.Entities == 0 {
		fail(diag.Errorf(name.Span, diag.TypeMismatch, "%s has no attribute %q", class, name.Text))
	}
	if link.Args != nil {
		v.expr = &ir.Mapped{At: at, Of: owner.expr, Name: name, Args: link.Args}
	}
	views, on := s.Views.Scope(), view.Subject{Types: owner.static.Entities(s.Schema), View: owner.view, Named: owner.isNamedView}
	switch meaning := views.Resolve(on, name, link.Args != nil); {
	case meaning == nil && link.Args != nil:
		fail(views.Hint(view.NoArguments(name), on, name))
	case meaning == nil:
		attributes, err := on.Types.Attributes(name)
		fail(views.Hint(err, on, name))
		v.static = typeinfo.Declared(attributes)
	case meaning.Group != nil:
		v.static, v.view, v.isNamedView = s.staticOf(s.Views.Test(meaning.Group, at)), meaning.Group, true
	default:
		// A view does not say which attributes are aggregates, so each is read as one.
		bound := s.Views.Attribute(on, meaning, link)
		v.static, v.view = s.staticOf(bound).Collected(schema.Set), bound.View
	}
	return v
}

// staticOf returns the type of each value that a view's name gives. The checker reports its warnings.
func (s scope) staticOf(bound view.Bound) typeinfo.Static {
	fail(bound.Faults.Err())
	return view.Static(s.Schema, bound.Path, bound.Types)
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
