// Package refpathout takes a canonical query and gives a reference path, the notation of mapping
// tables. Reading the path back gives the same rows on any model that is valid against its schema.
package refpathout

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Write returns the path for a canonical query whose libraries are inlined. If
// the notation cannot express the query, the diagnostics hold an error and there is no text.
func Write(document ir.Document, dictionary *schema.Schema) ([]byte, diag.List) {
	w := &writer{schema: dictionary}
	query, isQuery := document.(*ir.Query)
	var text string
	switch {
	case !isQuery:
		w.refuse(document, "a library")
	case len(query.Results) > 1:
		w.refuse(query.Results[1], "a second result")
	case query.Response != nil:
		w.refuse(query.Response, "a partial model")
	case query.Remote != nil:
		w.refuse(query.Remote, "where a query runs")
	case len(query.Domains) > 0:
		w.refuse(query.Domains[0], "where a query runs")
	default:
		text = w.result(query.Results[0])
	}
	if w.faults.Err() != nil {
		return nil, w.faults
	}
	return []byte(text + "\n"), w.faults
}

type writer struct {
	schema *schema.Schema
	faults diag.List
}

func (w *writer) refuse(node ir.Node, what string) {
	w.faults.Add(diag.Errorf(node.Pos(), diag.Unsupported, "a reference path cannot say %s", what))
}

func (w *writer) result(r *ir.Result) string {
	if r.Table != nil {
		w.refuse(r.Table, "computed columns, groups, or an order or limit of rows")
	}
	if r.Items != nil && len(r.Items.Sort) > 0 {
		w.refuse(r.Items.Sort[0], "an order of rows")
	}
	if r.Expr != nil {
		w.refuse(r.Expr, "this expression")
		return ""
	}
	path, items := r.Path, r.Items
	if items != nil && len(items.Columns) == 1 {
		path = slices.Concat(path, items.Columns[0])
	}
	if !isAnchored(path) {
		w.refuse(r, "a query that does not start from an entity")
	}
	if items == nil {
		return w.path(path, cursor{}, nothing).text
	}
	heading := ""
	switch {
	case len(items.Columns) == 0, !items.Exclude && (len(items.Columns) > 1 || r.Path.Moves()):
		w.refuse(items, "these columns: its rows are its ends, or pairs of a start and an end")
	case !items.Exclude:
		heading = "-- run with --pairs\n"
	}
	if items.Spread < len(items.Columns) || items.Spread == 0 {
		w.faults.Add(diag.Warningf(items.Span, diag.Extension,
			"a reference path gives a row for each distinct value, and none where the value is unset"))
	}
	written := w.path(path, cursor{}, nothing)
	if len(items.Columns) == 1 {
		return heading + written.text
	}
	var columns []string
	for _, column := range items.Columns {
		if !column.Yields() && (len(column) == 0 || !isFwd(column[len(column)-1])) {
			w.refuse(items, "one of several columns that does not end on an attribute")
		}
		columns = append(columns, "["+w.path(column, written.end, nothing).text+"]")
	}
	return lines(written.text, strings.Join(columns, "\n"))
}

func isFwd(step ir.Step) bool {
	_, ok := step.(*ir.Fwd)
	return ok
}

// isAnchored reports whether a path names an entity on every way into it. A
// negation that came first would start from the entities inside it.
func isAnchored(path ir.Path) bool {
	if len(path) == 0 {
		return false
	}
	switch s := path[0].(type) {
	case *ir.Not:
		return false
	case *ir.Combine:
		return len(s.Branches) > 0 && !slices.ContainsFunc(s.Branches, func(branch ir.Path) bool { return !isAnchored(branch) })
	case *ir.Type, *ir.Fwd, *ir.Inv, *ir.Val, *ir.Closure, *ir.Call, *ir.Filter, *ir.In, *ir.Shared:
	}
	return true
}

func lines(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n")
}
