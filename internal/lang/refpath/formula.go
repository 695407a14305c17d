package refpath

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

// expression reads a table's formula.
func (p pathText) expression() (ir.Expr, diag.List) {
	if p.inMarkup {
		return expressq.ParseExpression(xmldoc.Decoded(p.Span))
	}
	return expressq.ParseExpression(p.Span)
}

// computed returns a path that goes on from its end to the value of a formula, or with givesInstances to its instances.
func (b *binder) computed(end cursor, written pathText, name ir.Name, givesInstances bool) ir.Path {
	formula, faults := written.expression()
	fail(faults.Err())
	at := ir.At{Span: formula.Pos()}
	if end = b.settled(end); end.pending != nil && !end.pending.borrowed {
		end = b.followed(end, at.Span)
	}
	if end.forks != nil || len(end.oneOf) == 0 {
		fail(diag.Errorf(at.Span, diag.Structure, "a formula needs a path that ends on instances of a known entity").
			WithHint("end the path with that entity's name"))
	}
	var each []ir.Path
	for _, e := range end.oneOf {
		named := ir.Attribute{Entity: typeinfo.NameOf(e, at.Span), Name: name, Formula: formula}
		var step ir.Step = &ir.Val{At: at, Attribute: named, Output: ir.Values}
		if givesInstances {
			step = &ir.Fwd{At: at, Attribute: named}
		}
		each = append(each, ir.Path{step})
	}
	return end.then(view.Either(at, each)...).path
}
