package check

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// writtenTable checks the table that a query has of its own, and adds the variables of its Each to the scope.
func (c *checker) writtenTable(written *ir.Table, s *rowScope) *ir.Table {
	t := *written
	t.Each, t.Columns = slices.Clone(t.Each), slices.Clone(t.Columns)
	for i := range t.Each {
		each := root{variable: t.Each[i].Name}
		t.Each[i], each.flow = c.writtenChain(t.Each[i], s)
		for _, link := range t.Each[i].Links {
			each.each = append(each.each, link.Label)
		}
		s.roots = append(s.roots, each)
	}
	for i, column := range t.Columns {
		failures := c.failures
		column.Chains = slices.Clone(column.Chains)
		for j, chain := range column.Chains {
			if slices.ContainsFunc(column.Chains[:j], func(other ir.Chain) bool { return other.Name == chain.Name }) {
				c.report(diag.Errorf(chain.Span, diag.Duplicate, "the column has two paths named %q", chain.Name))
			}
			column.Chains[j], _ = c.writtenChain(chain, s)
		}
		if column.Expr != nil && c.failures == failures {
			column.Expr = c.checkedColumn(s, column)
		}
		column.Types = s.types()
		t.Columns[i] = column
	}
	c.checkGrouping(&t)
	return &t
}

func (c *checker) writtenChain(chain ir.Chain, s *rowScope) (ir.Chain, flow) {
	from, isKnown := s.named(chain.From)
	if !isKnown {
		c.report(guess.Name(diag.Errorf(chain.Span, diag.UnknownName, "a row has nothing named %q", chain.From),
			chain.From, namesOf(s.roots, func(r root) string { return r.variable }), chain.Span))
	}
	if _, isTaken := s.named(chain.Name); isTaken {
		c.report(diag.Errorf(chain.Span, diag.Duplicate, "a row has something named %q already", chain.Name))
	}
	in := from.flow
	chain.Links = slices.Clone(chain.Links)
	for i, link := range chain.Links {
		w := c.path(link.Path, in)
		if chain.Links[i].Path, in = view.Inline(w.path), w.end; w.path.Yields() {
			if in = c.heldBy(chain.Links[i].Path); link.Indexes == nil && i < len(chain.Links)-1 {
				c.report(diag.Errorf(link.Span, diag.Structure, "this link gives values, so no other can follow it"))
			}
		}
	}
	return chain, in
}

// heldBy returns what is known of the instances among the values that an inlined path gives.
func (c *checker) heldBy(path ir.Path) flow {
	var sets []typeinfo.Set
	view.ChangeEnds(path, false, func(val *ir.Val) ir.Path {
		sets = append(sets, typeinfo.Reached(c.Schema, view.Summary(c.Schema, val)))
		return nil
	})
	if _, hasInstances := view.Instances(path); hasInstances || sets == nil {
		return c.anything()
	}
	return flow{types: typeinfo.Union(sets[0], sets[1:]...)}
}
