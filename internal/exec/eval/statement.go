package eval

import (
	"fmt"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A statement runs in a frame, and says where control goes next.
type statement func(*frame) jump

type jump uint8

const (
	onward jump = iota
	skipping
	escaping
	returning
)

func simple(run func(*frame)) statement {
	return func(f *frame) jump {
		run(f)
		return onward
	}
}

func sequence(statements []statement) statement {
	if len(statements) == 1 {
		return statements[0]
	}
	return func(f *frame) jump {
		for _, run := range statements {
			if next := run(f); next != onward {
				return next
			}
		}
		return onward
	}
}

func (c *compiler) faultyStatement(err error) statement {
	failing := c.faulty(err).code
	return simple(func(f *frame) { failing(f) })
}

func (c *compiler) statements(statements []ir.Stmt) statement {
	defer c.nest()()
	compiled := make([]statement, len(statements))
	for i, s := range statements {
		compiled[i] = c.statement(s)
	}
	return sequence(compiled)
}

func (c *compiler) statement(stmt ir.Stmt) statement {
	switch s := stmt.(type) {
	case *ir.Assign:
		target := c.lvalue(s.Target)
		value := c.require(c.assigned(s.Value, target.static), s.Value, target.static.Class()).code
		return func(f *frame) jump {
			target.set(f, value(f))
			return onward
		}
	case *ir.If:
		test, then, otherwise := c.test(s.Test), c.statements(s.Then), c.statements(s.Else)
		return func(f *frame) jump {
			if test(f) == model.True {
				return then(f)
			}
			return otherwise(f)
		}
	case *ir.Case:
		return c.caseStatement(s)
	case *ir.Repeat:
		return c.repeat(s)
	case *ir.Return:
		if s.Value == nil {
			return func(*frame) jump { return returning }
		}
		value := c.against(c.compiled(s.Value, c.expr(s.Value)), c.result).code
		return func(f *frame) jump {
			f.result = value(f)
			return returning
		}
	case *ir.Escape:
		return c.loopJump(s.Span, escaping)
	case *ir.Skip:
		return c.loopJump(s.Span, skipping)
	case *ir.Alias:
		defer c.scoped()()
		target := c.lvalue(s.Target)
		c.declare(s.Name, target.static).alias = target
		return c.statements(s.Body)
	case *ir.Invoke:
		return c.procedure(s)
	}
	panic(fmt.Sprintf("eval: unknown statement %T", stmt))
}

// scoped returns a function that forgets the names declared since.
func (c *compiler) scoped() (end func()) {
	outer := c.names
	return func() { c.names = outer }
}

func (c *compiler) loopJump(at diag.Span, next jump) statement {
	if c.loops == 0 {
		return c.faultyStatement(diag.Errorf(at, diag.Structure, "%s is outside any REPEAT", at.Text()))
	}
	return func(*frame) jump { return next }
}

func (c *compiler) caseStatement(s *ir.Case) statement {
	type action struct {
		label code
		body  statement
	}
	selector := c.expr(s.Selector)
	var actions []action
	for _, written := range s.Actions {
		body := c.statements(written.Body)
		for _, label := range written.Labels {
			actions = append(actions, action{c.beside(label, selector.static, false).code, body})
		}
	}
	otherwise := c.statements(s.Otherwise)
	return func(f *frame) jump {
		v := selector.code(f)
		for _, a := range actions {
			if c.equal(v, a.label(f), nil, s.Span) == model.True {
				return a.body(f)
			}
		}
		return otherwise(f)
	}
}

func (c *compiler) repeat(s *ir.Repeat) statement {
	defer c.scoped()()
	number := func(expr ir.Expr) code {
		if expr == nil {
			return constantOf(model.IntegerValue(1), schema.Integer).code
		}
		return c.wanting(expr, typeinfo.Numbers).code
	}
	from, to, by := number(s.From), number(s.To), number(s.By)
	counter := c.declare(s.Var, typeinfo.Simple(schema.Number))
	counter.readOnly = true
	turn := c.turn(s)
	if s.From == nil {
		return func(f *frame) jump {
			for {
				if next, more := turn(f); !more {
					return next
				}
			}
		}
	}
	return func(f *frame) jump {
		i, last, step := from(f), to(f), by(f)
		if isUnset(i) || isUnset(last) || isUnset(step) {
			return onward
		}
		if !i.IsNumber() || !last.IsNumber() || !step.IsNumber() || step.Float() == 0 {
			fail(s.Span, "a loop needs numbers for its bounds, and a step that is not zero")
		}
		beyond := model.CompareNumbers(step, model.IntegerValue(0))
		for ; model.CompareNumbers(i, last) != beyond; i = arithmetic("+", i, step, s.Span) {
			f.vars[counter.slot] = i
			if next, more := turn(f); !more {
				return next
			}
		}
		return onward
	}
}

// turn compiles one pass through a loop, with its WHILE and UNTIL.
func (c *compiler) turn(s *ir.Repeat) func(*frame) (next jump, more bool) {
	var while, until func(*frame) model.Truth
	if s.While != nil {
		while = c.test(s.While)
	}
	if s.Until != nil {
		until = c.test(s.Until)
	}
	c.loops++
	body := c.statements(s.Body)
	c.loops--
	return func(f *frame) (jump, bool) {
		if c.spend(1, s.Span); while != nil && while(f) != model.True {
			return onward, false
		}
		switch body(f) {
		case returning:
			return returning, false
		case escaping:
			return onward, false
		}
		return onward, until == nil || until(f) != model.True
	}
}
