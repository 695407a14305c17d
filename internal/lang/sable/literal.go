package sable

import (
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/support"
	numerals "github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

var literalKinds = map[string]schema.Kind{
	"string": schema.String, "integer": schema.Integer, "real": schema.Real, "number": schema.Number,
	"boolean": schema.Boolean, "logical": schema.Logical, "enumeration": schema.Enumeration, "binary": schema.Binary,
}

func (s scope) literal(e *element) value {
	text, kind := s.required(e, "value"), literalKinds[e.tag]
	expr := readAs(text, kind)
	if expr == nil {
		fail(diag.Errorf(text.Span, diag.BadLiteral, "%q is not a value for <%s>", text.Text, e.tag))
	}
	return value{expr: expr, text: text, static: typeinfo.Simple(kind)}
}

var (
	itemName = support.LazyRegexp(`^[a-z]\w*$`)
	bits     = support.LazyRegexp(`^%?[01]+$`)
	truths   = map[string]string{
		"true": "TRUE", "t": "TRUE", "1": "TRUE", "false": "FALSE", "f": "FALSE", "0": "FALSE", "unknown": "UNKNOWN", "u": "UNKNOWN",
	}
)

// readAs returns the literal of a kind that text spells, or nil.
func readAs(text ir.Name, kind schema.Kind) ir.Expr {
	at, word := ir.At{Span: text.Span}, strings.ToLower(strings.TrimSpace(text.Text))
	name := strings.Trim(word, ".")
	switch {
	case kind == schema.String:
		return &ir.Literal{At: at, Kind: ir.StringLiteral, Text: text.Text}
	case kind.IsNumeric():
		if n := numerals.Number(word); n.IsNumber() && (kind != schema.Integer || n.Kind() == model.Integer) {
			return numberLiteral(at, n)
		}
	case kind == schema.Enumeration && itemName().MatchString(name):
		return &ir.Ident{At: at, Name: ir.Name{Text: name, Span: text.Span}}
	case kind == schema.Binary && bits().MatchString(word):
		return &ir.Literal{At: at, Kind: ir.BinaryLiteral, Text: strings.TrimPrefix(word, "%")}
	case kind == schema.Logical && truths[name] != "", kind == schema.Boolean && truths[name] != "" && truths[name] != "UNKNOWN":
		return truth(at, truths[name])
	}
	return nil
}

// numberLiteral writes a sign as EXPRESS does, as an operator.
func numberLiteral(at ir.At, n model.Value) ir.Expr {
	l := &ir.Literal{At: at, Kind: ir.RealLiteral, Text: model.FormatReal(n.Float())}
	if n.Kind() == model.Integer && (n.Int() >= 0 || -n.Int() > 0) {
		l.Kind, l.Text = ir.IntegerLiteral, strconv.FormatInt(n.Int(), 10)
	}
	if digits, negative := strings.CutPrefix(l.Text, "-"); negative {
		l.Text = digits
		return &ir.Unary{At: at, Op: "-", Operand: l}
	}
	return l
}

// readings returns what text can mean beside a value of some type. For an order
// there is just one: a number if it can be that.
func readings(text ir.Name, beside typeinfo.Static, forOrder bool) (all []ir.Expr) {
	class, number := beside.Class(), readAs(text, schema.Number)
	for _, kind := range []schema.Kind{schema.Number, schema.Enumeration, schema.Logical, schema.String, schema.Binary} {
		expr := readAs(text, kind)
		switch {
		case expr == nil, class&typeinfo.ClassOf(&schema.Type{Kind: kind}) == 0:
		case kind == schema.Enumeration && len(beside.Items(expr.(*ir.Ident).Name.Text)) == 0:
		case class&typeinfo.Numbers != 0 && number != nil && (kind == schema.Logical || kind == schema.Binary):
		default:
			all = append(all, expr)
		}
	}
	if len(all) == 0 {
		var items []string
		for _, choice := range beside.Choices() {
			items = append(items, choice.Base().Items...)
		}
		fail(guess.Name(diag.Errorf(text.Span, diag.BadLiteral, "%q is not %s", text.Text, class), text.Text, items, text.Span))
	}
	if forOrder {
		return all[:1]
	}
	return all
}
