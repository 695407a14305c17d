package qtrans

import (
	"context"
	"fmt"

	"github.com/qtrans/qtrans/internal/explain"
	"github.com/qtrans/qtrans/internal/sema/optimize"
)

// A Drawing is a format in which Explain draws.
type Drawing string

// The drawings. Each is for people, so its details may change.
const (
	Tree Drawing = "text"
	DOT  Drawing = "dot"
	SVG  Drawing = "svg"
)

// Explain draws the plan of each result, as written and optimised. On each of the models, if there
// are any, it runs them, counts what each step gives, and says where an empty result became so.
// For a model in a database, it marks where each step of the optimised plan runs.
func (q *Query) Explain(ctx context.Context, models Models, params Params, drawing Drawing) ([]byte, error) {
	return q.ExplainOn(ctx, models, params, drawing)
}

// ExplainOn is Explain for any source.
func (q *Query) ExplainOn(ctx context.Context, source Source, params Params, drawing Drawing) ([]byte, error) {
	draw := map[Drawing]func([]explain.Explanation) string{
		Tree: explain.Text, DOT: explain.DOT, SVG: explain.SVG, explain.JSONName: explain.JSON,
	}[drawing]
	if draw == nil {
		return nil, fmt.Errorf("qtrans: unknown drawing %q", drawing)
	}
	var all []explain.Explanation
	r := q.newRun(ctx, params)
	defer func() { _ = r.lease.Close() }()
	if err := r.do(func(ctx context.Context) (err error) {
		all, err = r.explain(ctx, source)
		return err
	}); err != nil {
		return nil, err
	}
	return []byte(draw(all)), nil
}

func (r *run) explain(ctx context.Context, source Source) (all []explain.Explanation, _ error) {
	q := r.query
	add := func(target optimize.Target, on explain.Source) error {
		bound, err := r.bind(ctx, target.Schema)
		if err != nil {
			return err
		}
		// Nesting and tests of type that the reading of a syntax adds would only hide what the user wrote.
		before := optimize.Results(ctx, bound.Results, target, optimize.Named("flatten", "drop-types"))
		after := optimize.Results(ctx, bound.Results, target, optimize.Rules)
		for i := range before {
			explanation, err := explain.Result(ctx, explain.Plans{
				Before: before[i], After: after[i], Rules: optimize.Applied(ctx, bound.Results, i, target),
			}, target.Model, on)
			if err != nil {
				return err
			}
			all = append(all, explanation)
		}
		return nil
	}
	starts, err := r.starts(ctx, source)
	if err != nil {
		return nil, err
	}
	if err := r.expandStars(ctx, starts); err != nil {
		return nil, err
	}
	if len(starts) == 0 {
		dictionary, err := q.ownSchema()
		if err == nil {
			err = add(optimize.Target{Schema: dictionary}, explain.Source{})
		}
		if err != nil {
			return nil, err
		}
	}
	for _, s := range starts {
		if err := r.guarded(ctx, s, func(v visit) error {
			return add(v.target(), explain.Source{
				Params: r.params, Only: v.only, Database: v.delegate(r.params), Views: q.vocabulary.Views(s.schema, nil),
			})
		}); err != nil {
			return nil, err
		}
	}
	return all, r.warnOfUnmatched(ctx, starts)
}
