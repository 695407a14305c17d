package qtrans

import (
	"context"
	"fmt"

	"github.com/qtrans/qtrans/internal/explain"
	"github.com/qtrans/qtrans/internal/optimize"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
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
func (q *Query) Explain(ctx context.Context, models Models, params Params, drawing Drawing) ([]byte, error) {
	draw := map[Drawing]func([]explain.Explanation) string{Tree: explain.Text, DOT: explain.DOT, SVG: explain.SVG}[drawing]
	if draw == nil {
		return nil, fmt.Errorf("qtrans: unknown drawing %q", drawing)
	}
	var all []explain.Explanation
	add := func(dictionary *schema.Schema, m *model.Model) error {
		bound, err := q.bind(dictionary, params)
		if err != nil {
			return err
		}
		// Nesting and tests of type that the reading of a syntax adds would only hide what the user wrote.
		target := optimize.Target{Schema: dictionary, Model: m}
		before := optimize.Results(ctx, bound.Results, target, optimize.Named("flatten", "drop-types"))
		after := optimize.Results(ctx, bound.Results, target, optimize.Rules)
		for i := range before {
			explanation, err := explain.Result(ctx, explain.Plans{Before: before[i], After: after[i], Rules: optimize.Applied(ctx, bound.Results, i, target)}, m, params)
			if err != nil {
				return err
			}
			all = append(all, explanation)
		}
		return nil
	}
	if len(models) == 0 {
		dictionary, err := q.ownSchema()
		if err == nil {
			err = add(dictionary, nil)
		}
		if err != nil {
			return nil, err
		}
	}
	for _, m := range models {
		if err := m.reading(func() error { return add(m.data.Schema, m.data) }); err != nil {
			return nil, err
		}
	}
	return []byte(draw(all)), nil
}
