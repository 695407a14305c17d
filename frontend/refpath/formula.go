package refpath

import (
	"html"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/expressq"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// expression reads a table's formula. Its spans are in the table's file unless it has escapes.
func (p pathText) expression() (ir.Expr, diag.List) {
	const opening, closing = "<![CDATA[", "]]>"
	at, text := p.Span, strings.TrimSpace(p.Text())
	if inside, isOpened := strings.CutPrefix(text, opening); p.inMarkup && isOpened && strings.HasSuffix(inside, closing) {
		at.Start += strings.Index(p.Text(), opening) + len(opening)
		at.End = at.Start + len(inside) - len(closing)
	} else if p.inMarkup && strings.Contains(text, "&") {
		line, column := at.Position()
		text = html.UnescapeString(p.Text())
		at = diag.NewFragment(at.Source.Name(), text, line, column).Span(0, len(text))
	}
	return expressq.ParseExpression(at)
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
