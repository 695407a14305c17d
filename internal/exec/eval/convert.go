package eval

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A converter gives a value the type of the variable, parameter or attribute
// that receives it. It leaves alone a value that does not fit.
type converter func(*frame, model.Value) model.Value

func (c *compiler) converted(value code, t *schema.Type, at diag.Span) code {
	convert := c.converter(t, at, true)
	if convert == nil {
		return value
	}
	return func(f *frame) model.Value { return convert(f, value(f)) }
}

// converter returns nil if the type changes nothing. With bounded clear, as for
// a parameter, an aggregate of the right kind keeps its own bounds.
func (c *compiler) converter(t *schema.Type, at diag.Span, bounded bool) converter {
	return c.converterWithin(t, at, bounded, nil)
}

func (c *compiler) converterWithin(t *schema.Type, at diag.Span, bounded bool, enclosing []*schema.Type) converter {
	if t == nil || slices.Contains(enclosing, t.Base()) {
		return nil
	}
	base, tag := t.Base(), t.Defined
	switch base.Kind {
	case schema.Named, schema.Select, schema.Generic, schema.GenericEntity, schema.AnyAggregate:
		return nil
	case schema.Array, schema.List, schema.Set, schema.Bag:
		return c.aggregateConverter(t, at, bounded, c.converterWithin(base.Element, at, bounded, append(enclosing, base)))
	}
	return func(_ *frame, v model.Value) model.Value {
		switch {
		case isSymbol(v):
			abandonProbe()
		case base.Kind == schema.Real && v.Kind() == model.Integer:
			v = model.RealValue(v.Float()).Tagged(v.Tag())
		case base.Kind == schema.Boolean && v.Kind() == model.Logical && v.Truth() != model.Unknown:
			v = model.BooleanValue(v.Truth() == model.True)
		}
		if v.Tag() == nil && !isUnset(v) {
			v = v.Tagged(tag)
		}
		return v
	}
}

func (c *compiler) aggregateConverter(t *schema.Type, at diag.Span, bounded bool, member converter) converter {
	base, bounds := t.Base(), c.bounds(t)
	convert := func(f *frame, v model.Value) model.Value {
		members := v.Members()
		if member != nil && v.Shape().Kind == schema.AnyAggregate {
			members = slices.Clone(members)
			for i := range members {
				members[i] = member(f, members[i])
			}
		}
		if base.Kind == schema.Set && v.Shape().Kind != schema.Set {
			members = c.distinct(members, at)
		}
		tag := v.Tag()
		if tag == nil {
			tag = t.Defined
		}
		converted := aggregate(base.Kind, members).Tagged(tag)
		if bounds == nil {
			return converted
		}
		return withBounds(converted, bounds(f))
	}
	// A constant is converted only once, unless the bounds may differ from call to call.
	isFixed := !hasComputedBounds(t)
	var last, lastConverted model.Value
	return func(f *frame, v model.Value) model.Value {
		switch {
		case isSymbol(v):
			abandonProbe()
		case v.Kind() != model.Aggregate || v.Shape().Kind == base.Kind && (!bounded || bounds == nil):
			return v
		case !isFixed:
			return convert(f, v)
		case v != last:
			lastConverted = convert(f, v)
			last = v
		}
		return lastConverted
	}
}

// hasComputedBounds leaves out defined types, whose bounds are constants.
func hasComputedBounds(t *schema.Type) bool {
	return t != nil && t.Defined == nil && (isComputed(t.Low) || isComputed(t.High) || hasComputedBounds(t.Element))
}

// bounds compiles an aggregate type's bounds, or returns nil if it has none.
func (c *compiler) bounds(t *schema.Type) func(*frame) []model.Value {
	base := t.Base()
	if base.Low == nil {
		return nil
	}
	bound := func(expr ir.Expr) code {
		if t.Defined == nil {
			return c.expr(expr).code
		}
		compiled := c.Compile(expr, Context{Scope: base.Scope})
		return func(*frame) model.Value { return compiled.run(unset) }
	}
	low, high := bound(base.Low), bound(base.High)
	return func(f *frame) []model.Value { return []model.Value{low(f), high(f)} }
}

func withBounds(v model.Value, bounds []model.Value) model.Value {
	shape := model.ShapeOf(v.Shape().Kind)
	if low := bounds[0]; low.Kind() == model.Integer {
		if shape.Low = low.Int(); shape.Kind == schema.Array {
			shape.First = low.Int()
		}
	}
	if high := bounds[1]; high.Kind() == model.Integer {
		shape.High = high.Int()
	}
	return model.AggregateValue(shape, v.Members()).Tagged(v.Tag())
}
