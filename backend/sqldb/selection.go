package sqldb

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/ir"
)

// A selection is a SELECT of the nodes, as n, that some steps give from one node of an enclosing statement.
// Unlike a chain, it names nothing twice, so unions in a row do not multiply its size.

const noNodes = "SELECT CAST(0 AS bigint) AS n WHERE FALSE"

// mostTerms is for one compound SELECT, whose terms SQLite limits.
const mostTerms = 100

// moved returns the selection for one move.
func (b *builder) moved(node string, step ir.Step) string {
	union, ok := step.(*ir.Combine)
	if !ok || union.Op != ir.Union || len(union.Branches) > mostTerms || !(ir.Path{step}).Distributes() {
		return b.chained(node, ir.Path{step})
	}
	var terms []string
	for _, branch := range union.Branches {
		terms = append(terms, b.joinedUp(node, branch))
	}
	if terms = slices.DeleteFunc(terms, func(term string) bool { return term == noNodes }); len(terms) == 0 {
		return noNodes
	}
	return strings.Join(terms, " UNION ")
}

func (b *builder) chained(node string, path ir.Path) string {
	with, last := b.from(node, path)
	return with.String() + "SELECT n FROM " + last
}

// joinedUp returns the selection for a path that distributes, with a table for each move.
func (b *builder) joinedUp(node string, path ir.Path) string {
	var tables, conditions []string
	for path = inlined(path); ; path = path[1:] {
		var filters ir.Path
		filters, path = path.Cut()
		if conditions = append(conditions, b.reaches(filters, node)); len(path) == 0 {
			break
		}
		var e edge
		if ir.AttributeOf(path[0]) != nil {
			e = b.edge(path[0], node)
		} else {
			e = b.through(b.moved(node, path[0]), tables != nil)
		}
		tables, conditions, node = append(tables, e.table), append(conditions, e.condition), e.to
	}
	switch condition := all(conditions...); {
	case condition == never:
		return noNodes
	case tables == nil:
		return fmt.Sprintf("SELECT %s AS n WHERE %s", node, condition)
	default:
		// Without the plus, SQLite would scan a whole index to have the nodes in order for a UNION.
		return fmt.Sprintf("SELECT +%s AS n FROM %s WHERE %s", node, strings.Join(tables, " CROSS JOIN "), condition)
	}
}

// through makes a table of a selection. isLateral is set if that starts from the table before it.
// SQLite has no LATERAL, but json_each is as good.
func (b *builder) through(selection string, isLateral bool) edge {
	alias := b.alias("j")
	e := edge{"(" + selection + ") " + alias, always, alias + ".n"}
	switch {
	case selection == noNodes:
		e.condition = never
	case isLateral && b.Dialect == dbschema.PostgreSQL:
		e.table = "LATERAL " + e.table
	case isLateral:
		e.table, e.to = fmt.Sprintf("json_each((SELECT json_group_array(n) FROM (%s))) %s", selection, alias), alias+".value"
	}
	return e
}
