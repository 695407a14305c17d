package engine

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/internal/exec/idset"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// A Delegate runs the steps that are pushed down to it, as a database does. The steps that it is given end on instances.
type Delegate interface {
	// Takes returns how many of a path's first steps can be pushed down together.
	Takes(path ir.Path) int
	// Start returns, in order, what the steps give for all the model's instances.
	Start(ctx context.Context, path ir.Path) ([]model.Index, error)
	// Follow extends pairs, each origin<<32 | instance. The instances of one origin are one set.
	Follow(ctx context.Context, path ir.Path, pairs []uint64) ([]uint64, error)
}

// Stretches cuts a path into the segments that are pushed down to a delegate, and the single steps that are not.
func Stretches(d Delegate, path ir.Path, visit func(segment ir.Path, isDelegated bool) error) error {
	for len(path) > 0 {
		pushed := 0
		if d != nil {
			pushed = d.Takes(path)
		}
		if err := visit(path[:max(pushed, 1)], pushed > 0); err != nil {
			return err
		}
		path = path[max(pushed, 1):]
	}
	return nil
}

// compileStretch keeps the bookkeeping of closures from the delegate, which would walk one anew from each instance.
// The delegate still runs the steps before, inside and after a closure.
func (r *run) compileStretch(steps ir.Path, isDelegated bool) (plan, error) {
	at := slices.IndexFunc(steps, holdsClosure)
	if !isDelegated || at < 0 {
		return r.compileSteps(steps, isDelegated)
	}
	step, where := withoutWhere(steps[at])
	others, err := r.compileAll([]ir.Path{steps[:at], where, steps[at+1:]})
	if err != nil {
		return nil, err
	}
	own, err := r.compileHolder(step)
	if err != nil {
		return nil, err
	}
	cut := slices.Concat(others[0], own, r.having(others[1]), others[2])
	if slices.ContainsFunc(steps, nestsClosure) {
		return cut, nil
	}
	// From the whole model as one set, each closure is walked once, and its edges need not be held.
	return plan{{
		branches: []plan{cut}, admits: cut.admitted(len(r.model.Types)),
		start: func() (idset.Set, error) { return r.delegate.Start(r.ctx, steps) },
	}}, nil
}

// compileHolder takes a step that held a closure until it lost its Where.
func (r *run) compileHolder(step ir.Step) (plan, error) {
	closure, isClosure := step.(*ir.Closure)
	if !isClosure || nestsClosure(step) {
		return r.compileSteps(ir.Path{step}, !holdsClosure(step))
	}
	turn, err := r.compileAll([]ir.Path{closure.Path})
	if err != nil {
		return nil, err
	}
	whole, err := r.compileSteps(ir.Path{step}, true)
	if err != nil {
		return nil, err
	}
	return r.closureWith(turn[0], whole), nil
}

func holdsClosure(step ir.Step) bool {
	_, isClosure := step.(*ir.Closure)
	return isClosure || nestsClosure(step)
}

func nestsClosure(step ir.Step) bool {
	paths := ir.Subpaths(step)
	if in, isIn := step.(*ir.In); isIn && in.Of != nil {
		paths = []ir.Path{in.Of.Path}
	}
	return slices.ContainsFunc(paths, func(path ir.Path) bool { return slices.ContainsFunc(path, holdsClosure) })
}

func withoutWhere(step ir.Step) (bare ir.Step, where ir.Path) {
	switch s := step.(type) {
	case *ir.Type:
		return &ir.Type{At: s.At, Entities: s.Entities, Exact: s.Exact}, s.Where
	case *ir.Fwd:
		return &ir.Fwd{At: s.At, Attribute: s.Attribute, Target: s.Target}, s.Where
	case *ir.Inv:
		return &ir.Inv{At: s.At, Attribute: s.Attribute}, s.Where
	case *ir.Val, *ir.Combine, *ir.Not, *ir.Closure, *ir.Call, *ir.Filter, *ir.In, *ir.Shared:
	}
	return step, nil
}

