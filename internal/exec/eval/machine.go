// Package eval takes an expression and a model, and gives the expression's value. It is the one
// evaluator for queries, derived attributes, functions and rules, so all have the meaning that
// EXPRESS gives them.
//
// An expression is compiled to closures, with each variable resolved to a slot.
// A fault in a schema's text compiles to code that fails when it is reached, so
// it harms only the evaluations that depend on it. Failures travel by panic
// within the package, and leave it as errors.
package eval

import (
	"context"
	"hash/fnv"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/budget"
	"github.com/qtrans/qtrans/internal/exec/units"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Machine evaluates on one model, and remembers what it has worked out. It is
// for one goroutine at a time.
type Machine struct {
	// OnQuery, if set, is told of each QUERY as it is compiled, with the type of its
	// variable and the names of the other variables there.
	OnQuery func(query *ir.Select, variable typeinfo.Static, others []string)
	// Follow returns the ends of a checked path from a value or, if that is
	// unset, from all instances. Expressions with a view's names need it.
	Follow func(path *ir.Path, from model.Value) ([]model.Value, error)
	// FollowInOrder is set with Follow. It gives one Sequence for the ends of a path that passes through a list.
	FollowInOrder func(path *ir.Path, from model.Value) ([]model.Value, error)
	// Views, if set, lets users' own text name views.
	Views func() view.Binder
	// Memo, if set before the first evaluation, is shared with other machines on the model.
	Memo *Memo

	ctx     context.Context
	account *budget.Account
	schema  *schema.Schema
	model   *model.Model // nil when the machine only compiles

	functions  map[*schema.Algorithm]*function
	constants  map[*schema.Constant]*constant
	attributes map[attributeKey]reader
	formulas   map[*schema.Attribute]*Expression
	names      typeNames
	usage      usage
	declared   map[string]bool
	// reaches holds the expressions that are of a view, as they were last compiled.
	reaches   map[ir.Expr]*reach
	viewTypes map[*schema.Type]*ir.LibraryEntity

	populations map[*schema.Entity]model.Value
	pairs       map[pairKey]model.Value
	decoded     decodedValues
	scratch     indexSet
	users       []model.Index
	// asked are the instances that the calls in progress have looked for in their visited sets.
	asked   []model.Index
	growing growingSets
	probe   *probe
	units   *units.Reader

	// taken counts steps. The others are that count when the current evaluation began,
	// when the run's account was last told, and when the limits are next looked at.
	taken, began, billed, nextCheck int64
	stepLimit                       int64
	// depth is what the current evaluation has put on the stack.
	depth int
}

// Limits on one evaluation. Steps are turns of loops, calls, and members of
// aggregates that are tested or copied. Depth is calls times the nesting
// inside them, which is what fills the stack.
const (
	baseSteps        = 20_000_000
	stepsPerInstance = 1000
	maxDepth         = 400_000
	maxSize          = 10_000_000
	checkEvery       = 1 << 14
)

// NewMachine returns a machine for a model.
func NewMachine(ctx context.Context, m *model.Model) *Machine {
	machine := NewCompiler(m.Schema)
	machine.model = m
	machine.SetContext(ctx)
	return machine
}

// NewCompiler returns a machine that can compile expressions but not evaluate them.
func NewCompiler(s *schema.Schema) *Machine {
	return &Machine{
		schema: s, functions: map[*schema.Algorithm]*function{}, constants: map[*schema.Constant]*constant{},
		attributes: map[attributeKey]reader{}, formulas: map[*schema.Attribute]*Expression{},
		populations: map[*schema.Entity]model.Value{},
		reaches:     map[ir.Expr]*reach{}, viewTypes: map[*schema.Type]*ir.LibraryEntity{},
	}
}

// SetContext gives later evaluations another context.
func (m *Machine) SetContext(ctx context.Context) {
	m.ctx, m.account = ctx, budget.Of(ctx)
	m.stepLimit = max(baseSteps+stepsPerInstance*int64(m.model.Len()), m.account.Steps)
}

// Warn tells the model's run of something in a query's text, once for each place and cause.
func (m *Machine) Warn(code diag.Code, at diag.Span, cause string, describe func() diag.Diagnostic) {
	key := fnv.New64a()
	_, _ = key.Write([]byte(at.Text() + cause))
	m.model.Warn(code, key.Sum64(), describe)
}

// raise carries an error up to the package's edge.
func raise(err error) { support.Fail[Machine](err) }

func must[T any](value T, err error) T { return support.Must[Machine](value, err) }

func fail(at diag.Span, format string, args ...any) model.Value {
	return must(unset, diag.Errorf(at, diag.Evaluation, format, args...))
}

// attempt returns the failure, if any, of run.
func (m *Machine) attempt(run func()) error {
	depth, asked := m.depth, len(m.asked)
	err := support.Catch[Machine](run)
	if err != nil {
		m.depth, m.asked = depth, m.asked[:asked]
	}
	return err
}

// evaluate runs one evaluation with a fresh allowance of steps.
func (m *Machine) evaluate(run func() model.Value) (result model.Value, err error) {
	m.began = m.taken
	err = m.attempt(func() {
		if result = run(); m.account != nil && m.account.Steps > 0 {
			m.bill(diag.Span{})
		}
	})
	return result, err
}

func (m *Machine) spend(steps int, at diag.Span) {
	if m.taken += int64(steps); m.taken > m.nextCheck {
		m.check(at)
	}
}

func (m *Machine) check(at diag.Span) {
	m.nextCheck = m.taken + checkEvery
	raise(m.ctx.Err())
	m.bill(at)
	if m.taken-m.began > m.stepLimit {
		raise(diag.Errorf(at, diag.Limit, "the evaluation is still running after %d steps", m.stepLimit).
			WithHint("a loop or a recursion may never end"))
	}
}

func (m *Machine) bill(at diag.Span) {
	steps := m.taken - m.billed
	m.billed = m.taken
	raise(m.account.Spend(steps, at))
}

// allocate accounts for a new aggregate of that size.
func (m *Machine) allocate(size int64, at diag.Span) {
	m.admit(size, at)
	raise(m.account.Allocate(size*budget.ValueSize, at))
}

// allocateText accounts for a new string of that size.
func (m *Machine) allocateText(size int64, at diag.Span) {
	m.admit(size, at)
	raise(m.account.Allocate(size, at))
}

// admit refuses a value of too many members, and counts the steps of making it.
func (m *Machine) admit(size int64, at diag.Span) {
	if limit := max(maxSize, 4*int64(m.model.Len())); size > limit {
		raise(diag.Errorf(at, diag.Limit, "this value would have more than %d members", limit))
	}
	m.spend(int(size/4), at)
}

func (m *Machine) enter(weight int, at diag.Span) {
	if m.depth += weight; m.depth > maxDepth {
		raise(diag.Errorf(at, diag.Limit, "the recursion is too deep").WithHint("it may never end, or the data may have a cycle"))
	}
	m.spend(weight, at)
}

// apart runs work whose steps do not count against the current evaluation.
func (m *Machine) apart(work func() ([]model.Value, error)) []model.Value {
	own := m.taken - m.began
	values := must(work())
	m.began = m.taken - own
	return values
}

func (m *Machine) population(e *schema.Entity) model.Value {
	value, known := m.populations[e]
	if !known {
		value = must(m.memo().population(e).Get(m.ctx, func() (model.Value, error) {
			return instances(emptySet, m.model.Population(e)), nil
		}))
		raise(m.account.Allocate(int64(len(value.Members()))*budget.ValueSize, diag.Span{}))
		m.populations[e] = value
	}
	return value
}

var unset model.Value

func isUnset(v model.Value) bool { return v.Kind() == model.Unset }
