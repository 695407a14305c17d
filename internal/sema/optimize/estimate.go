package optimize

import (
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// An estimate is of a set, and of the work that led to it, counted in instances decoded.
type estimate struct {
	size, cost float64
	// among is how many instances the set's members are drawn from.
	among float64
}

// Guesses, for want of statistics about values.
const (
	membersPerAggregate = 4
	equalShare          = 0.1
	otherShare          = 0.5
	// A step that decodes nothing costs this much for each instance.
	lightWork = 0.03
	// An expression costs this many decodings.
	heavyWork = 10
)

func (p *planner) count(e *schema.Entity) float64 {
	count, known := p.counts[e]
	if !known {
		for _, t := range p.Model.Types {
			if t.Is(e) {
				count += float64(t.Count)
			}
		}
		p.counts[e] = count
	}
	return count
}

func (p *planner) everything() estimate {
	return estimate{size: float64(p.Model.Len()), among: float64(p.Model.Len())}
}

// narrowed assumes that the set is an even sample of what it is drawn from.
func (e estimate) narrowed(count float64) estimate {
	if count < e.among {
		e.size, e.among = e.size*count/e.among, count
	}
	e.cost += lightWork * e.size
	return e
}

// fanOut returns how many references an attribute holds, and how many instances they can be to.
func (p *planner) fanOut(named ir.Attribute) (references, targets float64) {
	summary := typeinfo.Summarize(p.attribute(named).Type)
	for _, e := range summary.Entities {
		targets += p.count(e)
	}
	if references = 1; summary.Depth > 0 {
		references = membersPerAggregate
	}
	return references, max(min(targets, float64(p.Model.Len())), 1)
}

func (p *planner) estimate(path ir.Path, e estimate) estimate {
	for _, step := range path {
		switch s := step.(type) {
		case *ir.Type:
			for _, entity := range p.tested(s) {
				e = e.narrowed(p.count(entity))
			}
		case *ir.Fwd:
			references, targets := p.fanOut(s.Attribute)
			e = e.narrowed(p.count(p.entity(s.Entity)))
			if e = (estimate{min(e.size*references, targets), e.cost + e.size, targets}); s.Target.Text != "" {
				e = e.narrowed(p.count(p.entity(s.Target)))
			}
		case *ir.Inv:
			// In memory, however few the input, the index is built from all the users.
			references, targets := p.fanOut(s.Attribute)
			users := p.count(p.entity(s.Entity))
			reached, work := min(e.size*users*references/targets, users), users+4*lightWork*e.size
			if p.Indexed {
				work = e.size + reached
			}
			e = estimate{reached, e.cost + work, users}
		case *ir.Val:
			e = e.narrowed(p.count(p.entity(s.Entity)))
			work := 2 * e.size
			if c, ok := s.Test.(*ir.Comparison); ok && p.Indexed && c.Op == ir.Eq && e.size == e.among {
				work, e.size = work*equalShare*equalShare, e.size*equalShare
			}
			e.cost, e.size = e.cost+work, e.size*passingShare(s.Test)
		case *ir.In:
			e.size *= equalShare
		case *ir.Filter:
			e.cost, e.size = e.cost+heavyWork*e.size, e.size*otherShare
		case *ir.Combine, *ir.Not, *ir.Closure, *ir.Call, *ir.Shared:
			e = p.estimateBranches(step, e)
		}
	}
	return e
}

func passingShare(test ir.Condition) float64 {
	switch c := test.(type) {
	case nil:
		return 1 - equalShare
	case *ir.Comparison:
		if c.Op.Negated() {
			return 1 - equalShare
		}
		return equalShare
	case *ir.Junction:
	}
	return otherShare
}

func (p *planner) estimateBranches(step ir.Step, in estimate) estimate {
	out, moves := in, ir.Path{step}.Moves()
	least, total := in.size, 0.0
	for _, branch := range ir.Subpaths(step) {
		reached := p.estimate(branch, estimate{size: in.size, among: in.among})
		out.cost, least, total = out.cost+reached.cost, min(least, reached.size), total+reached.size
		if moves {
			out.among = max(out.among, reached.among)
		}
	}
	switch combine, _ := step.(*ir.Combine); {
	case combine != nil && combine.Op.NeedsAll():
		out.size = least
	case moves:
		out.size = min(total, out.among)
	case combine != nil:
		out.size = min(total, in.size)
	default:
		out.size = max(in.size-least, in.size*equalShare)
	}
	return out
}
