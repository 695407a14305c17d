package check

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/exec/eval"
	"github.com/qtrans/qtrans/internal/sema/column"
	"github.com/qtrans/qtrans/internal/sema/lower"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
)

// A boundColumn also has what decides whether plain V1.1 can say it.
type boundColumn struct {
	ir.Column
	// path is nil unless the column is only attributes of the row's instance.
	path ir.Path
	// text is the column as it is written, without its heading.
	text string
}

// spacedOperator is what no property's name is taken to have.
var spacedOperator = support.LazyRegexp(`\s[-+*/<>=|]|[-+*/<>=|]\s|\[|(?i)\s(AND|OR|XOR|IN|LIKE|DIV|MOD)\s|^\w+\(\s*[^'\s]|^\W`)

// tableColumn reads a text as an expression, or else as a path, whose names need not be those of EXPRESS.
func (c *checker) tableColumn(s *rowScope, w column.Written) boundColumn {
	bound := boundColumn{Column: ir.Column{At: ir.At{Span: w.Whole}, Heading: w.Heading, Total: w.Total}, text: w.Whole.Text()}
	if w.Value.Text() == "" {
		return bound
	}
	names, pathErr := parseNames(w.Value)
	isPath := pathErr == nil && !spacedOperator().MatchString(w.Value.Text()) && !strings.Contains(w.Value.Text(), `\`)
	var asPath reading
	if isPath {
		asPath = c.read(s, names, true)
	}
	// A path of identifiers is the commonest column, and needs no grammar.
	isOdd := func(n name) bool { return !ident.IsName(n.Text) && ident.Keyword(n.Text) == "" }
	if !isPath || asPath.faults.Err() != nil || slices.ContainsFunc(names, isOdd) {
		expr, faults := s.parseExpression(w.Value)
		found := c.try(func(trial *checker) {
			if trial.report(faults); expr != nil {
				bound.Expr, bound.Chains = trial.columnExpression(s, expr)
			}
		})
		// A lone name that is only some enumeration's item is a slip for an attribute.
		isItem := isPath && len(names) == 1 && asPath.faults.Err() != nil && c.isOnlyAnItem(names[0].Name)
		if !isPath || found.faults.Err() == nil && !isItem || asPath.faults.Err() != nil && expr != nil && namesIn(expr) == nil {
			c.accept(found)
			return bound
		}
	}
	c.accept(asPath.findings)
	bound.Expr, bound.Chains = nil, nil
	if bound.Expr = bound.take(asPath, w.Value); asPath.root.variable == ir.Self && len(asPath.names) > 0 && w.Total == "" && !w.IsNamed {
		bound.path = append(ir.Path{}, asPath.path()...)
	}
	return bound
}

func (c *checker) isOnlyAnItem(name ir.Name) bool {
	items, _ := c.Schema.Enumerations(name.Key())
	return len(items) > 0 && c.Schema.Root.Lookup(name.Text) == nil
}

// take returns the variable that stands for a reading in the column's expression.
func (b *boundColumn) take(r reading, at diag.Span) ir.Expr {
	variable := r.root.variable
	if len(r.names) > 0 {
		variable = "path_" + strconv.Itoa(len(b.Chains)+1)
		b.Chains = append(b.Chains, r.chain(variable, at))
	}
	return &ir.Ident{At: ir.At{Span: at}, Name: ir.Name{Text: variable, Span: at}}
}

// namesIn returns nil unless an expression is a chain of names.
func namesIn(expr ir.Expr) []name {
	after := func(of ir.Expr, n name) []name {
		if before := namesIn(of); before != nil {
			return append(before, n)
		}
		return nil
	}
	switch e := expr.(type) { //nolint:gochecksumtype // Only these forms are special.
	case *ir.Ident:
		return []name{{Link: view.Link{Name: e.Name}}}
	case *ir.Dot:
		return after(e.Of, name{Link: view.Link{Name: e.Name}})
	case *ir.Mapped:
		return after(e.Of, name{Link: view.Link{Name: e.Name, Args: e.Args}})
	case *ir.Group:
		return after(e.Of, name{Link: view.Link{Name: e.Entity}, isGroup: true})
	case *ir.Apply:
		link := view.Link{Name: e.Name}
		for _, arg := range e.Args {
			if text, isConstant := typeinfo.ConstantString(arg); isConstant {
				link.Args = append(link.Args, ir.Argument{Name: ir.Name{Text: text, Span: arg.Pos()}})
			}
		}
		if len(link.Args) > 0 && len(link.Args) == len(e.Args) {
			return []name{{Link: link}}
		}
	case *ir.Index:
		before := namesIn(e.Of)
		if literal, ok := e.From.(*ir.Literal); ok && literal.Kind == ir.IntegerLiteral && e.To == nil &&
			before != nil && !before[len(before)-1].isGroup {
			index, _ := strconv.ParseInt(literal.Text, 10, 64)
			before[len(before)-1].indexes = append(before[len(before)-1].indexes, index)
			return before
		}
	}
	return nil
}

// columnExpression takes the chains out of an expression, and checks what is left.
func (c *checker) columnExpression(s *rowScope, expr ir.Expr) (ir.Expr, []ir.Chain) {
	var bound boundColumn
	var rewrite func(expr ir.Expr, variables []string) ir.Expr
	rewrite = func(expr ir.Expr, variables []string) ir.Expr {
		switch e := expr.(type) { //nolint:gochecksumtype // Only these forms are special.
		case *ir.Select:
			return &ir.Select{At: e.At, Var: e.Var, Source: rewrite(e.Source, variables), Test: rewrite(e.Test, append(variables, e.Var.Key()))}
		case *ir.Apply:
			if total := ir.Total(strings.ToUpper(e.Name.Text)); total.IsValid() && namesIn(e) == nil && c.Schema.Root.Lookup(e.Name.Text) == nil {
				c.report(diag.Errorf(e.Span, diag.Unsupported, "%s must be the whole of its column", total).
					WithHint("do the arithmetic inside it, as in SUM(x / 1000); SIZEOF counts within one row"))
			}
		}
		if names := namesIn(expr); names != nil && !slices.Contains(variables, names[0].Key()) && !ir.IsReserved(names[0].Key()) ||
			len(names) > 1 && names[0].Key() == ir.Self {
			switch r := c.read(s, names, true); {
			case r.faults.Err() == nil && !r.misindexed:
				if plain := c.asAttributes(s, r, expr.Pos()); plain != nil {
					c.report(slices.DeleteFunc(r.faults, func(d diag.Diagnostic) bool { return d.Code != diag.AmbiguousAttribute }))
					return plain
				}
				c.accept(r.findings)
				return bound.take(r, expr.Pos())
			case r.faults.Err() != nil && !r.misindexed && !c.isGlobal(s, names[0]):
				c.report(r.faults)
				return expr
			}
		}
		return ir.WithOperands(expr, func(operand ir.Expr) ir.Expr { return rewrite(operand, variables) })
	}
	if expr = rewrite(expr, nil); c.failures > 0 {
		return expr, nil
	}
	return c.checkedColumn(s, ir.Column{Expr: expr, Chains: bound.Chains}), bound.Chains
}

// isGlobal reports whether a name means something by itself, and is no attribute of the row.
func (c *checker) isGlobal(s *rowScope, n name) bool {
	n.indexes = nil
	if c.read(s, []name{n}, true).faults.Err() == nil {
		return false
	}
	items, _ := c.Schema.Enumerations(n.Key())
	return len(items) > 0 || c.Schema.Root.Lookup(n.Text) != nil || c.Views.Entity(n.Name) != nil ||
		n.Args != nil && (n.Key() == "length" || n.Key() == "value")
}

// asAttributes returns a reading as EXPRESS has it, or nil if it passes through a view or an aggregate. That keeps an aggregate's shape.
func (c *checker) asAttributes(s *rowScope, r reading, at diag.Span) ir.Expr {
	here := ir.At{Span: at}
	var expr ir.Expr = &ir.Ident{At: here, Name: ir.Name{Text: r.root.variable, Span: at}}
	for _, n := range r.names {
		switch {
		case n.Args != nil:
			return nil
		case n.isGroup:
			expr = &ir.Group{At: here, Of: expr, Entity: n.Name}
		default:
			expr = &ir.Dot{At: here, Of: expr, Name: n.Name}
		}
		for _, index := range n.indexes {
			expr = &ir.Index{At: here, Of: expr, From: &ir.Literal{At: here, Kind: ir.IntegerLiteral, Text: fmt.Sprint(index)}}
		}
	}
	var checked ir.Expr
	found := c.try(func(trial *checker) { checked = trial.checkedColumn(s, ir.Column{Expr: expr}) })
	if found.faults.Err() != nil || lower.HoldsView(checked) {
		return nil
	}
	return expr
}

// checkedColumn checks an expression whose chains are bound.
func (c *checker) checkedColumn(s *rowScope, column ir.Column) ir.Expr {
	m, expr := c.compiler(), c.caseless(column.Expr)
	var variables []eval.Variable
	for _, r := range s.roots[1:] {
		variables = append(variables, eval.Variable{Name: r.variable, Type: r.static(m)})
	}
	for _, chain := range column.Chains {
		variables = append(variables, eval.PathVariable(c.Schema, chain))
	}
	c.report(m.CompileColumn(expr, s.roots[0].static(m), variables).Faults)
	return m.Resolved(expr)
}
