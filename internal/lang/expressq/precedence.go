package expressq

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// A term is an expression with its extent, parentheses included.
type term struct {
	expr ir.Expr
	span diag.Span
}

func (t term) at() ir.At { return ir.At{Span: t.span} }

// A run is operands with operators between them: ops[i] follows operands[i].
type run struct {
	operands []*operand
	ops      []ir.Operator
}

func runOf(e *expression) run {
	r := run{operands: []*operand{e.First}}
	for _, next := range e.Rest {
		r.operands, r.ops = append(r.operands, next.Operand), append(r.ops, ir.Operator(next.Op.Value))
	}
	return r
}

// split cuts the run at each operator that matches, and returns those too.
func (r run) split(matches func(ir.Operator) bool) (parts []run, between []ir.Operator) {
	start := 0
	for i, op := range r.ops {
		if matches(op) {
			parts, between = append(parts, run{r.operands[start : i+1], r.ops[start:i]}), append(between, op)
			start = i + 1
		}
	}
	return append(parts, run{r.operands[start:], r.ops[start:]}), between
}

func isConnective(op ir.Operator) bool { return op == "AND" || op == "OR" || op == "XOR" }

func (b *builder) expression(e *expression) ir.Expr {
	if len(e.Rest) == 0 {
		return b.term(e.First, 0).expr
	}
	r := runOf(e)
	if !r.lacksParentheses() {
		return b.standard(r, 1, 0).expr
	}
	fix := diag.Fix{Title: "Add the parentheses", Certain: true}
	t := b.conventional(r, func(op ir.Operator) bool { return op == "OR" || op == "XOR" }, &fix)
	b.warn(diag.Warningf(t.span, diag.Nonstandard,
		"in EXPRESS, NOT, AND and OR bind more tightly than a comparison, which makes no sense here").
		WithHint("read as " + shorten(ir.ExprText(t.expr))).WithFixes(fix))
	return t.expr
}

func shorten(text string) string {
	const longest = 120
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "..."
	}
	return text
}

// lacksParentheses reports whether the standard precedence cannot be what was
// meant, as in a = 1 AND b = 2, which it would make a = (1 AND b) = 2.
func (r run) lacksParentheses() bool {
	sides, comparisons := r.split(ir.Operator.Compares)
	if len(comparisons) == 0 || !slices.ContainsFunc(sides, run.isLogic) {
		return false
	}
	switch op := comparisons[0]; {
	case len(comparisons) > 1, op == "LIKE", op == ":=:", op == ":<>:":
		return true
	case op == "IN" && sides[1].isLogic():
		return true
	}
	left := sides[0].operands
	return left[len(left)-1].isPlainData() || sides[1].operands[0].isPlainData()
}

func (r run) isLogic() bool {
	signs := r.operands[0].Signs
	return slices.ContainsFunc(r.ops, isConnective) || len(signs) > 0 && signs[0].Token.Value == "NOT"
}

// isPlainData reports whether the operand is a string, number or binary literal.
func (o *operand) isPlainData() bool {
	literal := o.Primary.Literal
	return literal.Value != "" && literal.Type != keywordToken && literal.Type != symbolToken
}

// standard applies the precedence of ISO 10303-11, from the given level up.
func (b *builder) standard(r run, level, skipSigns int) term {
	if len(r.ops) == 0 {
		return b.term(r.operands[0], skipSigns)
	}
	parts, between := r.split(func(op ir.Operator) bool { return op.Precedence() == level })
	t := b.standard(parts[0], level+1, skipSigns)
	for i, op := range between {
		t = join(t, op, b.standard(parts[i+1], level+1, 0))
	}
	if len(between) > 1 && between[0].Compares() {
		b.fail(diag.Errorf(t.span, diag.Syntax, "comparisons cannot be chained").
			WithHint("write an interval, {a < x < b}, or join them with AND"))
	}
	return t
}

// conventional applies the precedence of SQL and most other languages: OR, then
// AND, then NOT, then all the rest. It adds to a fix the parentheses that say the same in EXPRESS.
func (b *builder) conventional(r run, loosest func(ir.Operator) bool, fix *diag.Fix) term {
	if !slices.ContainsFunc(r.ops, isConnective) {
		signs := r.operands[0].Signs
		nots := 0
		for nots < len(signs) && signs[nots].Token.Value == "NOT" {
			nots++
		}
		t := b.standard(r, 1, nots)
		if len(r.ops) > 0 {
			fix.Edits = slices.Concat(fix.Edits, []diag.Edit{t.span.Before("(")}, r.negatedSide(t), []diag.Edit{t.span.After(")")})
		}
		for _, s := range slices.Backward(signs[:nots]) {
			t = b.signed(s, t)
		}
		return t
	}
	parts, between := r.split(loosest)
	t := b.conventional(parts[0], isConnective, fix)
	for i, op := range between {
		t = join(t, op, b.conventional(parts[i+1], isConnective, fix))
	}
	return t
}

// negatedSide returns the parentheses for the NOT in a = NOT b, which would else be warned of again.
func (r run) negatedSide(t term) []diag.Edit {
	sides, _ := r.split(ir.Operator.Compares)
	if len(sides) != 2 || !sides[1].isLogic() {
		return nil
	}
	right := t.expr.(*ir.Binary).Right.Pos()
	return []diag.Edit{right.Before("("), right.After(")")}
}

func join(left term, op ir.Operator, right term) term {
	t := term{span: left.span.To(right.span)}
	t.expr = &ir.Binary{At: t.at(), Op: op, Left: left.expr, Right: right.expr}
	return t
}

func (b *builder) interval(e *expression, at ir.At) ir.Expr {
	parts, between := runOf(e).split(ir.Operator.Compares)
	if len(between) != 2 || slices.ContainsFunc(between, func(op ir.Operator) bool { return op != "<" && op != "<=" }) {
		b.fail(diag.Errorf(at.Span, diag.Syntax, "an interval is {low < value < high}, with < or <="))
		return &ir.Literal{At: at}
	}
	part := func(i int) ir.Expr { return b.standard(parts[i], 1, 0).expr }
	return &ir.Interval{At: at, Low: part(0), Item: part(1), High: part(2), LowOp: between[0], HighOp: between[1]}
}
