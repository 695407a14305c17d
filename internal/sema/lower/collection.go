package lower

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A collection is an aggregate that depends on the variable.
type collection struct {
	// nonEmpty and known keep the instances for which it has a member, and for
	// which it is not unset.
	nonEmpty, known ir.Path
	// path leads to its members, if they are all instances, and static is their type.
	path   ir.Path
	static typeinfo.Static
	// mayHaveGaps is set for an attribute, in which a file may leave a member unset.
	mayHaveGaps bool
}

func ofInstances(node ir.Node, path, known ir.Path, static typeinfo.Static) collection {
	return collection{nonEmpty: reaching(node, path), known: known, path: path, static: static}
}

func (c chain) instances(static typeinfo.Static) collection {
	all := ofInstances(c, slices.Concat(c.path, c.references()), c.isSet(), static)
	all.mayHaveGaps = slices.ContainsFunc(c.attributes, func(a *schema.Attribute) bool { return a.Kind != schema.Inverse })
	return all
}

func (l lowerer) collection(expr ir.Expr) (collection, bool) {
	if r, ok := l.reach(expr); ok {
		return r.members(nil)
	}
	if args, ok := typeinfo.Builtin(expr, "usedin", 2); ok {
		return l.users(args[0], args[1])
	}
	if names, value, ok := typeinfo.TypeIntersection(expr); ok {
		var tests []ir.Path
		for _, name := range names {
			test, lowered := l.hasType(value, name)
			tests, ok = append(tests, test), ok && lowered
		}
		return collection{nonEmpty: anyOf(expr, tests...)}, ok
	}
	if query, ok := expr.(*ir.Select); ok {
		return l.selected(query)
	}
	if value, ok := typeinfo.Flattening(expr); ok {
		// fwd takes an instance and an aggregate of them alike.
		c, ok := l.chain(value)
		if !ok || c.attributes == nil || !c.isShallow() || c.static.Flattened().Class() != typeinfo.Entities {
			return collection{}, false
		}
		return c.instances(c.static.Flattened()), true
	}
	c, ok := l.chain(expr)
	if !ok || !c.isCollection() {
		return collection{}, false
	}
	switch members := c.static.Members(); {
	case members.Class() == typeinfo.Entities:
		return c.instances(members), true
	case members.Class()&(typeinfo.Entities|typeinfo.Aggregates) == 0:
		// To ask for the first member would miss a list in which that one is unset.
		empty := c
		empty.members = ir.Members{At: at(c), Kind: ir.MembersOfSize}
		return collection{nonEmpty: outcome(expr, false, empty.isSet(), c.isSet()), known: c.isSet()}, true
	}
	return collection{}, false
}

func (l lowerer) users(target, role ir.Expr) (collection, bool) {
	c, ok := l.chain(target)
	text, _ := typeinfo.ConstantString(role)
	user, attribute := typeinfo.Role(l.schema, text)
	if !ok || !c.isSingle() || user == nil || attribute.Kind != schema.Explicit || !typeinfo.Summarize(attribute.Type).HoldsInstances() {
		return collection{}, false
	}
	named := ir.Attribute{Entity: typeinfo.NameOf(user, role.Pos()), Name: ir.Name{Text: attribute.Name.Key(), Span: role.Pos()}}
	path := slices.Concat(c.path, c.references(), ir.Path{&ir.Inv{At: at(role), Attribute: named}})
	return ofInstances(role, path, c.isSet(), typeinfo.Instances(user)), true
}

func (l lowerer) selected(query *ir.Select) (collection, bool) {
	if r, ok := l.reach(query.Source); ok {
		return r.members(query)
	}
	if filters, entity, ok := l.population(query.Source, wholly); ok && entity != nil {
		return l.joined(query, filters, entity)
	}
	if source, ok := l.collection(query.Source); ok && source.path != nil {
		filters, ok := l.within(query.Var, source.static).test(query.Test, true)
		return ofInstances(query, slices.Concat(source.path, filters), source.known, source.static), ok
	}
	c, ok := l.chain(query.Source)
	if !ok || !c.isCollection() {
		return collection{}, false
	}
	test, ok := l.within(query.Var, c.static.Members()).condition(query.Test, true)
	known := c.isSet()
	c.members = ir.Members{At: at(c), Kind: ir.AnyMember}
	return collection{nonEmpty: reaching(query, c.path, c.values(test)), known: known}, ok
}

// joined lowers a QUERY of a population in which one conjunct ties the members
// to the variable, as in v.of_product :=: p. That conjunct becomes the path.
func (l lowerer) joined(query *ir.Select, filters ir.Path, entity *schema.Entity) (collection, bool) {
	static := typeinfo.Instances(entity)
	inner := l.within(query.Var, static)
	var path ir.Path
	for _, conjunct := range ir.Conjuncts(query.Test) {
		if steps, ok := inner.test(conjunct, true); ok {
			filters = slices.Concat(filters, steps)
			continue
		}
		link, ok := l.link(inner, conjunct)
		if !ok || path != nil {
			return collection{}, false
		}
		path = link
	}
	return ofInstances(query, slices.Concat(path, filters), nil, static), path != nil
}

// link returns the path from the variable to the inner instances for which a
// conjunct holds. It is never nil if there is one.
func (l lowerer) link(inner lowerer, conjunct ir.Expr) (ir.Path, bool) {
	e, ok := conjunct.(*ir.Binary)
	if !ok || e.Op != ":=:" && e.Op != "IN" || inner.variable == l.variable {
		return nil, false
	}
	for _, sides := range [][2]ir.Expr{{e.Left, e.Right}, {e.Right, e.Left}} {
		there, thereOK := l.side(sides[0], e.Op == "IN" && sides[0] == e.Right, inner.variable)
		back, backOK := inner.side(sides[1], e.Op == "IN" && sides[1] == e.Right, l.variable)
		if thereOK && backOK && typeinfo.IsStoredThroughout(l.schema, back) {
			return append(ir.Path{}, slices.Concat(there, back.Reversed())...), true
		}
	}
	return nil, false
}

// side returns the path to an operand's instances, if it does not use another variable.
func (l lowerer) side(expr ir.Expr, isCollection bool, other string) (ir.Path, bool) {
	if ir.Mentions(expr, other) {
		return nil, false
	}
	if !isCollection {
		return l.storedInstance(expr)
	}
	members, ok := l.collection(expr)
	return members.path, ok && members.path != nil
}
