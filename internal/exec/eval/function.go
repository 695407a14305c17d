package eval

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A function is a function, procedure or rule. Its parameters take the first slots.
type function struct {
	body *schema.AlgorithmBody
	unit *unit
	// declared is set until a top-level function is compiled, on its first call.
	declared *schema.Algorithm
	params   []converter
	run      statement
	result   converter
	faults   diag.List
	// visited is nil unless it has such a parameter, and each table until a result has been looked for there.
	visited *visitedSet
	tables  [4]*memoTable
}

func (m *Machine) function(declared *schema.Algorithm) (*function, error) {
	fn := m.functions[declared]
	if fn == nil {
		body, err := declared.Body()
		if err != nil {
			return nil, err
		}
		fn = &function{body: body, unit: &unit{machine: m}, declared: declared, visited: visitedSetOf(body)}
		m.functions[declared] = fn
	}
	return fn, nil
}

func (fn *function) compile() {
	if declared := fn.declared; declared != nil {
		fn.declared = nil
		c := fn.unit.machine.newCompiler(Context{Scope: declared.Scope, Strict: declared.Scope.Added()}, &fn.faults)
		c.unit, c.visited = fn.unit, fn.visited
		c.algorithm(fn)
	}
}

// algorithm compiles a function's declarations and statements, and leaves its names in scope.
func (c *compiler) algorithm(fn *function) {
	if len(fn.body.Objects) > 0 {
		c.Scope = fn.body.Scope
	}
	variables := slices.Concat(fn.body.Params, fn.body.Locals)
	bindings := make([]*binding, len(variables))
	for i, v := range variables {
		bindings[i] = c.declare(v.Name, typeinfo.Static{v.Type})
	}
	var nested []*function
	for _, body := range fn.body.Nested {
		inner := &function{body: body, unit: &unit{machine: c.Machine, level: c.unit.level + 1}}
		c.declare(body.Name, nil).function, nested = inner, append(nested, inner)
	}
	var start []statement
	for i, v := range variables {
		bindings[i].convert, bindings[i].readOnly = c.converter(v.Type, v.Name.Span, true), v.Constant
		if i < len(fn.body.Params) {
			fn.params = append(fn.params, c.converter(v.Type, v.Name.Span, false))
		} else if v.Value != nil {
			value, slot := c.converted(c.assigned(v.Value, bindings[i].static).code, v.Type, v.Name.Span), bindings[i].slot
			start = append(start, simple(func(f *frame) { f.vars[slot] = value(f) }))
		}
	}
	for _, inner := range nested {
		within := *c
		within.unit, within.nesting, within.rule = inner.unit, 0, nil
		within.algorithm(inner)
	}
	fn.result = c.converter(fn.body.Result, fn.body.Name.Span, true)
	if c.result = nil; fn.body.Result != nil {
		c.result = typeinfo.Static{fn.body.Result}
	}
	fn.run = sequence(append(start, c.statements(fn.body.Statements)))
}

// invoke runs a function on a frame whose first slots hold the arguments.
func (fn *function) invoke(callee *frame, at diag.Span) model.Value {
	m := fn.unit.machine
	m.enter(fn.unit.weight+1, at)
	for i, convert := range fn.params {
		if convert != nil {
			callee.vars[i] = convert(callee, callee.vars[i])
		}
	}
	if fn.run(callee); fn.result != nil {
		callee.result = fn.result(callee, callee.result)
	}
	m.depth -= fn.unit.weight + 1
	return callee.result
}

// apply runs a top-level function.
func (fn *function) apply(at diag.Span, args ...model.Value) model.Value {
	fn.compile()
	callee := fn.unit.frame()
	copy(callee.vars, args)
	result := fn.invoke(callee, at)
	fn.unit.release(callee)
	return result
}

// A call is a function with compiled arguments.
type call struct {
	function *function
	args     []code
	// levels is how far up the caller's frames the function's own declaration is, or -1.
	levels int
	at     diag.Span
}

func (c *compiler) call(name ir.Name, args []ir.Expr, at diag.Span, kind schema.DeclarationKind) (*call, error) {
	k := &call{levels: -1, at: at}
	if b := c.bound(name.Key()); b != nil && b.function != nil {
		k.function, k.levels = b.function, c.unit.level-b.level
	} else if declared, ok := c.Scope.Lookup(name.Text).(*schema.Algorithm); ok && declared.Source.Kind != schema.RuleDeclaration {
		var err error
		if k.function, err = c.function(declared); err != nil {
			return nil, err
		}
	} else {
		return nil, c.unknownName(name, kind, schema.EntityDeclaration)
	}
	if declared := k.function.declared; declared != nil && declared.Scope.Added() && c.model == nil && c.Views != nil {
		// The names that its views look for are wanted before anything runs.
		k.function.compile()
	}
	body := k.function.body
	switch {
	case (body.Result == nil) != (kind == schema.ProcedureDeclaration):
		return nil, diag.Errorf(name.Span, diag.TypeMismatch,
			"%s cannot be called here: a function gives a value, and a procedure gives none", name.Text)
	case len(args) != len(body.Params):
		return nil, wrongArity(at, name.Text, len(body.Params), len(args))
	}
	for i, arg := range args {
		wanted := typeinfo.Static{body.Params[i].Type}
		if wanted.Class() == typeinfo.Aggregates {
			k.args = append(k.args, c.collection(arg, false).code)
		} else {
			k.args = append(k.args, c.require(c.beside(arg, wanted, kind == schema.FunctionDeclaration), arg, wanted.Class()).code)
		}
	}
	return k, nil
}

