package ir

// Operands returns the expressions that an expression holds.
func Operands(expr Expr) []Expr {
	switch e := expr.(type) {
	case *Unary:
		return []Expr{e.Operand}
	case *Binary:
		return []Expr{e.Left, e.Right}
	case *Interval:
		return []Expr{e.Low, e.Item, e.High}
	case *Apply:
		return e.Args
	case *Dot:
		return []Expr{e.Of}
	case *Group:
		return []Expr{e.Of}
	case *Mapped:
		return present(e.Of)
	case *Index:
		return present(e.Of, e.From, e.To)
	case *Aggregate:
		var all []Expr
		for _, element := range e.Elements {
			all = append(all, present(element.Value, element.Count)...)
		}
		return all
	case *Select:
		return []Expr{e.Source, e.Test}
	case *Literal, *Ident:
	}
	return nil
}

func present(exprs ...Expr) []Expr {
	var all []Expr
	for _, e := range exprs {
		if e != nil {
			all = append(all, e)
		}
	}
	return all
}

// FreeNames calls visit for each name that an expression takes from outside
// itself: identifiers that no QUERY in it binds, functions and entities.
func FreeNames(expr Expr, visit func(Name)) {
	switch e := expr.(type) {
	case *Ident:
		visit(e.Name)
	case *Apply:
		visit(e.Name)
	case *Group:
		visit(e.Entity)
	case *Select:
		FreeNames(e.Source, visit)
		FreeNames(e.Test, func(name Name) {
			if name.Key() != e.Var.Key() {
				visit(name)
			}
		})
		return
	case *Literal, *Unary, *Binary, *Interval, *Dot, *Mapped, *Index, *Aggregate:
	}
	for _, operand := range Operands(expr) {
		FreeNames(operand, visit)
	}
}

// Mentions reports whether a name, given as its key, is free in an expression.
func Mentions(expr Expr, key string) bool {
	found := false
	FreeNames(expr, func(name Name) { found = found || name.Key() == key })
	return found
}

// Conjuncts returns the operands of an expression's outermost ANDs, in order.
func Conjuncts(expr Expr) []Expr {
	if and, ok := expr.(*Binary); ok && and.Op == "AND" {
		return append(Conjuncts(and.Left), Conjuncts(and.Right)...)
	}
	return []Expr{expr}
}

// A Rewriter makes a changed copy of an expression. A nil function changes nothing.
type Rewriter struct {
	// Name replaces each free name.
	Name func(Name) Name
	// Attribute replaces each name after a dot.
	Attribute func(Name) Name
	// String replaces the text of each string literal.
	String func(string) string
}

// Rewrite returns the copy.
func (r Rewriter) Rewrite(expr Expr) Expr {
	if e, ok := expr.(*Select); ok {
		return &Select{e.At, e.Var, r.Rewrite(e.Source), r.Hiding(e.Var).Rewrite(e.Test)}
	}
	rewritten := WithOperands(expr, r.Rewrite)
	switch e := rewritten.(type) {
	case *Literal:
		if e.Kind == StringLiteral && r.String != nil {
			return &Literal{e.At, e.Kind, r.String(e.Text)}
		}
	case *Ident:
		return &Ident{e.At, r.name(e.Name)}
	case *Apply:
		e.Name = r.name(e.Name)
	case *Dot:
		if r.Attribute != nil {
			e.Name = r.Attribute(e.Name)
		}
	case *Group:
		e.Entity = r.name(e.Entity)
	case *Unary, *Binary, *Interval, *Mapped, *Index, *Aggregate, *Select:
	}
	return rewritten
}

// Hiding returns the rewriter for a scope in which the given names are bound.
func (r Rewriter) Hiding(bound ...Name) Rewriter {
	return Rewriter{Attribute: r.Attribute, String: r.String, Name: func(name Name) Name {
		for _, hidden := range bound {
			if hidden.Key() == name.Key() {
				return name
			}
		}
		return r.name(name)
	}}
}

func (r Rewriter) name(name Name) Name {
	if r.Name == nil {
		return name
	}
	return r.Name(name)
}

// AsSelf returns the expression with SELF in place of a variable, given as its key.
func AsSelf(expr Expr, key string) Expr {
	return Rewriter{Name: func(name Name) Name {
		if name.Key() == key {
			name.Text = "SELF"
		}
		return name
	}}.Rewrite(expr)
}

// WithOperands returns a copy of an expression with each one that it holds changed.
func WithOperands(expr Expr, change func(Expr) Expr) Expr {
	optional := func(e Expr) Expr {
		if e == nil {
			return nil
		}
		return change(e)
	}
	switch e := expr.(type) {
	case *Literal, *Ident:
	case *Unary:
		return &Unary{e.At, e.Op, change(e.Operand)}
	case *Binary:
		return &Binary{e.At, e.Op, change(e.Left), change(e.Right)}
	case *Interval:
		return &Interval{e.At, change(e.Low), change(e.Item), change(e.High), e.LowOp, e.HighOp}
	case *Apply:
		args := make([]Expr, len(e.Args))
		for i, arg := range e.Args {
			args[i] = change(arg)
		}
		return &Apply{e.At, e.Name, args}
	case *Dot:
		return &Dot{e.At, change(e.Of), e.Name}
	case *Group:
		return &Group{e.At, change(e.Of), e.Entity}
	case *Mapped:
		return copied(e, func(e *Mapped) { e.Of = optional(e.Of) })
	case *Index:
		return &Index{e.At, change(e.Of), change(e.From), optional(e.To)}
	case *Aggregate:
		elements := make([]Element, len(e.Elements))
		for i, element := range e.Elements {
			elements[i] = Element{change(element.Value), optional(element.Count)}
		}
		return &Aggregate{e.At, elements}
	case *Select:
		return &Select{e.At, e.Var, change(e.Source), change(e.Test)}
	}
	return expr
}
