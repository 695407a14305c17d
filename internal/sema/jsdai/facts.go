package jsdai

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// facts hold for every instance at some point of a path.
type facts struct {
	// entities include the supertypes.
	entities []*schema.Entity
	// exact is set if the instances are of no further entity, and excluded are some that they are not of.
	exact    bool
	excluded []*schema.Entity
	// set are attributes that are stored, and have a value.
	set []*schema.Attribute
	// selected is the attribute, if any, whose value is known to be of one of the types in choices, by their keys.
	selected *schema.Attribute
	choices  []string
}

func (f facts) after(s *schema.Schema, step ir.Step) facts {
	switch step := step.(type) {
	case *ir.Type:
		f.entities, f.exact = slices.Concat(f.entities, s.Combine(entitiesOf(s, step)...).Entities), f.exact || step.Exact
	case *ir.Inv:
		if user, attribute, err := typeinfo.Resolve(s, step.Attribute); err == nil {
			return facts{entities: user.Lineage(), set: []*schema.Attribute{attribute.Original}}
		}
	case *ir.Fwd:
		return declared(s, step)
	case *ir.Call:
		return f.afterPath(s, step.Body)
	case *ir.Not:
		if len(step.Path) != 1 {
			break
		}
		if t, ok := step.Path[0].(*ir.Type); ok && !t.Exact && len(t.Entities) == 1 && len(t.Where) == 0 {
			f.excluded = slices.Concat(f.excluded, entitiesOf(s, t))
		}
	case *ir.Val:
		return f.selecting(s, []ir.Path{{step}})
	case *ir.Combine:
		return f.afterBranches(s, step)
	case *ir.Closure, *ir.Filter, *ir.In, *ir.Shared:
	}
	if (ir.Path{step}).Moves() {
		return facts{}
	}
	return f
}

// declared returns what the schema says of the instances that a fwd reaches.
func declared(s *schema.Schema, step *ir.Fwd) (f facts) {
	if _, attribute, err := typeinfo.Resolve(s, step.Attribute); err == nil {
		for i, e := range typeinfo.Summarize(attribute.Type).Entities {
			if i == 0 {
				f.entities = e.Lineage()
			}
			f.entities = common(f.entities, e.Lineage())
		}
	}
	if target := s.Entity(step.Target.Text); target != nil {
		f.entities = slices.Concat(f.entities, target.Lineage())
	}
	return f
}

func (f facts) afterPath(s *schema.Schema, path ir.Path) facts {
	for _, step := range path {
		f = f.after(s, step)
	}
	return f
}

func (f facts) afterBranches(s *schema.Schema, step *ir.Combine) (joined facts) {
	switch {
	case step.Op == ir.Or:
		return f.selecting(s, step.Branches)
	case step.Op == ir.And:
		for _, branch := range step.Branches {
			filters, _ := branch.Cut()
			f = f.afterPath(s, filters)
		}
		return f
	case !(ir.Path{step}).Moves():
		return f
	}
	for i, branch := range step.Branches {
		end := f.afterPath(s, branch)
		if i == 0 || step.Op.NeedsAll() {
			joined.entities, joined.set = slices.Concat(joined.entities, end.entities), slices.Concat(joined.set, end.set)
		} else {
			joined.entities, joined.set = common(joined.entities, end.entities), common(joined.set, end.set)
		}
	}
	return joined
}

// selecting takes note of alternatives that each only ask for one type of the same attribute.
func (f facts) selecting(s *schema.Schema, branches []ir.Path) facts {
	narrowed := f
	narrowed.selected, narrowed.choices = nil, nil
	for _, branch := range branches {
		if len(branch) != 1 {
			return f
		}
		val, ok := branch[0].(*ir.Val)
		if !ok || len(val.Select) != 1 {
			return f
		}
		_, attribute, err := typeinfo.Resolve(s, val.Attribute)
		if err != nil || narrowed.selected != nil && narrowed.selected != attribute.Original {
			return f
		}
		narrowed.selected, narrowed.choices = attribute.Original, append(narrowed.choices, val.Select[0].Key())
	}
	if narrowed.selected == f.selected {
		narrowed.choices = common(narrowed.choices, f.choices)
	}
	return narrowed
}

// mayBe reports whether an instance could also be of an entity.
func (f facts) mayBe(e *schema.Entity) bool {
	if f.exact {
		return slices.Contains(f.entities, e)
	}
	return !slices.ContainsFunc(f.excluded, e.IsA) &&
		!slices.ContainsFunc(f.entities, func(known *schema.Entity) bool { return typeinfo.Exclusive(known, e) })
}

func common[T comparable](a, b []T) []T {
	return slices.DeleteFunc(slices.Clone(a), func(item T) bool { return !slices.Contains(b, item) })
}

func entitiesOf(s *schema.Schema, t *ir.Type) (entities []*schema.Entity) {
	for _, name := range t.Entities {
		if e := s.Entity(name.Text); e != nil {
			entities = append(entities, e)
		}
	}
	return entities
}
