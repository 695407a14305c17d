// Package compile binds parsed texts. It takes a syntax.Unit, a schema and the loaded libraries, and gives
// checked IR with its diagnostics. Running, translating and linting all start here, so they agree on what a name means.
package compile

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/sema/check"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Binder says how a text's names are to be bound.
type Binder struct {
	Vocabulary
	Schema *schema.Schema
	// Lint and KeepFilters are those of check.Environment.
	Lint, KeepFilters bool
	Params            map[string]string
	Layout            check.Layout
}

// A Binding is a text checked against a schema.
type Binding struct {
	// Written is the IR as the front end gave it. Document is nil if there are errors.
	Written, Document ir.Document
	Env               check.Environment
	// Headings are those of each result.
	Headings [][]string
	// Used are the parameters that the text took as it was read.
	Used []string
	// Matches are the names that it looks for in the data.
	Matches []check.Match
	Faults  diag.List
}

// lintCodes are of the warnings that only lint reports. Each is about a query that runs as its text says.
var lintCodes = []diag.Code{diag.MissingAggregate, diag.OutOfBounds, diag.Contradiction, diag.AlwaysHolds, diag.Unused}

// Bind resolves and checks a text.
func (b Binder) Bind(unit *syntax.Unit) Binding {
	bound := b.check(unit)
	for i, fault := range bound.Faults {
		if b.Schema.Partial != nil && IsUnknownName(fault) {
			bound.Faults[i] = explainByDictionary(fault, b.Schema)
		}
	}
	if !b.Lint {
		bound.Faults = slices.DeleteFunc(bound.Faults, func(d diag.Diagnostic) bool {
			// In a clause, an unused variable is likely a misspelling that changes the rows.
			return slices.Contains(lintCodes, d.Code) && (unit.Module() == nil || d.Code != diag.Unused)
		})
	}
	return bound
}

// IsUnknownName reports whether an error is of a name that another schema may have.
func IsUnknownName(d diag.Diagnostic) bool {
	return d.Severity == diag.Error && strings.HasPrefix(string(d.Code), "unknown-")
}

func (b Binder) check(unit *syntax.Unit) (bound Binding) {
	env, mapping := b.environment(b.Schema)
	env.Lint, env.KeepFilters = b.Lint, b.KeepFilters
	bound.Env = env
	if table := unit.Table(); table != nil {
		bound.Document, bound.Faults = check.Table(table.Name, bound.Env, mapping.Listing(table, b.Lint))
		if b.Lint {
			bound.Faults = append(bound.Faults, mapping.Misfits(table)...)
		}
		return bound
	}
	names := syntax.Env{Schema: b.Schema, Views: check.NewBinder(env), Mapping: mapping, Modules: b.Modules, Params: b.Params}
	resolved := unit.Resolve(names)
	bound.Written, bound.Used, bound.Faults = resolved.Document, resolved.Used, resolved.Faults
	if bound.Written != nil && len(b.Modules) > 0 {
		called, faults := b.calledModules(bound.Written, names, env)
		bound.Env.Libraries, bound.Faults = slices.Concat(called, bound.Env.Libraries), append(bound.Faults, faults...)
	}
	var found diag.List
	env = bound.Env
	env.OnMatch = func(match check.Match) { bound.Matches = append(bound.Matches, match) }
	switch written := bound.Written.(type) {
	case *ir.Query:
		var checked *ir.Query
		b.Layout.ParseExpression = expressq.ParseColumn
		if checked, bound.Headings, found = check.Query(written, env, b.Layout); checked != nil {
			bound.Document = checked
		}
	case *ir.Library:
		bound.Document, found = check.Document(written, env)
	}
	if bound.Faults.Add(slices.Concat(found, env.Views.Warnings())...); bound.Faults.Err() != nil {
		bound.Document = nil
	}
	return bound
}
