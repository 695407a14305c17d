package qtrans

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/engine"
	"github.com/qtrans/qtrans/internal/exec/budget"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/sema/optimize"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// Params are the values of a query's parameters, by name. Each is read like the
// text of a comparison.
type Params map[string]string

// A run is all that belongs to one use of a query: its budget, its warnings, and the models that were opened for it.
type run struct {
	query  *Query
	params Params
	// stars is nil unless the columns that * stands for depend on the models.
	stars stars
	meter *budget.Meter
	// ctx is the caller's, and governs the reading of rows too.
	ctx   context.Context
	lease support.Lease

	mu       sync.Mutex
	warnings diag.List
	warned   map[diag.Diagnostic]bool
}

func (q *Query) newRun(ctx context.Context, params Params) *run {
	r := &run{query: q, params: maps.Clone(params), meter: newMeter(ctx), ctx: ctx, warned: map[diag.Diagnostic]bool{}}
	r.lease.Release = func() error { return nil }
	r.note(q.parsed...)
	return r
}

// do is for each call that works for the run.
func (r *run) do(work func(context.Context) error) error {
	if !r.lease.Enter() {
		return ErrClosed
	}
	defer r.lease.Leave()
	return r.meter.Do(r.ctx, work)
}

// own has the run close some models when it is closed itself, or its context ends.
func (r *run) own(leases []*support.Lease) {
	closeAll := func() {
		for _, lease := range leases {
			_ = lease.Close()
		}
	}
	stop := context.AfterFunc(r.ctx, closeAll)
	r.lease.Release = func() error {
		stop()
		closeAll()
		return nil
	}
}

func (r *run) note(warnings ...diag.Diagnostic) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, warning := range warnings {
		if !r.warned[warning] {
			r.warned[warning], r.warnings = true, append(r.warnings, warning)
		}
	}
}

// warn is note for what is about the query.
func (r *run) warn(warnings ...diag.Diagnostic) {
	r.note(warnings...)
	r.query.warn(warnings...)
}

func (r *run) bind(ctx context.Context, dictionary *schema.Schema) (boundQuery, error) {
	bound, err := r.query.bind(ctx, dictionary, r.params, r.stars)
	r.note(bound.warnings...)
	return bound, err
}

// A visit is a start whose model is open, as one run sees it.
type visit struct {
	model *Model
	data  *model.Model
	only  []model.Index
}

// reading keeps a start's model open while read runs, and notes its warnings.
func (r *run) reading(ctx context.Context, s start, read func(visit) error) error {
	m, err := s.Open(ctx)
	if err != nil {
		return err
	}
	v := visit{m, m.data.ForRun(ctx), s.only}
	defer func() { r.note(v.data.Warnings()...) }()
	return m.reading(func() error { return read(v) })
}

// guarded is reading for work that touches the text itself.
func (r *run) guarded(ctx context.Context, s start, read func(visit) error) error {
	return r.reading(ctx, s, func(v visit) error { return textfile.Guard(v.data.Name, func() error { return read(v) }) })
}

func (v visit) target() optimize.Target {
	return optimize.Target{Schema: v.data.Schema, Model: v.data, Partly: v.only != nil, Indexed: v.pushesDown()}
}

func (v visit) pushesDown() bool { return v.model.stored != nil && !v.model.stored.IsReadWhole }

// delegate is nil for a model that is read as a file.
func (v visit) delegate(params Params) engine.Delegate {
	if !v.pushesDown() {
		return nil
	}
	return v.model.stored.Delegate(v.data, params, v.only != nil)
}

// Run starts the query on a source. params may be nil. The context also governs
// the reading of rows, and may hold a Budget.
func (q *Query) Run(ctx context.Context, source Source, params Params) (Results, error) {
	r := q.newRun(ctx, params)
	results := make(Results, len(q.outline.Results))
	for i, written := range q.outline.Results {
		results[i] = &Result{run: r, index: i, name: written.Name, columns: check.Headings(written, written.Expr != nil)}
	}
	if err := r.do(func(ctx context.Context) error { return r.start(ctx, source, results) }); err != nil {
		_ = r.lease.Close()
		return nil, err
	}
	return results, nil
}

func (r *run) start(ctx context.Context, source Source, results Results) error {
	starts, err := r.starts(ctx, source)
	if err != nil {
		return err
	}
	if err := r.expandStars(ctx, starts); err != nil {
		return err
	}
	if len(starts) == 0 {
		r.shapeWithoutModels(ctx, results)
	}
	parts, tried := make([]part, len(starts)), map[*schema.Schema]bool{}
	for i, s := range starts {
		bound, err := r.bind(ctx, s.schema)
		if err != nil {
			return err
		}
		parts[i] = part{start: s, rank: i, bound: bound.Query}
		// A parked model is planned when it is reached. One of each schema is enough to find the query's faults now.
		if s.model != nil || !tried[s.schema] {
			if err := r.guarded(ctx, s, func(v visit) error {
				plan, err := r.plan(ctx, v, bound.Query)
				if s.model != nil {
					parts[i].plan = plan
				}
				return err
			}); err != nil {
				return err
			}
		}
		if !tried[s.schema] {
			r.warn(unusedParams(bound.Query, bound.used, r.params)...)
		}
		tried[s.schema] = true
		for at, result := range results {
			result.columns, result.shape = bound.columns[at], bound.Results[at]
		}
	}
	for _, result := range results {
		result.parts = parts
	}
	return r.warnOfUnmatched(ctx, starts)
}

// shapeWithoutModels lets an empty source give its headings, and its one row of totals, if the query's schema is known.
func (r *run) shapeWithoutModels(ctx context.Context, results Results) {
	dictionary, err := r.query.ownSchema()
	if err != nil {
		return
	}
	if bound, err := r.bind(ctx, dictionary); err == nil {
		for at, result := range results {
			result.columns, result.shape = bound.columns[at], bound.Results[at]
		}
	}
}

// A part is one model's share of a run.
type part struct {
	start
	rank  int
	bound *ir.Query
	// plan is nil for a parked model.
	plan *plan
}

// A plan is a query's results, ready for one model.
type plan struct {
	results []*ir.Result
	memo    engine.Memo
}

func (r *run) plan(ctx context.Context, v visit, bound *ir.Query) (*plan, error) {
	p := &plan{results: bound.Results}
	if !r.query.asWritten {
		p.results = optimize.Results(ctx, p.results, v.target(), optimize.Rules)
	}
	for _, result := range bound.Results {
		if err := engine.Prepare(ctx, result, v.data, engine.Options{Params: r.params}); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (r *run) warnOfUnmatched(ctx context.Context, starts []start) error {
	searches := make([]compile.Search, len(starts))
	for i, s := range starts {
		bound, err := r.bind(ctx, s.schema)
		if err != nil {
			return err
		}
		s.only = nil
		searches[i] = compile.Search{Matches: bound.matches, Reading: func(search func(compile.Searched) error) error {
			return r.guarded(ctx, s, func(v visit) error { return search(v.searched()) })
		}}
	}
	warnings, err := compile.Unmatched(ctx, searches)
	r.warn(warnings...)
	return err
}

func (v visit) searched() compile.Searched {
	return compile.Searched{Model: v.data, Delegate: v.delegate(nil)}
}

// Where is query() of the SDAI API. It returns the instances of a source for
// which an EXPRESS logical expression is TRUE, where ENTITY stands for each.
func (s *Session) Where(ctx context.Context, source Source, where string) (Instances, error) {
	q, err := s.Compile(Text("where", where).As(SDAI).WithContext(ctx))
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
