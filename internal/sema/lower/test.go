package lower

import (
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// test returns the filters that keep the instances for which an expression is
// TRUE or, if want is clear, FALSE.
func (l lowerer) test(expr ir.Expr, want bool) (ir.Path, bool) {
	if size, ok := typeinfo.SizeTest(expr); ok && size.IsEmptiness {
		members, ok := l.collection(size.Of)
		return outcome(expr, want == size.NonEmpty, members.nonEmpty, members.known), ok
	}
	if args, ok := typeinfo.Builtin(expr, "exists", 1); ok {
		if r, ok := l.reach(args[0]); ok {
			holds, ok := r.passing(nil)
			return outcome(expr, want, holds, nil), ok
		}
		c, ok := l.chain(args[0])
		if !ok || !c.isShallow() {
			return nil, false
		}
		return outcome(expr, want, c.isSet(), nil), true
	}
	if path, ok := l.viewTest(expr, want); ok {
		return path, true
	}
	switch e := expr.(type) { //nolint:gochecksumtype // Only these forms are special.
	case *ir.Literal:
		if want && e.Text == "TRUE" || !want && e.Text == "FALSE" {
			return nil, true
		}
		return not(e, nil), true
	case *ir.Unary:
		return l.test(e.Operand, !want)
	case *ir.Binary:
		return l.binary(e, want)
	case *ir.Interval:
		return l.interval(e, want)
	}
	// What remains can only be a logical attribute, which is its own test.
	c, ok := l.chain(expr)
	if !ok || c.static.Class() != typeinfo.Logicals {
		return nil, false
	}
	return l.equals(c, constant{typeinfo.Logicals, strconv.FormatBool(want), at(expr)}, true)
}

func (l lowerer) binary(e *ir.Binary, want bool) (ir.Path, bool) {
	switch e.Op {
	case "AND", "OR":
		left, leftOK := l.test(e.Left, want)
		right, rightOK := l.test(e.Right, want)
		if (e.Op == "AND") == want {
			return slices.Concat(left, right), leftOK && rightOK
		}
		return anyOf(e, left, right), leftOK && rightOK
	case "XOR":
		return l.either(e, want)
	case "=", "<>", ":=:", ":<>:":
		return l.comparison(e, want == (e.Op == "=" || e.Op == ":=:"))
	case "IN":
		return l.membership(e, want)
	case "<", "<=", ">", ">=", "LIKE":
		return l.order(e, want)
	}
	return nil, false
}

// either lowers XOR. It needs each operand for both outcomes, so the steps double with each one inside another.
func (l lowerer) either(e *ir.Binary, want bool) (ir.Path, bool) {
	const maxNested = 4
	if l.exclusions++; l.exclusions > maxNested {
		return nil, false
	}
	var ways []ir.Path
	for _, outcome := range []bool{true, false} {
		left, leftOK := l.test(e.Left, outcome)
		right, rightOK := l.test(e.Right, outcome != want)
		if !leftOK || !rightOK {
			return nil, false
		}
		ways = append(ways, slices.Concat(left, right))
	}
	return anyOf(e, ways...), true
}

// isExactly lowers INSTANCE_TYPE(x) = 'a+b', if that is how it would name the type.
func (l lowerer) isExactly(instance ir.Expr, name ir.Expr, want bool) (ir.Path, bool) {
	path, ok := l.storedInstance(instance)
	text, isConstant := typeinfo.ConstantString(name)
	test := &ir.Type{At: at(name), Exact: true}
	var entities []*schema.Entity
	for leaf := range strings.SplitSeq(text, "+") {
		e := l.schema.Entity(leaf)
		if !ok || !isConstant || e == nil {
			return nil, false
		}
		entities, test.Entities = append(entities, e), append(test.Entities, typeinfo.NameOf(e, name.Pos()))
	}
	isOwnName := strings.EqualFold(l.schema.Combine(entities...).Name, text)
	return outcome(name, want, reaching(name, path, ir.Path{test}), reaching(name, path)), isOwnName
}

func (l lowerer) comparison(e *ir.Binary, wantSame bool) (ir.Path, bool) {
	for _, sides := range [][2]ir.Expr{{e.Left, e.Right}, {e.Right, e.Left}} {
		if c, ok := l.chain(sides[0]); ok {
			if k, ok := l.constant(sides[1], c.static); ok {
				return l.equals(c, k, wantSame)
			}
		}
		if args, ok := typeinfo.Builtin(sides[0], "instance_type", 1); ok && l.schema.Root.Lookup("instance_type") == nil {
			return l.isExactly(args[0], sides[1], wantSame)
		}
		if literal, ok := sides[1].(*ir.Literal); ok && literal.Kind == ir.LogicalLiteral && literal.Text == "TRUE" && isTest(sides[0]) {
			holds, ok := l.test(sides[0], true)
			return outcome(e, wantSame, holds, nil), ok
		}
	}
	// "=" would look inside the instances.
	left, leftOK := l.storedInstance(e.Left)
	right, rightOK := l.storedInstance(e.Right)
	if !leftOK || !rightOK || e.Op == "=" || e.Op == "<>" {
		return nil, false
	}
	return outcome(e, wantSame, meeting(e, left, right), slices.Concat(reaching(e, left), reaching(e, right))), true
}

// isTest reports whether an expression is a logical that is never unset.
func isTest(expr ir.Expr) bool {
	e, isBinary := expr.(*ir.Binary)
	return ir.IsLogic(expr) || isBinary && e.Op.Compares()
}

func meeting(node ir.Node, a, b ir.Path) ir.Path {
	return reaching(node, combined(node, ir.Intersect, a, b))
}

// storedInstance is instance for an expression that can be nothing else, and
// is not derived: paths take two equal derived instances for the same one.
func (l lowerer) storedInstance(expr ir.Expr) (ir.Path, bool) {
	c, ok := l.chain(expr)
	if !ok || c.static.Class() != typeinfo.Entities || slices.ContainsFunc(c.attributes, isDerived) {
		return nil, false
	}
	return slices.Concat(c.path, c.references()), true
}

func isDerived(a *schema.Attribute) bool { return a.Kind == schema.Derived }

func (l lowerer) membership(e *ir.Binary, want bool) (ir.Path, bool) {
	if args, ok := typeinfo.Builtin(e.Right, "typeof", 1); ok {
		holds, ok := l.hasType(args[0], e.Left)
		return outcome(e, want, holds, nil), ok
	}
	if list, ok := e.Right.(*ir.Aggregate); ok && !isReach(e.Left) {
		test, ok := asComparisons(e.Left, list)
		if !ok {
			return nil, false
		}
		return l.test(test, want)
	}
	if c, ok := l.chain(e.Right); ok && c.isCollection() {
		if k, ok := l.constant(e.Left, c.static.Members()); ok {
			return reaching(e, c.path, c.values(k.equality(want))), c.static.Members().Class() == k.class
		}
	}
	element, ok := l.storedInstance(e.Left)
	if !ok {
		return nil, false
	}
	if filters, _, ok := l.population(e.Right, wholly); ok {
		return outcome(e, want, reaching(e, element, filters), reaching(e, element)), true
	}
	members, ok := l.collection(e.Right)
	// No step can see an unset member, which makes the test UNKNOWN rather than FALSE.
	if !ok || members.path == nil || !want && members.mayHaveGaps {
		return nil, false
	}
	return outcome(e, want, meeting(e, element, members.path), slices.Concat(reaching(e, element), members.known)), true
}

// asComparisons turns x IN [a, b] into (x :=: a) OR (x :=: b).
func asComparisons(x ir.Expr, list *ir.Aggregate) (test ir.Expr, ok bool) {
	for _, element := range list.Elements {
		var next ir.Expr = &ir.Binary{At: at(element.Value), Op: ":=:", Left: x, Right: element.Value}
		if element.Count != nil {
			return nil, false
		}
		if test != nil {
			next = &ir.Binary{At: list.At, Op: "OR", Left: test, Right: next}
		}
		test = next
	}
	return test, test != nil
}

// hasType returns the filter for name IN TYPEOF(value), which is never UNKNOWN.
func (l lowerer) hasType(value, name ir.Expr) (ir.Path, bool) {
	c, ok := l.chain(value)
	text, isConstant := typeinfo.ConstantString(name)
	object, attribute := typeinfo.Qualified(l.schema, text)
	if !ok || !isConstant || object == nil || attribute != "" {
		return nil, false
	}
	var extent typeinfo.Summary
	if d, isType := object.(*schema.DefinedType); isType {
		var err error
		if extent, err = typeinfo.Extent(d); err != nil {
			return nil, false
		}
	} else {
		extent.Entities = []*schema.Entity{object.(*schema.Entity)}
	}
	var types []ir.Path
	for _, entity := range extent.Entities {
		types = append(types, ir.Path{typeOf(name, entity)})
	}
	asInstance := slices.Concat(c.references(), anyOf(name, types...))
	asValue, ok := c.tagged(nil, func(choice *schema.Type) bool { return extent.Admits(choice.Defined) })
	// A select names choices, and so cannot ask for a type that is only defined on one.
	listed := typeinfo.Summarize(c.static...)
	ok = ok && !slices.ContainsFunc(extent.Tags, func(d *schema.DefinedType) bool {
		return listed.Admits(d) && !slices.Contains(listed.Tags, d)
	})
	// fwd would look inside an aggregate.
	mayHideInstances := len(types) > 0 && typeinfo.Summarize(c.static.Members()...).Entities != nil
	return reaching(name, c.path, anyOf(name, asInstance, asValue)), ok && !mayHideInstances
}
