// Package partial takes the instances that a query selected, and gives those that go into a partial
// model and the attributes that are left out, so that what is written has no dangling reference.
package partial

import (
	"context"
	"maps"
	"slices"

	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

type walker struct {
	ctx      context.Context
	model    *model.Model
	machine  *eval.Machine
	included map[model.Index]bool
	excluded map[model.Index][]*schema.Attribute
	// changed is set when an attribute is newly excluded.
	changed bool
}

func newWalker(ctx context.Context, m *model.Model) *walker {
	return &walker{
		ctx: ctx, model: m, machine: eval.NewMachine(ctx, m), included: map[model.Index]bool{}, excluded: map[model.Index][]*schema.Attribute{},
	}
}

func (w *walker) part() p21.Part {
	return p21.Part{Instances: slices.Sorted(maps.Keys(w.included)), Excluded: w.excluded}
}

// Closed returns some instances with all that they refer to.
func Closed(ctx context.Context, m *model.Model, instances []model.Index) (p21.Part, error) {
	w := newWalker(ctx, m)
	err := w.levels(instances, ir.Unbounded, nil)
	return w.part(), err
}

// Response returns what a checked response makes of the selected instances, and
// how many of those it has no content for.
func Response(ctx context.Context, m *model.Model, selected []model.Index, response *ir.Response) (part p21.Part, omitted int, err error) {
	w := newWalker(ctx, m)
	// Nothing is reached through an excluded attribute, however late that is found.
	for w.changed = true; w.changed && err == nil; {
		w.changed = false
		clear(w.included)
		for _, content := range response.Contents {
			for _, i := range w.matching(selected, content) {
				w.included[i] = true
			}
		}
		err = w.apply(selected, response.Contents)
	}
	for _, i := range selected {
		if !w.included[i] {
			omitted++
		}
	}
	return w.part(), omitted, err
}

func (w *walker) matching(instances []model.Index, content *ir.Content) []model.Index {
	entity := w.model.Schema.Entity(content.Entity.Text)
	return slices.DeleteFunc(slices.Clone(instances), func(i model.Index) bool { return entity != nil && !w.model.TypeOf(i).Is(entity) })
}

func (w *walker) apply(instances []model.Index, contents []*ir.Content) error {
	for _, content := range contents {
		owners := w.matching(instances, content)
		for _, path := range content.Paths {
			var targets []model.Index
			for _, i := range owners {
				reached, err := w.attribute(i, path)
				if err != nil {
					return err
				}
				targets = append(targets, reached...)
			}
			if err := w.levels(targets, path.Depth, path.Contents); err != nil {
				return err
			}
		}
	}
	return nil
}

// attribute excludes a path's attribute on one instance, or returns what it refers to.
func (w *walker) attribute(i model.Index, path *ir.ContentPath) (targets []model.Index, err error) {
	combination := w.model.TypeOf(i).Combination
	if combination == nil {
		return nil, nil
	}
	table, err := combination.Attributes()
	if err != nil {
		return nil, err
	}
	for _, a := range table.Named(path.Attribute.Text) {
		switch {
		case slices.Contains(w.excluded[i], a.Original):
		case path.Exclude:
			w.excluded[i], w.changed = append(w.excluded[i], a.Original), true
		default:
			value, err := w.machine.Attribute(model.InstanceValue(i), a)
			if err != nil {
				return nil, w.machine.Blame(err, model.InstanceValue(i))
			}
			targets = append(targets, Instances(value)...)
		}
	}
	return targets, nil
}

// Instances returns those of the model that a value is or holds.
func Instances(value model.Value) (all []model.Index) {
	value.Leaves(func(leaf model.Value) {
		switch leaf.Kind() {
		case model.Instance:
			all = append(all, leaf.Index())
		case model.Record:
			all = append(all, Instances(model.ListValue(leaf.Members()))...)
		}
	})
	return all
}

// levels includes instances, and what they refer to down to a depth.
func (w *walker) levels(level []model.Index, depth int, contents []*ir.Content) error {
	seen := map[model.Index]bool{}
	for taken := 1; len(level) > 0; taken++ {
		level = slices.DeleteFunc(slices.Clone(level), func(i model.Index) bool {
			met := seen[i]
			seen[i] = true
			return met
		})
		if err := w.apply(level, contents); err != nil || depth == 0 {
			return err
		}
		var next []model.Index
		for _, i := range level {
			if w.included[i] = true; taken == depth {
				continue
			}
			references, err := p21.References(w.model, i, w.excluded[i])
			if err != nil {
				return err
			}
			next = append(next, references...)
		}
		if level = next; w.ctx.Err() != nil {
			return w.ctx.Err()
		}
	}
	return nil
}
