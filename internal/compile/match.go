package compile

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/engine"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// A Search is a model, with the names that a query looks for in it.
type Search struct {
	Matches []check.Match
	// Reading keeps the model open while it is read.
	Reading func(func(Searched) error) error
}

// A Searched is a model that is open.
type Searched struct {
	Model *model.Model
	// Delegate is nil for a file.
	Delegate engine.Delegate
}

// A sought is one name, with the tests by which each model could have it.
type sought struct {
	name  ir.Name
	tests map[int][]*ir.Val
}

// Unmatched warns of each name, such as a property's, that none of the models has.
func Unmatched(ctx context.Context, searches []Search) (warnings diag.List, err error) {
	for _, s := range soughtIn(searches) {
		found := false
		for i := 0; i < len(searches) && !found && err == nil; i++ {
			err = searches[i].Reading(func(in Searched) (err error) {
				found, err = in.has(ctx, s.tests[i])
				return err
			})
		}
		if !found && err == nil {
			var warning diag.Diagnostic
			warning, err = s.warning(ctx, searches)
			warnings.Add(warning)
		}
		if err != nil {
			return nil, err
		}
	}
	return warnings, nil
}

func soughtIn(searches []Search) (all []*sought) {
	for i, search := range searches {
		for _, match := range search.Matches {
			at := slices.IndexFunc(all, func(s *sought) bool { return s.name == match.Name })
			if at < 0 {
				at, all = len(all), append(all, &sought{match.Name, map[int][]*ir.Val{}})
			}
			if tests := all[at].tests; !slices.ContainsFunc(tests[i], func(v *ir.Val) bool { return v.String() == match.Val.String() }) {
				tests[i] = append(tests[i], match.Val)
			}
		}
	}
	return all
}

// has tries ever more of each test's instances in turn, since a name that is there at all is usually common.
func (s Searched) has(ctx context.Context, tests []*ir.Val) (bool, error) {
	populations := make([][]model.Index, len(tests))
	for i, test := range tests {
		populations[i] = s.Model.Population(s.Model.Schema.Entity(test.Entity.Text))
	}
	const growth, first = 8, 256
	for size := first; slices.ContainsFunc(populations, func(p []model.Index) bool { return len(p) > 0 }); size *= growth {
		for i, test := range tests {
			n := min(size, len(populations[i]))
			paths, only := []ir.Path{{test}}, populations[i][:n:n]
			if populations[i] = populations[i][n:]; n == 0 {
				continue
			}
			if lookUps := spellings(test); s.Delegate != nil && size > first && lookUps != nil {
				// A database has an index of strings.
				paths, only, populations[i] = lookUps, nil, nil
			}
			for _, path := range paths {
				for rows, err := range engine.Rows(ctx, &ir.Result{Path: path}, s.Model, engine.Options{Only: only, Delegate: s.Delegate}) {
					if err != nil || len(rows) > 0 {
						return err == nil, err
					}
				}
			}
		}
	}
	return false, nil
}

// spellings returns a path for each text that passes a test, or nil for a pattern.
func spellings(test *ir.Val) (paths []ir.Path) {
	for _, comparison := range ir.Comparisons(test.Test) {
		if comparison.Op != ir.Eq {
			return nil
		}
		paths = append(paths, ir.Path{&ir.Val{At: test.At, Attribute: test.Attribute, Test: comparison}})
	}
	return paths
}

func (s *sought) warning(ctx context.Context, searches []Search) (diag.Diagnostic, error) {
	var owners []string
	attribute, known := "", map[string]bool{}
	for i, search := range searches {
		for _, test := range s.tests[i] {
			if err := search.Reading(func(in Searched) error {
				owner := in.Model.Schema.Entity(test.Entity.Text)
				if own, err := owner.Attribute(test.Name); err == nil && !slices.Contains(owners, owner.Name) {
					owners, attribute = append(owners, owner.Name), own.Name.Text
				}
				values := ir.Ends(test.At, "", ir.Path{&ir.Val{At: test.At, Attribute: test.Attribute, Output: ir.Values}})
				for rows, err := range engine.Rows(ctx, values, in.Model, engine.Options{Delegate: in.Delegate}) {
					if err != nil {
						return err
					}
					for _, row := range rows {
						known[strings.Clone(row.Subject.ScalarText())] = true
					}
				}
				return nil
			}); err != nil {
				return diag.Diagnostic{}, err
			}
		}
	}
	where := "the model"
	if len(searches) > 1 {
		where = "the models"
	}
	return diag.Warningf(s.name.Span, diag.NeverMatches,
		"no %s in %s has the %s %q", strings.Join(owners, " or "), where, attribute, s.name.Text).
		WithHint(ident.SuggestSeveral(s.name.Text, slices.Sorted(maps.Keys(known)))), nil
}
