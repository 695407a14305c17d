package ir

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Goal gives rows by logic: the distinct tuples for which the first of its predicates holds.
// It says what a path cannot, such as a join of three columns. The order of clauses and of their atoms means nothing.
type Goal struct {
	At
	// Predicates are all that the first needs.
	Predicates []*Predicate
}

// A Predicate holds for a tuple if any of its clauses does.
type Predicate struct {
	Name    Name
	Arity   int
	Clauses []*Clause
	// Inner marks one that stands for a part of another's clause.
	Inner bool
}

// A Clause holds where its variables have values that meet all its atoms. The first variables are the predicate's arguments.
type Clause struct {
	At
	Variables []Name
	Body      []*Atom
}

// An Atom is one condition of a clause.
type Atom struct {
	At
	Kind AtomKind
	Args []Term
	// Callee is what Holds and Fails call.
	Callee *Predicate
	// Expr is that of Tests and Computes, in which SELF[n] is the nth of Args.
	Expr Expr
	// Path is set by the checker if IsOf or Has names a view or its attribute. Has then holds for each value that it
	// reaches, and Types are the entities that those can be.
	Path  Path
	Types []Name
}

// AtomKind is the sort of an Atom.
type AtomKind string

// The kinds of atom, with their arguments.
const (
	// IsOf takes an instance, and the name of one of its entities.
	IsOf AtomKind = "is_of"
	// Has takes an instance, the name of an attribute, and its value, whole.
	Has AtomKind = "has"
	// Member takes a position from 1, an aggregate, and its member there.
	Member AtomKind = "member"
	// SizeOf takes an aggregate and its number of members.
	SizeOf AtomKind = "size"
	// Same, Differs and Precedes take two values. Precedes puts numbers before all else, and orders names as text.
	Same     AtomKind = "same"
	Differs  AtomKind = "differs"
	Precedes AtomKind = "precedes"
	// Tests takes numbers. Computes takes numbers, and then its expression's value.
	Tests    AtomKind = "tests"
	Computes AtomKind = "computes"
	// Holds takes a tuple of its callee, and Fails any other tuple.
	Holds AtomKind = "holds"
	Fails AtomKind = "fails"
)

// A Term is a variable or a constant.
type Term struct {
	At
	Kind TermKind
	// Variable is the index in the clause's Variables.
	Variable int
	// Text is a word, a number as Go reads it, or the digits of an instance's number.
	Text string
	// Members are those of a list, or the arguments of a word that names an attribute.
	Members []Term
}

// TermKind is the sort of a Term.
type TermKind uint8

// The kinds of term. A word equals a string, an enumeration item or a truth value of the same text.
const (
	VariableTerm TermKind = iota
	WordTerm
	NumberTerm
	InstanceTerm
	ListTerm
)

// IsVariable reports whether the term is no constant.
func (t Term) IsVariable() bool { return t.Kind == VariableTerm }

// Name returns a word as a name.
func (t Term) Name() Name { return Name{Text: t.Text, Span: t.Span} }

// Mentions reports whether a variable is among the atom's arguments.
func (a *Atom) Mentions(variable int) bool {
	return slices.ContainsFunc(a.Args, func(t Term) bool { return t.IsVariable() && t.Variable == variable })
}

// Callees returns the predicates that one calls, each once.
func (p *Predicate) Callees() (callees []*Predicate) {
	for _, clause := range p.Clauses {
		for _, atom := range clause.Body {
			if atom.Callee != nil && !slices.Contains(callees, atom.Callee) {
				callees = append(callees, atom.Callee)
			}
		}
	}
	return callees
}

// GoalOf returns the goal whose rows are a predicate's tuples.
func GoalOf(p *Predicate) *Goal {
	g, seen := &Goal{At: At{p.Name.Span}, Predicates: []*Predicate{p}}, map[*Predicate]bool{p: true}
	for i := 0; i < len(g.Predicates); i++ {
		for _, callee := range g.Predicates[i].Callees() {
			if !seen[callee] {
				seen[callee], g.Predicates = true, append(g.Predicates, callee)
			}
		}
	}
	return g
}

// Columns returns the names of the goal's variables.
func (g *Goal) Columns() []Name {
	return g.Predicates[0].Clauses[0].Variables[:g.Predicates[0].Arity]
}

// Lines returns the text of each clause.
func (g *Goal) Lines() (lines []string) {
	for _, p := range g.Predicates {
		for _, c := range p.Clauses {
			head := joined(c.Variables[:p.Arity], ", ", func(n Name) string { return n.Text })
			lines = append(lines, fmt.Sprintf("%s(%s)%s%s", p.Name.Text, head, when(len(c.Body) > 0, " if "), joined(c.Body, ", ", c.atomText)))
		}
	}
	return lines
}

func (c *Clause) atomText(a *Atom) string {
	name := string(a.Kind)
	if a.Callee != nil {
		name = when(a.Kind == Fails, "not ") + a.Callee.Name.Text
	} else if a.Expr != nil {
		name += "{" + ExprText(a.Expr) + "}"
	}
	return name + "(" + joined(a.Args, ", ", c.termText) + ")"
}

func (c *Clause) termText(t Term) string {
	switch t.Kind {
	case VariableTerm:
		return c.Variables[t.Variable].Text
	case WordTerm:
		return strconv.Quote(t.Text) + when(len(t.Members) > 0, "("+joined(t.Members, ", ", c.termText)+")")
	case ListTerm:
		return "[" + joined(t.Members, ", ", c.termText) + "]"
	}
	return when(t.Kind == InstanceTerm, "#") + t.Text
}

// String returns the goal on one line.
func (g *Goal) String() string { return strings.Join(g.Lines(), "; ") }
