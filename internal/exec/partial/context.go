package partial

import (
	"context"
	"maps"
	"slices"

	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Follow gives the instances that a checked path reaches from some or, given nil, from all.
type Follow func(path ir.Path, from []model.Index) ([]model.Index, error)

// rules are the attributes of a table's views, by their names.
type rules struct {
	// contents lead from what is selected to what it is made of, and needs from anything that is kept to what must go with it.
	contents, needs []ir.Path
	// always reach what every file has.
	always []ir.Path
	// shared are lists whose owner goes with any of their members, and keeps only those that are kept.
	shared []list
	// between are relationships that are kept where all their ends are.
	between []relationship
}

type list struct {
	entity    *schema.Entity
	attribute *schema.Attribute
}

type relationship struct {
	all  ir.Path
	ends []list
}

func readRules(b view.Binder, table *ir.Library) (r rules, _ error) {
	for _, listed := range table.Entities {
		e := b.Scope().In(table, listed.Name)
		test := b.Test(e, e.At)
		if err := test.Faults.Err(); err != nil {
			return r, err
		}
		for _, name := range view.AttributeNames(view.Load(e), true) {
			bound := view.BindOwn(b, e, ir.Name{Text: name, Span: e.Span})
			if err := bound.Faults.Err(); err != nil {
				return r, err
			}
			switch path := slices.Concat(test.Path, bound.Path); name {
			case "contents":
				r.contents = append(r.contents, path)
			case "needs":
				r.needs = append(r.needs, path)
			case "always":
				r.always = append(r.always, path)
			case "shared":
				r.shared = append(r.shared, attributesIn(b.Scope().Schema, bound.Path)...)
			case "between":
				r.between = append(r.between, relationship{test.Path, attributesIn(b.Scope().Schema, bound.Path)})
			}
		}
	}
	return r, nil
}

func attributesIn(s *schema.Schema, path ir.Path) (all []list) {
	for step := range path.Walk() {
		if fwd, ok := step.(*ir.Fwd); ok {
			if e, a, err := typeinfo.Resolve(s, fwd.Attribute); err == nil {
				all = append(all, list{e, a.Original})
			}
		}
	}
	return all
}

type gatherer struct {
	*walker
	rules
	follow Follow
	cut    map[model.Index][]*schema.Attribute
}

// WithContext returns some instances with what other programs need to show them, as a table's views say.
func WithContext(
	ctx context.Context, m *model.Model, selected []model.Index, b view.Binder, table *ir.Library, follow Follow,
) (part p21.Part, err error) {
	g := &gatherer{walker: newWalker(ctx, m), follow: follow, cut: map[model.Index][]*schema.Attribute{}}
	if g.rules, err = readRules(b, table); err != nil {
		return part, err
	}
	next, err := g.withContents(selected)
	if err == nil {
		var always []model.Index
		always, err = g.reached(g.always, nil)
		next = append(next, always...)
	}
	for len(next) > 0 && err == nil {
		if err = g.keep(next); err == nil {
			next, err = g.leftOver()
		}
	}
	return p21.Part{Instances: slices.Sorted(maps.Keys(g.included)), Cut: g.cut}, err
}

func (g *gatherer) reached(paths []ir.Path, from []model.Index) (all []model.Index, _ error) {
	slices.Sort(from)
	for _, path := range paths {
		ends, err := g.follow(path, from)
		if all = append(all, ends...); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// unseen marks instances, and returns those that were not marked before.
func unseen(instances []model.Index, seen map[model.Index]bool) (fresh []model.Index) {
	for _, i := range instances {
		if !seen[i] {
			seen[i], fresh = true, append(fresh, i)
		}
	}
	return fresh
}

func (g *gatherer) withContents(selected []model.Index) (all []model.Index, err error) {
	seen := map[model.Index]bool{}
	for level := unseen(selected, seen); len(level) > 0 && err == nil; level = unseen(level, seen) {
		all = append(all, level...)
		level, err = g.reached(g.contents, level)
	}
	return all, err
}

// keep takes in instances with all that they refer to and need.
func (g *gatherer) keep(next []model.Index) error {
	for {
		fresh := unseen(next, g.included)
		for at := 0; at < len(fresh); at++ {
			i := fresh[at]
			for _, l := range g.shared {
				if g.model.TypeOf(i).Is(l.entity) {
					g.cut[i] = append(g.cut[i], l.attribute)
				}
			}
			references, err := p21.References(g.model, i, g.cut[i])
			if err != nil {
				return err
			}
			fresh = append(fresh, unseen(references, g.included)...)
		}
		if len(fresh) == 0 {
			return nil
		}
		var err error
		if next, err = g.reached(g.needs, fresh); err != nil {
			return err
		}
		for _, l := range g.shared {
			users, err := g.model.Users(l.entity, l.attribute)
			if err != nil {
				return err
			}
			for _, i := range fresh {
				next = users.Append(next, i)
			}
		}
	}
}

// leftOver returns the relationships between what is kept, and the members of any list that would otherwise be empty.
func (g *gatherer) leftOver() (more []model.Index, _ error) {
	isKept := func(i model.Index) bool { return g.included[i] }
	for _, r := range g.between {
		all, err := g.follow(r.all, nil)
		if err != nil {
			return nil, err
		}
		for _, i := range slices.DeleteFunc(all, isKept) {
			var ends []model.Index
			for _, end := range r.ends {
				own, err := g.members(i, end.attribute)
				if ends = append(ends, own...); err != nil {
					return nil, err
				}
			}
			if len(ends) > 0 && len(slices.DeleteFunc(ends, isKept)) == 0 {
				more = append(more, i)
			}
		}
	}
	for i, attributes := range g.cut {
		for _, a := range attributes {
			members, err := g.members(i, a)
			if err != nil {
				return nil, err
			} else if !slices.ContainsFunc(members, isKept) {
				more = append(more, members...)
			}
		}
	}
	return more, nil
}

func (g *gatherer) members(i model.Index, a *schema.Attribute) ([]model.Index, error) {
	value, err := g.machine.Attribute(model.InstanceValue(i), a)
	return Instances(value), err
}
