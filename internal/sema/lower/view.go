package lower

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// A reach is a chain of names that passes through a view. It may give any number of values,
// and a test of it holds if any of them passes.
type reach struct {
	lowerer
	ir.Expr
	// head leads to the instance that path starts from.
	head, path ir.Path
	static     typeinfo.Static
}

func (l lowerer) reach(expr ir.Expr) (reach, bool) {
	e, ok := expr.(*ir.Mapped)
	if !ok || e.Of == nil {
		return reach{}, false
	}
	root, path := view.Flatten(e)
	head, _, ok := l.instance(root)
	return reach{l, e, head, path, view.Static(l.schema, e.Path, e.Types)}, ok
}

// passing returns the filter for having a value that passes a test. Any value passes a nil one.
func (r reach) passing(test ir.Condition) (ir.Path, bool) {
	asked, ok := view.Ask(r.schema, r.path, test, ir.KeptInstances)
	return reaching(r, r.head, asked), ok
}

// decided returns the filter for an outcome of a test, which is UNKNOWN unless some value passes known.
func (r reach) decided(want bool, test, known ir.Condition) (ir.Path, bool) {
	holds, ok := r.passing(test)
	isKnown, _ := r.passing(known)
	return outcome(r, want, holds, isKnown), ok
}

// viewTest lowers a comparison of a reach with constants, or a reach that is its own test.
func (l lowerer) viewTest(expr ir.Expr, want bool) (path ir.Path, ok bool) {
	subject := expr
	if e, isInterval := expr.(*ir.Interval); isInterval {
		subject = e.Item
	} else if e, isBinary := expr.(*ir.Binary); isBinary && e.Op.Compares() {
		if subject = e.Left; !isReach(subject) {
			subject = e.Right
		}
	}
	r, ok := l.reach(subject)
	if !ok {
		return nil, false
	}
	isSubject := func(e ir.Expr) bool { return e == subject }
	if e, isBinary := expr.(*ir.Binary); isBinary && e.Op == "IN" && subject == e.Right {
		k, ok := l.constant(e.Left, r.static)
		holds, asked := r.passing(k.typed(ir.Eq))
		return outcome(e, want, holds, reaching(e, r.head)), ok && asked
	}
	if e, isBinary := expr.(*ir.Binary); isBinary && (e.Op == "<>" || e.Op == ":<>:") {
		expr, want = &ir.Binary{At: e.At, Op: "=", Left: e.Left, Right: e.Right}, !want
	}
	t, ok := l.valueTest(expr, isSubject, r.static)
	if !ok {
		return nil, false
	}
	return r.decided(want, t.holds, t.known)
}

func isReach(expr ir.Expr) bool {
	e, ok := expr.(*ir.Mapped)
	return ok && e.Of != nil
}

// A valueTest says for which values a comparison is TRUE, FALSE, and either. fails is nil if no condition
// can say it, and known if every value counts.
type valueTest struct{ holds, fails, known ir.Condition }

var opposites = map[ir.CompareOp]ir.CompareOp{ir.Lt: ir.Ge, ir.Le: ir.Gt, ir.Gt: ir.Le, ir.Ge: ir.Lt}

