// Package optimize takes a checked query and what it will run on, and gives a query that returns
// the same rows sooner. Front ends can thus emit the plainest steps.
//
// Each rule is a file, and rewrites one path at a time, from the inside out. Rules trust the
// schema's inheritance and nothing else of it, since files break their schemas: an attribute's
// declared type only guides estimates. Joins are not here: package lower turns a correlated
// QUERY into inv steps where it can, and package eval runs the others through a hash index.
package optimize

import (
	"context"
	"slices"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Target is what a query is to run on.
type Target struct {
	Schema *schema.Schema
	// Model may be nil, and then the rules that need counts do nothing.
	Model *model.Model
	// Partly is set if the results start from only some of the model's instances.
	Partly bool
	// Indexed is set for a database, where users and strings are looked up.
	Indexed bool
}

// A Rule changes results, which it must not alter in place.
type Rule struct {
	Name  string
	apply func(*planner, []*ir.Result) []*ir.Result
}

// Rules are applied in this order, once each.
var Rules = []Rule{
	{"paths", paths},
	{"inline", everywhere(inline)},
	{"compare", everywhere(compare)},
	{"flatten", everywhere(flatten)},
	{"drop-types", dropTypes},
	{"fold", everywhere(fold)},
	{"order", everywhere(order)},
	{"reverse", reverse},
	{"factor", everywhere(factor)},
	{"share", share},
	{"push-types", everywhere(pushTypes)},
}

// Named returns some of the rules.
func Named(names ...string) []Rule {
	return slices.DeleteFunc(slices.Clone(Rules), func(r Rule) bool { return !slices.Contains(names, r.Name) })
}

// Results applies rules to the results of one query.
func Results(ctx context.Context, results []*ir.Result, target Target, rules []Rule) []*ir.Result {
	p := &planner{ctx: ctx, Target: target, counts: map[*schema.Entity]float64{}}
	for _, rule := range rules {
		results = rule.apply(p, results)
	}
	return results
}

// Applied names the rules that change one of the results.
func Applied(ctx context.Context, results []*ir.Result, which int, target Target) (names []string) {
	for i, rule := range Rules {
		before := results[which].String()
		if results = Results(ctx, results, target, Rules[i:i+1]); results[which].String() != before {
			names = append(names, rule.Name)
		}
	}
	return names
}

type planner struct {
	ctx context.Context
	Target
	counts map[*schema.Entity]float64
}

// everywhere applies a rewrite to each path, after those inside it.
func everywhere(rewrite func(*planner, ir.Path) ir.Path) func(*planner, []*ir.Result) []*ir.Result {
	return func(p *planner, results []*ir.Result) []*ir.Result {
		var visit func(ir.Path) ir.Path
		visit = func(path ir.Path) ir.Path {
			if len(path) == 0 {
				return nil
			}
			return rewrite(p, each(path, func(step ir.Step) ir.Step { return ir.WithSubpaths(step, visit) }))
		}
		return each(results, func(r *ir.Result) *ir.Result {
			r = r.WithPaths(visit, visit)
			r.Table = r.Table.WithPaths(visit)
			return r
		})
	}
}

func each[S ~[]T, T any](items S, change func(T) T) S {
	changed := make(S, len(items))
	for i, item := range items {
		changed[i] = change(item)
	}
	return changed
}

func (p *planner) entity(name ir.Name) *schema.Entity { return p.Schema.Entity(name.Text) }

// attribute cannot fail, since the step is checked.
func (p *planner) attribute(named ir.Attribute) *schema.Attribute {
	_, attribute, _ := typeinfo.Resolve(p.Schema, named)
	return attribute
}

// isStored reports whether every instance that has an attribute stores it, or else only counts its users.
func (p *planner) isStored(named ir.Attribute) bool {
	attribute := p.attribute(named)
	return attribute.Kind != schema.Derived && p.Model != nil && !slices.ContainsFunc(p.Model.Types, func(t *model.Type) bool {
		if !t.Is(attribute.Original.Entity) {
			return false
		}
		table, err := t.Combination.Attributes()
		return err != nil || table.InForce(attribute).Kind != attribute.Kind
	})
}

// canFail reports whether a step evaluates an expression. What comes before it may be there to prevent a failure.
func (p *planner) canFail(step ir.Step) bool {
	for inner := range (ir.Path{step}).Walk() {
		if _, isFilter := inner.(*ir.Filter); isFilter {
			return true
		}
		if named := ir.AttributeOf(inner); named != nil && !p.isStored(*named) {
			return true
		}
	}
	return false
}

func nothing(at ir.Node) *ir.Not { return &ir.Not{At: ir.At{Span: at.Pos()}} }

func passesNothing(step ir.Step) bool {
	not, ok := step.(*ir.Not)
	return ok && len(not.Path) == 0
}

// soleBranch returns the path of a step that keeps the instances from which that reaches something.
func soleBranch(step ir.Step) (ir.Path, bool) {
	if and, ok := step.(*ir.Combine); ok && and.Op == ir.And && len(and.Branches) == 1 {
		return and.Branches[0], true
	}
	return nil, false
}

// having returns the filters that keep the instances from which a path reaches something.
func having(at ir.At, path ir.Path) ir.Path {
	filters, rest := path.Cut()
	return append(filters, rest.Having(at)...)
}