func (k *call) frame(caller *frame) *frame {
	k.function.compile()
	callee := k.function.unit.frame()
	if k.levels >= 0 {
		callee.outer = caller.up(k.levels)
	}
	for i, arg := range k.args {
		callee.vars[i] = arg(caller)
	}
	return callee
}

func (c *compiler) apply(e *ir.Apply) typed {
	object := c.Scope.Lookup(e.Name.Text)
	_, isAlgorithm := object.(*schema.Algorithm)
	if b := c.bound(e.Name.Key()); b == nil || b.function == nil {
		if builtin, ok := builtins[e.Name.Key()]; ok && !isAlgorithm {
			return c.builtin(e, builtin)
		}
		if entity, ok := object.(*schema.Entity); ok {
			return c.constructor(e, entity)
		}
	}
	k, err := c.call(e.Name, e.Args, e.Span, schema.FunctionDeclaration)
	if err != nil {
		return c.faulty(err)
	}
	fn := k.function
	t := typed{static: typeinfo.Static{fn.body.Result}}
	switch {
	case fn.visited != nil:
		t.code = k.recallingVisit(c.visited == fn.visited && c.visited.recursions[e])
	case k.levels < 0 && len(k.args) == 1:
		t.code = k.recallingOne()
	case k.levels < 0 && len(k.args) == 2:
		t.code = k.recallingTwo()
	default:
		t.code = func(f *frame) model.Value {
			callee := k.frame(f)
			result := fn.invoke(callee, k.at)
			fn.unit.release(callee)
			return result
		}
	}
	return t
}

// procedure copies each VAR parameter back to its argument afterwards.
func (c *compiler) procedure(s *ir.Invoke) statement {
	if key := s.Name.Key(); (key == "insert" || key == "remove") && c.Scope.Lookup(key) == nil && c.bound(key) == nil {
		return c.listProcedure(s)
	}
	k, err := c.call(s.Name, s.Args, s.Span, schema.ProcedureDeclaration)
	if err != nil {
		return c.faultyStatement(err)
	}
	results := make([]*lvalue, len(s.Args))
	for i, param := range k.function.body.Params {
		if param.ByReference {
			results[i] = c.lvalue(s.Args[i])
		}
	}
	return simple(func(f *frame) {
		callee := k.frame(f)
		k.function.invoke(callee, s.Span)
		for i, result := range results {
			if result != nil {
				result.set(f, callee.vars[i])
			}
		}
		k.function.unit.release(callee)
	})
}

// listProcedure compiles INSERT(list, member, after) and REMOVE(list, position).
func (c *compiler) listProcedure(s *ir.Invoke) statement {
	inserts, arity := s.Name.Key() == "insert", 2
	if inserts {
		arity++
	}
	if len(s.Args) != arity {
		return c.faultyStatement(wrongArity(s.Span, s.Name.Text, arity, len(s.Args)))
	}
	list, member, position := c.lvalue(s.Args[0]), c.expr(s.Args[1]).code, c.expr(s.Args[arity-1]).code
	return simple(func(f *frame) {
		v, p := list.code(f), position(f)
		if v.Kind() != model.Aggregate || isUnset(p) {
			fail(s.Span, "%s needs a list and a position", s.Name.Text)
		}
		at, members := wholeNumber(p, s.Span), v.Members()
		if at < 0 || at > int64(len(members)) || at == 0 && !inserts {
			fail(s.Span, "the list has %d members, so %d is no position in it", len(members), at)
		}
		c.allocate(int64(len(members))+1, s.Span)
		if inserts {
			added := []model.Value{member(f)}
			c.weigh(added, s.Span)
			members = slices.Concat(members[:at], added, members[at:])
		} else {
			members = slices.Concat(members[:at-1], members[at:])
		}
		list.set(f, model.AggregateValue(v.Shape(), members).Tagged(v.Tag()))
	})
}

func wrongArity(at diag.Span, name string, wanted, given int) error {
	noun := "arguments"
	if wanted == 1 {
		noun = "argument"
	}
	return diag.Errorf(at, diag.TypeMismatch, "%s takes %d %s, not %d", name, wanted, noun, given)
}
