package eval

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// logic compiles an operator that gives a truth value, and returns nil for any other expression.
func (c *compiler) logic(expr ir.Expr) func(*frame) model.Truth {
	if e, ok := expr.(*ir.Unary); ok && e.Op == "NOT" {
		operand := c.test(e.Operand)
		return func(f *frame) model.Truth { return operand(f).Not() }
	}
	switch e, ok := expr.(*ir.Binary); {
	case !ok:
	case e.Op == "AND" || e.Op == "OR" || e.Op == "XOR":
		return c.connective(e)
	case e.Op == "IN":
		return c.membership(e)
	case e.Op == "LIKE":
		return c.like(e)
	case e.Op.Compares():
		return c.comparison(e)
	}
	return nil
}

func (c *compiler) unary(e *ir.Unary) typed {
	operand := c.wanting(e.Operand, typeinfo.Numbers).code
	return typed{static: typeinfo.Simple(schema.Number), code: func(f *frame) model.Value {
		return arithmetic(e.Op, model.IntegerValue(0), operand(f), e.Span)
	}}
}

func (c *compiler) binary(e *ir.Binary) typed {
	switch e.Op {
	case "||":
		return c.complexEntity(e)
	case "+", "-", "*":
		return c.additive(e)
	}
	left, right := c.wanting(e.Left, typeinfo.Numbers).code, c.wanting(e.Right, typeinfo.Numbers).code
	return typed{func(f *frame) model.Value { return arithmetic(e.Op, left(f), right(f), e.Span) }, typeinfo.Simple(schema.Number)}
}

// connective skips its right operand when the left one decides, so that the
// left can guard the right.
func (c *compiler) connective(e *ir.Binary) func(*frame) model.Truth {
	left, right := c.test(e.Left), c.test(e.Right)
	switch e.Op {
	case "AND":
		return func(f *frame) model.Truth {
			if l := left(f); l != model.False {
				return min(l, right(f))
			}
			return model.False
		}
	case "OR":
		return func(f *frame) model.Truth {
			if l := left(f); l != model.True {
				return max(l, right(f))
			}
			return model.True
		}
	}
	return func(f *frame) model.Truth {
		l, r := left(f), right(f)
		return max(min(l, r.Not()), min(l.Not(), r))
	}
}

// pair compiles the operands of a comparison. Either may be an enumeration
// item of the other's type.
func (c *compiler) pair(e *ir.Binary, symbolic bool) (left, right operand) {
	if ident, ok := e.Left.(*ir.Ident); ok && !c.isLocal(ident.Name.Key()) && ident.Name.Key() != ir.Self {
		right = c.compiled(e.Right, c.operand(e.Right, symbolic))
		left = c.compiled(e.Left, c.beside(e.Left, right.static, symbolic))
	} else {
		left = c.compiled(e.Left, c.operand(e.Left, symbolic))
		right = c.compiled(e.Right, c.beside(e.Right, left.static, symbolic))
	}
	left, right = c.against(left, right.static), c.against(right, left.static)
	left.typed = c.comparable(left.typed, right.static, e)
	return left, right
}

func (c *compiler) comparable(left typed, right typeinfo.Static, e *ir.Binary) typed {
	l, r := left.static.Class(), right.Class()
	if !c.Strict || l&r != 0 {
		return left
	}
	fault := diag.Errorf(e.Span, diag.TypeMismatch, "%s cannot be compared with %s", l, r)
	switch l | r {
	case typeinfo.Items | typeinfo.Strings:
		fault = fault.WithHint("write an item without quotes")
		for _, side := range []ir.Expr{e.Left, e.Right} {
			if literal, ok := side.(*ir.Literal); ok && literal.Kind == ir.StringLiteral && ident.IsName(strings.Trim(literal.Text, ".")) {
				fault = guess.Words(fault, literal.Span.Text(), strings.Trim(literal.Text, "."), literal.Span)
			}
		}
	case typeinfo.Aggregates | typeinfo.Strings, typeinfo.Aggregates | typeinfo.Numbers:
		fault = fault.WithHint("IN tests for a member")
	}
	return c.faulty(fault)
}

