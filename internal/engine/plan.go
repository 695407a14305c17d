package engine

import (
	"slices"

	"github.com/qtrans/qtrans/internal/exec/idset"
)

// A plan is a path ready to run.
type plan []operator

// An operator is one step of a plan. Just one of keep, edges, pairs and branches is set.
type operator struct {
	// keep returns the subset that passes a filter.
	keep func(idset.Set) (idset.Set, error)
	// passes, which may go with keep, tests one instance as cheaply.
	passes func(uint32) bool
	// edges returns where each member of a set moves to.
	edges func(idset.Set) (idset.Relation, error)
	// sweep, which may go with edges, is a cheaper way to move a set as a whole.
	sweep func(idset.Set) (idset.Set, tracer, error)
	// pairs, with sweep and start, is a delegate's work. start moves from all instances.
	pairs func(idset.Relation) (idset.Relation, error)
	start func() (idset.Set, error)
	// branches are united or, if meet is set, intersected.
	branches []plan
	meet     bool
	// admits marks the model's types whose instances can lead anywhere; nil is all.
	admits []bool
}

// admitted returns the types from which the plan can reach anything.
func (p plan) admitted(types int) []bool {
	admitted := slices.Repeat([]bool{true}, types)
	for _, op := range p {
		for i, admits := range op.admits {
			admitted[i] = admitted[i] && admits
		}
		if op.keep == nil {
			break
		}
	}
	return admitted
}

// admittedByAny returns the types from which any of the plans can reach anything.
func admittedByAny(plans []plan, types int) []bool {
	admitted := make([]bool, types)
	for _, p := range plans {
		for i, admits := range p.admitted(types) {
			admitted[i] = admitted[i] || admits
		}
	}
	return admitted
}

func (op operator) meets() bool {
	return op.meet || slices.ContainsFunc(op.branches, func(branch plan) bool { return slices.ContainsFunc(branch, operator.meets) })
}

// A tracer maps part of an output to the inputs that led to it.
type tracer func(idset.Set) idset.Set

// trace runs a plan on a set. With traced set it keeps its edges, and the
// tracer may be used, provided that the plan has no intersection.
func (r *run) trace(p plan, in idset.Set, traced bool) (idset.Set, tracer, error) {
	var tracers []tracer
	for _, op := range p {
		if len(in) == 0 {
			break
		}
		var back tracer
		var err error
		taken := len(in)
		switch {
		case op.keep != nil:
			in, err = op.keep(in)
		case op.pairs != nil && traced:
			var edges idset.Relation
			edges, err = op.pairs(idset.Identity(in))
			in, back = edges.Targets(), func(out idset.Set) idset.Set { return edges.Into(out).Sources() }
		case op.sweep != nil:
			in, back, err = op.sweep(in)
		case op.edges != nil:
			var edges idset.Relation
			edges, err = op.edges(in)
			in, back = edges.Targets(), func(out idset.Set) idset.Set { return edges.Into(out).Sources() }
		default:
			in, back, err = r.traceBranches(op, in, traced)
		}
		if err == nil {
			err = r.passed(taken, len(in))
		}
		if err != nil {
			return nil, nil, err
		}
		if traced && back != nil {
			tracers = append(tracers, back)
		}
	}
	return in, func(out idset.Set) idset.Set {
		for _, back := range slices.Backward(tracers) {
			out = back(out)
		}
		return out
	}, nil
}

func (r *run) traceBranches(op operator, in idset.Set, traced bool) (idset.Set, tracer, error) {
	var all idset.Set
	outs, backs := make([]idset.Set, len(op.branches)), make([]tracer, len(op.branches))
	for i, branch := range op.branches {
		if op.meet && i > 0 && len(all) == 0 {
			return nil, func(idset.Set) idset.Set { return nil }, nil
		}
		var err error
		if outs[i], backs[i], err = r.trace(branch, in, traced); err != nil {
			return nil, nil, err
		}
		if op.meet && i > 0 {
			all = idset.Intersect(all, outs[i])
		} else {
			all = idset.Union(all, outs[i])
		}
	}
	return all, func(out idset.Set) (sources idset.Set) {
		for i, back := range backs {
			sources = idset.Union(sources, back(idset.Intersect(outs[i], out)))
		}
		return sources
	}, nil
}

// holders returns the members of a set from which the plan, run on that member
// alone, reaches something.
func (r *run) holders(p plan, in idset.Set) (idset.Set, error) {
	paired := 0
	for i, op := range p {
		if op.meets() {
			paired = i + 1
		}
	}
	if paired == 0 {
		out, back, err := r.trace(p, in, true)
		if err != nil {
			return nil, err
		}
		return back(out), nil
	}
	var holders idset.Set
	for batch := range slices.Chunk(in, batchSize) {
		reached, err := r.follow(p[:paired], idset.Identity(batch))
		if err != nil {
			return nil, err
		}
		onward, err := r.holders(p[paired:], reached.Targets())
		if err != nil {
			return nil, err
		}
		holders = append(holders, reached.Into(onward).Sources()...)
	}
	return holders, nil
}

// follow extends pairs of an origin and an instance along a plan.
func (r *run) follow(p plan, pairs idset.Relation) (idset.Relation, error) {
	for _, op := range p {
		if len(pairs) == 0 {
			break
		}
		var err error
		taken := len(pairs)
		switch {
		case op.passes != nil:
			pairs = pairs.Filter(op.passes)
		case op.keep != nil:
			var kept idset.Set
			targets := pairs.Targets()
			if kept, err = op.keep(targets); len(kept) < len(targets) {
				pairs = pairs.Into(kept)
			}
		case op.edges != nil:
			var edges idset.Relation
			edges, err = op.edges(pairs.Targets())
			pairs = pairs.Then(edges)
		case op.pairs != nil:
			pairs, err = op.pairs(pairs)
		default:
			pairs, err = r.followBranches(op, pairs)
		}
		if err == nil {
			err = r.passed(taken, len(pairs))
		}
		if err != nil {
			return nil, err
		}
	}
	return pairs, nil
}

func (r *run) followBranches(op operator, pairs idset.Relation) (all idset.Relation, err error) {
	for i, branch := range op.branches {
		if op.meet && i > 0 && len(all) == 0 {
			break
		}
		reached, err := r.follow(branch, pairs)
		if err != nil {
			return nil, err
		}
		if op.meet && i > 0 {
			all = idset.Intersect(all, reached)
		} else {
			all = idset.Union(all, reached)
		}
	}
	return all, nil
}
