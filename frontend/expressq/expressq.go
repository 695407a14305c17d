// Package expressq reads EXPRESS (ISO 10303-11): schemas, expressions, and the query strings of the SDAI API.
package expressq

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// ParseExpression reads the expression in a span. It is nil if the diagnostics hold an error.
func ParseExpression(span diag.Span) (ir.Expr, diag.List) { return expressq.ParseExpression(span) }

// ParseQuery reads an expression as a query with one nameless result. The query is nil if the diagnostics hold an error.
func ParseQuery(source *diag.Source) (*ir.Query, diag.List) { return expressq.ParseQuery(source) }

// ParseWhere reads the query string of the SDAI API: a logical expression in which ENTITY stands for each instance of the source.
func ParseWhere(source *diag.Source) (*ir.Query, diag.List) { return expressq.ParseWhere(source) }

// IsWhere reports whether a text is an expression that uses ENTITY.
func IsWhere(source *diag.Source) bool { return expressq.IsWhere(source) }

// ParseSchemas returns the schemas of a file. A declaration is parsed only when the dictionary asks for it, and
// warn then receives what in it is accepted but not standard.
func ParseSchemas(source *diag.Source, warn func(diag.Diagnostic)) ([]*schema.Module, error) {
	return expressq.ParseSchemas(source, warn)
}

// Format respaces an expression, indents its lines by their brackets, and puts reserved words in capitals. Remarks and line breaks stay.
func Format(source *diag.Source) (string, error) { return expressq.Format(source) }
