package eval

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A function that walks a graph often passes itself the set of instances that it has visited, so as to end on a cycle.
// That set differs from call to call, so no result would ever be used again, and the walk would take every path.
//
// But such a function only adds to the set, and asks whether something is in it. So the instances that a call asks about
// are kept with its result. If the caller's set had none of them, the call runs just the same with any other set that has none.

// A visitedSet is a parameter that is used in no other way.
type visitedSet struct {
	position int
	// holders are the variables that may hold the set or more, and questions the tests for a member of it.
	holders   map[string]bool
	questions map[*ir.Binary]bool
	// recursions are the calls of the function itself.
	recursions map[*ir.Apply]bool
	body       *schema.AlgorithmBody
}

// unaskable is noted in place of a question whose answer may depend on more than the instances of the set.
const unaskable = ^model.Index(0)

// visitedSetOf returns nil unless a function has two parameters, of which one is such a set.
func visitedSetOf(body *schema.AlgorithmBody) *visitedSet {
	if len(body.Params) != 2 || len(body.Nested) > 0 || body.Result == nil {
		return nil
	}
	for position, param := range body.Params {
		if !isPlainCollection(param.Type) {
			continue
		}
		s := &visitedSet{position, map[string]bool{param.Name.Key(): true}, map[*ir.Binary]bool{}, map[*ir.Apply]bool{}, body}
		if s.isOnlyAsked() && len(s.recursions) > 0 {
			return s
		}
	}
	return nil
}

// isPlainCollection reports whether a type leaves the instances of an aggregate that is given to it as they are.
func isPlainCollection(t *schema.Type) bool {
	base := t.Base()
	if !base.Kind.IsAggregate() || base.Kind == schema.Array || isComputed(base.Low) || isComputed(base.High) {
		return false
	}
	return base.Element == nil || !base.Element.Base().Kind.IsAggregate()
}

// isOnlyAsked goes over the function until it finds no further holder.
func (s *visitedSet) isOnlyAsked() bool {
	for count := 0; count != len(s.holders); {
		count = len(s.holders)
		for _, v := range slices.Concat(s.body.Params, s.body.Locals) {
			if !s.allowsType(v.Type) || v.Value != nil && !s.allowsAssignment(v.Name, v.Value) {
				return false
			}
		}
		if !s.allowsType(s.body.Result) || !s.allowsAll(s.body.Statements) {
			return false
		}
	}
	return true
}

func (s *visitedSet) allowsType(t *schema.Type) bool {
	return t == nil || t.Defined != nil || s.allowsEach(t.Bounds()) && s.allowsType(t.Element)
}

func (s *visitedSet) allowsAll(statements []ir.Stmt) bool {
	return !slices.ContainsFunc(statements, func(statement ir.Stmt) bool {
		switch written := statement.(type) { //nolint:gochecksumtype // Only these forms are special.
		case *ir.Assign:
			if target, ok := written.Target.(*ir.Ident); ok {
				return !s.allowsAssignment(target.Name, written.Value)
			}
		case *ir.Alias:
			return true
		case *ir.Repeat:
			if s.holders[written.Var.Key()] {
				return true
			}
		}
		exprs, inner := ir.Parts(statement)
		return !s.allowsEach(exprs) || !s.allowsAll(inner)
	})
}

func (s *visitedSet) allowsAssignment(name ir.Name, value ir.Expr) bool {
	if !s.holds(value) {
		return s.allows(value)
	}
	s.holders[name.Key()] = true
	return slices.ContainsFunc(slices.Concat(s.body.Params, s.body.Locals), func(v *schema.Variable) bool {
		return v.Name.Key() == name.Key() && isPlainCollection(v.Type)
	})
}

// holds reports whether an expression is the set, with whatever has been added to it.
func (s *visitedSet) holds(expr ir.Expr) bool {
	if sum, ok := expr.(*ir.Binary); ok && sum.Op == "+" {
		return s.holds(sum.Left) && s.allows(sum.Right) || s.holds(sum.Right) && s.allows(sum.Left)
	}
	name, ok := expr.(*ir.Ident)
	return ok && s.holders[name.Name.Key()]
}

// allows reports whether an expression learns of the set only by questions.
func (s *visitedSet) allows(expr ir.Expr) bool {
	switch e := expr.(type) { //nolint:gochecksumtype // Only these forms are special.
	case *ir.Ident:
		return !s.holders[e.Name.Key()]
	case *ir.Select:
		if s.holders[e.Var.Key()] {
			return false
		}
	case *ir.Binary:
		if e.Op == "IN" && s.holds(e.Right) {
			s.questions[e] = true
			return s.allows(e.Left)
		}
	case *ir.Apply:
		if e.Name.Key() == s.body.Name.Key() && len(e.Args) == 2 && s.holds(e.Args[s.position]) {
			s.recursions[e] = true
			return s.allows(e.Args[1-s.position])
		}
	}
	return s.allowsEach(ir.Operands(expr))
}

func (s *visitedSet) allowsEach(exprs []ir.Expr) bool {
	return !slices.ContainsFunc(exprs, func(e ir.Expr) bool { return !s.allows(e) })
}

// ask notes a question.
func (m *Machine) ask(member, set model.Value) {
	asked := member.Index()
	if member.Kind() != model.Instance || !isOfInstances(set) {
		asked = unaskable
	}
	m.asked = append(m.asked, asked)
}

// isOfInstances is false for a very long set too, so that it costs no call much.
func isOfInstances(set model.Value) bool {
	const most = 2048
	return set.Kind() == model.Aggregate && len(set.Members()) <= most && areInstances(set.Members())
}

// recallingVisit compiles a call of a function with a visited set. The questions of a recursion are its caller's too.
func (k *call) recallingVisit(isRecursion bool) code {
	fn, m, position := k.function, k.function.unit.machine, k.function.visited.position
	return func(f *frame) model.Value {
		args := [2]model.Value{k.args[0](f), k.args[1](f)}
		subject, visited := args[1-position], args[position]
		isKeyed := subject.Kind() == model.Instance && isOfInstances(visited)
		if isKeyed {
			if e, known := fn.results(0).get(subject.Index()); known && !m.holdsAny(visited.Members(), e.asked) {
				if isRecursion {
					m.asked = append(m.asked, e.asked...)
				}
				return e.value()
			}
		}
		from := len(m.asked)
		result := fn.apply(k.at, args[:]...)
		asked := m.scratch.distinct(m.asked[from:])
		if isKeyed && !m.scratch.has(unaskable) && !slices.ContainsFunc(visited.Members(), m.scratch.hasInstance) {
			result, _ = fn.results(0).put(subject.Index(), result, asked)
		}
		if m.asked = m.asked[:from]; isRecursion {
			m.asked = m.asked[:from+len(asked)]
		}
		return result
	}
}

func (m *Machine) holdsAny(members []model.Value, instances []model.Index) bool {
	const few = 4
	if len(members) <= few {
		return slices.ContainsFunc(members, func(v model.Value) bool { return slices.Contains(instances, v.Index()) })
	}
	m.scratch.fill(members, 0)
	return slices.ContainsFunc(instances, m.scratch.has)
}
