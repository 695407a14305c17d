// Package refpath reads the reference paths of ISO 10303 mapping tables, and the tables themselves.
//
// The notation is ambiguous without a schema, so reading takes two passes. Parse finds the syntax errors, and Query makes the steps.
package refpath

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A Path is a parsed reference path. It embeds an ir.At.
type Path refpath.Path

// Parse reads a path. It is nil if the diagnostics hold an error.
func Parse(source *diag.Source) (*Path, diag.List) {
	path, faults := refpath.Parse(source)
	return (*Path)(path), faults
}

// Rows says what a path's rows are.
type Rows uint8

// The kinds of row.
const (
	Ends   = Rows(refpath.Ends)   // the distinct instances or values that it reaches
	Starts = Rows(refpath.Starts) // the instances that it holds for
	Pairs  = Rows(refpath.Pairs)  // each start with each of its ends
)

// Query returns the path as a query with one result. mapping may be nil. If the
// diagnostics hold an error, the query is nil or is fit only for finding more.
func (p *Path) Query(dictionary *schema.Schema, mapping *Mapping, rows Rows) (*ir.Query, diag.List) {
	return (*refpath.Path)(p).Query(dictionary, (*refpath.Mapping)(mapping), refpath.Rows(rows))
}

// ReadsAsExpression reports whether a text that is also valid EXPRESS is meant
// as that: it starts with a name that no path can, or indexes a population.
func (p *Path) ReadsAsExpression(dictionary *schema.Schema, mapping *Mapping) bool {
	return (*refpath.Path)(p).ReadsAsExpression(dictionary, (*refpath.Mapping)(mapping))
}

// Format writes a path's operators and quotes in plain characters, with single blanks, and indents
// its lines by their brackets. Comments, labels and line breaks stay.
func Format(source *diag.Source) (string, error) { return refpath.Format(source) }

// A Table is a mapping table: it defines the entities and attributes of an application's model, the ARM, by reference paths
// over a schema. It embeds an ir.At. Its field Name is that of the module, or else of the file, and IsHTML gives its format.
type Table refpath.Table

// IsTable reports whether a text looks like a mapping table.
func IsTable(source *diag.Source) bool { return refpath.IsTable(source) }

// ReadTable reads a table in XML, HTML or YAML. Its paths are not parsed yet.
func ReadTable(source *diag.Source) (*Table, error) {
	table, err := refpath.ReadTable(source)
	return (*Table)(table), err
}

// Defines reports whether the table has an entry for an entity or, unless it is absent, for that attribute of it.
func (t *Table) Defines(entityName, attribute ir.Name) bool {
	return (*refpath.Table)(t).Defines(entityName, attribute)
}

// Slips returns the faults that show in the table's paths without a schema.
func (t *Table) Slips() diag.List { return (*refpath.Table)(t).Slips() }

// A Mapping is some tables read against a schema. Its field Library has a definition for
// each entry. One that cannot be translated has the reason in its Faults.
type Mapping refpath.Mapping

// Link reads tables as one, so that they may use and extend each other's
// entities. Entries that repeat are alternatives. With no tables it returns nil.
func Link(tables []*Table, dictionary *schema.Schema) *Mapping {
	var own []*refpath.Table
	for _, table := range tables {
		own = append(own, (*refpath.Table)(table))
	}
	return (*Mapping)(refpath.Link(own, dictionary))
}
