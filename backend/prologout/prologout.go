// Package prologout takes a canonical query and gives its paths as Prolog navigation predicates,
// or takes a model and gives the facts that they read, so that any Prolog system can run the query.
//
// The goals of a clause stand in the order of the path, so a Prolog system can run it from the path's start.
package prologout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

type writer struct {
	schema *schema.Schema
	// name is that of the predicate being written, after which its parts are called.
	name             string
	variables, parts int
	taken            map[string]bool
	texts            []string
	faults           diag.List
}

// Write returns the predicates for a canonical query or library whose libraries are inlined.
// If Prolog cannot express it, the diagnostics hold an error.
func Write(document ir.Document, dictionary *schema.Schema) ([]byte, diag.List) {
	w := &writer{schema: dictionary, taken: map[string]bool{"member": true, "length": true, "not": true, "dif": true, "forall": true}}
	switch d := document.(type) {
	case *ir.Library:
		for _, e := range d.Entities {
			w.predicate(e.Name.Key(), e.Type.Having(e.At), nil)
			for _, a := range e.Attributes {
				w.predicate(e.Name.Key()+"_"+a.Name.Key(), e.Type.Having(e.At), []ir.Path{a.Path})
			}
		}
	case *ir.Query:
		if d.Response != nil || d.Remote != nil || len(d.Domains) > 0 {
			w.refuse(d, "a partial model, or where a query runs")
		}
		for _, result := range d.Results {
			w.result(result)
		}
	}
	return []byte(strings.Join(w.texts, "\n")), w.faults
}

func (w *writer) refuse(node ir.Node, what string) {
	w.faults.Add(diag.Errorf(node.Pos(), diag.Unsupported, "navigation predicates cannot say %s", what))
}

// result writes a predicate from the path's start to its end, and a comment with the goal for its rows.
func (w *writer) result(r *ir.Result) {
	if r.Table != nil {
		w.refuse(r.Table, "computed columns, groups, or an order or limit of rows")
	}
	if r.Items != nil && len(r.Items.Sort) > 0 {
		w.refuse(r.Items.Sort[0], "an order of rows")
	}
	if r.Expr != nil {
		w.refuse(r.Expr, "this expression")
		return
	}
	start, columns, goal := r.Path, r.Paths()[1:], []string{"X"}
	if filters, rest := r.Path.Cut(); len(rest) > 0 && (r.Items == nil || r.Items.Exclude && len(columns) == 1) {
		start, columns, goal = filters, []ir.Path{slices.Concat(append([]ir.Path{rest}, columns...)...)}, []string{"_"}
	} else if r.Items != nil && r.Items.Exclude {
		goal = []string{"_"}
	}
	if r.Items != nil && r.Items.Spread < len(r.Items.Columns) {
		w.faults.Add(diag.Warningf(r.Items.Span, diag.Extension,
			"a predicate has an answer for each distinct value, and none where a value is unset"))
	}
	first := len(w.texts)
	name := w.predicate(cmp.Or(r.Name, "path"), start, columns)
	w.texts[first] = fmt.Sprintf("%% The rows: %s(%s)\n%s",
		name, strings.Join(append(goal, columnNames(len(columns))...), ", "), w.texts[first])
}

func columnNames(count int) (names []string) {
	if count == 1 {
		return []string{"Y"}
	}
	for i := range count {
		names = append(names, fmt.Sprint("Y", i+1))
	}
	return names
}

func (w *writer) unique(name string) string {
	candidate := name
	for n := 2; w.taken[candidate]; n++ {
		candidate = fmt.Sprint(name, "_", n)
	}
	w.taken[candidate] = true
	return word(candidate)
}

// predicate writes one whose first argument is what a path reaches from all instances,
// and whose others are what the columns reach from that.
func (w *writer) predicate(name string, start ir.Path, columns []ir.Path) string {
	w.name, w.variables, w.parts = name, 0, 0
	name, slot, arguments := w.unique(name), len(w.texts), columnNames(len(columns))
	w.texts = append(w.texts, "")
	from := "X"
	if start.Moves() {
		from = w.fresh()
	}
	goals := w.between(start, from, "X")
	for i, column := range columns {
		goals = append(goals, w.between(column, "X", arguments[i])...)
	}
	w.texts[slot] = clause(name, append([]string{"X"}, arguments...), anchored(from, goals))
	return name
}

// anchored makes sure that the first goal gives a variable its instances.
func anchored(variable string, goals []string) []string {
	if len(goals) > 0 && (strings.HasPrefix(goals[0], "instance_entity("+variable+",") ||
		strings.HasPrefix(goals[0], "instance_attribute_value(")) {
		return goals
	}
	return slices.Insert(goals, 0, "instance_entity("+variable+", _)")
}

var variablePattern = support.LazyRegexp(`'(?:\\x[0-9A-F]+\\|\\.|[^'\\])*'|"[^"]*"|\b[A-Z]\w*`)

// clause writes _ for a variable that stands only once.
func clause(name string, arguments, goals []string) string {
	text := fmt.Sprintf("%s(%s) :-\n    %s.\n", name, strings.Join(arguments, ", "), strings.Join(goals, ",\n    "))
	counts := map[string]int{}
	for _, found := range variablePattern().FindAllString(text, -1) {
		counts[found]++
	}
	return variablePattern().ReplaceAllStringFunc(text, func(found string) string {
		if counts[found] == 1 && found[0] != '\'' && found[0] != '"' {
			return "_"
		}
		return found
	})
}

func (w *writer) fresh() string {
	w.variables++
	return fmt.Sprint("V", w.variables)
}
