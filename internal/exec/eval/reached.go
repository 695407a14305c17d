package eval

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// ends returns what a reach gives, with aggregates whole, and whether it has an instance to start from.
func (m *Machine) ends(r *reach, f *frame) (ends []model.Value, hasRoot bool) {
	if r.read != nil {
		return r.read(f)
	}
	var root model.Value
	if r.root != nil {
		if root = r.root(f); isSymbol(root) {
			abandonProbe()
		} else if !root.IsEntity() {
			return nil, false
		}
	}
	if m.Follow == nil {
		fail(r.node.Span, "a view cannot be read here")
	}
	return m.apart(func() ([]model.Value, error) { return m.Follow(&r.path, root) }), true
}

// members opens aggregates. The members of a lone one keep their order and repeats; all else is a set.
func members(ends []model.Value) (leaves []model.Value, kind schema.Kind) {
	if len(ends) == 1 && ends[0].Tag() == sequenceTag && !slices.ContainsFunc(ends[0].Members(), isAggregate) {
		return ends[0].Members(), schema.List
	}
	for _, end := range ends {
		end.Leaves(func(v model.Value) { leaves = append(leaves, v) })
	}
	if len(ends) == 1 && ends[0].Kind() == model.Aggregate {
		return leaves, schema.List
	}
	slices.SortStableFunc(leaves, model.Order)
	return slices.CompactFunc(leaves, func(a, b model.Value) bool { return model.Order(a, b) == 0 }), schema.Set
}

func isAggregate(v model.Value) bool { return v.Kind() == model.Aggregate }

// asSet compiles a reach where an aggregate is needed.
func (c *compiler) asSet(r *reach) typed {
	m := c.Machine
	collect := func(f *frame) model.Value {
		ends, hasRoot := m.ends(r, f)
		if !hasRoot {
			return unset
		}
		leaves, kind := members(ends)
		return aggregate(kind, leaves)
	}
	if r.root == nil {
		return typed{once(collect), r.static.Collected(schema.Set)}
	}
	return typed{collect, r.static.Collected(schema.AnyAggregate)}
}

// inListOrder is asSet for an index. What is reached through a list is counted in that list's order,
// but without repeats, so that it agrees with SIZEOF.
func (c *compiler) inListOrder(r *reach, index ir.Expr) typed {
	all, m, position := c.asSet(r), c.Machine, int64(0)
	if written, ok := index.(*ir.Literal); ok && written.Kind == ir.IntegerLiteral {
		position = literal(written).code(nil).Int()
	}
	if r.read != nil || r.root == nil || !typeinfo.PassesList(c.schema, r.path) {
		return all
	}
	return typed{static: all.static, code: func(f *frame) model.Value {
		set := all.code(f)
		if len(set.Members()) < 2 || set.Shape().Kind != schema.Set {
			return set
		}
		ordered, _ := members(m.apart(func() ([]model.Value, error) { return m.FollowInOrder(&r.path, r.root(f)) }))
		var distinct []model.Value
		seen := map[string]bool{}
		for at, v := range ordered {
			if key := v.Key(); !seen[key] && !isUnset(v) {
				seen[key], distinct = true, append(distinct, v)
			} else if int64(at) < position {
				m.Warn(diag.Unaligned, index.Pos(), "", func() diag.Diagnostic {
					return diag.Warningf(index.Pos(), diag.Unaligned, "%s has repeats or gaps in %s, which this index does not count",
						r.node.Name.Text, m.model.Name).WithHint("index the list itself, or use a column")
				})
			}
		}
		return aggregate(schema.Set, distinct)
	}}
}

// asOne compiles a reach where one value is needed.
func (c *compiler) asOne(r *reach) typed {
	m, hint := c.Machine, "pick one with [1], or test them with IN or QUERY"
	if c.isColumn {
		hint = "pick one with [1], or give each a row with --each"
	}
	return typed{static: r.static, code: func(f *frame) model.Value {
		ends, _ := m.ends(r, f)
		leaves, _ := members(ends)
		if len(leaves) == 0 {
			return unset
		}
		if slices.ContainsFunc(leaves, func(v model.Value) bool { return model.Order(v, leaves[0]) != 0 }) {
			raise(diag.Errorf(r.node.Span, diag.Evaluation, "%s has %d values here, where one is needed", r.node.Name.Text, len(leaves)).
				WithHint(hint))
		}
		return leaves[0]
	}}
}

// asRows compiles a reach that is a whole query: its value, or all of them if there are several.
func (c *compiler) asRows(r *reach) code {
	all := c.asSet(r).code
	return func(f *frame) model.Value {
		value := all(f)
		if len(value.Members()) == 0 {
			return unset
		}
		return value
	}
}

// against returns an operand as it is compared with another: whole, if that is an aggregate.
func (c *compiler) against(o operand, other typeinfo.Static) operand {
	if o.reach != nil && other.Class() == typeinfo.Aggregates {
		return operand{typed: c.asSet(o.reach)}
	}
	return o
}

// assigned compiles what is given to a variable or an attribute. One of an aggregate type takes all of a reach's values.
func (c *compiler) assigned(expr ir.Expr, to typeinfo.Static) typed {
	return c.against(c.compiled(expr, c.beside(expr, to, false)), to).typed
}

// some tests each value of an operand. It is TRUE if any is, else FALSE if any is, and else UNKNOWN.
// ifEmpty is for a reach that gives only an empty aggregate.
func (m *Machine) some(o operand, f *frame, ifEmpty model.Truth, test func(model.Value) model.Truth) model.Truth {
	if o.reach == nil {
		return test(o.code(f))
	}
	ends, _ := m.ends(o.reach, f)
	leaves, _ := members(ends)
	if len(ends) > 0 && len(leaves) == 0 {
		return ifEmpty
	}
	outcome := model.Unknown
	for _, v := range leaves {
		if own := test(v); own == model.True {
			return own
		} else if own == model.False {
			outcome = own
		}
	}
	return outcome
}

// somePair is some, for two operands.
func (m *Machine) somePair(left, right operand, ifEmpty model.Truth, test func(l, r model.Value) model.Truth) func(*frame) model.Truth {
	if left.reach == nil && right.reach == nil {
		return func(f *frame) model.Truth { return test(left.code(f), right.code(f)) }
	}
	return func(f *frame) model.Truth {
		return m.some(left, f, ifEmpty, func(l model.Value) model.Truth {
			return m.some(right, f, ifEmpty, func(r model.Value) model.Truth { return test(l, r) })
		})
	}
}
