package check

import (
	"maps"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
)

// A mappedExpr is an expression with the mapping's names bound. Its flow is what
// is known of its value or its members, if they are of a mapping's entity.
type mappedExpr struct {
	expr ir.Expr
	flow
}

// A mappedScope holds the variables of the enclosing queries.
type mappedScope struct {
	*checker
	variables map[string]flow
}

// withMapping binds the names in an expression that are the mapping's.
func (c *checker) withMapping(expr ir.Expr, self flow) mappedExpr {
	if expr = c.caseless(expr); c.mapping() == nil {
		return mappedExpr{expr: expr}
	}
	return mappedScope{c, map[string]flow{ir.Self: self}}.bind(expr, false)
}

// bind must be told if the expression stands where an aggregate is needed.
func (s mappedScope) bind(expr ir.Expr, asSet bool) mappedExpr {
	one := func(operand ir.Expr) ir.Expr { return s.bind(operand, false).expr }
	switch e := expr.(type) {
	case *ir.Ident:
		if known, isVariable := s.variables[e.Name.Key()]; isVariable || s.mappedEntity(e.Name) == nil {
			return mappedExpr{e, known}
		}
		return s.ofEntity(e.At, nil, e.Name)
	case *ir.Group:
		if s.mappedEntity(e.Entity) != nil {
			return s.ofEntity(e.At, one(e.Of), e.Entity)
		}
		expr = &ir.Group{At: e.At, Of: one(e.Of), Entity: e.Entity}
	case *ir.Dot:
		return s.dot(e, asSet)
	case *ir.Index:
		of := s.bind(e.Of, e.To == nil)
		return mappedExpr{&ir.Index{At: e.At, Of: of.expr, From: one(e.From), To: one(e.To)}, of.flow}
	case *ir.Select:
		source, inner := s.bind(e.Source, true), mappedScope{s.checker, maps.Clone(s.variables)}
		inner.variables[e.Var.Key()] = source.flow
		return mappedExpr{&ir.Select{At: e.At, Var: e.Var, Source: source.expr, Test: inner.bind(e.Test, false).expr}, source.flow}
	case *ir.Binary:
		left, right := s.bind(e.Left, false), s.bind(e.Right, e.Op == "IN")
		if e.Op != "-" && e.Op != "*" && (e.Op != "+" || left.entity != right.entity) {
			left.flow = flow{}
		}
		return mappedExpr{&ir.Binary{At: e.At, Op: e.Op, Left: left.expr, Right: right.expr}, left.flow}
	case *ir.Unary:
		expr = &ir.Unary{At: e.At, Op: e.Op, Operand: one(e.Operand)}
	case *ir.Interval:
		expr = &ir.Interval{At: e.At, Low: one(e.Low), Item: one(e.Item), High: one(e.High), LowOp: e.LowOp, HighOp: e.HighOp}
	case *ir.Apply:
		applied := &ir.Apply{At: e.At, Name: e.Name}
		for _, arg := range e.Args {
			applied.Args = append(applied.Args, s.bind(arg, e.Name.Key() == "sizeof" || e.Name.Key() == "hiindex").expr)
		}
		expr = applied
	case *ir.Aggregate:
		listed := &ir.Aggregate{At: e.At}
		for _, element := range e.Elements {
			listed.Elements = append(listed.Elements, ir.Element{Value: one(element.Value), Count: one(element.Count)})
		}
		expr = listed
	case *ir.Literal, *ir.Mapped:
	}
	return mappedExpr{expr: expr}
}

func (s mappedScope) ofEntity(at ir.At, of ir.Expr, name ir.Name) mappedExpr {
	name.Text = s.mappedEntity(name).Name.Text
	w := s.path(ir.Path{typeinfo.MappedStep(&ir.Type{At: at, Entities: []ir.Name{name}})}, s.anything())
	return mappedExpr{&ir.Mapped{At: at, Of: of, Entity: name, Path: w.path, Types: namesOf(w.end, at)}, w.end}
}

func namesOf(f flow, at ir.At) (names []ir.Name) {
	for _, e := range f.types.Leaves() {
		names = append(names, typeinfo.NameOf(e, at.Span))
	}
	return names
}

func (s mappedScope) dot(e *ir.Dot, asSet bool) mappedExpr {
	of := s.bind(e.Of, false)
	if !s.isMappedAttribute(of.flow, e.Name) {
		return mappedExpr{expr: &ir.Dot{At: e.At, Of: of.expr, Name: e.Name}}
	}
	w := s.path(ir.Path{mappedAttribute(of.entity, e.Name, true)}, of.flow)
	mapped := &ir.Mapped{At: e.At, Of: of.expr, Entity: ir.Name{Text: of.entity.Name.Text, Span: e.Span}, Name: e.Name, Path: w.path}
	if w.path.Yields() {
		w.end = flow{}
	}
	mapped.Types = namesOf(w.end, e.At)
	if group, ok := of.expr.(*ir.Mapped); ok && group.Of != nil && group.Name.Text == "" {
		mapped.Of, mapped.Path = group.Of, append(group.Path[:1:1], w.path...)
	} else if chain := s.asChain(of.expr, w.path); chain != nil && !asSet {
		return mappedExpr{chain, w.end}
	}
	return mappedExpr{mapped, w.end}
}

// asChain says a mapped attribute in the schema's own names, which can be
// lowered, if it only follows single attributes. Otherwise it returns nil.
func (s mappedScope) asChain(of ir.Expr, path ir.Path) ir.Expr {
	if len(path) != 1 {
		return nil
	}
	call, ok := path[0].(*ir.Call)
	if !ok || !typeinfo.IsSingle(s.Schema, call.Body) {
		return nil
	}
	for _, step := range call.Body {
		val, isVal := step.(*ir.Val)
		if t, ok := step.(*ir.Type); ok && !t.Exact {
			of = &ir.Group{At: call.At, Of: of, Entity: t.Entities[0]}
		} else if a := ir.AttributeOf(step); a != nil && a.Members.Kind == ir.WholeValue &&
			(!isVal || val.Output == ir.Values && val.Test == nil && val.Select == nil) {
			of = &ir.Dot{At: call.At, Of: &ir.Group{At: call.At, Of: of, Entity: a.Entity}, Name: a.Name}
		} else {
			return nil
		}
	}
	return of
}
