package check

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// An atom compares an expression with a constant.
type atom struct {
	subject string
	op      ir.Operator
	constant
}

// A constant is a number, or else has the text of a string, logical or item.
type constant struct {
	number float64
	text   string
}

// A connective finds tests whose outcome is settled. It tries the values of one subject at a time,
// around each constant that this is compared with, and takes all else as unknown.
type connective struct {
	*checker
	variables []string
	atoms     map[ir.Expr]atom
}

// lintExpression looks at the test of each QUERY in an expression, and with isTest at the whole too.
func (c *checker) lintExpression(expr ir.Expr, isTest bool) {
	if c.Lint {
		connective{c, nil, map[ir.Expr]atom{}}.visit(expr, isTest)
	}
}

func (l connective) visit(expr ir.Expr, isTest bool) {
	if query, ok := expr.(*ir.Select); ok {
		l.visit(query.Source, false)
		l.variables = append(slices.Clip(l.variables), query.Var.Key())
		l.visit(query.Test, true)
		return
	}
	_, isLiteral := expr.(*ir.Literal)
	// TRUE alone is how EXPRESS asks for all.
	if isTest && !isLiteral && l.settle(expr) {
		return
	}
	for _, operand := range ir.Operands(expr) {
		l.visit(operand, isTest && ir.IsLogic(expr) && ir.IsLogic(operand) && !sameOperator(expr, operand))
	}
}

func sameOperator(a, b ir.Expr) bool {
	left, isBinary := a.(*ir.Binary)
	right, isToo := b.(*ir.Binary)
	return isBinary && isToo && left.Op == right.Op
}

func (l connective) settle(test ir.Expr) bool {
	samples := map[string][]constant{"": {{}}}
	if l.collect(test, samples); len(l.atoms) > longestRun {
		return false
	}
	for _, subject := range slices.Sorted(maps.Keys(samples)) {
		least, most := model.True, model.False
		for _, value := range samples[subject] {
			outcome := l.outcome(test, subject, value)
			least, most = min(least, outcome), max(most, outcome)
		}
		if most == model.False {
			l.warn(test.Pos(), diag.Contradiction, "this can never be TRUE")
		} else if least == model.True {
			l.warn(test.Pos(), diag.AlwaysHolds, "this can never be FALSE")
		}
		if most == model.False || least == model.True {
			return true
		}
	}
	return false
}

var mirrored = map[ir.Operator]ir.Operator{"=": "=", "<>": "<>", "<": ">", "<=": ">=", ">": "<", ">=": "<="}

func (l connective) collect(expr ir.Expr, samples map[string][]constant) {
	if interval, ok := expr.(*ir.Interval); ok {
		expr = asConjunction(interval)
	}
	if ir.IsLogic(expr) {
		for _, operand := range ir.Operands(expr) {
			l.collect(operand, samples)
		}
		return
	}
	a := l.atom(expr)
	if l.atoms[expr] = a; a.text != "" {
		samples[a.subject] = append(samples[a.subject], a.constant, constant{text: "another"})
		return
	}
	for _, x := range []float64{math.Nextafter(a.number, math.Inf(-1)), a.number, math.Nextafter(a.number, math.Inf(1))} {
		samples[a.subject] = append(samples[a.subject], constant{number: x})
	}
}

func asConjunction(i *ir.Interval) ir.Expr {
	return &ir.Binary{
		Op:    "AND",
		Left:  &ir.Binary{Op: i.LowOp, Left: i.Low, Right: i.Item},
		Right: &ir.Binary{Op: i.HighOp, Left: i.Item, Right: i.High},
	}
}

// atom takes any test that is no comparison with a constant as one with TRUE.
func (l connective) atom(expr ir.Expr) atom {
	if comparison, ok := expr.(*ir.Binary); ok && mirrored[comparison.Op] != "" {
		for _, side := range []*ir.Binary{comparison, {Op: mirrored[comparison.Op], Left: comparison.Right, Right: comparison.Left}} {
			if value, ok := l.constant(side.Right); ok && (value.text == "" || side.Op == "=" || side.Op == "<>") {
				return atom{ir.ExprText(side.Left), side.Op, value}
			}
		}
	}
	return atom{ir.ExprText(expr), "=", constant{text: "TRUE"}}
}

func (l connective) constant(expr ir.Expr) (constant, bool) {
	switch e := expr.(type) { //nolint:gochecksumtype // Only these forms are special.
	case *ir.Literal:
		if e.Kind != ir.IntegerLiteral && e.Kind != ir.RealLiteral {
			return constant{text: ir.ExprText(e)}, e.Kind != ir.UnsetLiteral
		}
		number, err := strconv.ParseFloat(e.Text, 64)
		return constant{number: number}, err == nil && number < 1<<53
	case *ir.Unary:
		value, ok := l.constant(e.Operand)
		return constant{number: -value.number}, ok && e.Op == "-" && value.text == ""
	case *ir.Ident:
		types, _ := l.Schema.Enumerations(e.Name.Key())
		isItem := len(types) > 0 && !slices.Contains(l.variables, e.Name.Key()) && l.Schema.Root.Lookup(e.Name.Text) == nil
		return constant{text: "." + e.Name.Key()}, isItem
	}
	return constant{}, false
}

func (l connective) outcome(expr ir.Expr, subject string, value constant) model.Truth {
	switch e := expr.(type) { //nolint:gochecksumtype // Only these forms are special.
	case *ir.Interval:
		return l.outcome(asConjunction(e), subject, value)
	case *ir.Unary:
		if e.Op == "NOT" {
			return l.outcome(e.Operand, subject, value).Not()
		}
	case *ir.Binary:
		if ir.IsLogic(e) {
			left, right := l.outcome(e.Left, subject, value), l.outcome(e.Right, subject, value)
			both, some := min(left, right), max(left, right)
			return map[ir.Operator]model.Truth{"AND": both, "OR": some, "XOR": min(some, both.Not())}[e.Op]
		}
		left, leftKnown := l.constant(e.Left)
		right, rightKnown := l.constant(e.Right)
		if mirrored[e.Op] != "" && (leftKnown && rightKnown || ir.ExprText(e.Left) == ir.ExprText(e.Right)) {
			return left.compared(e.Op, right)
		}
	}
	a, known := l.atoms[expr]
	if !known {
		a = l.atom(expr)
	}
	if a.subject != subject {
		return model.Unknown
	}
	return value.compared(a.op, a.constant)
}

func (c constant) compared(op ir.Operator, other constant) model.Truth {
	if (c.text != "" || other.text != "") && op != "=" && op != "<>" {
		return model.Unknown
	}
	order := cmp.Or(cmp.Compare(c.text, other.text), cmp.Compare(c.number, other.number))
	return model.TruthOf(map[ir.Operator]bool{
		"=": order == 0, "<>": order != 0, "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0,
	}[op])
}
