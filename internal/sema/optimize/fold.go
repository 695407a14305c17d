package optimize

import (
	"slices"

	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/sema/lower"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// fold replaces a path that can reach nothing by the one step that says so, and drops tests that always pass.
func fold(p *planner, path ir.Path) (folded ir.Path) {
	for _, step := range path {
		if filter, ok := step.(*ir.Filter); ok {
			folded = append(folded, p.foldConstants(filter)...)
		} else {
			folded = append(folded, foldBranches(step)...)
		}
	}
	// seen says of each test in the run of filters whether it must pass.
	seen, hasNot := map[string]bool{}, slices.ContainsFunc(folded, func(step ir.Step) bool { _, ok := step.(*ir.Not); return ok })
	for _, step := range folded {
		if passesNothing(step) || p.findsNoUser(step) {
			return ir.Path{nothing(step)}
		}
		if (ir.Path{step}).Moves() {
			clear(seen)
			continue
		}
		if !hasNot || len(folded) == 1 {
			continue
		}
		test, passes := ir.Path{step}, true
		if not, ok := step.(*ir.Not); ok {
			test, passes = having(not.At, not.Path), false
		}
		if earlier, known := seen[test.String()]; known && earlier != passes {
			return ir.Path{nothing(step)}
		}
		seen[test.String()] = passes
	}
	return folded
}

// foldConstants works out once each conjunct that names nothing. One that fails is left to fail when it is reached.
func (p *planner) foldConstants(filter *ir.Filter) ir.Path {
	var rest ir.Expr
	for _, conjunct := range ir.Conjuncts(filter.Test) {
		isConstant := p.Model != nil
		if ir.FreeNames(conjunct, func(ir.Name) { isConstant = false }); isConstant && !lower.HoldsView(conjunct) {
			outcome, err := eval.NewMachine(p.ctx, p.Model).CompileTest(conjunct, eval.InQuery(p.Schema, nil)).Value(model.Value{})
			if err == nil && outcome.Truth() == model.True {
				continue
			} else if err == nil {
				return ir.Path{nothing(filter)}
			}
		}
		if rest != nil {
			conjunct = &ir.Binary{At: ir.At{Span: rest.Pos().To(conjunct.Pos())}, Op: "AND", Left: rest, Right: conjunct}
		}
		rest = conjunct
	}
	switch {
	case rest != nil:
		return ir.Path{&ir.Filter{At: filter.At, Entity: filter.Entity, Test: rest}}
	case filter.Entity.Text != "":
		return ir.Path{&ir.Type{At: filter.At, Entities: []ir.Name{filter.Entity}}}
	}
	return nil
}

func foldBranches(step ir.Step) ir.Path {
	isNothing := func(path ir.Path) bool { return passesNothing(only(path)) }
	switch s := step.(type) {
	case *ir.Not:
		if isNothing(s.Path) {
			return nil
		}
	case *ir.Combine:
		branches := slices.DeleteFunc(slices.Clone(s.Branches), isNothing)
		switch moves := (ir.Path{s}).Moves(); {
		case s.Op.NeedsAll() && len(branches) < len(s.Branches):
			return ir.Path{nothing(s)}
		case !moves && !s.Op.NeedsAll() && slices.ContainsFunc(branches, func(branch ir.Path) bool { return len(branch) == 0 }):
			return nil
		}
		return flatCombine(&ir.Combine{At: s.At, Op: s.Op, Branches: branches})
	case *ir.Closure:
		if isNothing(s.Path) {
			return s.Path
		}
	case *ir.Type, *ir.Fwd, *ir.Inv, *ir.Val, *ir.Call, *ir.Filter, *ir.In, *ir.Shared:
	}
	return ir.Path{step}
}

// findsNoUser reports whether a step goes to users of a type that the model is certain to lack.
func (p *planner) findsNoUser(step ir.Step) bool {
	inv, ok := step.(*ir.Inv)
	if !ok || p.Model == nil {
		return false
	}
	e := p.entity(inv.Entity)
	return !slices.ContainsFunc(p.Model.Types, func(t *model.Type) bool { return t.Count > 0 && (t.Is(e) || p.Model.CouldBe(t, e)) })
}
