// Package compile binds parsed texts. It takes a syntax.Unit, a schema and the loaded libraries, and gives
// checked IR with its diagnostics. Running, translating and linting all start here, so they agree on what a name means.
package compile

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/refpath"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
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
	// Show are the columns to add to each result.
	Show []ir.Name
}

// A Binding is a text checked against a schema.
type Binding struct {
	// Written is the IR as the front end gave it. Document is nil if there are errors.
	Written, Document ir.Document
	Env               check.Environment
	// Used are the parameters that the text took as it was read.
	Used   []string
	Faults diag.List
}

// lintCodes are of the warnings that only lint reports. Each is about a query that runs as its text says.
var lintCodes = []diag.Code{diag.MissingAggregate, diag.OutOfBounds, diag.Contradiction, diag.AlwaysHolds, diag.Unused}

// Bind turns to the built-in library only for a name that is otherwise unknown,
// so that it costs other queries nothing, and cannot change what they mean.
func (b Binder) Bind(unit *syntax.Unit) Binding {
	bound := b.attempt(unit)
	if first := slices.IndexFunc(bound.Faults, IsUnknownName); first >= 0 && unit.Table() == nil && unit.Module() == nil {
		if table := b.builtInTable(unit); table != nil {
			b.tables, b.builtIn = b.tables.with(table), table.Name
			if again := b.attempt(unit); !slices.ContainsFunc(again.Faults,
				func(d diag.Diagnostic) bool { return samePlace(d, bound.Faults[first]) }) ||
				bound.Faults[first].Code != diag.UnknownAttribute {
				bound = again
			}
		}
	}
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

func samePlace(a, b diag.Diagnostic) bool {
	return a.File == b.File && a.Line == b.Line && a.Column == b.Column
}

// builtInTable is nil if the user's own tables have any of its names, which must not merge.
func (b Binder) builtInTable(unit *syntax.Unit) *refpath.Table {
	words := unit.Source.Text()
	for _, path := range b.Show {
		words += " ." + path.Text
	}
	for _, value := range b.Params {
		words += " ." + value
	}
	for _, library := range b.libraries {
		words += " " + library.Span.Source.Text()
	}
	source := builtin.Library(b.Schema, words)
	if source == nil {
		return nil
	}
	table, err := refpath.ReadTable(source)
	if own := b.tables.mapping(b.Schema); err != nil || slices.Contains(b.removed, table.Name.Key()) ||
		own != nil && slices.ContainsFunc(own.Library.Entities, func(e *ir.LibraryEntity) bool { return table.Defines(e.Name, ir.Name{}) }) {
		return nil
	}
	return table
}

func (b Binder) syntaxEnv() syntax.Env {
	return syntax.Env{Schema: b.Schema, Mapping: b.tables.mapping(b.Schema), Modules: b.Modules, Params: b.Params}
}

func (b Binder) attempt(unit *syntax.Unit) Binding {
	bound := Binding{Env: check.Environment{Schema: b.Schema, Libraries: b.linked(b.Schema), Lint: b.Lint, KeepFilters: b.KeepFilters}}
	if table := unit.Table(); table != nil {
		bound.Document, bound.Faults = check.Table(table.Name, bound.Env, table.Defines)
		return bound
	}
	resolved := unit.Resolve(b.syntaxEnv())
	bound.Written, bound.Used, bound.Faults = resolved.Document, resolved.Used, resolved.Faults
	if bound.Written != nil && len(b.Modules) > 0 {
		called, faults := b.calledModules(bound.Written)
		bound.Env.Libraries, bound.Faults = slices.Concat(called, bound.Env.Libraries), append(bound.Faults, faults...)
	}
	var found diag.List
	switch written := bound.Written.(type) {
	case *ir.Query:
		var checked *ir.Query
		if checked, found = check.Query(written, bound.Env, b.Show); checked != nil {
			bound.Document = checked
		}
	case *ir.Library:
		bound.Document, found = check.Document(written, bound.Env)
	}
	if bound.Faults.Add(found...); bound.Faults.Err() != nil {
		bound.Document = nil
	}
	return bound
}

// linked returns the libraries, with the mapping tables as one more.
func (v Vocabulary) linked(dictionary *schema.Schema) []*ir.Library {
	mapping := v.tables.mapping(dictionary)
	if mapping == nil {
		return v.libraries
	}
	libraries := append(slices.Clip(v.libraries), mapping.Library)
	if v.builtIn.Text == "" {
		return libraries
	}
	// It comes first, so that a user's library of the same id hides it.
	named := *mapping.Library
	named.ID = v.builtIn
	return slices.Insert(libraries, 0, &named)
}
