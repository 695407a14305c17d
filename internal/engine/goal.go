package engine

import (
	"cmp"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/budget"
	"github.com/qtrans/qtrans/internal/sema/logic"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// A solver answers a goal by tabling. Each call with distinct known arguments is worked out once, and a
// recursive call waits for its answers instead of running again, so that recursion ends on cyclic data.
// A limit or an error ends it through abort.
type solver struct {
	*run
	terms
	modes     logic.Modes
	component map[*ir.Predicate]int
	tables    map[logic.Mode]*answerTable
	// pending holds the work that is left in each component.
	pending map[int][]func()
	// kept counts the calls and answers, and ticks the steps.
	kept, ticks int
	key         []byte
	estimates   map[*ir.Predicate]float64
	at          diag.Span
}

// abort ends the solver, unless the error is nil. goalRows returns the error.
func abort(err error) { support.Fail[solver](err) }

// An answerTable holds the calls of one mode.
type answerTable struct {
	logic.Mode
	clauses  []*clausePlan
	calls    map[string]*call
	answered map[string]bool
}

type call struct {
	*answerTable
	id term
	// answers are count whole tuples, end to end.
	answers []term
	count   int
	waiting []*consumer
}

// A consumer is a clause that has got as far as a call in its own component.
type consumer struct {
	*frame
	resume   func(*frame, []term)
	taken    int
	isQueued bool
}

// A frame holds the values of a clause's variables, and then of its constants.
type frame struct {
	slots []term
	call  *call
}

// tuples returns a goal's rows in order. One with no columns has the one row true or false.
func (r *run) tuples(goal *ir.Goal, only []model.Index) (tuples [][]model.Value) {
	s := &solver{
		run: r, terms: newTerms(r.model), component: logic.Components(goal.Predicates), at: goal.Span,
		tables: map[logic.Mode]*answerTable{}, pending: map[int][]func(){}, estimates: map[*ir.Predicate]float64{},
	}
	mode := logic.Mode{Predicate: goal.Predicates[0]}
	starts := [][]term{make([]term, mode.Arity)}
	if only != nil && mode.Arity == 0 {
		abort(errors.New("qtrans: a goal with no variables needs whole models as its source"))
	} else if only != nil {
		mode.Given, starts = 1, nil
		for _, i := range slices.Compact(slices.Sorted(slices.Values(only))) {
			starts = append(starts, append([]term{i}, make([]term, mode.Arity-1)...))
		}
	}
	for _, arguments := range starts {
		c := s.completed(mode, arguments)
		if s.bill(); mode.Arity == 0 {
			return [][]model.Value{{model.BooleanValue(c.count > 0)}}
		}
		abort(s.account.Allocate(int64(len(c.answers)+2*c.count)*budget.ValueSize, s.at))
		for answer := range slices.Chunk(c.answers, mode.Arity) {
			tuple := make([]model.Value, len(answer))
			for i, x := range answer {
				tuple[i] = s.value(x)
			}
			tuples = append(tuples, tuple)
		}
	}
	slices.SortFunc(tuples, func(a, b []model.Value) int { return slices.CompareFunc(a, b, model.Order) })
	return tuples
}

// goalRows puts further columns after those of the tuples.
func (r *run) goalRows(result *ir.Result, only []model.Index) ([]Row, error) {
	plans, err := r.compileAll(result.Paths()[1:])
	if err != nil {
		return nil, err
	}
	var tuples [][]model.Value
	if err := support.Catch[solver](func() { tuples = r.tuples(result.Goal, only) }); err != nil {
		return nil, err
	}
	rows := make([]Row, 0, len(tuples))
	for batch := range slices.Chunk(tuples, batchSize) {
		subjects := make([]uint32, len(batch))
		for i, tuple := range batch {
			subjects[i] = r.indexOf(tuple[0])
		}
		further, err := r.rows(subjects, plans)
		if err != nil {
			return nil, err
		}
		for i, tuple := range batch {
			rows = append(rows, Row{Subject: tuple[0], Cells: append(tuple[1:], further[i].Cells...)})
		}
	}
	return rows, nil
}

func (s *solver) tick() {
	if s.ticks++; s.ticks == 4096 {
		s.bill()
	}
}

func (s *solver) bill() {
	ticks := s.ticks
	s.ticks = 0
	abort(cmp.Or(s.account.Spend(int64(ticks), s.at), s.ctx.Err()))
}

func (s *solver) keep() {
	// size is generous: a call or an answer, with its key, its terms and their places in the tables.
	const base, perInstance, size = 5_000_000, 10, 512
	abort(s.account.Allocate(size, s.at))
	if s.kept++; s.kept > base+perInstance*int(s.first) {
		abort(diag.Errorf(s.at, diag.Limit, "this goal needs more than %d answers on its way", s.kept-1).
			WithHint("a recursion that counts has no end on cyclic data, and goals that share no variable give every pair"))
	}
}

// demand returns the call with the known ones among some arguments. A new one is left pending.
func (s *solver) demand(mode logic.Mode, arguments []term) *call {
	t := s.tables[mode]
	if t == nil {
		t = &answerTable{Mode: mode, calls: map[string]*call{}, answered: map[string]bool{}}
		s.tables[mode] = t
		for _, clause := range mode.Clauses {
			t.clauses = append(t.clauses, s.plan(mode, clause))
		}
	}
	s.key = s.key[:0]
	for i := range arguments {
		if mode.Given&(1<<i) != 0 {
			s.key = appendTerms(s.key, arguments[i:i+1], s.class)
		}
	}
	if c := t.calls[string(s.key)]; c != nil {
		return c
	}
	s.keep()
	c, given := &call{answerTable: t, id: term(len(t.calls))}, slices.Clone(arguments)
	t.calls[string(s.key)] = c
	s.later(c, func() {
		for _, clause := range t.clauses {
			f := &frame{slices.Clone(clause.slots), c}
			copy(f.slots, given)
			clause.run(f)
		}
	})
	return c
}

func (s *solver) later(c *call, work func()) {
	component := s.component[c.Predicate]
	s.pending[component] = append(s.pending[component], work)
}

// completed returns a call with all its answers. Only another component may ask.
func (s *solver) completed(mode logic.Mode, arguments []term) *call {
	c, component := s.demand(mode, arguments), s.component[mode.Predicate]
	for len(s.pending[component]) > 0 {
		work := s.pending[component]
		s.pending[component] = nil
		for _, next := range work {
			next()
		}
	}
	return c
}

func (s *solver) keyIn(c *call, tuple []term) []byte {
	return appendTerms(binary.LittleEndian.AppendUint32(s.key[:0], c.id), tuple, s.class)
}

func (s *solver) answer(f *frame) {
	c := f.call
	tuple := f.slots[:c.Arity]
	if s.key = s.keyIn(c, tuple); c.answered[string(s.key)] {
		return
	}
	s.keep()
	c.answered[string(s.key)], c.answers, c.count = true, append(c.answers, tuple...), c.count+1
	for _, waiting := range c.waiting {
		s.feed(c, waiting)
	}
}

func (s *solver) feed(c *call, to *consumer) {
	if to.isQueued || to.taken == c.count {
		return
	}
	to.isQueued = true
	s.later(c, func() {
		for ; to.taken < c.count; to.taken++ {
			to.resume(to.frame, c.answers[to.taken*c.Arity:(to.taken+1)*c.Arity])
		}
		to.isQueued = false
	})
}

// calling returns the step for an atom that calls a predicate.
func (s *solver) calling(caller *ir.Predicate, atom *ir.Atom, mode logic.Mode, args []argument, next step) step {
	resume := func(f *frame, answer []term) {
		s.tick()
		for i, arg := range args {
			if !s.unify(f, arg, answer[i]) {
				return
			}
		}
		next(f)
	}
	arguments, isRecursive := make([]term, len(args)), s.component[caller] == s.component[atom.Callee]
	return func(f *frame) {
		for i, arg := range args {
			arguments[i] = f.slots[arg.slot]
		}
		if isRecursive {
			c, waiting := s.demand(mode, arguments), &consumer{frame: &frame{slices.Clone(f.slots), f.call}, resume: resume}
			s.keep()
			c.waiting = append(c.waiting, waiting)
			s.feed(c, waiting)
			return
		}
		c := s.completed(mode, arguments)
		if atom.Kind == ir.Fails && c.count == 0 {
			next(f)
		}
		for i := 0; i < c.count && atom.Kind == ir.Holds; i++ {
			resume(f, c.answers[i*c.Arity:(i+1)*c.Arity])
		}
	}
}
