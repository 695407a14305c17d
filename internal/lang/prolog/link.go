package prolog

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
	"github.com/qtrans/qtrans/internal/sema/logic"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/ir"
)

// A linker builds each predicate when it is first called, so that a fault in one troubles only the goals that need it.
type linker struct {
	written map[string][]*term
	// hidden has, for a predicate that a later file defines again, an earlier clause.
	hidden map[string]*term
	built  map[string]*ir.Predicate
	inner  int
	faults diag.List
}

// Query returns a result for each of the program's goals or, if it has none, for each of its predicates.
// Of the files that define one predicate, the last counts. The query is nil if the diagnostics hold an error.
func (p *Program) Query(libraries []*Program) (*ir.Query, diag.List) {
	l := &linker{written: map[string][]*term{}, hidden: map[string]*term{}, built: map[string]*ir.Predicate{}}
	for _, program := range append(slices.Clip(libraries), p) {
		l.add(program)
	}
	q := &ir.Query{At: p.At}
	for i, goal := range p.goals {
		q.Results = append(q.Results, &ir.Result{At: ir.At{Span: goal.at}, Name: resultName(i, len(p.goals)), Goal: ir.GoalOf(l.goal(goal))})
	}
	for _, clause := range p.clauses {
		if head := headOf(clause); len(p.goals) == 0 && l.written[head.indicator()][0] == clause {
			q.Results = append(q.Results, &ir.Result{At: ir.At{Span: head.at}, Name: head.name, Goal: ir.GoalOf(l.predicate(head))})
		}
	}
	var modes logic.Modes
	for _, result := range q.Results {
		if l.faults.Err() == nil {
			l.checkNegations(result.Goal)
			mode := logic.Mode{Predicate: result.Goal.Predicates[0]}
			if len(p.goals) == 0 {
				// Its callers may give a library's predicate all its arguments.
				mode.Given = 1<<mode.Arity - 1
			}
			l.checkMode(&modes, mode, map[logic.Mode]bool{})
		}
	}
	return q, l.faults
}

func resultName(i, count int) string {
	if count == 1 {
		return ""
	}
	return "goal" + strconv.Itoa(i+1)
}

func asID(name string) string {
	return strings.Map(func(r rune) rune {
		if isWordRune(r) || r == '-' {
			return r
		}
		return '_'
	}, name)
}

func (l *linker) add(p *Program) {
	own := map[string][]*term{}
	for _, clause := range p.clauses {
		key := headOf(clause).indicator()
		if own[key] = append(own[key], clause); l.written[key] != nil && l.written[key][0].at.Source.Name() != p.Span.Source.Name() {
			l.hidden[key] = l.written[key][0]
		}
	}
	maps.Copy(l.written, own)
}

// predicate returns nil, and reports it, if the one that a term calls is not defined.
func (l *linker) predicate(call *term) *ir.Predicate {
	key := call.indicator()
	clauses := l.written[key]
	switch {
	case clauses == nil:
		l.faults.Add(l.unknown(call))
	case l.built[key] == nil:
		p := &ir.Predicate{Name: ir.Name{Text: call.name, Span: headOf(clauses[0]).nameAt}, Arity: len(call.args)}
		if l.built[key] = p; l.hidden[key] != nil {
			l.faults.Add(diag.Warningf(p.Name.Span, diag.Duplicate,
				"%s is also defined in %s; this one is used", key, l.hidden[key].at.Source.Name()))
		}
		for _, clause := range clauses {
			var body *term
			if clause.is(":-", 2) {
				body = clause.args[1]
			}
			l.faults.Add(singletons(clause)...)
			l.define(p, clause.at, headOf(clause).args, body)
		}
	}
	return l.built[key]
}

func (l *linker) unknown(call *term) diag.Diagnostic {
	known := slices.Concat(slices.Sorted(maps.Keys(l.written)), builtIns)
	fault := diag.Errorf(call.nameAt, diag.UnknownName, "there is no predicate %s", call.indicator())
	nearest := ident.Nearest(call.indicator(), known)
	switch {
	case slices.Contains([]string{"findall", "bagof", "setof", "aggregate_all", "call", "maplist", "catch", "var", "nonvar"}, call.name):
		return diag.Errorf(call.nameAt, diag.Unsupported, "%s is not supported", call.indicator()).
			WithHint("a goal gives all its answers, and --count counts them")
	case nearest != "":
		fault.Hint = ident.Question(nearest)
		// No edit can give a call other arguments.
		if name, fits := strings.CutSuffix(nearest, strings.TrimPrefix(call.indicator(), call.name)); fits {
			fault = guess.Words(fault, call.name, name, call.nameAt)
		}
	case len(l.written) == 0:
		fault.Hint = "give the file of its clauses with --lib"
	}
	return fault
}

// goal makes a predicate of the variables that have a name, and are not only inside a negation.
func (l *linker) goal(body *term) *ir.Predicate {
	columns := slices.DeleteFunc(variables(true, body), func(v *term) bool { return v.name[0] == '_' })
	p := &ir.Predicate{Name: ir.Name{Text: "goal", Span: body.at}, Arity: len(columns)}
	l.define(p, body.at, columns, body)
	return p
}

// checkNegations refuses a predicate that needs its own answers to know what it is not.
func (l *linker) checkNegations(goal *ir.Goal) {
	component := logic.Components(goal.Predicates)
	for _, p := range goal.Predicates {
		for _, clause := range p.Clauses {
			for _, atom := range clause.Body {
				if atom.Kind == ir.Fails && component[atom.Callee] == component[p] {
					l.faults.Add(diag.Errorf(atom.Span, diag.Cycle, "this negation calls back the predicate that it is in, so it has no one meaning"))
				}
			}
		}
	}
}

// checkMode points at a variable to which nothing gives a value.
func (l *linker) checkMode(modes *logic.Modes, mode logic.Mode, entered map[logic.Mode]bool) {
	if entered[mode] || modes.Works(mode) {
		return
	}
	entered[mode] = true
	for _, clause := range mode.Clauses {
		stuck, known := modes.Stuck(mode, clause)
		var culprits []ir.Term
		for _, atom := range stuck {
			if atom.Kind == ir.Holds || atom.Kind == ir.Fails && known.HasAll(atom.Args) {
				if l.checkMode(modes, known.ModeOf(atom), entered); l.faults.Err() != nil {
					return
				}
			} else if atom.Kind == ir.Member {
				culprits = append(culprits, atom.Args[1])
			}
			culprits = append(culprits, atom.Args...)
		}
		for i := range mode.Arity {
			culprits = append(culprits, ir.Term{At: ir.At{Span: clause.Variables[i].Span}, Variable: i})
		}
		for _, t := range culprits {
			if !known.Has(t) && (clause.Variables[t.Variable].Text != unnamed || len(stuck) == 0 || t.Span.Text() == "_") {
				l.faults.Add(diag.Errorf(t.Span, diag.Unbound, "nothing gives %s a value", t.Span.Text()).
					WithHint(`a comparison or \+ only tests values that other goals find`))
				return
			}
		}
		if len(stuck) > 0 && (stuck[0].Callee == nil || !entered[known.ModeOf(stuck[0])]) {
			l.faults.Add(diag.Errorf(stuck[0].Span, diag.Unbound, "nothing gives this goal the values that it needs"))
			return
		}
	}
}
