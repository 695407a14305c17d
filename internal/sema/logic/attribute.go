package logic

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// meanings returns the attributes that an edge's name can mean, and what they hold at its depth.
func (w *walk) meanings(e edge) (attributes []*schema.Attribute, summary typeinfo.Summary) {
	owner, name := e.atom.Args[0], e.atom.Args[1]
	if w.Model == nil {
		var err error
		attributes, err = TypeOf(w.Schema, w.all, owner).Attributes(name.Name())
		refuseAny(name.Span, err)
	} else {
		attributes = w.inModel(Entities(w.Schema, w.all, owner), name)
	}
	types := typeinfo.Declared(attributes)
	for range e.depth {
		if slices.ContainsFunc(types, func(t *schema.Type) bool { return !t.Base().Kind.IsAggregate() }) {
			refuse(name.Span, "the members of what need not be an aggregate")
		}
		types = types.Members()
	}
	summary = typeinfo.Summarize(types...)
	isAggregate := func(t *schema.Type) bool { return t.Base().Kind.IsAggregate() }
	if summary.Open || summary.Depth > 0 && (w.Model != nil || slices.ContainsFunc(types, isAggregate)) {
		refuse(name.Span, "an aggregate as a whole")
	}
	return attributes, summary
}

func (w *walk) inModel(entities []*schema.Entity, name ir.Term) (attributes []*schema.Attribute) {
	for _, t := range w.Model.Types {
		if slices.ContainsFunc(entities, func(e *schema.Entity) bool { return !t.Is(e) && !w.Model.CouldBe(t, e) }) {
			continue
		}
		if t.Foreign {
			refuse(name.Span, "an attribute of a type that the schema lacks")
		}
		table, err := t.Combination.Attributes()
		refuseAny(name.Span, err)
		for _, a := range table.Named(name.Text) {
			if a.Kind == schema.Derived && typeinfo.Summarize(a.Type).HoldsInstances() || a.Name.Key() != a.Original.Name.Key() {
				refuse(name.Span, "what a derived attribute constructs")
			}
			if !slices.Contains(attributes, a.Original) {
				attributes = append(attributes, a.Original)
			}
		}
	}
	if len(attributes) == 0 {
		refuse(name.Span, "an attribute that no instance has")
	}
	return attributes
}

func (e edge) naming(a *schema.Attribute) ir.Attribute {
	if a.Name.Key() == a.Original.Name.Key() && a.Kind != schema.Derived {
		a = a.Original
	}
	return typeinfo.Naming(ir.Attribute{Name: e.atom.Args[1].Name(), Members: e.members}, a)
}

// move follows an attribute's references, from either end.
func (w *walk) move(e edge, from int) ir.Path {
	if e.atom.Path != nil {
		return w.viewMove(e, from)
	}
	attributes, _ := w.meanings(e)
	var branches []ir.Path
	for _, a := range attributes {
		switch {
		case !typeinfo.Summarize(a.Type).HoldsInstances():
		case from == e.from:
			branches = append(branches, ir.Path{&ir.Fwd{At: e.atom.At, Attribute: e.naming(a)}})
		default:
			for _, declaration := range w.withDerived(a) {
				branches = append(branches, ir.Path{&ir.Inv{At: e.atom.At, Attribute: e.naming(declaration)}})
			}
		}
	}
	if len(branches) == 0 || from == e.to && !w.isInstance(from) && typeinfo.Summarize(typeinfo.Declared(attributes)...).HoldsValues() {
		refuse(e.atom.Span, "a join on a value")
	}
	return either(e.atom.At, branches)
}

// withDerived adds the redeclarations that derive an attribute, which an inv through it does not see.
func (w *walk) withDerived(a *schema.Attribute) []*schema.Attribute {
	declarations := []*schema.Attribute{a}
	for _, sub := range a.Entity.Descendants() {
		if w.Model != nil || a.Kind != schema.Explicit || !sub.Mentions(a.Name.Text) {
			continue
		}
		if own, err := sub.Attribute(a.Name); err == nil && own.Entity == sub && own.Kind == schema.Derived && own.Original == a.Original {
			declarations = append(declarations, own)
		}
	}
	return declarations
}

