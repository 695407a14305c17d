package optimize

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// gain is how many times cheaper a path must seem before it is turned round, since estimates are rough.
const gain = 2

// reverse starts a result from the other end of its path, or of one of its tests, if far fewer instances are there.
func reverse(p *planner, results []*ir.Result) []*ir.Result {
	if p.Model == nil || p.Partly {
		return results
	}
	return each(results, func(r *ir.Result) *ir.Result {
		return r.WithPaths(p.cheapest, func(column ir.Path) ir.Path { return column })
	})
}

func (p *planner) cheapest(path ir.Path) ir.Path {
	best, least := path, p.estimate(path, p.everything()).cost/gain
	for _, other := range slices.Concat(p.fromATest(path), p.fromTheEnd(path)) {
		other, _ = p.withoutImplied(other, nil)
		if cost := p.estimate(other, p.everything()).cost; cost < least {
			best, least = other, cost
		}
	}
	return best
}

// mostTried bounds the work on a long path.
const mostTried = 16

// fromATest turns "a, having a path to b" into "b, back along the path, a".
func (p *planner) fromATest(path ir.Path) (all []ir.Path) {
	for i, step := range path[:min(len(path), mostTried)] {
		if (ir.Path{step}).Moves() || p.canFail(step) {
			break
		}
		if test, ok := soleBranch(step); ok && p.isReversible(test) {
			all = append(all, slices.Concat(backwards(test), path[:i], path[i+1:]))
		}
	}
	return all
}

// fromTheEnd turns "a, along a path to b" into "b, having a path back to a".
func (p *planner) fromTheEnd(path ir.Path) (all []ir.Path) {
	for end := 1; end <= min(len(path), mostTried) && p.isReversible(path[:end]); end++ {
		if path[:end].Moves() && (end == len(path) || path[end:end+1].Moves() || p.canFail(path[end])) {
			all = append(all, slices.Concat(having(ir.At{Span: path[0].Pos()}, backwards(path[:end])), path[end:]))
		}
	}
	return all
}

// backwards keeps the filters between two moves in their order. It starts with a type, from which the engine picks its instances.
func backwards(path ir.Path) (back ir.Path) {
	for len(path) > 0 {
		var filters ir.Path
		filters, path = path.Cut()
		if back = slices.Concat(filters, back); len(path) == 0 {
			break
		}
		turned := path[:1].Reversed()
		if inv, ok := path[0].(*ir.Inv); ok {
			turned = slices.Insert(turned, 0, ir.Step(&ir.Type{At: inv.At, Entities: []ir.Name{inv.Entity}}))
		}
		back, path = slices.Concat(turned, back), path[1:]
	}
	return back
}

// isReversible allows only references that are stored, which inv and fwd see alike.
// A type that a partial schema lacks must be met where the query would meet it, to be warned of.
func (p *planner) isReversible(path ir.Path) bool {
	return !slices.ContainsFunc(path, func(step ir.Step) bool {
		named := ir.AttributeOf(step)
		if !(ir.Path{step}).Moves() || p.canFail(step) {
			return p.canFail(step)
		}
		if _, isVal := step.(*ir.Val); named == nil || isVal || len(ir.Subpaths(step)[0]) > 0 {
			return true
		}
		attribute := p.attribute(*named)
		summary := typeinfo.Summarize(attribute.Type)
		return attribute.Kind != schema.Explicit || p.couldNameConstant() ||
			slices.ContainsFunc(append(summary.Entities, p.entity(named.Entity)), func(e *schema.Entity) bool { return p.Schema.IsOpen(e) }) ||
			len(summary.Selects) > 0 && p.Schema.Partial != nil && slices.ContainsFunc(p.Model.Types, func(t *model.Type) bool { return t.Foreign })
	})
}

// couldNameConstant reports whether a file of the third edition could give one of the schema's constants
// in place of a reference. fwd reaches that, and no path that starts from the model's instances does.
func (p *planner) couldNameConstant() bool {
	return !strings.HasPrefix(p.Model.Header.ImplementationLevel, "2") &&
		slices.ContainsFunc(p.Schema.Objects, func(o schema.Object) bool { _, ok := o.(*schema.Constant); return ok })
}
