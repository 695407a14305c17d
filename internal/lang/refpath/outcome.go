package refpath

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// In "(x .TRUE.)(y .FALSE.)" each alternative is a test, and the logical after it is the value where that holds.

// outcomeOf returns the logical that ends an alternative, or nil. After an attribute it is a comparison that lacks its "=".
func outcomeOf(branch sequence) *literal {
	if len(branch) < 2 {
		return nil
	}
	last, ok := branch[len(branch)-1].(*literal)
	if !ok || last.kind != itemToken || !isLogical(last.text) {
		return nil
	}
	switch before := branch[len(branch)-2].(type) {
	case *operator:
		return nil
	case *term:
		if before.attributes != nil {
			return nil
		}
	}
	return last
}

func isLogical(item string) bool {
	return slices.Contains([]string{"TRUE", "FALSE", "UNKNOWN"}, strings.ToUpper(item))
}

func (g *group) hasOutcomes() bool {
	return isAlternatives(g) && !slices.ContainsFunc(g.branches, func(branch sequence) bool { return outcomeOf(branch) == nil })
}

type outcome struct {
	*literal
	test ir.Path
	typeFacts
}

// outcomes gives each instance the value of the first alternative that holds, but a subtype's before its supertype's.
func (b *binder) outcomes(c cursor, g *group) cursor {
	if c.at = g.At; c.pending != nil {
		c = b.followed(c, g.Span)
	}
	var all []outcome
	for _, branch := range g.branches {
		tested := b.constraint(c.branch(), g.At, branch[:len(branch)-1])
		if about := b.entitiesOf(branch.heads()); len(about) > 0 {
			tested.typeFacts = tested.narrowed(about...)
		}
		if all = append(all, outcome{outcomeOf(branch), tested.path, tested.typeFacts}); len(tested.oneOf) == 0 {
			fail(diag.Errorf(branch[0].Pos(), diag.Structure, "this alternative names no entity whose value it gives"))
		}
	}
	narrower := func(o, than outcome) bool { return o.implies(b.schema, than.test) && !than.implies(b.schema, o.test) }
	var ends []cursor
	for i, o := range all {
		end := cursor{path: o.test, typeFacts: o.typeFacts}
		for j, other := range all {
			if j != i && (narrower(other, o) || j < i && !narrower(o, other)) {
				end = end.then(&ir.Not{At: o.At, Path: other.test})
			}
		}
		value := &ir.Literal{At: o.At, Kind: ir.LogicalLiteral, Text: strings.ToUpper(o.text)}
		for _, e := range o.oneOf {
			named := ir.Attribute{Entity: typeinfo.NameOf(e, o.Span), Name: ir.Name{Text: value.Text, Span: o.Span}, Formula: value}
			end.pending = &pendingAttribute{At: o.At, Attribute: named, static: typeinfo.Static{{Kind: schema.Logical}}, faults: &b.faults}
			ends = append(ends, end)
		}
	}
	return merged(c, ends)
}
