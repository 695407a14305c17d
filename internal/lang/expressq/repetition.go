package expressq

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// mendRepetitions reads res := [x, n] as res := [x : n] where the first cannot be meant: n is an INTEGER, and res is an ARRAY
// of variable size whose members are generic, or are aggregates. The first edition of AP203 has that twice.
func (b *builder) mendRepetitions(body *schema.AlgorithmBody, statements []ir.Stmt) {
	for _, statement := range statements {
		_, inner := ir.Parts(statement)
		b.mendRepetitions(body, inner)
		assign, ok := statement.(*ir.Assign)
		if !ok {
			continue
		}
		value, ok := assign.Value.(*ir.Aggregate)
		if !ok || len(value.Elements) != 2 || value.Elements[0].Count != nil || value.Elements[1].Count != nil {
			continue
		}
		if count := value.Elements[1].Value; holdsNoInteger(typeOfVariable(body, assign.Target)) && isInteger(body, count) {
			between := value.Span.Source.Span(value.Elements[0].Value.Pos().End, count.Pos().Start)
			value.Elements = []ir.Element{{Value: value.Elements[0].Value, Count: count}}
			b.warn(diag.Warningf(value.Span, diag.Nonstandard, "a count is no member of this array, so the comma is read as a colon").
				WithFixes(asColon(between)))
		}
	}
}

// asColon has no edit if a remark could hold the comma.
func asColon(between diag.Span) diag.Fix {
	fix := diag.Fix{Title: "Change the comma to a colon", Certain: true}
	if text := between.Text(); strings.Count(text, ",") == 1 {
		at := between.Start + strings.Index(text, ",")
		fix.Edits = []diag.Edit{between.Source.Span(at, at+1).Replace(":")}
	}
	return fix
}

func typeOfVariable(body *schema.AlgorithmBody, expr ir.Expr) *schema.Type {
	if ident, ok := expr.(*ir.Ident); ok {
		for _, v := range slices.Concat(body.Locals, body.Params) {
			if v.Name.Key() == ident.Name.Key() {
				return v.Type
			}
		}
	}
	return nil
}

func holdsNoInteger(t *schema.Type) bool {
	if t == nil || t.Kind != schema.Array || t.High == nil {
		return false
	}
	_, isFixed := t.High.(*ir.Literal)
	return !isFixed && (t.Element.Kind.IsAggregate() || t.Element.Kind == schema.Generic)
}

func isInteger(body *schema.AlgorithmBody, expr ir.Expr) bool {
	if sum, ok := expr.(*ir.Binary); ok {
		return (sum.Op == "+" || sum.Op == "-") && isInteger(body, sum.Left) && isInteger(body, sum.Right)
	}
	if literal, ok := expr.(*ir.Literal); ok {
		return literal.Kind == ir.IntegerLiteral
	}
	t := typeOfVariable(body, expr)
	return t != nil && t.Kind == schema.Integer
}
