// Package logic takes the predicates of a goal and gives what can be known without running them:
// which call each other, in what order their atoms can run, what types their variables have, and
// which path is equivalent. The checker, the optimiser and the solver share these analyses.
package logic

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
)

// MaxArity lets one word say which arguments are known.
const MaxArity = 64

// Components gives each predicate a number, which it shares with just those that it both calls and is called by.
func Components(predicates []*ir.Predicate) map[*ir.Predicate]int {
	component, entered := map[*ir.Predicate]int{}, map[*ir.Predicate]int{}
	var open []*ir.Predicate
	// This is Tarjan's algorithm. visit returns the earliest open predicate that can be reached.
	var visit func(*ir.Predicate) int
	visit = func(p *ir.Predicate) int {
		own, height := len(entered)+1, len(open)
		entered[p], open = own, append(open, p)
		earliest := own
		for _, callee := range p.Callees() {
			if entered[callee] == 0 {
				earliest = min(earliest, visit(callee))
			} else if component[callee] == 0 {
				earliest = min(earliest, entered[callee])
			}
		}
		if earliest == own {
			for _, member := range open[height:] {
				component[member] = own
			}
			open = open[:height]
		}
		return earliest
	}
	for _, p := range predicates {
		if entered[p] == 0 {
			visit(p)
		}
	}
	return component
}

// A Mode is a way to call a predicate: bit n of Given is set if its nth argument is known.
type Mode struct {
	*ir.Predicate
	Given uint64
}

// Known marks the variables of a clause that have values.
type Known []bool

// Has reports whether a term has a value.
func (k Known) Has(t ir.Term) bool { return !t.IsVariable() || k[t.Variable] }

// HasAll reports whether all the terms have.
func (k Known) HasAll(terms []ir.Term) bool {
	return !slices.ContainsFunc(terms, func(t ir.Term) bool { return !k.Has(t) })
}

// Learn marks the variables of an atom that has run.
func (k Known) Learn(a *ir.Atom) {
	for _, t := range a.Args {
		if t.IsVariable() {
			k[t.Variable] = true
		}
	}
}

// ModeOf returns the mode of a call.
func (k Known) ModeOf(call *ir.Atom) Mode {
	mode := Mode{Predicate: call.Callee}
	for i, t := range call.Args {
		if k.Has(t) {
			mode.Given |= 1 << i
		}
	}
	return mode
}

// Start returns what is known as one of the predicate's clauses begins.
func (m Mode) Start(c *ir.Clause) Known {
	known := make(Known, len(c.Variables))
	for i := range m.Arity {
		known[i] = m.Given&(1<<i) != 0
	}
	return known
}

// Modes finds out which calls can give a value to every argument. The zero Modes is ready to use.
type Modes struct {
	// A mode that is being tried is assumed to work. If any then fails, all that was assumed is tried again.
	assumed, failed map[Mode]bool
	trying          bool
}

// CanRun reports whether an atom needs no more than is known.
func (m *Modes) CanRun(a *ir.Atom, known Known) bool {
	switch a.Kind {
	case ir.IsOf, ir.Has:
		return true
	case ir.Member:
		return known.Has(a.Args[1])
	case ir.SizeOf:
		return known.Has(a.Args[0])
	case ir.Same:
		return known.Has(a.Args[0]) || known.Has(a.Args[1])
	case ir.Computes:
		return known.HasAll(a.Args[:len(a.Args)-1])
	case ir.Holds:
		return m.Works(known.ModeOf(a))
	}
	return known.HasAll(a.Args) && (a.Kind != ir.Fails || m.Works(known.ModeOf(a)))
}

// Works reports whether every clause can run in a mode.
func (m *Modes) Works(mode Mode) bool {
	if m.failed == nil {
		m.assumed, m.failed = map[Mode]bool{}, map[Mode]bool{}
	}
	if m.trying || m.assumed[mode] || m.failed[mode] {
		return m.try(mode)
	}
	m.trying = true
	defer func() { m.trying = false }()
	for {
		failures := len(m.failed)
		if works := m.try(mode); len(m.failed) == failures {
			return works
		}
		clear(m.assumed)
	}
}

func (m *Modes) try(mode Mode) bool {
	if !m.failed[mode] && !m.assumed[mode] {
		m.assumed[mode] = true
		if slices.ContainsFunc(mode.Clauses, func(c *ir.Clause) bool {
			stuck, known := m.Stuck(mode, c)
			return len(stuck) > 0 || slices.Contains(known[:mode.Arity], false)
		}) {
			m.failed[mode] = true
		}
	}
	return !m.failed[mode]
}

// Stuck returns the atoms of a clause that can never run, and what the others make known.
func (m *Modes) Stuck(mode Mode, c *ir.Clause) (stuck []*ir.Atom, known Known) {
	stuck, known = slices.Clone(c.Body), mode.Start(c)
	for before := -1; len(stuck) != before; {
		before = len(stuck)
		stuck = slices.DeleteFunc(stuck, func(a *ir.Atom) bool {
			runs := m.CanRun(a, known)
			if runs {
				known.Learn(a)
			}
			return runs
		})
	}
	return stuck, known
}
