package ids

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/internal/xml/datatype"
	"github.com/qtrans/qtrans/ir"
)

// A limit is a comparison with a finite number.
type limit struct {
	op    ir.CompareOp
	value *big.Rat
}

// An interval is the numbers that pass all its limits. The tolerance is in them already.
type interval []limit

// intervals returns those of which a number must be in one, and so none if no number can pass.
func (c *constraint) intervals(isInteger bool) (intervals []interval) {
	if c.isOfText() {
		return nil
	}
	var bounded interval
	for _, b := range c.bounds {
		x, infinity, ok := readNumber(b.Text, false)
		if !ok || infinity != 0 && !passes(-infinity, b.op) {
			return nil
		} else if infinity == 0 {
			bounded = append(bounded, tolerant(b.op, x, isInteger))
		}
	}
	if c.choices == nil {
		intervals = []interval{bounded}
	}
	for _, choice := range c.choices {
		if x, infinity, ok := readNumber(choice.Text, isInteger); ok && infinity == 0 {
			intervals = append(intervals, slices.Concat(bounded, interval{tolerant(ir.Ge, x, isInteger), tolerant(ir.Le, x, isInteger)}))
		}
	}
	return slices.DeleteFunc(intervals, interval.isEmpty)
}

// readNumber takes only the forms of XML Schema. If the number is infinite, it gives the sign in its place.
func readNumber(text string, isInteger bool) (x *big.Rat, infinity int, ok bool) {
	text = datatype.Trim(text)
	form := "double"
	if isInteger {
		form = "integer"
	}
	nearest, _ := strconv.ParseFloat(text, 64)
	switch {
	case datatype.BuiltIn(form).Fault(text) != nil || math.IsNaN(nearest):
		return nil, 0, false
	case math.IsInf(nearest, 0):
		return nil, int(math.Copysign(1, nearest)), true
	case strings.ContainsAny(text, ".eE"):
		// This bounds the digits, which an exponent such as e-999999999 would not.
		text = strconv.FormatFloat(nearest, 'e', -1, 64)
	}
	x, ok = new(big.Rat).SetString(text)
	return x, 0, ok
}

var epsilon = big.NewRat(1, 1_000_000)

// tolerant stretches an inclusive limit and shrinks an exclusive one. It is worked out in
// decimals, since a model's number that is written as just the limit must be read as the same double.
func tolerant(op ir.CompareOp, x *big.Rat, isInteger bool) limit {
	if isInteger {
		return whole(op, x)
	}
	margin := new(big.Rat).Abs(x)
	if margin.Mul(margin, epsilon).Add(margin, epsilon); op == ir.Ge || op == ir.Lt {
		margin.Neg(margin)
	}
	return limit{op, margin.Add(margin, x)}
}

// whole returns the inclusive limit that lets the same integers pass.
func whole(op ir.CompareOp, x *big.Rat) limit {
	nearest := new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom()))
	l := limit{ir.Le, nearest}
	step := big.NewRat(-1, 1)
	if (limit{op: op}).isLower() {
		l.op, step = ir.Ge, big.NewRat(1, 1)
	}
	if !passes(nearest.Cmp(x), op) {
		nearest.Add(nearest, step)
	}
	return l
}

func (l limit) isLower() bool { return l.op == ir.Ge || l.op == ir.Gt }

func (i interval) isEmpty() bool {
	return slices.ContainsFunc(i, func(low limit) bool {
		return low.isLower() && slices.ContainsFunc(i, func(high limit) bool {
			order := high.value.Cmp(low.value)
			return !high.isLower() && (!passes(order, low.op) || !passes(-order, high.op))
		})
	})
}

// text is a literal of EXPRESS too, but for its sign.
func (l limit) text() string {
	if l.value.IsInt() && l.value.Num().IsInt64() {
		return l.value.Num().String()
	}
	x, _ := l.value.Float64()
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(max(min(x, math.MaxFloat64), -math.MaxFloat64), 'G', -1, 64), "E")
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	return strings.TrimSuffix(digits+"E"+exponent, "E")
}

// numberTest compares a value as it is stored. It is nil if any number passes.
func numberTest(at ir.At, intervals []interval, as ir.Sort) ir.Condition {
	var alternatives []ir.Condition
	for _, i := range intervals {
		if len(i) == 0 {
			return nil
		}
		var terms []ir.Condition
		for _, l := range i {
			terms = append(terms, &ir.Comparison{At: at, Op: l.op, Text: l.text(), As: as})
		}
		alternatives = append(alternatives, junction(at, ir.And, terms))
	}
	return junction(at, ir.Or, alternatives)
}

var operators = map[ir.CompareOp]ir.Operator{ir.Ge: ">=", ir.Gt: ">", ir.Le: "<=", ir.Lt: "<"}

// numberExpr is numberTest in EXPRESS.
func numberExpr(at ir.At, intervals []interval, of ir.Expr) ir.Expr {
	var alternatives []ir.Expr
	for _, i := range intervals {
		var terms []ir.Expr
		for _, l := range i {
			digits, isNegative := strings.CutPrefix(l.text(), "-")
			literal := &ir.Literal{At: at, Kind: ir.IntegerLiteral, Text: digits}
			if strings.Contains(digits, ".") {
				literal.Kind = ir.RealLiteral
			}
			var number ir.Expr = literal
			if isNegative {
				number = &ir.Unary{At: at, Op: "-", Operand: literal}
			}
			terms = append(terms, &ir.Binary{At: at, Op: operators[l.op], Left: of, Right: number})
		}
		if terms == nil {
			return &ir.Literal{At: at, Kind: ir.LogicalLiteral, Text: "TRUE"}
		}
		alternatives = append(alternatives, balanced(at, "AND", terms))
	}
	return balanced(at, "OR", alternatives)
}

// balanced keeps a long enumeration from nesting too deeply.
func balanced(at ir.At, op ir.Operator, terms []ir.Expr) ir.Expr {
	if len(terms) == 1 {
		return terms[0]
	}
	half := (len(terms) + 1) / 2
	return &ir.Binary{At: at, Op: op, Left: balanced(at, op, terms[:half]), Right: balanced(at, op, terms[half:])}
}
