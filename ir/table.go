package ir

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Table shapes the rows that a result gives: it multiplies them, adds columns, and then groups, sorts and cuts them, over all the models.
//
// Its expressions and chains read a row through variables: SELF, an ItemVariable for each of the result's own items,
// and the Name of each of Each.
type Table struct {
	At
	// Each give a row for each thing that they reach, in order.
	Each    []Chain
	Columns []Column
	// Sort orders the rows, before any order of the result's own. The Column of a key is an index of Columns.
	Sort []SortKey
	// Limit is the most rows to give, or nil.
	Limit *int
}

// A Column is a value that is worked out for each row.
type Column struct {
	At
	Heading string
	// Key is set if the rows are grouped by it, and Hidden if it only sorts them.
	Key, Hidden bool
	// Total is "" unless the column sums up the values that a group's rows have.
	Total Total
	// Expr may name each of Chains, as an expression names a view's attribute. It is nil for a count of rows.
	Expr   Expr
	Chains []Chain
	// Types are the entities that each variable of the row can be of, where that is known. The checker sets them.
	Types map[string][]Name
}

// A Total is a way to sum up a group. Its value is the function's name.
type Total string

// The totals.
const (
	Count   Total = "COUNT"
	Sum     Total = "SUM"
	Min     Total = "MIN"
	Max     Total = "MAX"
	Average Total = "AVG"
)

// IsValid reports whether it is one of the totals.
func (t Total) IsValid() bool { return slices.Contains([]Total{Count, Sum, Min, Max, Average}, t) }

// A Chain is a path that keeps the order and the repeats of each LIST and ARRAY that it passes through.
type Chain struct {
	At
	// Name is the variable that holds what it reaches, and From the one that it starts from.
	Name, From string
	Links      []Link
}

// A Link is the steps of one name in a chain.
// A member of a list that one link reaches keeps its place, unset, if later links reach nothing.
type Link struct {
	At
	// Label is the name as it was written.
	Label string
	Path  Path
	// Indexes pick from what the path reaches from each instance.
	Indexes []int64
}

// ItemVariable names one of a result's own items, counted from 1.
func ItemVariable(position int) string { return "item_" + strconv.Itoa(position) }

// Width returns how many items a row of the result has, without those of its Table.
func (r *Result) Width() int {
	width := len(r.Paths())
	if r.Goal != nil {
		width += r.Goal.Predicates[0].Arity - 1
	}
	if r.Items != nil && r.Items.Exclude {
		width--
	}
	return width
}

// Groups reports whether the rows are groups. The table may be nil.
func (t *Table) Groups() bool {
	return t != nil && slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Key || c.Total != "" })
}

// WithPaths returns a copy with the path of each link changed. The table may be nil.
func (t *Table) WithPaths(change func(Path) Path) *Table {
	if t == nil {
		return nil
	}
	chains := func(all []Chain) []Chain {
		all = slices.Clone(all)
		for i := range all {
			all[i].Links = slices.Clone(all[i].Links)
			for j, link := range all[i].Links {
				all[i].Links[j].Path = change(link.Path)
			}
		}
		return all
	}
	return copied(t, func(t *Table) {
		t.Each, t.Columns = chains(t.Each), slices.Clone(t.Columns)
		for i, column := range t.Columns {
			t.Columns[i].Chains = chains(column.Chains)
		}
	})
}

// String returns the table on one line.
func (t *Table) String() string {
	var parts []string
	for _, each := range t.Each {
		parts = append(parts, "each "+each.String())
	}
	for _, c := range t.Columns {
		text := fmt.Sprintf("%s%s%q = %s(", when(c.Key, "key "), when(c.Hidden, "hidden "), c.Heading, c.Total)
		parts = append(parts, text+joined(present(c.Expr), "", ExprText)+")"+when(c.Chains != nil, " with ")+joined(c.Chains, ", ", Chain.String))
	}
	if t.Sort != nil {
		parts = append(parts, "sort by "+joined(t.Sort, ", ", SortKey.String))
	}
	if t.Limit != nil {
		parts = append(parts, fmt.Sprint("limit ", *t.Limit))
	}
	return "table(" + strings.Join(parts, "; ") + ")"
}

// String returns the chain with its steps.
func (c Chain) String() string {
	return c.Name + ": " + c.From + joined(c.Links, "", func(l Link) string {
		return ".(" + l.Path.String() + ")" + when(l.Indexes != nil, fmt.Sprint(l.Indexes))
	})
}

// Label returns the chain as it was written.
func (c Chain) Label() string { return joined(c.Links, ".", func(l Link) string { return l.Label }) }
