package sable

import (
	"github.com/qtrans/qtrans/ir"
)

func binary(at ir.At, left ir.Expr, op ir.Operator, right ir.Expr) ir.Expr {
	return &ir.Binary{At: at, Op: op, Left: left, Right: right}
}

// joined returns the terms with an operator between them. A nil term is left out.
func joined(at ir.At, op ir.Operator, terms ...ir.Expr) (all ir.Expr) {
	for _, term := range terms {
		if all == nil {
			all = term
		} else if term != nil {
			all = binary(at, all, op, term)
		}
	}
	return all
}

func not(at ir.At, operand ir.Expr) ir.Expr { return &ir.Unary{At: at, Op: "NOT", Operand: operand} }

func apply(at ir.At, function string, argument ir.Expr) ir.Expr {
	return &ir.Apply{At: at, Name: ir.Name{Text: function, Span: at.Span}, Args: []ir.Expr{argument}}
}

func truth(at ir.At, text string) ir.Expr {
	return &ir.Literal{At: at, Kind: ir.LogicalLiteral, Text: text}
}

// isTrue turns UNKNOWN into FALSE.
func isTrue(at ir.At, test ir.Expr) ir.Expr { return binary(at, test, "=", truth(at, "TRUE")) }

// unknownIfUnset makes a test that is FALSE for an unset subject UNKNOWN instead.
func unknownIfUnset(at ir.At, test, subject ir.Expr) ir.Expr {
	return binary(at, test, "OR", binary(at, not(at, apply(at, "EXISTS", subject)), "AND", truth(at, "UNKNOWN")))
}

func isNonEmpty(at ir.At, aggregate ir.Expr) ir.Expr {
	return binary(at, apply(at, "SIZEOF", aggregate), ">", &ir.Literal{At: at, Kind: ir.IntegerLiteral, Text: "0"})
}

// A binding is one thing that an operand's value depends on: a variable that
// ranges over an aggregate, or a condition on the way.
type binding struct {
	variable *ir.Ident
	source   ir.Expr
	guard    ir.Expr
}

// forSome returns the test that some choice of members passes. A nil test is passed by any.
func forSome(at ir.At, bindings []binding, test ir.Expr) ir.Expr {
	if len(bindings) == 0 {
		return test
	}
	first, inner := bindings[0], forSome(at, bindings[1:], test)
	switch {
	case first.guard != nil:
		return joined(at, "AND", first.guard, inner)
	case inner == nil:
		return isNonEmpty(at, first.source)
	}
	return isNonEmpty(at, &ir.Select{At: at, Var: first.variable.Name, Source: first.source, Test: inner})
}
