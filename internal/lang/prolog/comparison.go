package prolog

import (
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

var (
	numericComparisons = map[string]ir.Operator{"<": "<", ">": ">", "=<": "<=", ">=": ">=", "=:=": "=", `=\=`: "<>"}
	operators          = map[string]ir.Operator{"+": "+", "-": "-", "*": "*", "/": "/", "**": "**", "^": "**", "div": "DIV", "mod": "MOD"}
	functions          = []string{"abs", "sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos"}
)

// comparison reports whether a goal is one, and then adds it.
func (b *builder) comparison(goalIndex int, t *term) bool {
	if len(t.args) != 2 {
		return false
	}
	left, right := t.args[0], t.args[1]
	var a arithmetic
	switch a.builder = b; t.name {
	case "=", "==":
		b.add(t, ir.Same, b.term(left), b.term(right))
	case `\=`, `\==`, "dif":
		if slices.ContainsFunc(t.args, func(side *term) bool { return side.kind == listTerm && !side.isGround() }) {
			b.part(goalIndex, ir.Fails, compound(t, "=", left, right))
		} else {
			b.add(t, ir.Differs, b.term(left), b.term(right))
		}
	case "@<":
		b.add(t, ir.Precedes, b.term(left), b.term(right))
	case "@>":
		b.add(t, ir.Precedes, b.term(right), b.term(left))
	case "@=<":
		b.part(goalIndex, ir.Fails, compound(t, "@>", left, right))
	case "@>=":
		b.part(goalIndex, ir.Fails, compound(t, "@<", left, right))
	case "is":
		value := a.expr(right)
		b.add(t, ir.Computes, append(a.inputs, b.term(left))...).Expr = value
	default:
		op, compares := numericComparisons[t.name]
		if compares {
			test := &ir.Binary{At: ir.At{Span: t.at}, Op: op, Left: a.expr(left), Right: a.expr(right)}
			b.add(t, ir.Tests, a.inputs...).Expr = test
		}
		return compares
	}
	return true
}

// An arithmetic gathers the variables of one atom's expression.
type arithmetic struct {
	*builder
	inputs []ir.Term
}

func (a *arithmetic) expr(t *term) ir.Expr {
	at := ir.At{Span: t.at}
	switch op := operators[t.name]; {
	case t.kind == variableTerm:
		a.inputs = append(a.inputs, a.term(t))
		index := &ir.Literal{At: at, Kind: ir.IntegerLiteral, Text: strconv.Itoa(len(a.inputs))}
		return &ir.Index{At: at, Of: &ir.Ident{At: at, Name: ir.Name{Text: ir.Self, Span: t.at}}, From: index}
	case t.kind == numberTerm:
		digits, isNegative := strings.CutPrefix(a.number(t), "-")
		kind := ir.RealLiteral
		if literal.Number(digits).Kind() == model.Integer {
			kind = ir.IntegerLiteral
		}
		var number ir.Expr = &ir.Literal{At: at, Kind: kind, Text: digits}
		if isNegative {
			number = &ir.Unary{At: at, Op: "-", Operand: number}
		}
		return number
	case t.is("pi", 0):
		return &ir.Ident{At: at, Name: ir.Name{Text: t.name, Span: t.at}}
	case t.is("-", 1):
		return &ir.Unary{At: at, Op: op, Operand: a.expr(t.args[0])}
	case t.is(t.name, 2) && op != "":
		return &ir.Binary{At: at, Op: op, Left: a.expr(t.args[0]), Right: a.expr(t.args[1])}
	case t.is(t.name, 1) && slices.Contains(functions, t.name):
		return &ir.Apply{At: at, Name: ir.Name{Text: t.name, Span: t.nameAt}, Args: []ir.Expr{a.expr(t.args[0])}}
	case t.kind == compoundTerm && len(t.args) > 0:
		a.faults.Add(diag.Errorf(t.nameAt, diag.Unsupported, "%s is not supported in arithmetic", t.indicator()))
	default:
		a.faults.Add(diag.Errorf(t.at, diag.TypeMismatch, "%s is not a number", t.at.Text()).WithHint("= and @< compare any values"))
	}
	return &ir.Literal{At: at}
}
