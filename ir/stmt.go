package ir

import "slices"

// A Stmt is a statement of a function, procedure or rule.
//
//sumtype:decl
type Stmt interface {
	Node
	stmt()
}

// Assign is Target := Value.
type Assign struct {
	At
	Target, Value Expr
}

// If runs Then when Test is TRUE, and Else when it is anything else.
type If struct {
	At
	Test       Expr
	Then, Else []Stmt
}

// Case runs the first action with a label equal to Selector.
type Case struct {
	At
	Selector  Expr
	Actions   []CaseAction
	Otherwise []Stmt
}

// A CaseAction is one arm of a Case.
type CaseAction struct {
	Labels []Expr
	Body   []Stmt
}

// Repeat is a loop. Each of its three controls may be absent.
type Repeat struct {
	At
	Var          Name
	From, To, By Expr
	While, Until Expr
	Body         []Stmt
}

// Return ends a function with Value, or a procedure with none.
type Return struct {
	At
	Value Expr
}

// Escape leaves the nearest loop.
type Escape struct{ At }

// Skip goes to the next turn of the nearest loop.
type Skip struct{ At }

// Alias lets Name stand for Target within Body.
type Alias struct {
	At
	Name   Name
	Target Expr
	Body   []Stmt
}

// Invoke calls a procedure.
type Invoke struct {
	At
	Name Name
	Args []Expr
}

func (*Assign) stmt() {}
func (*If) stmt()     {}
func (*Case) stmt()   {}
func (*Repeat) stmt() {}
func (*Return) stmt() {}
func (*Escape) stmt() {}
func (*Skip) stmt()   {}
func (*Alias) stmt()  {}
func (*Invoke) stmt() {}

// Parts returns the expressions and statements that a statement holds.
func Parts(stmt Stmt) ([]Expr, []Stmt) {
	switch s := stmt.(type) {
	case *Assign:
		return []Expr{s.Target, s.Value}, nil
	case *If:
		return []Expr{s.Test}, slices.Concat(s.Then, s.Else)
	case *Case:
		exprs, body := []Expr{s.Selector}, slices.Clone(s.Otherwise)
		for _, action := range s.Actions {
			exprs, body = append(exprs, action.Labels...), append(body, action.Body...)
		}
		return exprs, body
	case *Repeat:
		return present(s.From, s.To, s.By, s.While, s.Until), s.Body
	case *Return:
		return present(s.Value), nil
	case *Alias:
		return []Expr{s.Target}, s.Body
	case *Invoke:
		return s.Args, nil
	case *Escape, *Skip:
	}
	return nil, nil
}
