// Package lower takes a checked EXPRESS expression and gives core steps with the same meaning,
// wherever there are such, so that it runs a set at a time and translates to plain V1.1.
//
// A test has three values and a path only two, so each test is lowered for one
// wanted outcome: into the filters that keep the instances for which it is
// TRUE, or those for which it is FALSE. NOT then only swaps the outcome, and
// an instance whose test is UNKNOWN is in neither set.
//
// The expressions must have compiled without errors, strictly.
package lower

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A lowerer works on tests of one variable, which is the current instance.
type lowerer struct {
	schema   *schema.Schema
	variable string
	static   typeinfo.Static
	// outer are the variables of enclosing queries, which a path cannot see.
	outer []string
	// exclusions counts the enclosing XORs.
	exclusions int
	// extended allows the comparisons of the extension namespace.
	extended bool
}

// Filter returns the steps for a filter: core steps for each conjunct that they
// can say, then a Filter of the others. Those keep their order, as one may guard the next.
func Filter(s *schema.Schema, filter *ir.Filter) ir.Path { return lowerer{schema: s}.filter(filter) }

func (l lowerer) filter(filter *ir.Filter) ir.Path {
	var path ir.Path
	entity := l.schema.Entity(filter.Entity.Text)
	if entity != nil {
		path = ir.Path{typeOf(filter, entity)}
	}
	l.variable, l.static = ir.Self, typeinfo.Instances(entity)
	var rest ir.Expr
	for _, conjunct := range ir.Conjuncts(filter.Test) {
		steps, ok := l.test(conjunct, true)
		if !ok && HoldsView(conjunct) {
			conjunct = InSchemaNames(l.schema, conjunct)
			steps, ok = l.test(conjunct, true)
		}
		if ok {
			path = append(path, steps...)
		} else if rest == nil {
			rest = conjunct
		} else {
			rest = &ir.Binary{At: ir.At{Span: rest.Pos().To(conjunct.Pos())}, Op: "AND", Left: rest, Right: conjunct}
		}
	}
	if rest != nil {
		path = append(path, &ir.Filter{At: ir.At{Span: rest.Pos()}, Entity: filter.Entity, Test: rest})
	}
	return path
}

// Population returns the path for an expression that is a set of instances: #12, an
// entity, a QUERY of one, or sets joined by +, - and *. Each QUERY is a Filter.
func Population(s *schema.Schema, expr ir.Expr) (ir.Path, bool) {
	if e, ok := expr.(*ir.Literal); ok && e.Kind == ir.InstanceLiteral {
		return ir.Path{&ir.In{At: e.At, Listed: ir.Name{Text: e.Text, Span: e.Span}}}, true
	}
	path, _, ok := lowerer{schema: s}.population(expr, func(_ *schema.Schema, f *ir.Filter) (ir.Path, bool) { return ir.Path{f}, true })
	return path, ok
}

// population also returns the entity of the members, if there is just one.
func (l lowerer) population(expr ir.Expr, lower func(*schema.Schema, *ir.Filter) (ir.Path, bool)) (ir.Path, *schema.Entity, bool) {
	switch e := expr.(type) { //nolint:gochecksumtype // Only these forms are special.
	case *ir.Ident:
		if entity := l.schema.Entity(e.Name.Text); entity != nil && !l.isVariable(e.Name) {
			return ir.Path{typeOf(e, entity)}, entity, true
		}
	case *ir.Mapped:
		if e.Of == nil && len(e.Types) == 1 {
			return e.Path, l.schema.Entity(e.Types[0].Text), true
		}
		return e.Path, nil, e.Of == nil
	case *ir.Select:
		source, entity, ok := l.population(e.Source, lower)
		if !ok || l.mentionsOuter(e) || entity == nil && !HoldsView(e.Source) || !canBeSelf(e.Test, e.Var, entity != nil) {
			break
		}
		filter := &ir.Filter{At: e.At, Test: ir.AsSelf(e.Test, e.Var.Key())}
		if entity != nil {
			filter.Entity = typeinfo.NameOf(entity, e.Source.Pos())
		}
		steps, ok := lower(l.schema, filter)
		return slices.Concat(source, steps), entity, ok
	case *ir.Binary:
		left, entity, leftOK := l.population(e.Left, lower)
		right, other, rightOK := l.population(e.Right, lower)
		if e.Op == "+" && entity != other {
			entity = nil
		}
		joined := map[ir.Operator]ir.Path{
			"+": anyOf(e, left, right),
			"-": slices.Concat(left, not(e, right)),
			"*": slices.Concat(left, right),
		}[e.Op]
		return joined, entity, leftOK && rightOK && joined != nil
	}
	return nil, nil, false
}

// wholly lowers a filter only if none of it remains.
func wholly(s *schema.Schema, filter *ir.Filter) (ir.Path, bool) {
	path := Filter(s, filter)
	return path, !slices.ContainsFunc(path, func(step ir.Step) bool { _, remains := step.(*ir.Filter); return remains })
}

// IsCore reports whether a test of a variable of some type lowers wholly to core
// steps, for an instance, or to a comparison, for a value.
func IsCore(s *schema.Schema, variable ir.Name, static typeinfo.Static, test ir.Expr, outer []string) bool {
	l := lowerer{schema: s, variable: variable.Key(), static: static, outer: outer}
	if static.Class()&typeinfo.Entities == 0 {
		_, ok := l.condition(test, true)
		return ok
	}
	_, ok := l.test(test, true)
	return ok
}

func (l lowerer) isVariable(name ir.Name) bool {
	return name.Key() == l.variable || slices.Contains(l.outer, name.Key())
}

func (l lowerer) mentionsOuter(expr ir.Expr) bool {
	found := false
	ir.FreeNames(expr, func(name ir.Name) { found = found || l.isVariable(name) })
	return found
}

// within returns the lowerer for the test of a nested QUERY.
func (l lowerer) within(variable ir.Name, static typeinfo.Static) lowerer {
	l.outer = append(slices.Clone(l.outer), l.variable)
	l.variable, l.static = variable.Key(), static
	return l
}

func at(node ir.Node) ir.At { return ir.At{Span: node.Pos()} }

func typeOf(node ir.Node, e *schema.Entity) *ir.Type {
	return &ir.Type{At: at(node), Entities: []ir.Name{typeinfo.NameOf(e, node.Pos())}}
}

func not(node ir.Node, path ir.Path) ir.Path { return ir.Path{&ir.Not{At: at(node), Path: path}} }

func combined(node ir.Node, op ir.SetOp, branches ...ir.Path) ir.Path {
	return ir.Path{&ir.Combine{At: at(node), Op: op, Branches: branches}}
}

// reaching keeps the instances from which the paths, one after another, reach something.
func reaching(node ir.Node, paths ...ir.Path) ir.Path {
	return combined(node, ir.And, slices.Concat(paths...))
}

func anyOf(node ir.Node, branches ...ir.Path) ir.Path {
	if len(branches) == 0 {
		return not(node, nil)
	}
	return combined(node, ir.Or, branches...)
}

// outcome returns holds or, when FALSE is wanted, the rest of those for which
// the test is known.
func outcome(node ir.Node, want bool, holds, known ir.Path) ir.Path {
	if want {
		return holds
	}
	return slices.Concat(known, not(node, holds))
}
