package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/qtrans/qtrans/internal/sema/logic"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// A step goes on from a frame once for each way in which its atom holds.
type step func(*frame)

// An argument is a slot of a frame, which is either compared or set.
type argument struct {
	slot    int
	isKnown bool
}

// A clausePlan is a clause's atoms, in the order that suits one mode.
type clausePlan struct {
	*ir.Clause
	slots []term
	run   step
}

func (s *solver) unify(f *frame, arg argument, x term) bool {
	if !arg.isKnown && x != noTerm {
		f.slots[arg.slot] = x
	}
	return x != noTerm && s.class(f.slots[arg.slot]) == s.class(x)
}

// plan takes the cheapest atom each time, so the order in which they are written does not matter.
func (s *solver) plan(mode logic.Mode, clause *ir.Clause) *clausePlan {
	p := &clausePlan{Clause: clause, slots: make([]term, len(clause.Variables))}
	var from func(left []*ir.Atom, known logic.Known, live int) step
	from = func(left []*ir.Atom, known logic.Known, live int) step {
		if len(left) == 0 {
			return s.answer
		}
		best, least := 0, math.Inf(1)
		for i, atom := range left {
			if cost := s.cost(clause, atom, known); cost < least && s.modes.CanRun(atom, known) {
				best, least = i, cost
			}
		}
		atom, after := left[best], slices.Clone(known)
		after.Learn(atom)
		left = slices.Delete(slices.Clone(left), best, best+1)
		var needed []int
		for variable, isKnown := range after {
			if known[variable] != isKnown {
				live++
			}
			if isKnown && (variable < mode.Arity || slices.ContainsFunc(left, func(a *ir.Atom) bool { return a.Mentions(variable) })) {
				needed = append(needed, variable)
			}
		}
		next := from(left, after, len(needed))
		if len(needed) < live && slices.ContainsFunc(left, func(a *ir.Atom) bool { return !after.HasAll(a.Args) }) {
			next = s.once(needed, next)
		}
		return s.step(mode.Predicate, p, atom, known, next)
	}
	known := mode.Start(clause)
	p.run = from(clause.Body, known, len(slices.DeleteFunc(slices.Clone(known), func(isKnown bool) bool { return !isKnown })))
	return p
}

// once skips a frame that differs from an earlier one only in variables that are done with.
// Without it, a chain of joins would be run once for each way through it.
func (s *solver) once(needed []int, next step) step {
	const mostRemembered = 1 << 20
	seen, tuple := map[string]bool{}, make([]term, len(needed))
	return func(f *frame) {
		for i, variable := range needed {
			tuple[i] = f.slots[variable]
		}
		if s.key = s.keyIn(f.call, tuple); seen[string(s.key)] {
			return
		} else if len(seen) == mostRemembered {
			clear(seen)
		}
		seen[string(s.key)] = true
		next(f)
	}
}

// The costs of what starts from known values. What starts from a population costs more than all of them.
const (
	testCost = iota
	readCost
	callTestCost
	moveCost
	memberCost
	lookUpCost
	callCost
	searchCost
	sweepCost = 100
)

func (s *solver) cost(clause *ir.Clause, atom *ir.Atom, known logic.Known) float64 {
	switch isTest := known.HasAll(atom.Args); {
	case atom.Callee != nil && isTest:
		return callTestCost
	case atom.Callee != nil && known.ModeOf(atom).Given != 0:
		return callCost
	case atom.Callee != nil:
		return s.estimate(atom.Callee)
	case atom.Kind == ir.Member && !isTest && !known.Has(atom.Args[0]) && !known.Has(atom.Args[2]):
		return memberCost
	case atom.Kind != ir.IsOf && atom.Kind != ir.Has:
		return testCost
	case known.Has(atom.Args[0]) && isTest:
		return map[ir.AtomKind]float64{ir.IsOf: testCost, ir.Has: readCost}[atom.Kind]
	case known.Has(atom.Args[0]):
		return moveCost
	}
	population := 0.0
	for i, isOwner := range s.owners(clause, atom) {
		if isOwner {
			population += float64(s.model.Types[i].Count)
		}
	}
	switch seed, isSeeded := seedOf(clause, atom, known); {
	case !isSeeded:
		return sweepCost + population
	case seed.IsVariable() || seed.Kind == ir.InstanceTerm:
		return lookUpCost
	}
	return searchCost + population/(population+1)
}

// estimate is the cost of the cheapest start of each clause. A recursion adds nothing.
func (s *solver) estimate(p *ir.Predicate) float64 {
	if _, known := s.estimates[p]; !known {
		s.estimates[p] = math.MaxFloat32
		total := 0.0
		for _, clause := range p.Clauses {
			least, nothing := math.MaxFloat32, make(logic.Known, len(clause.Variables))
			for _, atom := range clause.Body {
				if !nothing.HasAll(atom.Args) && s.modes.CanRun(atom, nothing) {
					least = min(least, s.cost(clause, atom, nothing))
				}
			}
			if least < math.MaxFloat32 {
				total += least
			}
		}
		s.estimates[p] = cmp.Or(total, sweepCost) + callCost
	}
	return s.estimates[p]
}

// seedOf returns a known term that is an attribute's value, or inside it, from which its owners can be looked up.
func seedOf(clause *ir.Clause, atom *ir.Atom, known logic.Known) (ir.Term, bool) {
	if atom.Kind == ir.Has {
		for _, t := range logic.Inside(clause.Body, atom.Args[2]) {
			if known.Has(t) {
				return t, true
			}
		}
	}
	return ir.Term{}, false
}

// owners marks the types that an atom's instance can have, by all that its clause says of it.
func (s *solver) owners(clause *ir.Clause, atom *ir.Atom) []bool {
	m := s.model
	entities := logic.Entities(m.Schema, clause.Body, atom.Args[0])
	owners := m.Matching(func(t *model.Type) bool {
		for _, e := range entities {
			if !t.Is(e) && !m.CouldBe(t, e) {
				return false
			}
		}
		return atom.Kind == ir.IsOf || atom.Path != nil || t.Foreign || len(attributesOf(t, atom.Args[1])) > 0
	})
	if atom.Path != nil {
		f, err := s.follower(&atom.Path)
		abort(err)
		for i, admitted := range f.plan.admitted(len(owners)) {
			owners[i] = owners[i] && admitted
		}
	}
	return owners
}

func (s *solver) arguments(p *clausePlan, written []ir.Term, known logic.Known) []argument {
	args, known := make([]argument, len(written)), slices.Clone(known)
	for i, t := range written {
		if t.IsVariable() {
			args[i], known[t.Variable] = argument{t.Variable, known[t.Variable]}, true
		} else {
			args[i], p.slots = argument{len(p.slots), true}, append(p.slots, s.of(s.constant(t)))
		}
	}
	return args
}
