package logic

import (
	"cmp"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Tracer finds the path that says the same as a predicate. There is one if the variables of each clause form
// a tree of references, and if any recursion only repeats a step at one end.
type Tracer struct {
	Schema *schema.Schema
	// Model, unless it is nil, is the only one that the path is for. It must then have just the predicate's answers,
	// where otherwise it may also reach values that derived attributes construct.
	Model *model.Model

	component map[*ir.Predicate]int
	variables int
	size      int
}

func refuse(at diag.Span, what string) {
	support.Fail[Tracer](diag.Errorf(at, diag.Unsupported, "no path can say %s", what).WithHint("run can answer it"))
}

// attempt returns a path, or why there is none.
func attempt(trace func() ir.Path) (path ir.Path, err error) {
	err = support.Catch[Tracer](func() { path = trace() })
	return path, err
}

// Path returns the one from a goal's first column to its second, or the filters for its only column.
func (t Tracer) Path(goal *ir.Goal) (ir.Path, error) {
	return t.trace(goal, func(columns []ir.Term) (from, to int) {
		if len(columns) == 1 {
			return columns[0].Variable, nowhere
		}
		return columns[0].Variable, columns[1].Variable
	})
}

// Result returns a result of paths with the same rows as one that has a goal.
func (t Tracer) Result(r *ir.Result) (*ir.Result, error) {
	var result *ir.Result
	if r.Goal.Predicates[0].Arity == 1 {
		path, err := t.trace(r.Goal, func(columns []ir.Term) (from, to int) { return nowhere, columns[0].Variable })
		if result = ir.Ends(r.At, r.Name, path); err != nil {
			return nil, err
		}
	} else {
		path, err := t.Path(r.Goal)
		if result = ir.Pairs(r.At, r.Name, path); err != nil {
			return nil, err
		}
	}
	switch result.Table = r.Table; {
	case r.Items == nil:
	case result.Items == nil:
		result.Items = r.Items
	case result.Items.Exclude:
		return nil, diag.Errorf(r.Items.Span, diag.Unsupported, "a value has no attributes")
	default:
		result.Items.Columns = append(result.Items.Columns, r.Items.Columns...)
	}
	return result, nil
}

// nowhere is the start of a path that may start anywhere, and the end of one that only filters.
const nowhere = -1

func (t *Tracer) trace(goal *ir.Goal, ends func([]ir.Term) (from, to int)) (ir.Path, error) {
	p := goal.Predicates[0]
	if t.component = Components(goal.Predicates); p.Arity == 0 || p.Arity > 2 {
		return nil, diag.Errorf(goal.Span, diag.Unsupported, "a path has one column or two, and this has %d", p.Arity).
			WithHint("run can answer it")
	}
	call := &ir.Atom{At: goal.At, Kind: ir.Holds, Callee: p}
	for range p.Arity {
		call.Args = append(call.Args, t.fresh(goal.Span))
	}
	from, to := ends(call.Args)
	return attempt(func() ir.Path { return t.call(call, from, to) })
}

func (t *Tracer) fresh(at diag.Span) ir.Term {
	const largest = 20_000
	if t.variables++; t.variables+t.size > largest {
		refuse(at, "so much")
	}
	return ir.Term{At: ir.At{Span: at}, Variable: t.variables}
}

// call returns the path between two of a call's variables. Any others are its own.
func (t *Tracer) call(call *ir.Atom, from, to int) ir.Path {
	if t.isRecursive(call.Callee) {
		return t.closure(call, from, to)
	}
	var branches []ir.Path
	for _, clause := range call.Callee.Clauses {
		branches = append(branches, t.expanded(clause, call.Args).path(from, to))
	}
	return either(call.At, branches)
}

func (t *Tracer) isRecursive(p *ir.Predicate) bool {
	return slices.ContainsFunc(p.Callees(), func(callee *ir.Predicate) bool { return t.component[callee] == t.component[p] })
}

func either(at ir.At, branches []ir.Path) ir.Path {
	if len(branches) == 1 {
		return branches[0]
	}
	if slices.ContainsFunc(branches, func(branch ir.Path) bool { return branch.Yields() != branches[0].Yields() }) {
		refuse(at.Span, "a column of both instances and values")
	}
	return ir.Path{&ir.Combine{At: at, Op: ir.Union, Branches: branches}}
}

// closure takes each clause as a base, a step before the recursion, a step after it, or the recursion twice.
func (t *Tracer) closure(call *ir.Atom, from, to int) ir.Path {
	args := call.Args
	if len(args) != 2 || !args[0].IsVariable() || !args[1].IsVariable() || args[0].Variable == args[1].Variable {
		refuse(call.Span, "a recursion that is not from one instance to another")
	}
	if from == nowhere || to == nowhere {
		other := args[0].Variable + args[1].Variable - max(from, to)
		if from == nowhere {
			return t.closure(call, other, to)
		}
		return t.closure(call, from, other).Having(call.At)
	}
	start := slices.IndexFunc(args, func(arg ir.Term) bool { return arg.Variable == from })
	var bases, before, after []ir.Path
	isTransitive := false
	for _, clause := range call.Callee.Clauses {
		b := t.expanded(clause, args)
		first, last := b.same(from), b.same(to)
		inner := b.take(func(a *ir.Atom) bool { return a.Callee != nil && t.component[a.Callee] == t.component[call.Callee] })
		if slices.ContainsFunc(inner, func(a *ir.Atom) bool { return a.Callee != call.Callee }) {
			refuse(clause.Span, "predicates that call each other")
		}
		end := func(i, side int) int { return inner[i].Args[(start+side)%2].Variable }
		switch {
		case len(inner) == 0:
			bases = append(bases, b.path(from, to))
		case len(inner) == 1 && end(0, 1) == last && end(0, 0) != last && first != last && !b.mentions(last):
			before = append(before, b.path(from, end(0, 0)))
		case len(inner) == 1 && end(0, 0) == first && end(0, 1) != first && first != last && !b.mentions(first):
			after = append(after, b.path(end(0, 1), to))
		case len(inner) == 2 && len(b.atoms) == 0 && first != last && slices.ContainsFunc([]int{0, 1}, func(i int) bool {
			return end(i, 0) == first && end(1-i, 1) == last && end(i, 1) == end(1-i, 0) && end(i, 1) != first && end(i, 1) != last
		}):
			isTransitive = true
		default:
			refuse(clause.Span, "this kind of recursion")
		}
	}
	return repeated(call.At, before, bases, after, isTransitive)
}

func repeated(at ir.At, before, bases, after []ir.Path, isTransitive bool) ir.Path {
	if len(bases) == 0 || slices.ContainsFunc(slices.Concat(before, after), ir.Path.Yields) ||
		bases[0].Yields() && (isTransitive || len(after) > 0) {
		refuse(at.Span, "this kind of recursion")
	}
	base := either(at, bases)
	anyNumber := func(steps []ir.Path) ir.Path {
		if len(steps) == 0 {
			return nil
		}
		return either(at, []ir.Path{nil, {&ir.Closure{At: at, Path: either(at, steps)}}})
	}
	whole := slices.Concat(anyNumber(before), base, anyNumber(after))
	if steps := slices.Concat(before, after); !slices.ContainsFunc(steps, func(step ir.Path) bool { return step.String() != base.String() }) {
		whole, isTransitive = base, isTransitive || len(steps) > 0
	}
	if isTransitive {
		return ir.Path{&ir.Closure{At: at, Path: whole}}
	}
	return whole
}

// A body is a clause's atoms, with each predicate of one clause put in index. Equal variables are one, and a
// constant that is not a name or an index has become a variable that is the same as it.
type body struct {
	*Tracer
	at    diag.Span
	atoms []*ir.Atom
	// all are the atoms before any was taken.
	all    []*ir.Atom
	merged map[int]int
}

func (t *Tracer) expanded(clause *ir.Clause, args []ir.Term) *body {
	b := &body{Tracer: t, at: clause.Span, merged: map[int]int{}}
	b.expand(clause, args)
	for _, a := range b.take(func(a *ir.Atom) bool { return a.Kind == ir.Same && a.Args[0].IsVariable() && a.Args[1].IsVariable() }) {
		if x, y := b.same(a.Args[0].Variable), b.same(a.Args[1].Variable); x != y {
			b.merged[x] = y
		}
	}
	for _, a := range b.atoms {
		for i := range a.Args {
			a.Args[i].Variable = b.same(a.Args[i].Variable)
		}
	}
	b.all = slices.Clone(b.atoms)
	return b
}

func (b *body) same(variable int) int {
	for b.merged[variable] != 0 {
		variable = b.merged[variable]
	}
	return variable
}

func (b *body) expand(clause *ir.Clause, args []ir.Term) {
	terms := slices.Clone(args)
	for _, name := range clause.Variables[len(args):] {
		terms = append(terms, b.fresh(name.Span))
	}
	for _, written := range clause.Body {
		a := *written
		a.Args, b.size = slices.Clone(a.Args), b.size+1
		for i, arg := range a.Args {
			if arg.IsVariable() {
				if a.Args[i] = terms[arg.Variable]; a.Args[i].IsVariable() {
					a.Args[i].At = arg.At
				}
			}
			if needsVariable(&a, i) {
				stand := b.fresh(arg.Span)
				b.atoms, a.Args[i] = append(b.atoms, &ir.Atom{At: arg.At, Kind: ir.Same, Args: []ir.Term{stand, a.Args[i]}}), stand
			}
		}
		if a.Kind == ir.Holds && len(a.Callee.Clauses) == 1 && !b.isRecursive(a.Callee) {
			b.expand(a.Callee.Clauses[0], a.Args)
		} else {
			b.atoms = append(b.atoms, &a)
		}
	}
}

func needsVariable(a *ir.Atom, index int) bool {
	isValue := (a.Kind == ir.Has || a.Kind == ir.Member) && index == 2
	return !a.Args[index].IsVariable() && (isValue || a.Args[index].Kind == ir.InstanceTerm && a.Kind != ir.Same && a.Kind != ir.Differs)
}

// take removes and returns the atoms that pass a test.
func (b *body) take(wanted func(*ir.Atom) bool) (taken []*ir.Atom) {
	b.atoms = slices.DeleteFunc(b.atoms, func(a *ir.Atom) bool {
		if wanted(a) {
			taken = append(taken, a)
			return true
		}
		return false
	})
	return taken
}

func (b *body) mentions(variable int) bool {
	return slices.ContainsFunc(b.atoms, func(a *ir.Atom) bool { return a.Mentions(variable) })
}

// path may start anywhere only if it has an end. It then prefers an instance that is named, and next the end itself.
func (b *body) path(from, to int) ir.Path {
	if from, to = b.same(from), b.same(to); from != nowhere {
		return b.tree(from, to)
	}
	var starts []int
	for _, a := range b.atoms {
		if _, constant, ok := againstConstant(a); ok && a.Kind == ir.Same && constant.Kind == ir.InstanceTerm {
			starts = append(starts, a.Args[0].Variable+a.Args[1].Variable)
		}
	}
	starts = append(starts, to)
	for _, a := range b.atoms {
		if a.Kind == ir.Has || a.Kind == ir.Holds && len(a.Args) > 0 {
			starts = append(starts, a.Args[0].Variable)
		}
	}
	const mostTried = 4
	var first error
	for _, start := range starts[:min(len(starts), mostTried)] {
		trial := *b
		trial.atoms = slices.Clone(b.atoms)
		path, err := attempt(func() ir.Path { return trial.tree(start, to) })
		if err == nil {
			return path
		}
		first = cmp.Or(first, err)
	}
	return support.Must[Tracer](ir.Path(nil), diag.From(first)[0])
}
