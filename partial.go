package qtrans

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/engine"
	"github.com/qtrans/qtrans/internal/exec/partial"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// HasResponse reports whether the query's answer is a partial model, for WritePart21.
func (q *Query) HasResponse() bool { return q.outline.Response != nil }

var errSeveralModels = errors.New("a Part 21 file is written from just one model, since instance numbers would clash")

// WritePart21 writes results of one run on one model as an ISO 10303-21 file.
// If the query has a response, that says what the file holds. Otherwise it holds
// the instances in the rows, and all that they refer to.
func (results Results) WritePart21(w io.Writer) error { return results.writePart21(w, false) }

// WritePart21WithContext is WritePart21 with what other programs need to show the instances: for a STEP part its versions,
// shape, colours and components, and for an IFC element its project, spatial chain, openings, type, properties and materials.
func (results Results) WritePart21WithContext(w io.Writer) error { return results.writePart21(w, true) }

func (results Results) writePart21(w io.Writer, withContext bool) error {
	if len(results) == 0 || len(results[0].parts) != 1 {
		return errSeveralModels
	}
	r, only := results[0].run, results[0].parts[0]
	response := only.bound.Response
	if response != nil && withContext {
		return diag.Errorf(response.Span, diag.Unsupported, "a response says by itself what the file holds, so no context can be added")
	}
	var selected []model.Index
	for _, result := range results {
		if len(result.parts) > 1 || len(result.parts) == 1 && (result.parts[0].model != only.model || result.parts[0].origin != only.origin) {
			return errSeveralModels
		}
		instances, err := result.mentioned(response == nil)
		if err != nil {
			return err
		}
		selected = append(selected, instances...)
	}
	slices.Sort(selected)
	selected = slices.Compact(selected)
	return r.do(func(ctx context.Context) error {
		return r.guarded(ctx, only.start, func(v visit) (err error) {
			var part p21.Part
			omitted := 0
			switch {
			case withContext:
				part, err = inContext(ctx, v.data, selected)
			case response == nil:
				part, err = partial.Closed(ctx, v.data, selected)
			default:
				part, omitted, err = partial.Response(ctx, v.data, selected, response)
			}
			if err != nil {
				return err
			}
			if omitted > 0 {
				r.warn(diag.Warningf(response.Span, diag.Ignored,
					"the response has no content for %d of the selected instances, so they are left out", omitted))
			}
			return p21.Write(v.model.verified(w), v.data, part)
		})
	})
}

func inContext(ctx context.Context, m *model.Model, selected []model.Index) (p21.Part, error) {
	binder, table, err := compile.Context(m.Schema)
	if table == nil {
		return p21.Part{}, cmp.Or(err, error(diag.InFile(m.Name, diag.Unsupported,
			"a context is known only for STEP parts and for IFC, and this model's schema is "+m.Schema.Name)))
	}
	return partial.WithContext(ctx, m, selected, binder, table, func(path ir.Path, from []model.Index) (ends []model.Index, _ error) {
		for rows, err := range engine.Rows(ctx, &ir.Result{Path: path}, m, engine.Options{Only: from}) {
			if err != nil {
				return nil, err
			}
			for _, row := range rows {
				ends = append(ends, partial.Instances(row.Subject)...)
			}
		}
		return ends, nil
	})
}

// mentioned returns the instance of each row and, if withCells is set, those in its cells.
func (r *Result) mentioned(withCells bool) (all []model.Index, err error) {
	if r.IsGrouped() {
		return nil, errGroups
	}
	for row, err := range r.Rows() {
		if err != nil {
			return nil, err
		}
		before := len(all)
		all = append(all, partial.Instances(row.subject.value)...)
		for _, item := range row.Items {
			if withCells {
				all = append(all, partial.Instances(item.value)...)
			}
		}
		if len(all) == before {
			return nil, errors.New("a Part 21 file holds instances, and this query gives the value " + row.subject.String())
		}
	}
	return all, nil
}
