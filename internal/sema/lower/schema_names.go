package lower

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// InSchemaNames writes in the schema's own names each attribute of a view that only follows
// single attributes. More can then be lowered, and what is left runs without the view.
func InSchemaNames(s *schema.Schema, expr ir.Expr) ir.Expr { return inSchemaNames(s, expr, false) }

// inSchemaNames leaves a view's attribute alone wherever it may be taken as an aggregate.
func inSchemaNames(s *schema.Schema, expr ir.Expr, asSet bool) ir.Expr {
	if e, ok := expr.(*ir.Mapped); ok && e.Of != nil {
		root, path := view.Flatten(e)
		if chain := asChain(s, inSchemaNames(s, root, false), path); chain != nil && !asSet {
			return chain
		}
		return e
	}
	return ir.WithOperands(expr, func(operand ir.Expr) ir.Expr { return inSchemaNames(s, operand, mayCollect(expr, operand)) })
}

func mayCollect(parent, operand ir.Expr) bool {
	switch e := parent.(type) {
	case *ir.Select:
		return operand == e.Source
	case *ir.Index:
		return operand == e.Of && e.To == nil
	case *ir.Apply:
		return !ir.IsReserved(e.Name.Key()) && e.Name.Key() != "length" && e.Name.Key() != "value" || takesAggregate(e.Name)
	case *ir.Binary:
		other := e.Left
		if operand == other {
			other = e.Right
		}
		// Beside a constant or another such attribute it is one value. Anything else may be an aggregate.
		_, isLiteral := other.(*ir.Literal)
		return e.Op == "IN" && operand == e.Right || e.Op != "IN" && !isLiteral && !isReach(other) && e.Op != ":=:" && !ir.IsLogic(e)
	case *ir.Literal, *ir.Ident, *ir.Unary, *ir.Interval, *ir.Dot, *ir.Group, *ir.Mapped, *ir.Aggregate:
	}
	return false
}

func takesAggregate(function ir.Name) bool {
	switch function.Key() {
	case "sizeof", "hiindex", "loindex", "hibound", "lobound", "value_in", "value_unique":
		return true
	}
	return false
}

// asChain returns nil unless a path is only tests of type and single attributes, and ends on one of those.
func asChain(s *schema.Schema, of ir.Expr, path ir.Path) ir.Expr {
	if !path.Moves() || !typeinfo.IsSingle(s, path) {
		return nil
	}
	for _, step := range path {
		here := at(step)
		val, isVal := step.(*ir.Val)
		fwd, isFwd := step.(*ir.Fwd)
		switch t, isType := step.(*ir.Type); {
		case (isVal || isFwd) && ir.AttributeOf(step).Formula != nil:
			return nil
		case isType && !t.Exact && len(t.Entities) == 1 && t.Where == nil:
			of = &ir.Group{At: here, Of: of, Entity: t.Entities[0]}
		case isFwd && fwd.Members.Kind == ir.WholeValue && fwd.Target.Text == "" && fwd.Where == nil && !isMixed(s, fwd.Attribute),
			isVal && val.Members.Kind == ir.WholeValue && val.Output == ir.Values && val.Test == nil && val.Select == nil &&
				val.Then == nil && !isMixed(s, val.Attribute):
			a := ir.AttributeOf(step)
			of = &ir.Dot{At: here, Of: &ir.Group{At: here, Of: of, Entity: a.Entity}, Name: a.Name}
		default:
			return nil
		}
	}
	return of
}

// isMixed reports whether an attribute has both values and instances, of which a step takes only one kind.
func isMixed(s *schema.Schema, a ir.Attribute) bool {
	summary := view.Summary(s, &ir.Val{Attribute: a})
	return summary.HoldsValues() && summary.HoldsInstances()
}

// HoldsView reports whether an expression names a view.
func HoldsView(expr ir.Expr) bool {
	_, isMapped := expr.(*ir.Mapped)
	return isMapped || slices.ContainsFunc(ir.Operands(expr), HoldsView)
}

// canBeSelf reports whether a test means the same with SELF for its variable. SELF is known at most
// to be of one entity, so each attribute of a view that is read from it must be able to name the view.
func canBeSelf(test ir.Expr, variable ir.Name, hasEntity bool) bool {
	isVariable := func(expr ir.Expr) bool { name, ok := expr.(*ir.Ident); return ok && name.Name.Key() == variable.Key() }
	if e, ok := test.(*ir.Mapped); ok && isVariable(e.Of) {
		return e.Entity.Text != "" || hasEntity && !e.Implied
	}
	if isVariable(test) {
		return hasEntity
	}
	return !slices.ContainsFunc(ir.Operands(test), func(operand ir.Expr) bool { return !canBeSelf(operand, variable, hasEntity) })
}
