package qtrans

import (
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/qtrans/qtrans/backend/engine"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/exec/prefetch"
	"github.com/qtrans/qtrans/internal/exec/table"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/sema/optimize"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
)

// Params are the values of a query's parameters, by name. Each is read like the
// text of a comparison.
type Params map[string]string

// Results are the results of one run, in the query's order.
type Results []*Result

// ByName returns the first result with a name, or nil.
func (results Results) ByName(name string) *Result {
	if at := slices.IndexFunc(results, func(r *Result) bool { return r.name == name }); at >= 0 {
		return results[at]
	}
	return nil
}

// A Result is one table of a run. Its rows are worked out as they are read, so
// a result that is never read costs nothing.
type Result struct {
	ctx     context.Context
	query   *Query
	name    string
	columns []string
	params  Params
	parts   []resultPart
}

// A resultPart is a result bound to one model's schema.
type resultPart struct {
	start
	result   *ir.Result
	response *ir.Response
	memo     *engine.Memo
}

// Run starts the query on a source. params may be nil. The context also governs
// the reading of rows.
func (q *Query) Run(ctx context.Context, source Source, params Params) (Results, error) {
	starts, err := q.starts(ctx, source, params)
	if err != nil {
		return nil, err
	}
	results := make(Results, len(q.outline.Results))
	for i, written := range q.outline.Results {
		results[i] = &Result{
			ctx: ctx, query: q, name: written.Name, columns: columnNames(written, written.Expr != nil, q.show), params: maps.Clone(params),
		}
	}
	for _, s := range starts {
		if err := s.model.guarded(func() error { return q.plan(ctx, s, params, results) }); err != nil {
			return nil, err
		}
	}
	if err := q.warnOfUnmatched(ctx, starts, params); err != nil {
		return nil, err
	}
	return results, nil
}

func (q *Query) warnOfUnmatched(ctx context.Context, starts []start, params Params) error {
	searches := make([]compile.Search, len(starts))
	for i, s := range starts {
		bound, err := q.bind(s.model.data.Schema, params)
		if err != nil {
			return err
		}
		searches[i] = s.model.search(bound.matches)
	}
	warnings, err := compile.Unmatched(ctx, searches)
	for _, warning := range warnings {
		q.warn(warning)
	}
	return err
}

func (m *Model) search(matches []check.Match) compile.Search {
	return compile.Search{Model: m.data, Delegate: start{model: m}.delegate(nil), Matches: matches, Reading: m.guarded}
}

// plan adds one model's part to each result.
func (q *Query) plan(ctx context.Context, s start, params Params, results Results) error {
	bound, err := q.bind(s.model.data.Schema, params)
	if err != nil {
		return err
	}
	plans, memo := bound.Results, &engine.Memo{}
	if !q.asWritten {
		plans = optimize.Results(ctx, plans, s.target(), optimize.Rules)
	}
	for i, result := range bound.Results {
		if err := engine.Prepare(ctx, result, s.model.data, engine.Options{Params: params}); err != nil {
			return err
		}
		results[i].columns = bound.columns[i]
		results[i].parts = append(results[i].parts, resultPart{s, plans[i], bound.Response, memo})
	}
	for _, warning := range unusedParams(bound.Query, bound.used, params) {
		q.warn(warning)
	}
	return nil
}

func (s start) target() optimize.Target {
	return optimize.Target{Schema: s.model.data.Schema, Model: s.model.data, Partly: s.only != nil, Indexed: s.model.stored != nil}
}

// delegate is nil for a file.
func (s start) delegate(params Params) engine.Delegate {
	if s.model.stored == nil {
		return nil
	}
	return s.model.stored.Delegate(params, s.only != nil)
}

// Where is query() of the SDAI API. It returns the instances of a source for
// which an EXPRESS logical expression is TRUE, where ENTITY stands for each.
func (s *Session) Where(ctx context.Context, source Source, where string) (Instances, error) {
	q, err := s.Compile(Text("where", where).As(SDAI))
	if err != nil {
		return nil, err
	}
	results, err := q.Run(ctx, source, nil)
	if err != nil {
		return nil, err
	}
	return results[0].Instances()
}

