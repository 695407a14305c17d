package engine

import (
	"fmt"
	"slices"

	"github.com/qtrans/qtrans/internal/exec/idset"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

func (r *run) compileAll(paths []ir.Path) ([]plan, error) {
	plans := make([]plan, len(paths))
	for i, path := range paths {
		err := Stretches(r.delegate, path, func(stretch ir.Path, isDelegated bool) error {
			operators, err := r.compileStretch(stretch, isDelegated)
			plans[i] = append(plans[i], operators...)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return plans, nil
}

func (r *run) compileSteps(steps ir.Path, isDelegated bool) (p plan, err error) {
	delegate := r.delegate
	if isDelegated {
		r.delegate = nil
		defer func() { r.delegate = delegate }()
	}
	for _, step := range steps {
		operators, err := r.compile(step)
		if err != nil {
			return nil, err
		}
		p = append(p, r.observed(step, operators)...)
	}
	if isDelegated {
		return plan{r.delegated(steps, p)}, nil
	}
	return p, nil
}

func (r *run) compile(step ir.Step) (plan, error) {
	inner, err := r.compileAll(ir.Subpaths(step))
	if err != nil {
		return nil, err
	}
	var p plan
	switch s := step.(type) {
	case *ir.Type:
		p, err = r.typeFilter(s.Entities, s.Exact)
	case *ir.Fwd:
		p, err = r.fwd(s)
	case *ir.Inv:
		p, err = r.inv(s)
	case *ir.Val:
		p, err = r.val(s)
		return r.divided(s, p), err
	case *ir.Combine:
		return r.combine(s, inner), nil
	case *ir.Not:
		if len(s.Path) == 0 {
			return plan{{admits: make([]bool, len(r.model.Types)), keep: func(idset.Set) (idset.Set, error) { return nil, nil }}}, nil
		}
		return plan{{keep: func(in idset.Set) (idset.Set, error) {
			holders, err := r.holders(inner[0], in)
			return idset.Subtract(in, holders), err
		}}}, nil
	case *ir.Closure:
		return r.closure(inner[0]), nil
	case *ir.Filter:
		p, err = r.filter(s)
		return r.divided(s, p), err
	case *ir.In:
		return r.in(s)
	case *ir.Shared:
		return r.shared(s, inner[0]), nil
	case *ir.Call:
		return inner[0], nil
	default:
		panic(fmt.Sprintf("engine: unknown step %T", step))
	}
	return append(p, r.having(inner[0])...), err
}

func (r *run) having(p plan) plan {
	if len(p) == 0 {
		return nil
	}
	return plan{{
		keep:   func(in idset.Set) (idset.Set, error) { return r.holders(p, in) },
		admits: p.admitted(len(r.model.Types)),
	}}
}

func (r *run) combine(s *ir.Combine, branches []plan) plan {
	admits := admittedByAny(branches, len(r.model.Types))
	switch {
	case (ir.Path{s}).Moves() && s.Op == ir.Meet:
		return plan{{admits: admits, edges: func(in idset.Set) (idset.Relation, error) {
			return r.followBranches(operator{branches: branches, meet: true}, idset.Identity(in))
		}}}
	// With a delegate or observations, the not may be more or less than one operator.
	case (ir.Path{s}).Moves() && r.delegate == nil && r.observations == nil && isFallback(s):
		return plan{r.fallback(branches[0], branches[1][1:], admits)}
	case (ir.Path{s}).Moves():
		return plan{{branches: branches, meet: s.Op == ir.Intersect, admits: admits}}
	case s.Op.NeedsAll():
		var all plan
		for _, branch := range branches {
			all = append(all, r.having(branch)...)
		}
		return all
	}
	return plan{{admits: admits, keep: func(in idset.Set) (idset.Set, error) {
		undecided := in
		for _, branch := range branches {
			holders, err := r.holders(branch, undecided)
			if err != nil {
				return nil, err
			}
			undecided = idset.Subtract(undecided, holders)
		}
		return idset.Subtract(in, undecided), nil
	}}}
}

func (r *run) typeFilter(names []ir.Name, exact bool) (plan, error) {
	admits, passes, err := r.typeTest(names, exact)
	return plan{{admits: admits, passes: passes, keep: func(in idset.Set) (idset.Set, error) { return in.Filter(passes), nil }}}, err
}

// typeTest returns the model's types that need testing, and the test.
func (r *run) typeTest(names []ir.Name, exact bool) (admits []bool, test func(uint32) bool, err error) {
	entities := make([]*schema.Entity, len(names))
	for i, name := range names {
		if entities[i], err = r.model.Schema.Root.Entity(name); err != nil {
			return nil, nil, err
		}
	}
	wanted := r.model.Schema.Combine(entities...)
	passes := func(t *model.Type) bool {
		if exact {
			return t.Combination == wanted && !t.Foreign
		}
		return !slices.ContainsFunc(entities, func(e *schema.Entity) bool { return !t.Is(e) })
	}
	couldPass := func(t *model.Type) bool {
		return !exact && !slices.ContainsFunc(entities, func(e *schema.Entity) bool { return !r.model.CouldBe(t, e) })
	}
	passing, uncertain, instances := r.model.Matching(passes), r.model.Matching(couldPass), r.model.Len()
	return r.model.Matching(func(t *model.Type) bool { return passes(t) || couldPass(t) }), func(i uint32) bool {
		if int(i) >= instances {
			return r.valueAt(i).Kind() == model.Record && passes(&model.Type{Combination: r.valueAt(i).Combination()})
		}
		t := r.model.TypeIndex(i)
		if uncertain[t] {
			r.model.Doubt(r.model.Types[t])
		}
		return passing[t]
	}, nil
}

// ownerFilter keeps the instances that have an attribute. A type that a partial
// schema lacks may have one of the same name, whatever its supertypes are.
func (r *run) ownerFilter(owner ir.Name) (plan, error) {
	p, err := r.typeFilter([]ir.Name{owner}, false)
	if r.model.Schema.Partial == nil || !slices.ContainsFunc(r.model.Types, func(t *model.Type) bool { return t.Foreign }) {
		return p, err
	}
	return append(plan{{keep: func(in idset.Set) (idset.Set, error) {
		r.markUncertain(in, func(*model.Type) bool { return true })
		return in, nil
	}}}, p...), err
}

// markUncertain records, for a warning, the types among some instances that a partial schema lacks.
func (r *run) markUncertain(in []uint32, matters func(*model.Type) bool) {
	for _, i := range in {
		if int(i) < r.model.Len() && matters(r.model.TypeOf(i)) {
			r.model.Doubt(r.model.TypeOf(i))
		}
	}
}
