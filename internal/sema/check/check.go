// Package check is the binder. It takes a parsed query or library, a schema and the loaded
// libraries, and gives a bound copy with its errors and warnings, so that no later pass
// has to resolve a name. The linter is these same diagnostics.
//
// It follows the types that each step's instances can have, so that an
// attribute needs no entity unless it is ambiguous. In what it returns, every
// attribute has its entity, every name is a key of the schema, and every Call
// has its Body. A name that means different attributes on different instances
// has become a union.
package check

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// An Environment is what names are bound to.
type Environment struct {
	Schema *schema.Schema
	// Libraries are the standalone ones. Of two with one id, the later counts.
	Libraries []*ir.Library
	// Views are those that need no library's name. If it is nil, they are those of Libraries.
	Views *view.Scope
	// OnMatch, if it is set, is told of each name that is looked for in the data.
	OnMatch func(Match)
	// KeepFilters leaves the test of each QUERY whole, instead of lowering it to core steps.
	KeepFilters bool
	// Lint adds warnings of what is valid, but can hardly be meant.
	Lint bool
	// formulas are those that are being bound, outermost first. The views in one are bound by checkers of their own.
	formulas []diag.Span
}

func (env Environment) withViews() Environment {
	if env.Views == nil {
		env.Views = view.NewScope(env.Schema, env.Libraries, nil)
	}
	return env
}

type checker struct {
	Environment
	// types and attributes hold each library definition once it is bound.
	types      map[*ir.LibraryEntity]*definition
	attributes map[use]*definition
	// formals are the parameters of the definition that is being bound for its own sake.
	formals []string
	// expanding names the definitions being bound, outermost first.
	expanding  []string
	earlier    []earlier
	predicates map[*ir.Predicate]*ir.Predicate
	// passed is what the enclosing clause knows of the arguments of a disjunction or a negation.
	passed  map[*ir.Predicate][]view.Subject
	machine *eval.Machine
	// size counts steps, with libraries expanded.
	size, sizeLimit int
	faults          diag.List
	failures        int
	// spelledOut and lowered tell the steps that qtrans wrote from the user's, for lint.
	spelledOut map[diag.Span]bool
	lowered    bool
}

func newChecker(env Environment, own ...*ir.Library) *checker {
	env = env.withViews()
	env.Libraries = slices.Concat(env.Libraries, own)
	return &checker{
		Environment: env,
		sizeLimit:   maxSize,
		predicates:  map[*ir.Predicate]*ir.Predicate{},
		passed:      map[*ir.Predicate][]view.Subject{},
		spelledOut:  map[diag.Span]bool{},
		types:       map[*ir.LibraryEntity]*definition{},
		attributes:  map[use]*definition{},
	}
}

// maxFaults keeps a file that is wrong throughout from flooding the terminal.
const maxFaults = 100

func (c *checker) report(err error) {
	for _, fault := range diag.From(err) {
		isError := fault.Severity == diag.Error
		if len(c.faults) < maxFaults || c.Lint && len(c.faults) < 100*maxFaults || isError && c.failures == 0 {
			c.faults.Add(fault)
		}
		if isError {
			c.failures++
		}
	}
}

func (c *checker) anything() flow { return flow{types: typeinfo.Of(c.Schema)} }

// Query binds a query, gives each result a layout, and returns the headings of each. The query is nil if there is any error.
func Query(q *ir.Query, env Environment, layout Layout) (_ *ir.Query, headings [][]string, _ diag.List) {
	c := newChecker(env, q.Libraries...)
	c.sameSchema(q.Schemas)
	for _, result := range q.Results {
		for _, path := range result.Paths() {
			for range path.Walk() {
				c.sizeLimit += stepsPerWritten
			}
		}
	}
	bound := *q
	bound.Libraries, bound.Results = nil, nil
	for i, library := range q.Libraries {
		if slices.ContainsFunc(q.Libraries[:i], func(other *ir.Library) bool { return other.ID.Text == library.ID.Text }) {
			c.report(diag.Errorf(library.ID.Span, diag.Duplicate, "the library %q is defined twice", library.ID.Text))
		}
		bound.Libraries = append(bound.Libraries, c.library(library))
	}
	var scopes []*rowScope
	for _, result := range q.Results {
		r, rows := c.result(result)
		c.earlier = append(c.earlier, earlier{r, rows.roots[0].flow})
		bound.Results, scopes = append(bound.Results, r), append(scopes, rows)
	}
	if q.Response != nil {
		bound.Response = &ir.Response{At: q.Response.At, Contents: c.contents(q.Response.Contents, typeinfo.Of(c.Schema))}
	}
	if c.failures == 0 {
		headings = c.shape(bound.Results, scopes, layout)
	}
	if c.failures > 0 {
		return nil, nil, c.faults
	}
	return &bound, headings, c.faults
}

// Document binds a query, or every definition of a library. The document is
// nil if there is any error.
func Document(document ir.Document, env Environment) (ir.Document, diag.List) {
	library, ok := document.(*ir.Library)
	if !ok {
		q, _, faults := Query(document.(*ir.Query), env, Layout{})
		if q == nil {
			return nil, faults
		}
		return q, faults
	}
	c := newChecker(env, library)
	c.sameSchema(library.Schemas)
	bound := c.library(library)
	if c.failures > 0 {
		return nil, c.faults
	}
	return bound, c.faults
}

func (c *checker) sameSchema(named []ir.Name) {
	for _, name := range named {
		if !c.Schema.AnswersTo(name.Text) {
			c.report(diag.Warningf(name.Span, diag.SchemaMismatch,
				"this is written for the schema %s, and is used with %s", name.Text, c.Schema.Name))
		}
	}
}

func (c *checker) result(result *ir.Result) (*ir.Result, *rowScope) {
	bound := *result
	var cells []flow
	walked := c.path(result.Path, c.anything())
	if result.Expr != nil {
		walked = c.expression(&bound)
	} else if result.Goal != nil {
		bound.Goal, walked = c.goal(result.Goal)
	}
	bound.Path = walked.path
	if result.Items != nil {
		items := *result.Items
		items.Columns = make([]ir.Path, len(items.Columns))
		for i, column := range result.Items.Columns {
			cell := c.path(column, walked.end)
			items.Columns[i], cells = cell.path, append(cells, cell.end)
		}
		bound.Items = &items
	}
	rows := c.rowsOf(result, &bound, walked.end, cells)
	if result.Table != nil {
		bound.Table = c.writtenTable(result.Table, rows)
	}
	return &bound, rows
}
