package eval

import (
	"math"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// EXPRESS maps and folds only in functions, which a view has none of. So its formulas have LIST_OF(v, source, term)
// and SUM_OF(v, source, term). Inside the term, SUM_OF(v, source) takes the same term again, which rolls up a tree.

// A term is what is worked out for each member of a source.
type term struct {
	variable ir.Name
	slot     int
	code     code
	// recurs is set if it is taken again inside itself, and isPure if it then depends on its variable alone.
	recurs, isPure bool
	known          map[model.Index]model.Value
	// open are the instances that it is being worked out for, outermost first.
	open   []model.Index
	isOpen map[model.Index]bool
}

func (c *compiler) over(e *ir.Apply) typed {
	isSum, name := e.Name.Key() == "sum_of", strings.ToUpper(e.Name.Text)
	if !c.IsFormula {
		return c.faultf(e.Name.Span, diag.Unsupported, "%s can stand only in the formula of a view", name)
	}
	if len(e.Args) != 3 && (!isSum || len(e.Args) != 2) {
		return c.faulty(wrongArity(e.Span, name, 3, len(e.Args)))
	}
	variable, ok := e.Args[0].(*ir.Ident)
	if !ok {
		return c.faultf(e.Args[0].Pos(), diag.Syntax, "%s starts with the name of a variable", name)
	}
	source := c.collection(e.Args[1], false)
	var t *term
	if len(e.Args) == 3 {
		t = c.term(variable.Name, source.static.Members(), e.Args[2], isSum)
	} else if at := slices.IndexFunc(c.sums, func(t *term) bool { return t.variable.Key() == variable.Name.Key() }); at >= 0 {
		t = c.sums[at]
		t.recurs = true
	} else {
		return c.faultf(e.Span, diag.UnknownName, "this has no term, and stands in no SUM_OF with the variable %s", variable.Name.Text)
	}
	m := c.Machine
	if isSum {
		return typed{func(f *frame) model.Value { return sum(m.terms(t, f, source.code(f), e), e.Span) }, typeinfo.Simple(schema.Number)}
	}
	return typed{static: typeinfo.Static(nil).Collected(schema.List), code: func(f *frame) model.Value {
		var all []model.Value
		for _, v := range m.terms(t, f, source.code(f), e) {
			v.Leaves(func(leaf model.Value) { all = append(all, leaf) })
		}
		m.allocate(int64(len(all)), e.Span)
		return aggregate(schema.List, slices.DeleteFunc(all, isUnset))
	}}
}

func (c *compiler) term(variable ir.Name, static typeinfo.Static, expr ir.Expr, isSum bool) *term {
	t, outer := &term{variable: variable, isPure: true}, c.sums
	ir.FreeNames(expr, func(name ir.Name) {
		t.isPure = t.isPure && (name.Key() == variable.Key() || name.Key() != ir.Self && !c.isLocal(name.Key()))
	})
	defer c.scoped()()
	declared := c.declare(variable, static)
	if declared.readOnly, t.slot = true, declared.slot; isSum {
		c.sums = append([]*term{t}, outer...)
	}
	t.code, c.sums = c.expr(expr).code, outer
	return t
}

// terms returns a term's value for each member of a source.
func (m *Machine) terms(t *term, f *frame, source model.Value, call *ir.Apply) (values []model.Value) {
	if source.Kind() != model.Aggregate && !isUnset(source) {
		mismatch(call.Args[1].Pos(), source, "an aggregate")
	}
	if t.recurs && len(call.Args) == 3 {
		// An error may have left some open.
		if t.open, t.isOpen = nil, map[model.Index]bool{}; !t.isPure {
			t.known = nil
		}
	}
	m.allocate(int64(len(source.Members())), call.Span)
	for _, member := range source.Members() {
		switch m.spend(1, call.Span); {
		case isUnset(present(member)):
		case t.recurs:
			values = append(values, m.recurring(t, f, member, call.Span))
		default:
			f.vars[t.slot] = member
			values = append(values, t.code(f))
		}
	}
	return values
}

// recurring gives the term a frame of its own, and works it out once for each instance.
func (m *Machine) recurring(t *term, outer *frame, member model.Value, at diag.Span) model.Value {
	const weight = 20
	if member.Kind() != model.Instance {
		return mismatch(at, member, "an instance")
	}
	i := member.Index()
	if t.isOpen[i] {
		raise(m.cycle(t.open[slices.Index(t.open, i):]))
	}
	return memoized(&t.known, i, func() model.Value {
		f := &frame{vars: slices.Clone(outer.vars), self: outer.self}
		f.vars[t.slot], t.isOpen[i], t.open = member, true, append(t.open, i)
		m.enter(weight, at)
		value := t.code(f)
		m.depth, t.isOpen[i], t.open = m.depth-weight, false, t.open[:len(t.open)-1]
		return value
	})
}

func (m *Machine) cycle(members []model.Index) diag.Diagnostic {
	const shown = 8
	members = slices.Sorted(slices.Values(members))
	var names []string
	for _, i := range members[:min(shown, len(members))] {
		names = append(names, m.describe(model.InstanceValue(i)))
	}
	if len(members) > shown {
		names = append(names, "others")
	}
	return diag.Errorf(m.model.Span(members[0]), diag.Cycle,
		"there is no total, since the data has a cycle through %s", strings.Join(names, ", "))
}

// sum gives an integer if it can, since counts are often stored as reals.
func sum(values []model.Value, at diag.Span) model.Value {
	const mostExact = 1 << 53
	if slices.ContainsFunc(values, isUnset) {
		return unset
	}
	total := model.IntegerValue(0)
	for _, v := range values {
		total = arithmetic("+", total, v, at)
	}
	if x := total.Float(); total.Kind() == model.Real && x == math.Trunc(x) && math.Abs(x) < mostExact {
		return model.IntegerValue(int64(x))
	}
	return total
}
