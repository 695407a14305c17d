package logic

import (
	"slices"
	"strconv"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// An edge links two variables: by a call, or from an owner to what an attribute holds.
type edge struct {
	atom     *ir.Atom
	from, to int
	// depth is how many aggregates lie between them.
	depth   int
	members ir.Members
}

func (e edge) other(variable int) int { return e.from + e.to - variable }

// A walk takes a body's edges and atoms as it passes them.
type walk struct {
	*body
	edges   []edge
	end     int
	entered map[int]bool
}

// tree returns the path from one variable, which is an instance, to another.
func (b *body) tree(from, to int) ir.Path {
	w := &walk{body: b, end: to, entered: map[int]bool{}}
	for _, a := range b.take(func(a *ir.Atom) bool { return a.Kind == ir.Has }) {
		w.edges = append(w.edges, w.attributeEdge(a, from))
	}
	for _, a := range b.take(func(a *ir.Atom) bool { return a.Kind == ir.Holds && len(w.shared(a, from)) == 2 }) {
		ends := w.shared(a, from)
		w.edges = append(w.edges, edge{atom: a, from: ends[0], to: ends[1]})
	}
	// A move from an attribute's value refuses one that need not be an instance.
	// A test is only ever made of an instance, so there a negation may stand alone.
	isNegated := to == nowhere && slices.ContainsFunc(w.all, func(a *ir.Atom) bool { return a.Kind == ir.Fails && a.Mentions(from) })
	if !w.isInstance(from) && !isNegated && !slices.ContainsFunc(w.edges, func(e edge) bool { return e.to == from }) {
		refuse(b.at, "a clause that does not start from an instance")
	}
	path, arrives := w.from(from, from)
	switch {
	case len(w.edges) > 0:
		refuse(w.edges[0].atom.Span, "a goal that nothing links to the others")
	case len(b.atoms) > 0:
		refuse(b.atoms[0].Span, "this goal")
	case !arrives && to != nowhere:
		refuse(b.at, "columns that nothing links")
	}
	return path
}

// shared returns the variables of an atom that anything else needs.
func (w *walk) shared(a *ir.Atom, start int) (variables []int) {
	for _, t := range a.Args {
		if v := t.Variable; t.IsVariable() && !slices.Contains(variables, v) && (v == start || v == w.end || w.uses(v) > 1) {
			variables = append(variables, v)
		}
	}
	return variables
}

func (w *walk) uses(variable int) (count int) {
	for _, a := range w.all {
		if a.Mentions(variable) {
			count++
		}
	}
	return count
}

// isInstance reports whether the body allows a variable nothing else. A call does if it can be traced from there.
func (w *walk) isInstance(variable int) bool {
	return slices.ContainsFunc(w.all, func(a *ir.Atom) bool {
		_, constant, isTest := againstConstant(a)
		return a.Mentions(variable) && (a.Kind == ir.Holds || (a.Kind == ir.IsOf || a.Kind == ir.Has) && a.Args[0].Variable == variable ||
			isTest && a.Kind == ir.Same && constant.Kind == ir.InstanceTerm)
	})
}

// attributeEdge takes in the atoms that go down through an attribute's aggregates.
func (w *walk) attributeEdge(a *ir.Atom, start int) edge {
	if a.Args[1].Kind != ir.WordTerm || !a.Args[0].IsVariable() {
		refuse(a.Span, "an attribute that has no name")
	}
	e := edge{atom: a, from: a.Args[0].Variable, to: a.Args[2].Variable}
	for e.to != start && e.to != w.end {
		list, uses := e.to, w.uses(e.to)
		inner := w.take(func(a *ir.Atom) bool { return a.Kind == ir.Member && a.Args[1].Variable == list })
		sizes := w.take(func(a *ir.Atom) bool { return a.Kind == ir.SizeOf && a.Args[0].Variable == list && len(inner) == 1 })
		if len(inner) == 0 {
			break
		}
		index, members := inner[0].Args[0], ir.Members{At: inner[0].At, Kind: ir.AnyMember}
		if !index.IsVariable() {
			members.Kind, members.N = ir.MemberAt, count(index)
		} else if len(sizes) == 1 {
			members.Kind, members.N = ir.MembersOfSize, count(sizes[0].Args[1])
		}
		if len(inner) > 1 || uses != 2+len(sizes) || len(sizes) > 0 && members.Kind != ir.MembersOfSize || members.Narrows() && e.depth > 0 ||
			index.IsVariable() && (w.uses(index.Variable) > 1 || index.Variable == w.end || index.Variable == start) {
			refuse(inner[0].Span, "so much of one aggregate")
		}
		if e.to, e.depth = inner[0].Args[2].Variable, e.depth+1; e.depth == 1 {
			e.members = members
		}
	}
	return e
}

func count(t ir.Term) int {
	n, err := strconv.Atoi(t.Text)
	if err != nil || t.Kind != ir.NumberTerm || n < 1 {
		refuse(t.Span, "this index or size")
	}
	return n
}

// from returns the tests of an instance and, if the end lies beyond it, the way there.
func (w *walk) from(variable, start int) (path ir.Path, arrives bool) {
	w.entered[variable] = true
	path, arrives = w.filters(variable, start), variable == w.end
	var onward ir.Path
	for {
		at := slices.IndexFunc(w.edges, func(e edge) bool { return e.from == variable || e.to == variable })
		if at < 0 {
			return append(path, onward...), arrives
		}
		first := w.edges[at]
		next, moves := first.other(variable), []edge(nil)
		if w.entered[next] {
			refuse(first.atom.Span, "variables that are linked in a ring")
		}
		w.edges = slices.DeleteFunc(w.edges, func(e edge) bool {
			isParallel := e.from == variable && e.to == next || e.from == next && e.to == variable
			if isParallel {
				moves = append(moves, e)
			}
			return isParallel
		})
		if branch, leads := w.along(moves, variable, start); leads {
			onward, arrives = branch, true
		} else {
			filters, rest := branch.Cut()
			path = slices.Concat(path, filters, rest.Having(first.atom.At))
		}
	}
}

func (w *walk) along(edges []edge, variable, start int) (path ir.Path, arrives bool) {
	e := edges[0]
	next := e.other(variable)
	if e.atom.Kind == ir.Has && e.from == variable && len(edges) == 1 && !w.isInstance(next) {
		if steps, isValue := w.value(e); isValue {
			return steps, next == w.end
		}
	}
	moves := make([]ir.Path, len(edges))
	for i, e := range edges {
		if e.atom.Kind == ir.Has {
			moves[i] = w.move(e, variable)
		} else {
			moves[i] = w.call(e.atom, variable, next)
		}
	}
	rest, arrives := w.from(next, start)
	if slices.ContainsFunc(moves, ir.Path.Yields) && (len(moves) > 1 || len(rest) > 0 || !arrives) {
		refuse(e.atom.Span, "a test of a value that several clauses give")
	}
	if path = moves[0]; len(moves) > 1 {
		path = ir.Path{&ir.Combine{At: e.atom.At, Op: ir.Meet, Branches: moves}}
	}
	return slices.Concat(path, rest), arrives
}

// filters takes the atoms that are about one instance alone.
func (w *walk) filters(variable, start int) (path ir.Path) {
	taken := w.take(func(a *ir.Atom) bool { return slices.Equal(w.shared(a, start), []int{variable}) })
	// Types come first, since a derived attribute may fail on others, and negations last.
	rank := map[ir.AtomKind]int{ir.Same: -2, ir.IsOf: -1, ir.Fails: 1}
	slices.SortStableFunc(taken, func(a, b *ir.Atom) int { return rank[a.Kind] - rank[b.Kind] })
	for _, a := range taken {
		_, constant, isTest := againstConstant(a)
		listed := ir.Path{&ir.In{At: a.At, Listed: ir.Name{Text: "#" + constant.Text, Span: constant.Span}}}
		switch isTest = isTest && constant.Kind == ir.InstanceTerm; {
		case a.Kind == ir.IsOf && a.Path != nil:
			path = append(path, a.Path...)
		case a.Kind == ir.IsOf && a.Args[1].Kind == ir.WordTerm && w.Schema.Entity(a.Args[1].Text) != nil:
			path = append(path, &ir.Type{At: a.At, Entities: []ir.Name{{Text: w.Schema.Entity(a.Args[1].Text).Key, Span: a.Args[1].Span}}})
		case a.Kind == ir.Same && isTest:
			path = append(path, listed...)
		case a.Kind == ir.Differs && isTest:
			path = append(path, &ir.Not{At: a.At, Path: listed})
		case a.Kind == ir.Holds:
			path = append(path, w.call(a, variable, nowhere)...)
		case a.Kind == ir.Fails:
			path = append(path, &ir.Not{At: a.At, Path: w.call(a, variable, nowhere)})
		default:
			refuse(a.Span, "this goal")
		}
	}
	return path
}

// againstConstant takes apart an atom that compares a variable with a constant.
func againstConstant(a *ir.Atom) (variable, constant ir.Term, ok bool) {
	if a.Kind != ir.Same && a.Kind != ir.Differs {
		return variable, constant, false
	}
	if variable, constant = a.Args[0], a.Args[1]; constant.IsVariable() {
		variable, constant = constant, variable
	}
	return variable, constant, variable.IsVariable() && !constant.IsVariable()
}

func refuseAny(at diag.Span, err error) {
	if err != nil {
		refuse(at, "a name that means several attributes, or none")
	}
}
