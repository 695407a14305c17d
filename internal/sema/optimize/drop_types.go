package optimize

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// dropTypes removes each test of a type that an earlier step, or the very next, implies.
func dropTypes(p *planner, results []*ir.Result) []*ir.Result {
	return each(results, func(r *ir.Result) *ir.Result {
		var known []*schema.Entity
		r = r.WithPaths(
			func(path ir.Path) ir.Path { path, known = p.withoutImplied(path, nil); return path },
			func(column ir.Path) ir.Path { column, _ = p.withoutImplied(column, known); return column })
		r.Table = r.Table.WithPaths(func(path ir.Path) ir.Path { path, _ = p.withoutImplied(path, nil); return path })
		return r
	})
}

// withoutImplied takes and returns the entities that every instance is certain to be of.
func (p *planner) withoutImplied(path ir.Path, known []*schema.Entity) (kept ir.Path, _ []*schema.Entity) {
	for i, step := range path {
		if p.isImplied(step, known) || i+1 < len(path) && p.isImplied(step, p.tested(path[i+1])) {
			continue
		}
		inside := known
		switch s := step.(type) {
		case *ir.Type:
			known = slices.Concat(known, p.tested(s))
			inside = known
		case *ir.Fwd:
			known = p.entities(s.Target)
			inside = known
		case *ir.Inv:
			known = p.entities(s.Entity)
			inside = known
		case *ir.Closure:
			known, inside = nil, nil
		case *ir.Val, *ir.Combine, *ir.Not, *ir.Call, *ir.Filter, *ir.In, *ir.Shared:
			if (ir.Path{s}).Moves() {
				known = nil
			}
		}
		kept = append(kept, ir.WithSubpaths(step, func(inner ir.Path) ir.Path {
			if len(inner) > 0 {
				inner, _ = p.withoutImplied(inner, inside)
			}
			return inner
		}))
	}
	return kept, known
}

func (p *planner) entities(names ...ir.Name) (all []*schema.Entity) {
	for _, name := range names {
		if name.Text != "" {
			all = append(all, p.entity(name))
		}
	}
	return all
}

func (p *planner) tested(step ir.Step) []*schema.Entity {
	if t, ok := step.(*ir.Type); ok {
		return p.entities(t.Entities...)
	}
	return nil
}

func (p *planner) isImplied(step ir.Step, known []*schema.Entity) bool {
	t, ok := step.(*ir.Type)
	return ok && !t.Exact && len(t.Where) == 0 && !slices.ContainsFunc(p.tested(t), func(e *schema.Entity) bool {
		return !slices.ContainsFunc(known, func(certain *schema.Entity) bool { return certain.IsA(e) })
	})
}
