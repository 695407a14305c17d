package typeinfo

import (
	"cmp"

	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// formulaName is no identifier, so no attribute of a schema has it.
const formulaName = "(formula)"

var literalKinds = map[ir.LiteralKind]schema.Kind{
	ir.LogicalLiteral: schema.Logical, ir.StringLiteral: schema.String, ir.RealLiteral: schema.Real, ir.IntegerLiteral: schema.Integer,
}

// formulaOf returns the derived attribute that a step's formula stands for, so that every pass can take it as one.
func formulaOf(e *schema.Entity, named ir.Attribute) *schema.Attribute {
	a := &schema.Attribute{
		Name: ir.Name{Text: formulaName, Span: named.Formula.Pos()}, Kind: schema.Derived, Entity: e,
		Formula: named.Formula, Type: &schema.Type{Kind: schema.Generic},
	}
	if literal, ok := named.Formula.(*ir.Literal); ok {
		a.Type.Kind = cmp.Or(literalKinds[literal.Kind], schema.Generic)
	}
	a.Original = a
	return a
}

// IsFormula reports whether an attribute is a step's formula, which no entity lists.
func IsFormula(a *schema.Attribute) bool { return a.Name.Text == formulaName }