// delegated returns one operator for a segment. local serves for what an expression made, which no database holds.
func (r *run) delegated(segment ir.Path, local plan) operator {
	op := operator{admits: local.admitted(len(r.model.Types)), meet: !segment.Distributes()}
	// The model has each instance's type at hand, in pages.
	isByType := !slices.ContainsFunc(segment, func(step ir.Step) bool {
		s, isType := step.(*ir.Type)
		return !isType || len(s.Where) > 0
	})
	op.start = func() (idset.Set, error) {
		if !isByType || !r.areMany(op.admits) {
			return r.delegate.Start(r.ctx, segment)
		}
		found, _, err := r.trace(local, r.model.Select(op.admits), false)
		return found, err
	}
	op.pairs = func(pairs idset.Relation) (idset.Relation, error) {
		if isByType || slices.ContainsFunc(pairs, func(pair uint64) bool { return int(idset.To(pair)) >= r.model.Len() }) {
			return r.follow(local, pairs)
		}
		// Where many origins have come to the same instances, each of those is asked about once.
		if targets := pairs.Targets(); !op.meet && 2*len(targets) < len(pairs) {
			edges, err := r.delegate.Follow(r.ctx, segment, idset.Identity(targets))
			return pairs.Then(idset.RelationOf(edges)), err
		}
		reached, err := r.delegate.Follow(r.ctx, segment, pairs)
		return idset.RelationOf(reached), err
	}
	op.sweep = func(in idset.Set) (idset.Set, tracer, error) {
		pairs := make(idset.Relation, len(in))
		for i, member := range in {
			pairs[i] = idset.Pair(0, member)
		}
		reached, err := op.pairs(pairs)
		return reached.Targets(), nil, err
	}
	return op
}

// areMany reports whether reading every page of types costs less than a row for each instance of some.
func (r *run) areMany(types []bool) bool {
	const fewest, rowsPerPage = 4096, 64
	count := 0
	for i, t := range r.model.Types {
		if types[i] {
			count += t.Count
		}
	}
	return count >= max(fewest, r.model.Len()/model.PageSize*rowsPerPage)
}

func (r *run) in(s *ir.In) (plan, error) {
	var members idset.Set
	if s.Of == nil {
		listed, err := literal.Instances(s, r.params, r.model)
		if members = idset.Of(listed); err != nil {
			return nil, err
		}
		if number, err := strconv.ParseUint(strings.TrimPrefix(s.Listed.Text, "#"), 10, 64); err == nil && len(members) == 0 {
			r.machine.WarnOfAbsent(s.Listed.Span, number)
		}
	}
	return plan{{keep: func(in idset.Set) (_ idset.Set, err error) {
		if s.Of != nil {
			members, err = r.earlier(s.Of)
		}
		return in.Filter(members.Has), err
	}}}, nil
}

// earlier runs another result's path, once, from where this one starts.
func (r *run) earlier(result *ir.Result) (idset.Set, error) {
	if set, known := r.results[result]; known {
		return set, nil
	}
	plans, err := r.compileAll([]ir.Path{result.Path})
	if err == nil {
		r.results[result], err = r.reached(plans[0], r.only)
	}
	return r.results[result], err
}

// reached runs a plan on some instances or, if only is nil, on all.
func (r *run) reached(p plan, only []model.Index) (idset.Set, error) {
	start, rest, err := r.start(p, only)
	if err != nil {
		return nil, err
	}
	reached, _, err := r.trace(rest, start, false)
	return reached, err
}

// start returns the instances that a plan starts from, and what is left of the plan.
func (r *run) start(p plan, only []model.Index) (idset.Set, plan, error) {
	switch {
	case only != nil:
		return idset.Of(slices.Clone(only)), p, nil
	case len(p) > 0 && p[0].start != nil:
		start, err := p[0].start()
		return start, p[1:], err
	case r.observations != nil:
		return r.model.Select(plan{}.admitted(len(r.model.Types))), p, nil
	}
	return r.model.Select(p.admitted(len(r.model.Types))), p, nil
}