// warnOfUnset is for a comparison with ?, which people write to ask whether a value is unset.
func (c *compiler) warnOfUnset(e *ir.Binary) {
	for _, sides := range [][2]ir.Expr{{e.Left, e.Right}, {e.Right, e.Left}} {
		if literal, ok := sides[1].(*ir.Literal); ok && literal.Kind == ir.UnsetLiteral && c.Strict && !isLiteral(sides[0]) {
			test := "EXISTS(" + sides[0].Pos().Text() + ")"
			if e.Op == "=" || e.Op == ":=:" {
				test = "NOT " + test
			}
			c.faults.Add(guess.Words(diag.Warningf(e.Span, diag.BadLiteral, "a comparison with ? is always UNKNOWN").WithHint("write "+test),
				e.Span.Text(), test, e.Span))
		}
	}
}

func (c *compiler) comparison(e *ir.Binary) func(*frame) model.Truth {
	c.warnOfUnset(e)
	if e.Op == "<" || e.Op == "<=" || e.Op == ">" || e.Op == ">=" {
		left, right := c.pair(e, false)
		// By the order of two numbers.
		outcomes := [3]model.Truth{model.TruthOf(e.Op[0] == '<'), model.TruthOf(len(e.Op) == 2), model.TruthOf(e.Op[0] == '>')}
		return c.somePair(left, right, model.Unknown, func(l, r model.Value) model.Truth {
			if l.IsNumber() && r.IsNumber() {
				return outcomes[model.CompareNumbers(l, r)+1]
			}
			return c.ordered(e.Op, l, r, e.Span)
		})
	}
	left, right := c.pair(e, true)
	byValue, part := e.Op == "=" || e.Op == "<>", sharedGroup(e, left.typed, right.typed)
	same := c.somePair(left, right, model.False, func(l, r model.Value) model.Truth {
		switch {
		case isSymbol(l) || isSymbol(r):
			if left.reach != nil || right.reach != nil {
				abandonProbe()
			}
			return c.probe.equal(l, r, byValue)
		case byValue:
			return c.equal(l, r, part, e.Span)
		}
		return c.identical(l, r)
	})
	if e.Op == "<>" || e.Op == ":<>:" {
		return func(f *frame) model.Truth { return same(f).Not() }
	}
	return same
}

// sharedGroup returns e in a\e = b\e, which compares only e's own attributes.
func sharedGroup(e *ir.Binary, left, right typed) *schema.Entity {
	_, leftIsGroup := e.Left.(*ir.Group)
	_, rightIsGroup := e.Right.(*ir.Group)
	if !leftIsGroup || !rightIsGroup || left.static == nil || right.static == nil || left.static[0].Entity != right.static[0].Entity {
		return nil
	}
	return left.static[0].Entity
}

func (c *compiler) interval(e *ir.Interval) typed {
	item := c.compiled(e.Item, c.expr(e.Item))
	low := c.comparable(c.beside(e.Low, item.static, false), item.static, &ir.Binary{At: e.At})
	high := c.comparable(c.beside(e.High, item.static, false), item.static, &ir.Binary{At: e.At})
	return truthOf(func(f *frame) model.Truth {
		l, h := low.code(f), high.code(f)
		if isUnset(l) || isUnset(h) {
			return model.Unknown
		}
		return c.some(item, f, model.Unknown, func(v model.Value) model.Truth {
			return min(c.ordered(e.LowOp, l, v, e.Span), c.ordered(e.HighOp, v, h, e.Span))
		})
	})
}