// value returns the step that tests or gives an edge's value, unless that can only be an instance.
func (w *walk) value(e edge) (path ir.Path, isValue bool) {
	if e.atom.Path.Yields() {
		return w.viewValue(e), true
	} else if e.atom.Path != nil {
		return nil, false
	}
	attributes, summary := w.meanings(e)
	if !summary.HoldsValues() {
		return nil, false
	}
	var terms []ir.Condition
	isScalar := !summary.HoldsInstances()
	for _, a := range w.take(func(a *ir.Atom) bool { return a.Mentions(e.to) }) {
		terms, isScalar = append(terms, w.condition(a, e.to, summary)), isScalar || a.Kind != ir.Differs
	}
	if !isScalar || e.members.Kind == ir.MemberAt && e.depth > 1 {
		refuse(e.atom.Span, "what may be an instance or a value")
	}
	val := ir.Val{At: e.atom.At}
	if len(terms) == 1 {
		val.Test = terms[0]
	} else if len(terms) > 1 {
		val.Test = &ir.Junction{At: e.atom.At, Op: ir.And, Terms: terms}
	} else if e.depth > 0 && e.to != w.end {
		refuse(e.atom.Span, "that an aggregate of values has a member")
	}
	if e.to == w.end {
		val.Output = ir.Values
	}
	var branches []ir.Path
	for _, a := range attributes {
		if one := val; typeinfo.Summarize(a.Type).HoldsValues() {
			one.Attribute = e.naming(a)
			branches = append(branches, ir.Path{&one})
		}
	}
	return either(e.atom.At, branches), true
}

func (w *walk) condition(a *ir.Atom, variable int, summary typeinfo.Summary) ir.Condition {
	if _, constant, ok := againstConstant(a); ok {
		return comparison(map[ir.AtomKind]ir.CompareOp{ir.Same: ir.Eq, ir.Differs: ir.Neq}[a.Kind], constant, summary)
	}
	if w.isChoice(a, variable) {
		choice := &ir.Junction{At: a.At, Op: ir.Or}
		for _, constant := range a.Args[1].Members {
			choice.Terms = append(choice.Terms, comparison(ir.Eq, constant, summary))
		}
		return choice
	}
	c := numeric(a)
	if c == nil || !summary.Only(schema.Integer, schema.Real, schema.Number) || c.Op == ir.Neq && summary.HoldsInstances() {
		refuse(a.Span, "this test of a value")
	}
	return c
}

// isChoice reports whether an atom only says that a variable is among some constants.
func (w *walk) isChoice(a *ir.Atom, variable int) bool {
	return a.Kind == ir.Member && len(a.Args[1].Members) > 0 && a.Args[0].IsVariable() &&
		a.Args[0].Variable != variable && a.Args[0].Variable != w.end && w.uses(a.Args[0].Variable) == 1
}

// numeric returns nil unless an atom compares its one variable with a number.
func numeric(a *ir.Atom) *ir.Comparison {
	test, ok := a.Expr.(*ir.Binary)
	if !ok || a.Kind != ir.Tests || len(a.Args) != 1 {
		return nil
	}
	ops := map[ir.Operator][2]ir.CompareOp{
		"<": {ir.Lt, ir.Gt}, ">": {ir.Gt, ir.Lt}, "<=": {ir.Le, ir.Ge}, ">=": {ir.Ge, ir.Le},
		"=": {ir.Eq, ir.Eq}, "<>": {ir.Neq, ir.Neq},
	}
	for i, sides := range [][2]ir.Expr{{test.Left, test.Right}, {test.Right, test.Left}} {
		if _, isVariable := sides[0].(*ir.Index); isVariable && literal.Number(ir.ExprText(sides[1])).IsNumber() {
			return &ir.Comparison{At: a.At, Op: ops[test.Op][i], Text: ir.ExprText(sides[1])}
		}
	}
	return nil
}

// comparison refuses a constant that a step, which reads its text by the value's type, would take for something else too.
func comparison(op ir.CompareOp, constant ir.Term, summary typeinfo.Summary) ir.Condition {
	read := literal.Read(constant.Text, summary)
	if constant.Kind != ir.WordTerm && constant.Kind != ir.NumberTerm || slices.ContainsFunc(summary.Scalars, func(t *schema.Type) bool {
		spelling, matches := read.Spelling(t)
		return matches && (t.Kind.IsNumeric() != (constant.Kind == ir.NumberTerm) || !t.Kind.IsNumeric() && spelling != constant.Text)
	}) {
		refuse(constant.Span, "this constant, for a value of that type")
	}
	return &ir.Comparison{At: constant.At, Op: op, Text: constant.Text}
}
