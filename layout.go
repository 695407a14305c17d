package qtrans

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/table"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Show adds columns to every row. One is an attribute path such as "formation.of_product.id" or "property('Site Data', 'Code')",
// "*" for all explicit attributes, or an EXPRESS expression in which bare names are attributes and SELF is the row's instance.
// "AS heading" after it names it. If they are COUNT(), SUM(x), MIN(x), MAX(x) or AVG(x), each row is a group.
func Show(columns ...string) CompileOption {
	return func(o *compileOptions) { o.layout.Show = append(o.layout.Show, spans("--show", columns)...) }
}

// Each gives a row for each thing that a path reaches. Columns that start with the path are read from that one.
func Each(paths ...string) CompileOption {
	return func(o *compileOptions) { o.layout.Each = append(o.layout.Each, spans("--each", paths)...) }
}

// GroupBy gives a row for each distinct value of some columns, over all the models: those keys, and then the totals of Show.
func GroupBy(columns ...string) CompileOption {
	return func(o *compileOptions) { o.layout.GroupBy = append(o.layout.GroupBy, spans("--group-by", columns)...) }
}

// SortBy orders the rows by columns or headings, each perhaps followed by ":desc". Unset sorts last, and ties keep their order.
func SortBy(columns ...string) CompileOption {
	return func(o *compileOptions) { o.layout.Sort = append(o.layout.Sort, spans("--sort", columns)...) }
}

// Limit keeps only the first rows of each result.
func Limit(rows int) CompileOption { return func(o *compileOptions) { o.layout.Limit = &rows } }

func spans(flag string, texts []string) (all []diag.Span) {
	for _, text := range texts {
		all = append(all, diag.NewSource(flag, text).Span(0, len(text)))
	}
	return all
}

func validateLayout(layout check.Layout) error {
	if layout.Limit != nil && *layout.Limit < 0 {
		return diag.InFile("", diag.Usage, fmt.Sprintf("a limit of %d rows is negative", *layout.Limit))
	}
	return nil
}

// stars are the attributes that each * stands for.
type stars map[check.Star][]string

// expandStars gives the models of all schemas the same columns. Where a schema does not say
// what a result's instances are, as for #12, the instances themselves do.
func (r *run) expandStars(ctx context.Context, starts []start) error {
	all, agree, seen := stars{}, true, map[*schema.Schema]bool{}
	for _, s := range starts {
		if seen[s.schema] {
			continue
		}
		bound, err := r.bind(ctx, s.schema)
		if err != nil {
			return err
		}
		for star, names := range bound.stars {
			agree = agree && names != nil && (len(seen) == 0 || slices.Equal(all[star], names))
			all[star] = withNames(all[star], names)
		}
		agree, seen[s.schema] = agree && len(all) == len(bound.stars), true
	}
	for _, star := range slices.Collect(maps.Keys(all)) {
		if all[star] == nil {
			var err error
			if all[star], err = r.attributesInRows(ctx, starts, star.Result); err != nil {
				return err
			}
		}
	}
	if !agree {
		r.stars = all
	}
	return nil
}

func withNames(names, more []string) []string {
	for _, name := range more {
		if !slices.ContainsFunc(names, func(known string) bool { return strings.EqualFold(known, name) }) {
			names = append(names, name)
		}
	}
	return names
}

func (r *run) attributesInRows(ctx context.Context, starts []start, index int) (names []string, _ error) {
	for _, s := range starts {
		bound, err := r.bind(ctx, s.schema)
		if err != nil {
			return nil, err
		}
		plain := *bound.Results[index]
		plain.Table, plain.Items = nil, nil
		result, seen := &Result{run: r}, map[*schema.Combination]bool{}
		var failure error
		if err := result.batches(ctx, part{start: s, bound: &ir.Query{Results: []*ir.Result{&plain}}}, func(rows []table.Row[*Model]) bool {
			for _, row := range rows {
				if c, err := (Instance{row.Subject, row.Model}).combination(); err == nil && !seen[c] && failure == nil {
					var own []string
					own, failure = check.ExplicitAttributes(s.schema, c)
					names, seen[c] = withNames(names, own), true
				}
			}
			return failure == nil
		}); err != nil || failure != nil {
			return nil, cmp.Or(err, failure)
		}
	}
	return names, nil
}
