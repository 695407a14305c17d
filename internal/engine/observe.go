package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/exec/idset"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// An Observation is what went into a step, and what came out, over all the times that it ran.
type Observation struct {
	in, out []uint32
	values  int
}

// Observations are by step, so a path that is observed must not share steps.
type Observations map[ir.Step]*Observation

// Count returns the number of distinct instances, or of values, that the step gave.
func (o *Observation) Count() int {
	o.out = idset.Of(o.out)
	return len(o.out) + o.values
}

// Reached reports whether anything went into the step.
func (o *Observation) Reached() bool { return len(o.in) > 0 }

func (r *run) observed(step ir.Step, p plan) plan {
	if r.observations == nil {
		return p
	}
	if r.observations[step] == nil {
		r.observations[step] = &Observation{}
	}
	o := r.observations[step]
	before := operator{keep: func(in idset.Set) (idset.Set, error) {
		o.in = append(o.in, in...)
		return in, nil
	}}
	after := operator{keep: func(out idset.Set) (idset.Set, error) {
		instances, _ := slices.BinarySearch(out, firstValue)
		o.out, o.values = append(o.out, out[:instances]...), o.values+len(out)-instances
		return out, nil
	}}
	return slices.Concat(plan{before}, p, plan{after})
}

// A Tally is how often a value was found.
type Tally struct {
	Value model.Value
	Count int
}

// Commonest returns what a step found on its input, the commonest first: the
// values that it compares or, with ofTypes set, the names of the instances' types.
func Commonest(ctx context.Context, m *model.Model, step ir.Step, o *Observation) (tallies []Tally, ofTypes bool, err error) {
	r := newRun(ctx, m, Options{})
	in := slices.DeleteFunc(idset.Of(o.in), func(i uint32) bool { return int(i) >= m.Len() })
	read, err := r.comparedBy(step)
	if fwd, ok := step.(*ir.Fwd); ok && fwd.Target.Text != "" && err == nil {
		var p plan
		var reached idset.Set
		if p, err = r.fwd(&ir.Fwd{At: fwd.At, Attribute: fwd.Attribute}); err == nil {
			reached, _, err = r.trace(p, in, false)
		}
		if reached = slices.DeleteFunc(reached, func(i uint32) bool { return int(i) >= m.Len() }); len(reached) > 0 {
			in = reached
		}
	}
	if ofTypes = read == nil; ofTypes {
		read = func(i uint32) (model.Value, error) { return model.StringValue(m.TypeOf(i).Name), nil }
	}
	if err != nil {
		return nil, false, err
	}
	indexes := map[string]int{}
	count := func(v model.Value) {
		if _, known := indexes[v.Key()]; !known {
			indexes[v.Key()], tallies = len(tallies), append(tallies, Tally{Value: v.Detached()})
		}
		tallies[indexes[v.Key()]].Count++
	}
	err = r.each(in, func(i uint32) error {
		value, err := read(i)
		if value.Leaves(count); value.Kind() == model.Unset {
			count(value)
		}
		return err
	})
	slices.SortFunc(tallies, func(a, b Tally) int { return cmp.Or(b.Count-a.Count, model.Order(a.Value, b.Value)) })
	return tallies, ofTypes, err
}

// comparedBy returns nil for a step that compares no value.
func (r *run) comparedBy(step ir.Step) (func(uint32) (model.Value, error), error) {
	dictionary := r.model.Schema
	switch s := step.(type) {
	case *ir.Val:
		_, attribute, err := typeinfo.Resolve(dictionary, s.Attribute)
		return r.reader(attribute), err
	case *ir.Filter:
		if subject := ComparedIn(s.Test); subject != nil {
			compiled := r.machine.Compile(subject, eval.InQuery(dictionary, typeinfo.Instances(dictionary.Entity(s.Entity.Text))))
			return func(i uint32) (model.Value, error) { return compiled.Value(r.valueAt(i)) }, nil
		}
	case *ir.Type, *ir.Fwd, *ir.Inv, *ir.Combine, *ir.Not, *ir.Closure, *ir.Call, *ir.In, *ir.Shared:
	}
	return nil, nil
}

// ComparedIn returns the first expression of SELF that a test compares, or nil.
func ComparedIn(test ir.Expr) ir.Expr {
	binary, isBinary := test.(*ir.Binary)
	_, isInterval := test.(*ir.Interval)
	for _, operand := range ir.Operands(test) {
		switch {
		case ir.IsLogic(test):
			if subject := ComparedIn(operand); subject != nil {
				return subject
			}
		case (isInterval || isBinary && binary.Op.Compares()) && ir.Mentions(operand, ir.Self):
			return operand
		}
	}
	return nil
}
