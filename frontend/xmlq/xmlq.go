// Package xmlq reads SDAI XML V1.1 queries and query libraries, with the
// comparisons that JSDAI adds and the steps of qtrans's extension namespace.
package xmlq

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/xmlq"
	"github.com/qtrans/qtrans/ir"
)

// Parse returns the query or library in source, and all the faults in its structure. If any is an error, the document is nil or
// is fit only for finding more. Names are not looked up. readExpression reads the EXPRESS inside extension elements.
func Parse(source *diag.Source, readExpression func(diag.Span) (ir.Expr, diag.List)) (ir.Document, diag.List) {
	return xmlq.Parse(source, readExpression)
}
