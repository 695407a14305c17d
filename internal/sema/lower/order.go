package lower

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Extended is Filter with the comparisons that V1.1 lacks: those of order, and LIKE.
func Extended(s *schema.Schema, filter *ir.Filter) ir.Path {
	return lowerer{schema: s, extended: true}.filter(filter)
}

var (
	orders   = map[ir.Operator]ir.CompareOp{"<": ir.Lt, "<=": ir.Le, ">": ir.Gt, ">=": ir.Ge, "LIKE": ir.Like}
	mirrored = map[ir.Operator]ir.Operator{"<": ">", "<=": ">=", ">": "<", ">=": "<="}
)

// order lowers the comparison of a stored value with a number or a string. For a choice of another class, that is UNKNOWN.
func (l lowerer) order(e *ir.Binary, want bool) (ir.Path, bool) {
	value, limit, op := e.Left, e.Right, e.Op
	if _, ok := l.constant(value, nil); ok && mirrored[op] != "" {
		value, limit, op = limit, value, mirrored[op]
	}
	c, isChain := l.chain(value)
	k, isConstant := l.constant(limit, nil)
	if !l.extended || !isChain || !isConstant || k.class != typeinfo.Numbers && k.class != typeinfo.Strings ||
		c.attributes == nil || !c.isShallow() || slices.ContainsFunc(c.attributes, isDerived) {
		return nil, false
	}
	passing := func(test ir.Condition) (ir.Path, bool) {
		if c.static.Class() == k.class {
			return reaching(e, c.path, c.values(test)), true
		}
		steps, ok := c.tagged(test, func(choice *schema.Type) bool { return typeinfo.ClassOf(choice) == k.class })
		return reaching(e, c.path, steps), ok
	}
	holds, ok := passing(k.comparison(orders[op]))
	known, _ := passing(nil)
	return outcome(e, want, holds, known), ok
}

// interval is UNKNOWN or not at both ends alike only if they are of one class.
func (l lowerer) interval(e *ir.Interval, want bool) (ir.Path, bool) {
	low, lowOK := l.constant(e.Low, nil)
	high, highOK := l.constant(e.High, nil)
	if !lowOK || !highOK || low.class != high.class {
		return nil, false
	}
	return l.test(&ir.Binary{
		At: e.At, Op: "AND",
		Left:  &ir.Binary{At: e.At, Op: e.LowOp, Left: e.Low, Right: e.Item},
		Right: &ir.Binary{At: e.At, Op: e.HighOp, Left: e.Item, Right: e.High},
	}, want)
}
