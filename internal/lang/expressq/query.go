package expressq

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// candidate is the key of the name that stands for each instance in an SDAI query string.
const candidate = "entity"

// ParseQuery reads an expression as a query with one nameless result. The query
// is nil if the diagnostics hold an error.
func ParseQuery(source *diag.Source) (*ir.Query, diag.List) {
	return parseResult(source, func(expr ir.Expr) *ir.Result { return &ir.Result{Expr: expr} })
}

// ParseWhere reads the query string of the SDAI API: a logical expression in
// which ENTITY stands for each instance of the source.
func ParseWhere(source *diag.Source) (*ir.Query, diag.List) {
	return parseResult(source, filterOf)
}

func filterOf(expr ir.Expr) *ir.Result {
	return &ir.Result{Path: ir.Path{&ir.Filter{At: ir.At{Span: expr.Pos()}, Test: ir.AsSelf(expr, candidate)}}}
}

// IsWhere reports whether a text is an expression that uses ENTITY.
func IsWhere(source *diag.Source) bool {
	expr, _ := ParseExpression(source.Span(0, len(source.Text())))
	return ir.Mentions(expr, candidate)
}

func parseResult(source *diag.Source, result func(ir.Expr) *ir.Result) (*ir.Query, diag.List) {
	whole := source.Span(0, len(source.Text()))
	s := newScanner(whole)
	switch first, err := s.scan(); {
	case err == nil && first.EOF():
		return nil, diag.List{diag.Errorf(whole, diag.WrongKind, "the query is empty")}
	case first.Value == "SCHEMA" || first.Value == "RULE" || first.Value == "FUNCTION":
		return nil, diag.List{diag.Errorf(s.span(first), diag.WrongKind, "this is a declaration, not a query").WithHint("load it with --schema")}
	}
	expr, faults := ParseExpression(whole)
	if expr == nil {
		if text := strings.TrimSpace(source.Text()); isQuotedQuery(text) {
			faults[len(faults)-1].Hint = shellQuotes
		}
		return nil, faults
	}
	if literal, ok := expr.(*ir.Literal); ok && literal.Kind == ir.StringLiteral && isName(strings.ReplaceAll(literal.Text, ".", "_")) {
		faults.Add(diag.Warningf(literal.Span, diag.Ignored, "the query is only a string, so it reads nothing of the model").
			WithHint(shellQuotes))
	}
	r := result(expr)
	r.Span = expr.Pos()
	return &ir.Query{At: r.At, Results: []*ir.Result{r}}, faults
}

const shellQuotes = `leave the quotes off; in Windows' cmd, only double quotes keep an argument whole, as in -e "IfcWall"`

// isQuotedQuery reports whether a text that is no expression opens with a quote that a shell was meant to take.
func isQuotedQuery(text string) bool {
	return strings.HasPrefix(text, "'") && strings.Count(text, "'") == 1 ||
		len(text) > 2 && text[0] == '"' && strings.Index(text[1:], `"`) == len(text)-2 && isLetter(text[1])
}
