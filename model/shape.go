package model

import (
	"strconv"

	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Shape is what an aggregate has besides its members.
type Shape struct {
	// Kind is schema.AnyAggregate until the aggregate is given a type.
	Kind schema.Kind
	// First is the index of the first member: 1, except in an ARRAY.
	First int64
	// Low and High are the declared bounds of a LIST, SET or BAG. High is
	// negative if there is none.
	Low, High int64
}

// IsUnordered reports whether the aggregate is a SET or a BAG.
func (s Shape) IsUnordered() bool { return s.Kind == schema.Set || s.Kind == schema.Bag }

// ShapeOf returns the shape of an aggregate that has no declared bounds.
func ShapeOf(kind schema.Kind) Shape { return Shape{Kind: kind, First: 1, High: -1} }

// DeclaredShape returns an aggregate type's shape, as far as its bounds are
// plain numbers.
func DeclaredShape(t *schema.Type) Shape {
	shape := ShapeOf(t.Kind)
	shape.Low, shape.High = integerLiteral(t.Low, 0), integerLiteral(t.High, -1)
	if t.Kind == schema.Array {
		shape.First = integerLiteral(t.Low, 1)
	}
	return shape
}

func integerLiteral(bound ir.Expr, otherwise int64) int64 {
	if literal, ok := bound.(*ir.Literal); ok && literal.Kind == ir.IntegerLiteral {
		if n, err := strconv.ParseInt(literal.Text, 10, 64); err == nil {
			return n
		}
	}
	return otherwise
}
