package typeinfo

import "github.com/qtrans/qtrans/ir"

// TypeIntersection recognises ['A', 'B'] * TYPEOF(value), either way round.
func TypeIntersection(expr ir.Expr) (names []ir.Expr, value ir.Expr, ok bool) {
	product, ok := expr.(*ir.Binary)
	if !ok || product.Op != "*" {
		return nil, nil, false
	}
	list, typeOf := product.Left, product.Right
	if _, swapped := typeOf.(*ir.Aggregate); swapped {
		list, typeOf = typeOf, list
	}
	args, isTypeOf := Builtin(typeOf, "typeof", 1)
	literal, isList := list.(*ir.Aggregate)
	if !isTypeOf || !isList {
		return nil, nil, false
	}
	for _, element := range literal.Elements {
		if _, ok := ConstantString(element.Value); !ok || element.Count != nil {
			return nil, nil, false
		}
		names = append(names, element.Value)
	}
	return names, args[0], true
}

// Flattening recognises [] + value, which gives the members of an aggregate, or else the value as one.
func Flattening(expr ir.Expr) (value ir.Expr, ok bool) {
	sum, ok := expr.(*ir.Binary)
	if !ok || sum.Op != "+" {
		return nil, false
	}
	empty, ok := sum.Left.(*ir.Aggregate)
	return sum.Right, ok && len(empty.Elements) == 0
}

// A Size is a comparison of SIZEOF(Of) with an integer.
type Size struct {
	Of ir.Expr
	// IsEmptiness is set if it only asks whether there is any member. NonEmpty
	// then says whether it is TRUE when there is.
	IsEmptiness, NonEmpty bool
}

var (
	mirrored  = map[ir.Operator]ir.Operator{"=": "=", "<>": "<>", "<": ">", "<=": ">=", ">": "<", ">=": "<="}
	emptiness = map[string]bool{"= 0": false, "< 1": false, "<= 0": false, "<> 0": true, "> 0": true, ">= 1": true}
)

// SizeTest recognises SIZEOF(x) compared with an integer, either way round, under any NOTs.
func SizeTest(expr ir.Expr) (Size, bool) {
	if not, ok := expr.(*ir.Unary); ok && not.Op == "NOT" {
		size, ok := SizeTest(not.Operand)
		size.NonEmpty = !size.NonEmpty
		return size, ok
	}
	comparison, ok := expr.(*ir.Binary)
	if !ok || mirrored[comparison.Op] == "" {
		return Size{}, false
	}
	op, size, bound := comparison.Op, comparison.Left, comparison.Right
	if _, swapped := size.(*ir.Literal); swapped {
		op, size, bound = mirrored[op], bound, size
	}
	args, isSize := Builtin(size, "sizeof", 1)
	number, isLiteral := bound.(*ir.Literal)
	if !isSize || !isLiteral || number.Kind != ir.IntegerLiteral {
		return Size{}, false
	}
	nonEmpty, isEmptiness := emptiness[string(op)+" "+number.Text]
	return Size{Of: args[0], IsEmptiness: isEmptiness, NonEmpty: nonEmpty}, true
}
