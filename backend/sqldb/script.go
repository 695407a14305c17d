package sqldb

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Script writes results for any model: a statement for each one's instances, and one for each of
// its columns, which gives a row for each instance and each thing in its cell. Comments give the parameters.
func (c *Compiler) Script(results []*ir.Result) ([]byte, error) {
	var script strings.Builder
	for _, result := range results {
		if result.Expr != nil {
			return nil, diag.Errorf(result.Expr.Pos(), diag.Unsupported, "SQL cannot say an expression that is not a set of instances")
		}
		if result.Table != nil {
			return nil, diag.Errorf(result.Table.Span, diag.Unsupported,
				"SQL cannot say computed columns, groups, or an order or limit of rows, since each column is a statement of its own").
				WithHint("run --db can")
		}
		if result.Items != nil && (len(result.Items.Sort) > 0 || result.Distinct && result.Items.Exclude) {
			return nil, diag.Errorf(result.Span, diag.Unsupported, "SQL cannot say sort or distinct, since each column is a statement of its own").
				WithHint("run --db can")
		}
		for i, path := range result.Paths() {
			b, title := c.builder(), fmt.Sprintf("-- result %q", result.Name)
			b.require(result.Path)
			if b.err != nil {
				return nil, b.err
			}
			with, last := b.fromAll(result.Path)
			selection := "SELECT " + b.number("n") + " FROM " + last + " ORDER BY n"
			if i > 0 {
				title += fmt.Sprint(", column ", i)
				selection = strings.Join(b.column(with, b.add(with, "SELECT n, n FROM "+last), path), "\nUNION ") + "\nORDER BY 1, 2"
			}
			if b.err != nil {
				return nil, b.err
			}
			script.WriteString(title + "\n-- $1 is the id of a row of qtrans_model\n")
			statement := b.statement(with.String() + selection)
			for at, arg := range statement.Args {
				fmt.Fprintf(&script, "-- $%d = %q\n", at+2, arg)
			}
			script.WriteString(statement.SQL + ";\n")
		}
	}
	return []byte(script.String()), nil
}

func (b *builder) require(path ir.Path) {
	taken := b.Takes(path)
	if taken == len(path) {
		return
	}
	fault := diag.Errorf(path[taken].Pos(), diag.Limit, "this is too large for one statement")
	if step := b.Refusal(path[taken]); step != nil {
		fault = diag.Errorf(step.Pos(), diag.Unsupported, "SQL cannot say this step")
	}
	b.fail(fault.WithHint("run --db can: it gives such steps to the evaluator"))
}

func (b *builder) number(node string) string {
	return fmt.Sprintf("(SELECT number FROM qtrans_instance WHERE model = $1 AND type = %s AND node = %s)", typeOf(node), node)
}

// column returns selections of an instance's number and a text: that of a value, or #12 for an instance.
func (b *builder) column(with *chain, last string, path ir.Path) (selections []string) {
	if path = inlined(path); !path.Yields() {
		if b.require(path); b.err != nil {
			return nil
		}
		return []string{fmt.Sprintf("SELECT %s, '#' || %s FROM %s", b.number("o"), b.number("n"), b.steps(with, last, path))}
	}
	head := path[:len(path)-1]
	if union, ok := path[len(path)-1].(*ir.Combine); ok {
		for _, branch := range union.Branches {
			selections = append(selections, b.column(with, last, slices.Concat(head, branch))...)
		}
		return selections
	}
	val := *path[len(path)-1].(*ir.Val)
	val.Output = ir.KeptInstances
	path = slices.Concat(head, ir.Path{&val})
	if b.require(path); b.err != nil || b.attribute(val.Attribute).Kind != schema.Explicit {
		return []string{"SELECT 0, '' WHERE FALSE"}
	}
	s, v, passing := b.subject(&val), b.alias("v"), always
	if val.Test != nil && (val.Members.Kind == ir.AnyMember || val.Members.Kind == ir.MembersOfSize) {
		passing = logic(val.Test, func(c *ir.Comparison) string { return s.matches(c, v) })
	}
	return []string{fmt.Sprintf("SELECT %s, %s.text FROM %s CROSS JOIN qtrans_value %[2]s WHERE %[4]s",
		b.number("o"), v, b.steps(with, last, path), all(s.rows(v, "n"), fmt.Sprintf("%s.kind >= %d", v, dbschema.String), passing))}
}
