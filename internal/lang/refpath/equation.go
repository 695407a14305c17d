package refpath

import (
	"slices"
	"strconv"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// An equation is "e.a = e.b", which compares two attributes of one instance.
type equation struct {
	*operator
	left, right *term
}

// equated finds an equation at the start of the parts. "e.a = t.b" is none if t is a choice of the select that a holds.
func (b *binder) equated(parts sequence) sequence {
	if len(parts) < 3 {
		return parts
	}
	left, _ := parts[0].(*term)
	op, _ := parts[1].(*operator)
	right, _ := parts[2].(*term)
	if left == nil || op == nil || right == nil || op.text != "=" && op.text != "!=" || left.attributes == nil || right.attributes == nil {
		return parts
	}
	owners, others := b.entitiesOf([]*term{left}), b.entitiesOf([]*term{right})
	if !anyPair(owners, others, related) {
		return parts
	}
	if attributes, err := typeinfo.Of(b.schema, owners...).Attributes(left.attributes[0].Name); err == nil && op.text == "=" {
		held := typeinfo.Summarize(typeinfo.Declared(attributes)...)
		// What follows shows that the path goes on from the attribute on the right.
		_, goesOn := append(slices.Clip(parts), nil)[3].(*operator)
		if len(held.Selects) > 0 && anyPair(held.Entities, others, related) && goesOn {
			return parts
		}
	}
	return append(sequence{&equation{op, left, right}}, parts[3:]...)
}

// equation keeps the instances for which it holds. Of an aggregate with [i], any member will do.
func (b *binder) equation(c cursor, e *equation) cursor {
	if c.awaits("<-") {
		c = b.inverse(c, &term{At: e.left.At, head: e.left.head, attributes: e.left.attributes[:1]})
	} else {
		c = b.name(c, e.left)
	}
	c.open, c.arrivedBy = nil, nil
	c = b.name(c, e.right)
	compare := ir.Operator(":=:")
	if e.text == "!=" {
		compare = ":<>:"
	}
	return c.then(&ir.Filter{At: e.At, Test: b.some(c, e.left, "l", func(left ir.Expr) ir.Expr {
		return b.some(c, e.right, "r", func(right ir.Expr) ir.Expr { return &ir.Binary{At: e.At, Op: compare, Left: left, Right: right} })
	})})
}

// some returns the test that a term's value, or some member on its way, passes another test.
func (b *binder) some(c cursor, t *term, variable string, test func(ir.Expr) ir.Expr) ir.Expr {
	ident := func(text string) ir.Expr { return &ir.Ident{At: t.At, Name: ir.Name{Text: text, Span: t.Span}} }
	owner := t.head.Name
	if e := b.view(t); e != nil {
		owner = b.spelled(e, owner.Span)
	} else if object, ok := b.schema.Root.Lookup(owner.Text).(*schema.Entity); ok {
		owner = typeinfo.NameOf(object, owner.Span)
	}
	// Reading the term as a path finds its faults, and which of its attributes are aggregates.
	members := make([]ir.Members, len(t.attributes))
	for i := range t.attributes {
		read := *t
		read.attributes = t.attributes[:i+1]
		if h := b.term(c.branch(), &read).pending; h != nil {
			members[i] = h.Members
		}
	}
	var from func(of ir.Expr, i int) ir.Expr
	from = func(of ir.Expr, i int) ir.Expr {
		if i == len(t.attributes) {
			return test(of)
		}
		a := t.attributes[i]
		if a.args != nil || a.then != nil {
			fail(diag.Errorf(a.Span, diag.Unsupported, "only plain attributes can be compared with each other"))
		}
		switch of = (&ir.Dot{At: t.At, Of: of, Name: a.Name}); members[i].Kind {
		case ir.MemberAt:
			of = &ir.Index{At: t.At, Of: of, From: &ir.Literal{At: t.At, Kind: ir.IntegerLiteral, Text: strconv.Itoa(members[i].N)}}
		case ir.AnyMember:
			name := ir.Name{Text: variable + strconv.Itoa(i+1), Span: t.Span}
			passing := &ir.Select{At: t.At, Var: name, Source: of, Test: from(ident(name.Text), i+1)}
			size := &ir.Apply{At: t.At, Name: ir.Name{Text: "SIZEOF", Span: t.Span}, Args: []ir.Expr{passing}}
			return &ir.Binary{At: t.At, Op: ">", Left: size, Right: &ir.Literal{At: t.At, Kind: ir.IntegerLiteral, Text: "0"}}
		}
		return from(of, i+1)
	}
	return from(&ir.Group{At: t.At, Of: ident("SELF"), Entity: owner}, 0)
}
