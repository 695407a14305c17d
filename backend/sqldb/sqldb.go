// Package sqldb takes checked paths and gives SQL for the tables that package store writes,
// so that a query is pushed down to the database instead of loading the model.
//
// A path becomes a chain of common table expressions, each a set of pairs (o, n): an origin,
// and a node reached from it. A path that only has to reach something becomes nested EXISTS.
// Each statement is for one model, so on Citus it runs whole on one worker.
// Users' text is always a bound parameter.
package sqldb

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Compiler writes statements for one model or, if Model is nil, for any whose id is the first parameter.
type Compiler struct {
	Dialect dbschema.Dialect
	Schema  *schema.Schema
	Model   *model.Model
	Codes   dbschema.Codes
	Params  map[string]string
	// Partly is set if results start from only some instances.
	Partly bool
}

// A Statement has parameters $1, $2 and so on, all of which are text.
type Statement struct {
	SQL  string
	Args []string
}

// A builder writes one statement, and keeps the first fault that it meets.
type builder struct {
	*Compiler
	args    []string
	aliases int
	err     error
	// tables counts those that each table expression opens, and isTrial is set if the statement is only measured.
	tables  map[string]int
	isTrial bool
}

func (c *Compiler) builder() *builder { return &builder{Compiler: c, tables: map[string]int{}} }

func (b *builder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// bind returns a mark that statement turns into a parameter.
func (b *builder) bind(text string) string {
	at := slices.Index(b.args, text)
	if at < 0 {
		at, b.args = len(b.args), append(b.args, text)
	}
	return "?" + strconv.Itoa(at)
}

var mark = support.LazyRegexp(`\?\d+`)

// statement numbers the parameters last, since a condition that had one may have been folded away.
func (b *builder) statement(text string) Statement {
	var s Statement
	names, first := map[string]string{}, 1
	if b.Model == nil {
		first++
	}
	s.SQL = mark().ReplaceAllStringFunc(text, func(marked string) string {
		if names[marked] == "" {
			at, _ := strconv.Atoi(marked[1:])
			names[marked], s.Args = "$"+strconv.Itoa(first+len(s.Args)), append(s.Args, b.args[at])
		}
		return names[marked]
	})
	return s
}

func (b *builder) alias(letter string) string {
	b.aliases++
	return letter + strconv.Itoa(b.aliases)
}

// Start returns the statement for the nodes that a path gives from all instances, in order.
func (c *Compiler) Start(path ir.Path) (Statement, error) {
	b := c.builder()
	with, last := b.fromAll(path)
	return b.statement(with.String() + "SELECT n FROM " + last + " ORDER BY n"), b.err
}

// Follow returns the statement for the origins and nodes that a path gives from some pairs, each origin<<32 | instance.
func (c *Compiler) Follow(path ir.Path, pairs []uint64) (Statement, error) {
	b, with := c.builder(), &chain{}
	list := []byte{'['}
	for _, pair := range pairs {
		list = fmt.Appendf(list, "[%d,%d],", pair>>32, dbschema.Node(c.Model, model.Index(pair)))
	}
	given := "SELECT value ->> 0, value ->> 1 FROM json_each(%s)"
	if c.Dialect == dbschema.PostgreSQL {
		given = "SELECT CAST(value ->> 0 AS bigint), CAST(value ->> 1 AS bigint) FROM jsonb_array_elements(CAST(CAST(%s AS text) AS jsonb))"
	}
	last := b.steps(with, b.add(with, fmt.Sprintf(given, b.bind(strings.TrimSuffix(string(list), ",")+"]"))), path)
	return b.statement(with.String() + "SELECT o, n FROM " + last), b.err
}

func (c *Compiler) attribute(named ir.Attribute) *schema.Attribute {
	// The step is checked, so this cannot fail.
	_, attribute, _ := typeinfo.Resolve(c.Schema, named)
	return attribute
}

// inlined replaces each library call by its steps.
func inlined(path ir.Path) (flat ir.Path) {
	for _, step := range path {
		if call, ok := step.(*ir.Call); ok {
			flat = append(flat, inlined(call.Body)...)
		} else {
			flat = append(flat, step)
		}
	}
	return flat
}

const always, never = "TRUE", "FALSE"

func all(conditions ...string) string { return joined(conditions, " AND ", always, never) }

func anyOf(conditions ...string) string { return joined(conditions, " OR ", never, always) }

// joined nests a long run in halves, since SQLite limits the depth of an expression.
func joined(conditions []string, operator, neutral, decisive string) string {
	const longestRun = 16
	conditions = slices.Compact(slices.DeleteFunc(slices.Clone(conditions), func(c string) bool { return c == neutral }))
	switch half := len(conditions) / 2; {
	case len(conditions) == 0:
		return neutral
	case len(conditions) == 1:
		return conditions[0]
	case slices.Contains(conditions, decisive):
		return decisive
	case len(conditions) > longestRun:
		conditions = []string{joined(conditions[:half], operator, neutral, decisive), joined(conditions[half:], operator, neutral, decisive)}
	}
	return "(" + strings.Join(conditions, operator) + ")"
}

func not(condition string) string {
	switch condition {
	case always:
		return never
	case never:
		return always
	}
	return "NOT " + condition
}

// smallModel is the number of instances below which PostgreSQL's statistics may say nothing of a model.
const smallModel = 20_000

func (b *builder) exists(from, condition string) string {
	if condition == never {
		return never
	}
	if b.Dialect == dbschema.PostgreSQL && b.Model != nil && b.Model.Len() < smallModel {
		// The planner takes a model without statistics for a few rows, and would join nested tests by scanning
		// each once for every row of the others. An OFFSET leaves each a look-up by its index.
		condition += " OFFSET 0"
	}
	return "EXISTS (SELECT 1 FROM " + from + " WHERE " + condition + ")"
}