// valueTest reads one comparison of a value with constants.
func (l lowerer) valueTest(expr ir.Expr, isSubject func(ir.Expr) bool, static typeinfo.Static) (valueTest, bool) {
	here := at(expr)
	if isSubject(expr) {
		holds, fails := constant{typeinfo.Logicals, "true", here}.typed(ir.Eq), constant{typeinfo.Logicals, "false", here}.typed(ir.Eq)
		return valueTest{holds, fails, junction(here, ir.Or, holds, fails)}, true
	}
	if e, ok := expr.(*ir.Interval); ok {
		low, lowOK := l.valueTest(&ir.Binary{At: here, Op: e.LowOp, Left: e.Low, Right: e.Item}, isSubject, static)
		high, highOK := l.valueTest(&ir.Binary{At: here, Op: e.HighOp, Left: e.Item, Right: e.High}, isSubject, static)
		if !lowOK || !highOK || ir.Comparisons(low.holds)[0].As != ir.Comparisons(high.holds)[0].As {
			return valueTest{}, false
		}
		return valueTest{junction(here, ir.And, low.holds, high.holds), junction(here, ir.Or, low.fails, high.fails), low.known}, true
	}
	e, ok := expr.(*ir.Binary)
	if !ok {
		return valueTest{}, false
	}
	if list, isList := e.Right.(*ir.Aggregate); isList && e.Op == "IN" && isSubject(e.Left) {
		return l.amongConstants(list, static)
	}
	other, op := e.Right, e.Op
	if !isSubject(e.Left) {
		if other = e.Left; !isSubject(e.Right) || op == "LIKE" {
			return valueTest{}, false
		} else if mirrored[op] != "" {
			op = mirrored[op]
		}
	}
	k, ok := l.constant(other, static)
	switch order := orders[op]; {
	case op == "=" || op == ":=:":
		return valueTest{holds: k.typed(ir.Eq), fails: k.typed(ir.Neq)}, ok
	case op == "<>" || op == ":<>:":
		return valueTest{holds: k.typed(ir.Neq), fails: k.typed(ir.Eq)}, ok
	case order == ir.Like:
		return valueTest{holds: k.typed(order), known: constant{typeinfo.Strings, "*", k.at}.typed(order)}, ok && k.class == typeinfo.Strings
	case order != "":
		holds, fails := k.typed(order), k.typed(opposites[order])
		return valueTest{holds, fails, junction(here, ir.Or, holds, fails)}, ok && (k.class == typeinfo.Numbers || k.class == typeinfo.Strings)
	}
	return valueTest{}, false
}

func (l lowerer) amongConstants(list *ir.Aggregate, static typeinfo.Static) (valueTest, bool) {
	var equal, unequal []ir.Condition
	for _, element := range list.Elements {
		k, ok := l.constant(element.Value, static)
		if !ok || element.Count != nil {
			return valueTest{}, false
		}
		equal, unequal = append(equal, k.typed(ir.Eq)), append(unequal, k.typed(ir.Neq))
	}
	return valueTest{holds: junction(list.At, ir.Or, equal...), fails: junction(list.At, ir.And, unequal...)}, len(equal) > 0
}

func junction(at ir.At, op ir.SetOp, terms ...ir.Condition) ir.Condition {
	return &ir.Junction{At: at, Op: op, Terms: terms}
}

// memberTest lowers the test of a QUERY whose variable is each of a reach's values.
func (l lowerer) memberTest(expr ir.Expr, want bool) (ir.Condition, bool) {
	if e, ok := expr.(*ir.Unary); ok && e.Op == "NOT" {
		return l.memberTest(e.Operand, !want)
	}
	if e, ok := expr.(*ir.Binary); ok && (e.Op == "AND" || e.Op == "OR") {
		left, leftOK := l.memberTest(e.Left, want)
		right, rightOK := l.memberTest(e.Right, want)
		if (e.Op == "AND") == want {
			return junction(e.At, ir.And, left, right), leftOK && rightOK
		}
		return junction(e.At, ir.Or, left, right), leftOK && rightOK
	}
	isMember := func(e ir.Expr) bool { name, ok := e.(*ir.Ident); return ok && name.Name.Key() == l.variable }
	// As a test by itself, a member that is no logical is an error.
	t, ok := l.valueTest(expr, isMember, l.static)
	if ok = ok && (!isMember(expr) || l.static.Class() == typeinfo.Logicals); want {
		return t.holds, ok
	}
	return t.fails, ok && t.fails != nil
}

// members returns a reach as a collection, or those of its values that pass a QUERY.
func (r reach) members(query *ir.Select) (collection, bool) {
	known := reaching(r, r.head)
	if !r.path.Yields() {
		all := ofInstances(r, slices.Concat(r.head, r.path), known, r.static)
		if query == nil {
			return all, true
		}
		inner := r.within(query.Var, r.static)
		inner.extended = true
		filters, ok := inner.test(query.Test, true)
		return ofInstances(query, slices.Concat(all.path, filters), known, r.static), ok
	}
	if query != nil {
		test, ok := r.within(query.Var, r.static).memberTest(query.Test, true)
		if !ok {
			return collection{}, false
		}
		nonEmpty, ok := r.passing(test)
		return collection{nonEmpty: nonEmpty, known: known}, ok
	}
	return collection{nonEmpty: reaching(r, r.head, view.AnyValue(r.schema, r.path)), known: known}, true
}
