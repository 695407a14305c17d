package sqldb

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A database expands a table expression wherever it is named, and nests a test once for each move.
// These keep a statement well within what either database accepts.
const (
	maxExpanded = 5000
	maxDepth    = 60
)

// Takes returns how many of a path's first steps can be pushed down as one statement.
func (c *Compiler) Takes(path ir.Path) int {
	path = path[:c.expressible(path)]
	if c.Dialect != dbschema.SQLite || c.Model == nil {
		return len(path)
	}
	// SQLite refuses a statement that opens 1,000 tables. The rest are for the statement's start.
	const mostTables = 950
	b, with, last := c.builder(), &chain{}, "given"
	b.isTrial = true
	for i := range path {
		if last = b.steps(with, last, path[i:i+1]); b.tables[last] > mostTables {
			return i
		}
	}
	return len(path)
}

// tablesIn counts a table expression's own tables wherever it is named, and not where it is defined.
func (b *builder) tablesIn(selection string) (count int) {
	depth, defining := 0, 0
	for i, c := range []byte(selection) {
		after := func(words string) bool { return defining == 0 && strings.HasSuffix(selection[:i], words) }
		if after("FROM ") || after("JOIN ") {
			name, _, _ := strings.Cut(selection[i:], " ")
			name, _, _ = strings.Cut(name, ")")
			count += 1 + b.tables[name]
		}
		switch c {
		case '(':
			if depth++; after("MATERIALIZED ") || after(") AS ") {
				defining = depth
			}
		case ')':
			if depth--; depth < defining {
				defining = 0
			}
		}
	}
	return count
}

func (c *Compiler) expressible(path ir.Path) int {
	size := 1
	for i, step := range path {
		own, depth := measure(step)
		if size = size*uses(step) + own; size > maxExpanded || max(i, depth) > maxDepth || c.Refusal(step) != nil {
			return i
		}
	}
	return len(path)
}

// uses is how often a step's statement names the set before it.
func uses(step ir.Step) int {
	if s, ok := step.(*ir.Combine); ok && s.Op != ir.Meet && (ir.Path{s}).Moves() {
		return len(s.Branches)
	}
	count := 1
	if call, ok := step.(*ir.Call); ok {
		for _, inner := range call.Body {
			count = min(count*uses(inner), maxExpanded)
		}
	}
	return count
}

func measure(step ir.Step) (size, depth int) {
	paths := ir.Subpaths(step)
	if in, ok := step.(*ir.In); ok && in.Of != nil {
		paths = []ir.Path{in.Of.Path}
	}
	for _, path := range paths {
		own, moves := 0, 0
		for _, inner := range path {
			innerSize, innerDepth := measure(inner)
			if own = own*uses(inner) + innerSize; own > maxExpanded {
				return own, depth
			}
			if (ir.Path{inner}).Moves() {
				moves++
			}
			depth = max(depth, moves+innerDepth)
		}
		size += own
	}
	if val, ok := step.(*ir.Val); ok {
		size += len(ir.Comparisons(val.Test))
	}
	return size + 1, depth + 1
}

// Refusal returns the first step, in or below one, that SQL cannot express, or nil.
func (c *Compiler) Refusal(step ir.Step) ir.Step {
	for inner := range (ir.Path{step}).Walk() {
		if !c.canPushDown(inner) {
			return inner
		}
	}
	return nil
}

func (c *Compiler) canPushDown(step ir.Step) bool {
	switch s := step.(type) {
	case *ir.Filter, *ir.Shared:
		return false
	case *ir.In:
		return s.Of == nil && c.Model != nil || s.Of != nil && !c.Partly && !slices.ContainsFunc(s.Of.Path, func(inner ir.Step) bool {
			size, _ := measure(inner)
			return size > maxExpanded || c.Refusal(inner) != nil
		})
	case *ir.Fwd:
		return c.isInTables(s.Attribute)
	case *ir.Inv:
		// An inv through an explicit attribute sees only what is stored anyway.
		return c.attribute(s.Attribute).Kind == schema.Explicit || c.isInTables(s.Attribute)
	case *ir.Val:
		return s.Output == ir.KeptInstances && c.isInTables(s.Attribute) &&
			(c.attribute(s.Attribute).Kind == schema.Explicit || s.TestsEmptiness() && s.Select == nil) &&
			!slices.ContainsFunc(ir.Comparisons(s.Test), func(comparison *ir.Comparison) bool { return !c.canCompare(comparison) })
	case *ir.Type, *ir.Combine, *ir.Not, *ir.Closure, *ir.Call:
	}
	return true
}

func (c *Compiler) canCompare(comparison *ir.Comparison) bool {
	text, err := literal.Text(comparison, c.Params)
	if err != nil || c.Dialect == dbschema.SQLite || !comparison.Op.IsPattern() {
		return true
	}
	_, ok := postgresPattern(text)
	return ok
}

// isInTables reports whether the tables hold an attribute for every instance that has it: none derives it, or names a constant.
func (c *Compiler) isInTables(named ir.Attribute) bool {
	attribute, owner := c.attribute(named), c.Schema.Entity(named.Entity.Text)
	var types []*schema.Combination
	if c.Model == nil {
		for _, e := range append(owner.Descendants(), owner) {
			types = append(types, c.Schema.Combine(e))
		}
	} else {
		for _, t := range c.Model.Types {
			if t.Is(owner) && t.Count > 0 {
				types = append(types, t.Combination)
			}
		}
	}
	if attribute.Kind == schema.Inverse {
		if _, through, err := attribute.Inverted(); err != nil || through.Kind != schema.Explicit {
			return false
		}
	}
	if attribute.Kind == schema.Derived || c.Codes.Attributes[dbschema.NameOf(attribute)].Has(dbschema.Constant) {
		return false
	}
	return !slices.ContainsFunc(types, func(t *schema.Combination) bool {
		table, err := t.Attributes()
		return err != nil || table.InForce(attribute).Kind != attribute.Kind ||
			attribute.Kind == schema.Inverse && table.InForce(attribute) != attribute
	})
}
