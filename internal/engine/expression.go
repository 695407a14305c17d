package engine

import (
	"errors"
	"slices"

	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/exec/idset"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

func (r *run) filter(s *ir.Filter) (p plan, err error) {
	if s.Entity.Text != "" {
		if p, err = r.typeFilter([]ir.Name{s.Entity}, false); err != nil {
			return nil, err
		}
	}
	dictionary := r.model.Schema
	test := r.machine.CompileTest(s.Test, eval.InQuery(dictionary, typeinfo.Instances(dictionary.Entity(s.Entity.Text))))
	return append(p, operator{keep: func(in idset.Set) (kept idset.Set, err error) {
		err = r.each(in, func(i uint32) error {
			outcome, err := test.Value(r.valueAt(i))
			if outcome.Truth() == model.True {
				kept = append(kept, i)
			}
			return r.machine.Blame(err, r.valueAt(i))
		})
		return kept, err
	}}), test.Faults.Err()
}

// evaluate returns the rows of an expression: an aggregate's members, or its one
// value. Instances are put in order unless the aggregate has an order of its own.
func (r *run) evaluate(expr ir.Expr, only []model.Index) ([]model.Value, error) {
	if only != nil {
		return nil, errors.New("qtrans: an expression that is not a set of instances needs whole models as its source")
	}
	value, err := r.machine.Compile(expr, eval.InQuery(r.model.Schema, nil)).Value(model.Value{})
	if err != nil || value.Kind() != model.Aggregate {
		return []model.Value{value}, err
	}
	if !value.Shape().IsUnordered() {
		return value.Members(), nil
	}
	return slices.SortedStableFunc(slices.Values(value.Members()), model.Order), nil
}