func unusedParams(bound ir.Document, used []string, params Params) diag.List {
	used = slices.Concat(used, ir.ParamNames(bound))
	var warnings diag.List
	for _, name := range slices.Sorted(maps.Keys(params)) {
		if !slices.Contains(used, name) {
			warnings.Add(diag.Warningf(bound.Pos(), diag.Ignored, "the query has no parameter %q", name).WithHint(ident.Suggest(name, used)))
		}
	}
	return warnings
}

func columnNames(result *ir.Result, ofValues bool, show []ir.Name) []string {
	var names []string
	if result.Goal != nil {
		for _, column := range result.Goal.Columns() {
			names = append(names, column.Text)
		}
		ofValues = true
	}
	switch {
	case names != nil, result.Items != nil && result.Items.Exclude:
	case ofValues:
		names = []string{"value"}
	default:
		names = []string{"instance"}
	}
	for _, column := range result.Paths()[1:] {
		name := "item"
		for _, step := range column {
			if call, ok := step.(*ir.Call); ok {
				step = call.Step
			}
			if inv, ok := step.(*ir.Inv); ok && inv.Entity.Text != "" {
				name = inv.Entity.Key()
			} else if attribute := ir.AttributeOf(step); attribute != nil {
				name = attribute.Name.Key()
			}
		}
		names = append(names, name)
	}
	for _, path := range show {
		names = append(names, path.Text)
	}
	return names
}

// Name returns the result's name, which may be empty.
func (r *Result) Name() string { return r.name }

// Columns returns a heading for each item of a row.
func (r *Result) Columns() []string { return slices.Clone(r.columns) }

// A Row is one row of a result.
type Row struct {
	// Items are the instance, unless the query excludes it, and then each column.
	Items   []Value
	subject Value
}

// Model returns the model that the row comes from.
func (r Row) Model() *Model { return r.subject.model }

// Rows yields the rows in the order of models and then of instance numbers, unless the query sorts them.
// An error ends the sequence. Each call works them out again, and on several models prefetches in parallel.
func (r *Result) Rows() iter.Seq2[Row, error] {
	if len(r.parts) == 0 {
		return r.unarranged()
	}
	return table.Arranged(r.unarranged(), r.parts[0].result, func(row Row) table.Row {
		items := make([]model.Value, len(row.Items))
		for i, item := range row.Items {
			items[i] = item.value
		}
		return table.Row{Model: row.Model().data, Items: items}
	})
}

func (r *Result) unarranged() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for rows, err := range prefetch.Concat(r.ctx, r.parts, r.batches) {
			if err != nil {
				yield(Row{}, err)
			}
			if err != nil || slices.ContainsFunc(rows, func(row Row) bool { return !yield(row, nil) }) {
				return
			}
		}
	}
}

func (r *Result) batches(ctx context.Context, part resultPart, yield func([]Row) bool) error {
	views := r.query.vocabulary.Views(part.model.data.Schema, nil)
	return part.model.reading(func() error {
		for batch, err := range engine.Rows(ctx, part.result, part.model.data,
			engine.Options{Only: part.only, Params: r.params, Memo: part.memo, Delegate: part.delegate(r.params), Views: views}) {
			var rows []Row
			if err == nil {
				rows, err = part.rows(batch)
			}
			if err != nil || !yield(rows) {
				return err
			}
		}
		return ctx.Err()
	})
}

func (p resultPart) rows(batch []engine.Row) ([]Row, error) {
	rows := make([]Row, len(batch))
	err := textfile.Guard(p.model.Name(), func() error {
		for i, found := range batch {
			row := Row{subject: p.model.detached(found.Subject), Items: make([]Value, 0, len(found.Cells)+1)}
			if p.result.Items == nil || !p.result.Items.Exclude {
				row.Items = append(row.Items, row.subject)
			}
			for _, cell := range found.Cells {
				row.Items = append(row.Items, p.model.detached(cell))
			}
			rows[i] = row
		}
		return nil
	})
	return rows, err
}

// Count returns the number of rows.
func (r *Result) Count() (int, error) {
	count := 0
	for _, err := range r.Rows() {
		if err != nil {
			return 0, err
		}
		count++
	}
	return count, nil
}
