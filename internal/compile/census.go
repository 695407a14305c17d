package compile

import (
	"context"
	"fmt"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/engine"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/sema/optimize"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// Census counts a model's instances of each entity of the mapping tables, those of its subtypes too. It is nil if there are no tables.
func (v Vocabulary) Census(ctx context.Context, m *model.Model) (counts map[string]int, warnings diag.List, err error) {
	env, mapping := v.environment(m.Schema)
	if mapping.Library == nil {
		return nil, nil, nil
	}
	counts = map[string]int{}
	var faulty diag.List
	for _, e := range mapping.Library.Entities {
		bound := check.NewBinder(env).Test(env.Views.In(mapping.Library, e.Name), e.At)
		if at := slices.IndexFunc(bound.Faults, func(d diag.Diagnostic) bool { return d.Severity == diag.Error }); at >= 0 {
			// What has no mapping has no instances.
			if fault := bound.Faults[at]; fault.Code != diag.Untranslated {
				fault.Message = e.Name.Text + " is not counted: " + fault.Message
				faulty = append(faulty, fault)
			}
			continue
		}
		result := optimize.Results(ctx, []*ir.Result{{At: e.At, Path: bound.Path}}, optimize.Target{Schema: m.Schema, Model: m}, optimize.Rules)
		for rows, err := range engine.Rows(ctx, result[0], m, engine.Options{}) {
			if err != nil {
				return nil, nil, err
			}
			counts[e.Name.Text] += len(rows)
		}
	}
	if len(faulty) > 0 {
		warning := faulty[0]
		if warning.Severity, warning.Code = diag.Warning, diag.Untranslated; len(faulty) > 1 {
			warning.Hint = fmt.Sprintf("nor are %d more; lint lists the faults of a specification", len(faulty)-1)
		}
		warnings = diag.List{warning}
	}
	return counts, warnings, nil
}
