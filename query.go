package qtrans

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/front/audit"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Query is a parsed and checked query.
type Query struct {
	unit *syntax.Unit
	// outline has the results' names, and where the query asks to run.
	outline    *ir.Query
	vocabulary compile.Vocabulary
	compileOptions
	// ownSchema finds the schema that the query names, for use without a model.
	ownSchema func() (*schema.Schema, error)

	// parsed are the warnings that need no schema.
	parsed diag.List
	// auditing is what Audit runs in its place.
	auditing struct {
		sync.Once
		plan  audit.Plan
		query *Query
	}

	mu sync.Mutex
	// bound has the latest last.
	bound    []boundQuery
	warnings diag.List
	// room is how many of the warnings came from compiling it.
	room int
}

// These keep a query that is run for ever, on ever new schemas and parameters, from growing.
const (
	mostBound       = 8
	mostRunWarnings = 500
)

// A boundQuery is a query checked against one schema.
type boundQuery struct {
	*ir.Query
	schema   *schema.Schema
	warnings diag.List
	// columns are each result's headings.
	columns [][]string
	// given are the parameters that the text was read with, and used those that it took.
	given   Params
	used    []string
	matches []check.Match
	// stars are as this schema has them, and givenStars, unless it is nil, as they were bound.
	stars, givenStars stars
}

// A CompileOption adjusts how a query is read.
type CompileOption func(*compileOptions)

type compileOptions struct {
	layout                check.Layout
	asWritten             bool
	isServed, skipsOthers bool
	// waitsForModel leaves the binding to the run, whatever schema is loaded.
	waitsForModel bool
	rows          PathRows
}

// WithRows says what the rows of a reference path are. For any other query it is an error.
func WithRows(rows PathRows) CompileOption { return func(o *compileOptions) { o.rows = rows } }

// AsWritten runs a query without optimising it, and with the test of each QUERY
// evaluated instance by instance. The rows are the same.
func AsWritten() CompileOption { return func(o *compileOptions) { o.asWritten = true } }

// Served is for a query that has been sent to where its models are. One with context="remote" then runs on files too.
func Served() CompileOption { return func(o *compileOptions) { o.isServed = true } }

// SkipOtherSchemas leaves out, with a warning, the files whose schema lacks the query's names, as is always done in a database.
func SkipOtherSchemas() CompileOption { return func(o *compileOptions) { o.skipsOthers = true } }

// Compile reads a query and checks it against the schema that it names, or else
// the only one loaded. Otherwise a query that names none is checked
// when it runs, against the schema of each model. So is PMQL that uses properties.
func (s *Session) Compile(in Input, options ...CompileOption) (*Query, error) {
	var o compileOptions
	for _, option := range options {
		option(&o)
	}
	if err := validateLayout(o.layout); err != nil {
		return nil, err
	}
	v := s.currentVocabulary()
	unit, err := parse(s.admit(in), o.rows, v.Modules)
	if err != nil {
		return nil, err
	}
	outline, ok := unit.Outline().(*ir.Query)
	if table := unit.Table(); table != nil {
		return nil, diag.Errorf(table.Span, diag.WrongKind, "this is a mapping table, not a query").WithHint("load it with --mapping")
	} else if !ok {
		return nil, diag.Errorf(unit.Outline().Pos(), diag.WrongKind, "this is a library, not a query").WithHint("load it with --lib")
	}
	q := &Query{unit: unit, outline: outline, vocabulary: v, compileOptions: o}
	if !unit.IsAmbiguous() {
		q.parsed, q.warnings = unit.Faults, slices.Clone(unit.Faults)
	}
	names := v.SchemaNames(outline)
	q.ownSchema = func() (*schema.Schema, error) { return s.schemas.Find(names) }
	_, isRequirements := unit.Text.(syntax.Requirements)
	if isRequirements || o.waitsForModel || names[0].Text == "" && !s.schemas.Offers(names) {
		return q, nil
	}
	dictionary, err := q.ownSchema()
	if err == nil && !unit.UsesParams() {
		_, err = q.bind(in.context(), dictionary, nil, nil)
	}
	if err != nil {
		return nil, err
	}
	return q, nil
}

// bind checks the query against a schema, once for each, and again when the stars or, for PMQL, the parameters change.
func (q *Query) bind(ctx context.Context, dictionary *schema.Schema, params Params, given stars) (boundQuery, error) {
	_, isTemplate := q.unit.Text.(syntax.Template)
	suits := func(b boundQuery) bool {
		return b.schema == dictionary && (!isTemplate || maps.Equal(b.given, params)) && maps.EqualFunc(b.givenStars, given, slices.Equal)
	}
	q.mu.Lock()
	if at := slices.IndexFunc(q.bound, suits); at >= 0 {
		defer q.mu.Unlock()
		return q.bound[at], nil
	}
	q.mu.Unlock()
	bound, err := support.Abandonable(ctx, func() (boundQuery, error) { return q.boundTo(dictionary, params, given) })
	if err != nil {
		return boundQuery{}, err
	}
	q.mu.Lock()
	if len(q.bound) == 0 {
		q.room = len(q.warnings) + len(bound.warnings)
	}
	if !slices.ContainsFunc(q.bound, suits) {
		q.bound = append(slices.Delete(q.bound, 0, max(len(q.bound)+1-mostBound, 0)), bound)
	}
	q.mu.Unlock()
	q.warn(bound.warnings...)
	return bound, nil
}

func (q *Query) boundTo(dictionary *schema.Schema, params Params, given stars) (boundQuery, error) {
	layout, found := q.layout, stars{}
	layout.Star = func(star check.Star, known []string) []string {
		if found[star] = known; given != nil {
			return given[star]
		}
		return known
	}
	b := compile.Binder{Vocabulary: q.vocabulary, Schema: dictionary, KeepFilters: q.asWritten, Params: params, Layout: layout}.Bind(q.unit)
	if b.Document == nil {
		return boundQuery{}, b.Faults
	}
	return boundQuery{
		Query: b.Document.(*ir.Query), schema: dictionary, warnings: b.Faults, columns: b.Headings,
		given: maps.Clone(params), used: b.Used, matches: b.Matches, givenStars: given, stars: found,
	}, nil
}

func (q *Query) warn(warnings ...diag.Diagnostic) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, warning := range warnings {
		if len(q.warnings) < q.room+mostRunWarnings {
			q.warnings.Add(warning)
		}
	}
}

// Warnings returns the warnings about the query, from compiling it and, up to a few hundred, from all its
// runs so far. Where a query is shared, use Results.Warnings, which keeps runs apart.
func (q *Query) Warnings() diag.List {
	q.mu.Lock()
	defer q.mu.Unlock()
	return slices.Clone(q.warnings)
}

// ResultNames returns the name of each result, in order. A nameless one is "".
func (q *Query) ResultNames() []string {
	names := make([]string, len(q.outline.Results))
	for i, result := range q.outline.Results {
		names[i] = result.Name
	}
	return names
}