func (c *compiler) membership(e *ir.Binary) func(*frame) model.Truth {
	if args, ok := typeinfo.Builtin(e.Right, "typeof", 1); ok {
		return c.typeTest(e.Left, args[0])
	}
	if _, ok := typeinfo.Builtin(e.Right, "rolesof", 1); ok {
		c.checkQualified(e.Left, true)
	}
	left := c.compiled(e.Left, c.operand(e.Left, true))
	var right typed
	if list, ok := e.Right.(*ir.Aggregate); ok {
		right = c.initializerBeside(list, left.static)
	} else {
		right = c.collection(e.Right, true)
	}
	left.typed = c.comparable(left.typed, right.static.Members(), e)
	isQuestion := c.visited != nil && c.visited.questions[e]
	return c.somePair(left, operand{typed: right}, model.False, func(l, r model.Value) model.Truth {
		if isQuestion {
			c.ask(l, r)
		}
		switch {
		case isSymbol(l) || isSymbol(r):
			if left.reach != nil {
				abandonProbe()
			}
			return c.probe.member(l, r)
		case isUnset(l) || isUnset(r):
			return model.Unknown
		case r.Kind() != model.Aggregate:
			return mismatch(e.Right.Pos(), r, "an aggregate").Truth()
		}
		return c.contains(r.Members(), l, e.Span)
	})
}

func (c *compiler) additive(e *ir.Binary) typed {
	if t, ok := c.typeIntersection(e); ok {
		return t
	}
	left, right := c.operand(e.Left, e.Op == "*"), c.operand(e.Right, e.Op == "*")
	left, right = c.against(c.compiled(e.Left, left), right.static).typed, c.against(c.compiled(e.Right, right), left.static).typed
	static, ok := additiveType(e.Op, left.static, right.static)
	if _, flattens := typeinfo.Flattening(e); flattens {
		static = right.static.Flattened().Collected(schema.AnyAggregate)
	}
	if !ok && c.Strict {
		return c.faultf(e.Span, diag.TypeMismatch, "%s does not apply to %s and %s", e.Op, left.static.Class(), right.static.Class())
	}
	combine := c.combiner(e)
	return typed{static: static, code: func(f *frame) model.Value {
		switch l, r := left.code(f), right.code(f); {
		case l.IsNumber() && r.IsNumber():
			return arithmetic(e.Op, l, r, e.Span)
		case isSymbol(l) || isSymbol(r):
			return c.probe.intersect(l, r)
		case isUnset(l) || isUnset(r):
			return unset
		case l.Kind() == model.Aggregate || r.Kind() == model.Aggregate:
			return combine(l, r)
		case e.Op == "+" && l.Kind() == r.Kind() && (l.Kind() == model.String || l.Kind() == model.Binary):
			c.allocateText(int64(len(l.Text())+len(r.Text())), e.Span)
			return sameSort(l, l.Text()+r.Text())
		default:
			return arithmetic(e.Op, l, r, e.Span)
		}
	}}
}

func sameSort(like model.Value, text string) model.Value {
	if like.Kind() == model.Binary {
		return model.BinaryValue(text)
	}
	return model.StringValue(text)
}

func additiveType(op ir.Operator, left, right typeinfo.Static) (result typeinfo.Static, applies bool) {
	l, r := left.Class(), right.Class()
	switch {
	case l == typeinfo.Aggregates && op != "+":
		return left, true
	case l == typeinfo.Aggregates && r == typeinfo.Aggregates:
		return append(append(typeinfo.Static{}, left...), right...), true
	case l == typeinfo.Aggregates || r == typeinfo.Aggregates:
		return typeinfo.Static(nil).Collected(schema.AnyAggregate), true
	case (l|r)&typeinfo.Aggregates != 0:
		return nil, true
	case l&r == typeinfo.Numbers:
		return typeinfo.Simple(schema.Number), true
	case l&r == typeinfo.Strings && op == "+":
		return typeinfo.Simple(schema.String), true
	}
	return nil, l&r&typeinfo.Numbers != 0 || op == "+" && l&r&(typeinfo.Strings|typeinfo.Binaries) != 0
}

func isLiteral(expr ir.Expr) bool {
	_, ok := expr.(*ir.Literal)
	return ok
}
