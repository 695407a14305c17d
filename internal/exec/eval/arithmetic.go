package eval

import (
	"math"
	"math/big"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

func arithmetic(op ir.Operator, a, b model.Value, at diag.Span) model.Value {
	switch {
	case isUnset(a) || isUnset(b):
		return unset
	case !a.IsNumber() || !b.IsNumber():
		return fail(at, "%s does not apply to %s and %s", op, classOf(a), classOf(b))
	case op == "DIV" || op == "MOD":
		return divide(op, truncated(a, at), truncated(b, at), at)
	case op == "/" && b.Float() == 0:
		return fail(at, "division by zero")
	case a.Kind() == model.Integer && b.Kind() == model.Integer && op != "/" && (op != "**" || b.Int() >= 0):
		return integerArithmetic(op, a.Int(), b.Int(), at)
	}
	switch x, y := a.Float(), b.Float(); op {
	case "+":
		return finite(x+y, at)
	case "-":
		return finite(x-y, at)
	case "*":
		return finite(x*y, at)
	case "/":
		return finite(x/y, at)
	default:
		return finite(math.Pow(x, y), at)
	}
}

func finite(x float64, at diag.Span) model.Value {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return fail(at, "the result is not a real number, or is too large for one")
	}
	return model.RealValue(x)
}

func truncated(v model.Value, at diag.Span) int64 {
	if v.Kind() == model.Integer {
		return v.Int()
	}
	if math.Abs(v.Float()) >= 1<<63 {
		overflow(at)
	}
	return int64(v.Float())
}

func overflow(at diag.Span) model.Value { return fail(at, "the integer does not fit in 64 bits") }

func integerArithmetic(op ir.Operator, a, b int64, at diag.Span) model.Value {
	if small := int64(int32(a)) == a && int64(int32(b)) == b; small {
		switch op {
		case "+":
			return model.IntegerValue(a + b)
		case "-":
			return model.IntegerValue(a - b)
		case "*":
			return model.IntegerValue(a * b)
		}
	}
	x, y := big.NewInt(a), big.NewInt(b)
	switch {
	case op == "+":
		x.Add(x, y)
	case op == "-":
		x.Sub(x, y)
	case op == "*":
		x.Mul(x, y)
	case b > 64 && x.BitLen() > 1:
		return overflow(at)
	default:
		x.Exp(x, y, nil)
	}
	if !x.IsInt64() {
		return overflow(at)
	}
	return model.IntegerValue(x.Int64())
}

// divide rounds down, so that a MOD b has the sign of b.
func divide(op ir.Operator, a, b int64, at diag.Span) model.Value {
	switch {
	case b == 0:
		return fail(at, "division by zero")
	case b == -1 && op == "DIV":
		return integerArithmetic("-", 0, a, at)
	}
	quotient, remainder := a/b, a%b
	if remainder != 0 && remainder < 0 != (b < 0) {
		quotient, remainder = quotient-1, remainder+b
	}
	if op == "DIV" {
		return model.IntegerValue(quotient)
	}
	return model.IntegerValue(remainder)
}

// wholeNumber returns an index or a count. A real will do if it is whole.
func wholeNumber(v model.Value, at diag.Span) int64 {
	if v.Kind() == model.Integer {
		return v.Int()
	}
	if !v.IsNumber() {
		mismatch(at, v, "an integer")
	}
	if x := v.Float(); x != math.Trunc(x) {
		fail(at, "%s is not an integer", v.ScalarText())
	}
	return truncated(v, at)
}
