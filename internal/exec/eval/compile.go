package eval

import (
	"fmt"
	"strconv"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Context is where an expression stands.
type Context struct {
	Scope *schema.Scope
	// Self is the type of SELF, or nil if there is no SELF.
	Self typeinfo.Static
	// Entity, if not nil, lets its attributes be named without SELF.
	Entity *schema.Entity
	// Strict is for users' own text. An attribute must then belong to the
	// declared type or a subtype, and operands must be able to fit their
	// operators. Published schemas are looser than that.
	Strict bool
	// IsFormula is set for that of a view.
	IsFormula bool
}

// InEntity returns the context of an entity's rules and derived attributes.
func InEntity(e *schema.Entity) Context {
	return Context{Scope: e.Scope, Self: typeinfo.Instances(e), Entity: e}
}

// InQuery returns the context of a user's query, in which self may be nil.
func InQuery(s *schema.Schema, self typeinfo.Static) Context {
	return Context{Scope: s.Root, Self: self, Strict: true}
}

// InFormula returns the context of a view's formula.
func InFormula(s *schema.Schema, self *schema.Entity) Context {
	return Context{Scope: s.Root, Self: typeinfo.Instances(self), Strict: true, IsFormula: true}
}

// An Expression is compiled for one machine.
type Expression struct {
	// Type is what is known of its value.
	Type typeinfo.Static
	// Faults are the errors and warnings in its text.
	Faults diag.List

	unit *unit
	code code
	at   diag.Span
}

// A code computes a value in a frame.
type code func(*frame) model.Value

// A frame holds the variables of one call.
type frame struct {
	vars   []model.Value
	self   model.Value
	result model.Value
	// outer is the frame of the function that this one is declared in.
	outer *frame
}

// A unit is the code that shares one frame.
type unit struct {
	machine *Machine
	// level counts the functions that it is declared in.
	level, slots int
	// weight is its deepest nesting.
	weight int
	// outermost is set for a query or a rule, whose QUERY may take a whole
	// evaluation's steps for each member.
	outermost bool
	// accesses are those of a user's text, in the order in which they were compiled.
	accesses []*access
	// spare are the frames of calls that have ended.
	spare []*frame
}

// frame returns one whose variables are unset. That of a call which fails is never given back.
func (u *unit) frame() *frame {
	last := len(u.spare) - 1
	if last < 0 {
		return &frame{vars: make([]model.Value, u.slots)}
	}
	f := u.spare[last]
	u.spare = u.spare[:last]
	return f
}

func (u *unit) release(f *frame) {
	clear(f.vars)
	f.self, f.result, u.spare = unset, unset, append(u.spare, f)
}

// A typed is compiled code with what is known of its value.
type typed struct {
	code   code
	static typeinfo.Static
}

type compiler struct {
	*Machine
	Context
	unit     *unit
	names    *binding
	faults   *diag.List
	nesting  int
	queries  int
	loops    int
	rule     *ruleScope
	isColumn bool
	// result is the type of the function that is being compiled, if any.
	result typeinfo.Static
	// sums are the terms that are being compiled, innermost first.
	sums []*term
	// visited is that of the function that is being compiled, or nil.
	visited *visitedSet
}

func (m *Machine) newCompiler(context Context, faults *diag.List) *compiler {
	return &compiler{Machine: m, Context: context, unit: &unit{machine: m}, faults: faults}
}

// Compile binds an expression's names.
func (m *Machine) Compile(expr ir.Expr, context Context) *Expression {
	return m.compile(expr, context, nil)
}

// CompileTest is Compile for an expression that must be logical.
func (m *Machine) CompileTest(expr ir.Expr, context Context) *Expression {
	e := &Expression{at: expr.Pos(), Type: logical}
	c := m.newCompiler(context, &e.Faults)
	test := c.test(expr)
	e.unit, e.code = c.unit, func(f *frame) model.Value { return model.LogicalValue(test(f)) }
	return e
}

func (m *Machine) compile(expr ir.Expr, context Context, as *schema.Type) *Expression {
	e := &Expression{at: expr.Pos()}
	c := m.newCompiler(context, &e.Faults)
	c.unit.outermost = context.Self == nil && as == nil
	t := c.expr(expr)
	if r := c.compiled(expr, t).reach; r != nil && c.unit.outermost {
		t.code = c.asRows(r)
	}
	e.unit, e.code, e.Type = c.unit, c.converted(t.code, as, expr.Pos()), t.static
	return e
}

// Value evaluates the expression with a value for SELF.
func (e *Expression) Value(self model.Value) (model.Value, error) {
	return e.unit.machine.evaluate(func() model.Value { return e.run(self) })
}

func (e *Expression) run(self model.Value) model.Value {
	m := e.unit.machine
	m.enter(e.unit.weight+1, e.at)
	f := e.unit.frame()
	f.self = self
	value := e.code(f)
	e.unit.release(f)
	m.depth -= e.unit.weight + 1
	return value
}

// faulty records an error, and returns code that fails with it.
func (c *compiler) faulty(err error) typed {
	c.faults.Add(diag.From(err)...)
	return typed{code: func(*frame) model.Value { return must(unset, err) }}
}

func (c *compiler) faultf(at diag.Span, code diag.Code, format string, args ...any) typed {
	return c.faulty(diag.Errorf(at, code, format, args...))
}

// expr compiles an expression whose value is never the symbol of a probe.
func (c *compiler) expr(expr ir.Expr) typed { return c.operand(expr, false) }

// operand compiles an expression. With symbolic set, the caller is ready for
// the symbol of a probe.
func (c *compiler) operand(expr ir.Expr, symbolic bool) typed {
	defer c.nest()()
	if text, ok := typeinfo.ConstantString(expr); ok {
		return constantOf(model.StringValue(text), schema.String)
	}
	if test := c.logic(expr); test != nil {
		return truthOf(test)
	}
	switch e := expr.(type) {
	case *ir.Literal:
		if e.Kind == ir.InstanceLiteral {
			return c.instance(e)
		}
		return literal(e)
	case *ir.Ident:
		return c.ident(e, symbolic)
	case *ir.Unary:
		return c.unary(e)
	case *ir.Binary:
		return c.binary(e)
	case *ir.Interval:
		return c.interval(e)
	case *ir.Apply:
		return c.apply(e)
	case *ir.Dot:
		return c.dot(e, symbolic)
	case *ir.Group:
		return c.group(e, symbolic)
	case *ir.Mapped:
		return c.mapped(e)
	case *ir.Index:
		return c.index(e)
	case *ir.Aggregate:
		return c.initializer(e)
	case *ir.Select:
		return c.query(e)
	}
	panic(fmt.Sprintf("eval: unknown expression %T", expr))
}

func (c *compiler) nest() (leave func()) {
	c.nesting++
	c.unit.weight = max(c.unit.weight, c.nesting)
	return func() { c.nesting-- }
}

// wanting compiles an operand that must be of a class.
func (c *compiler) wanting(expr ir.Expr, class typeinfo.Class) typed {
	return c.require(c.expr(expr), expr, class)
}

func (c *compiler) require(t typed, expr ir.Expr, class typeinfo.Class) typed {
	if !c.Strict || t.static.Class()&class != 0 {
		return t
	}
	fault := diag.Errorf(expr.Pos(), diag.TypeMismatch, "this is %s, where %s is needed", t.static.Class(), class)
	if class == typeinfo.Logicals {
		fault = fault.WithHint("NOT, AND and OR bind more tightly than a comparison, so put each comparison in parentheses")
	}
	return c.faulty(fault)
}

// test compiles a logical expression. An unset value counts as UNKNOWN.
func (c *compiler) test(expr ir.Expr) func(*frame) model.Truth {
	leave := c.nest()
	test := c.logic(expr)
	if leave(); test != nil {
		return test
	}
	o, at := c.compiled(expr, c.wanting(expr, typeinfo.Logicals)), expr.Pos()
	if o.reach != nil {
		// A view's values may be of several types, and only the logical ones count.
		return func(f *frame) model.Truth {
			return c.some(o, f, model.Unknown, func(v model.Value) model.Truth {
				if !v.IsTruth() {
					return model.Unknown
				}
				return v.Truth()
			})
		}
	}
	value := o.code
	return func(f *frame) model.Truth {
		v := value(f)
		if !v.IsTruth() && !isUnset(v) {
			mismatch(at, v, "a logical")
		}
		return v.Truth()
	}
}

var logical = typeinfo.Simple(schema.Logical)

func truthOf(test func(*frame) model.Truth) typed {
	return typed{func(f *frame) model.Value { return model.LogicalValue(test(f)) }, logical}
}

func constantOf(v model.Value, kind schema.Kind) typed {
	return typed{func(*frame) model.Value { return v }, typeinfo.Simple(kind)}
}

// literal trusts the front end to have checked that a number fits.
func literal(e *ir.Literal) typed {
	switch e.Kind {
	case ir.IntegerLiteral:
		n, _ := strconv.ParseInt(e.Text, 10, 64)
		return constantOf(model.IntegerValue(n), schema.Integer)
	case ir.RealLiteral:
		x, _ := strconv.ParseFloat(e.Text, 64)
		return constantOf(model.RealValue(x), schema.Real)
	case ir.BinaryLiteral:
		return constantOf(model.BinaryValue(e.Text), schema.Binary)
	case ir.LogicalLiteral:
		if e.Text == "UNKNOWN" {
			return constantOf(model.LogicalValue(model.Unknown), schema.Logical)
		}
		return constantOf(model.BooleanValue(e.Text == "TRUE"), schema.Boolean)
	}
	return constantOf(unset, schema.Generic)
}

func classOf(v model.Value) typeinfo.Class {
	switch v.Kind() {
	case model.Integer, model.Real:
		return typeinfo.Numbers
	case model.String:
		return typeinfo.Strings
	case model.Binary:
		return typeinfo.Binaries
	case model.Boolean, model.Logical:
		return typeinfo.Logicals
	case model.Enum:
		return typeinfo.Items
	case model.Aggregate:
		return typeinfo.Aggregates
	}
	return typeinfo.Entities
}

func mismatch(at diag.Span, v model.Value, wanted string) model.Value {
	return fail(at, "this is %s, where %s is needed", classOf(v), wanted)
}
