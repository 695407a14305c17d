package sqldb

import (
	"fmt"
	"strings"

	"github.com/qtrans/qtrans/ir"
)

// A chain is the table expressions of one WITH.
type chain []string

func (c *chain) String() string { return "WITH RECURSIVE\n" + strings.Join(*c, ",\n") + "\n" }

const noOrigin = "CAST(0 AS bigint)"

// add returns the name of a set of pairs.
func (b *builder) add(with *chain, selection string) string {
	name := b.alias("s")
	*with, b.tables[name] = append(*with, name+"(o, n) AS MATERIALIZED ("+selection+")"), b.tablesIn(selection)
	return name
}

// fromAll starts from the instances that have a string, or else from those of the types that can pass.
func (b *builder) fromAll(path ir.Path) (with *chain, last string) {
	with, path = &chain{}, inlined(path)
	start := b.lookUp(path)
	if start == "" {
		start = fmt.Sprintf("SELECT %s, node FROM qtrans_instance WHERE %s", noOrigin, all("model = "+b.model(), b.admits(path)))
	}
	return with, b.steps(with, b.add(with, start), path)
}

// admits is the condition on an instance's type for a path to reach anything from it.
func (b *builder) admits(path ir.Path) string {
	var conditions []string
	for _, step := range inlined(path) {
		switch s := step.(type) {
		case *ir.Type:
			conditions = append(conditions, b.isOf("type", s.Exact, s.Entities...))
		case *ir.Fwd, *ir.Val:
			conditions = append(conditions, b.isOf("type", false, ir.AttributeOf(s).Entity))
		case *ir.Combine:
			var branches []string
			for _, branch := range s.Branches {
				branches = append(branches, b.admits(branch))
			}
			if len(branches) > 0 {
				conditions = append(conditions, anyOf(branches...))
			}
		case *ir.Inv, *ir.Not, *ir.Closure, *ir.Call, *ir.Filter, *ir.In, *ir.Shared: // any type may pass
		}
		if (ir.Path{step}).Moves() {
			break
		}
	}
	return all(conditions...)
}

// from starts from one node of the enclosing statement.
func (b *builder) from(node string, path ir.Path) (with *chain, last string) {
	with = &chain{}
	return with, b.steps(with, b.add(with, "SELECT "+noOrigin+", "+node), path)
}

func (b *builder) steps(with *chain, last string, path ir.Path) string {
	for path = inlined(path); len(path) > 0; {
		filters, rest := path.Cut()
		if path = rest; len(filters) > 0 {
			p := b.alias("p")
			last = b.add(with, fmt.Sprintf("SELECT o, n FROM %s %s WHERE %s", last, p, b.reaches(filters, p+".n")))
		} else {
			last, path = b.move(with, last, rest[0]), rest[1:]
		}
	}
	return last
}

func (b *builder) move(with *chain, last string, step ir.Step) string {
	p := b.alias("p")
	switch s := step.(type) {
	case *ir.Closure:
		// The third column tells what has been reached from where it started.
		name := b.alias("c")
		e := b.through(b.chained(p+".n", s.Path), true)
		selection := fmt.Sprintf("SELECT o, n, 0 FROM %s UNION SELECT %s.o, %s, 1 FROM %s %[2]s CROSS JOIN %[5]s", last, p, e.to, name, e.table)
		*with, b.tables[name] = append(*with, name+"(o, n, moved) AS ("+selection+")"), b.tablesIn(selection)
		return b.add(with, "SELECT o, n FROM "+name+" WHERE moved = 1")
	case *ir.Combine:
		if s.Op == ir.Meet {
			e := b.through(b.chained(p+".n", ir.Path{&ir.Combine{At: s.At, Op: ir.Intersect, Branches: s.Branches}}), true)
			return b.add(with, fmt.Sprintf("SELECT DISTINCT %s.o, %s FROM %s %[1]s CROSS JOIN %[4]s", p, e.to, last, e.table))
		}
		return b.combined(with, last, s)
	case *ir.Fwd, *ir.Inv:
		e := b.edge(step, p+".n")
		return b.add(with, fmt.Sprintf("SELECT DISTINCT %s.o, %s FROM %s %[1]s CROSS JOIN %[4]s WHERE %[5]s",
			p, e.to, last, e.table, e.condition))
	case *ir.Type, *ir.Val, *ir.Not, *ir.In, *ir.Call, *ir.Filter, *ir.Shared: // filters, inlined, or never pushed down
	}
	panic(fmt.Sprintf("sqldb: %T is not a move", step))
}

// combined joins a few branches at a time, since SQLite limits the terms of one compound.
func (b *builder) combined(with *chain, last string, s *ir.Combine) string {
	var terms []string
	for i, branch := range s.Branches {
		terms = append(terms, "SELECT o, n FROM "+b.steps(with, last, branch))
		if len(terms) == mostTerms && i+1 < len(s.Branches) {
			terms = []string{"SELECT o, n FROM " + b.add(with, strings.Join(terms, " "+strings.ToUpper(string(s.Op))+" "))}
		}
	}
	return b.add(with, strings.Join(terms, " "+strings.ToUpper(string(s.Op))+" "))
}
