package prolog

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/habit"
	"github.com/qtrans/qtrans/internal/sema/logic"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/ir"
)

var builtIns = []string{
	"instance_entity/2", "instance_attribute_value/3", "member/2", "nth1/3",
	"length/2", "dif/2", "not/1", "forall/2", "true/0", "fail/0", "false/0",
}

// unnamed is what the variables are called that the text does not name.
const unnamed = "_"

// maxGoals bounds the work of ordering one clause.
const maxGoals = 500

// A builder makes one clause.
type builder struct {
	*linker
	*ir.Clause
	variableIndex map[string]int
	// outside are the variables that the head has.
	outside []*term
	goals   []*term
}

// define adds a clause for each branch of a body, which may be nil.
func (l *linker) define(p *ir.Predicate, at diag.Span, head []*term, body *term) {
	if p.Arity > logic.MaxArity {
		l.faults.Add(diag.Errorf(at, diag.Limit, "more than %d variables are columns, or are shared with the goals around", logic.MaxArity))
	}
	branches := []*term{{kind: compoundTerm, name: "true"}}
	if body != nil {
		branches = body.flattened(";")
	}
	for _, branch := range branches {
		b := &builder{
			linker: l, Clause: &ir.Clause{At: ir.At{Span: at}}, variableIndex: map[string]int{},
			outside: variables(false, head...), goals: branch.flattened(","),
		}
		b.head(head)
		for i, goal := range b.goals[:min(len(b.goals), maxGoals+1)] {
			b.goal(i, goal)
		}
		if p.Clauses = append(p.Clauses, b.Clause); len(b.Body) > maxGoals {
			l.faults.Add(diag.Errorf(at, diag.Limit, "this clause has more than %d goals", maxGoals))
		}
	}
}

// head gives each argument a variable of its own.
func (b *builder) head(arguments []*term) {
	var others []int
	for i, t := range arguments {
		if _, repeated := b.variableIndex[t.name]; t.kind == variableTerm && !repeated {
			b.term(t)
		} else {
			b.fresh(t.at)
			others = append(others, i)
		}
	}
	for _, i := range others {
		b.add(arguments[i], ir.Same, ir.Term{At: ir.At{Span: arguments[i].at}, Variable: i}, b.term(arguments[i]))
	}
}

func (b *builder) fresh(at diag.Span) ir.Term {
	b.Variables = append(b.Variables, ir.Name{Text: unnamed, Span: at})
	return ir.Term{At: ir.At{Span: at}, Variable: len(b.Variables) - 1}
}

func (b *builder) add(goal *term, kind ir.AtomKind, args ...ir.Term) *ir.Atom {
	atom := &ir.Atom{At: ir.At{Span: goal.at}, Kind: kind, Args: args}
	b.Body = append(b.Body, atom)
	return atom
}

func (b *builder) terms(written []*term) []ir.Term {
	terms := make([]ir.Term, len(written))
	for i, t := range written {
		terms[i] = b.term(t)
	}
	return terms
}

func (b *builder) term(t *term) ir.Term {
	at := ir.At{Span: t.at}
	switch digits, hasSign := strings.CutPrefix(t.name, "#"); {
	case t.kind == variableTerm:
		if _, known := b.variableIndex[t.name]; !known {
			variable := b.fresh(t.at)
			if t.name == "_" {
				return variable
			}
			b.variableIndex[t.name], b.Variables[variable.Variable].Text = variable.Variable, t.name
		}
		return ir.Term{At: at, Variable: b.variableIndex[t.name]}
	case t.kind == numberTerm:
		return ir.Term{At: at, Kind: ir.NumberTerm, Text: b.number(t)}
	case t.kind == listTerm:
		return b.list(t)
	case len(t.args) > 0:
		b.faults.Add(diag.Errorf(t.nameAt, diag.Unsupported, "an argument is a variable, a constant or a list, and this is %s", t.indicator()).
			WithHint("is works out a number"))
	case t.kind == compoundTerm && hasSign:
		if number, err := strconv.ParseUint(digits, 10, 64); err == nil {
			return ir.Term{At: at, Kind: ir.InstanceTerm, Text: strconv.FormatUint(number, 10)}
		}
	}
	return ir.Term{At: at, Kind: ir.WordTerm, Text: t.name}
}

// attribute reads the name of one, which may have arguments.
func (b *builder) attribute(t *term) ir.Term {
	if t.kind != compoundTerm || len(t.args) == 0 {
		return b.term(t)
	}
	name := ir.Term{At: ir.At{Span: t.nameAt}, Kind: ir.WordTerm, Text: t.name, Members: b.terms(t.args)}
	for i, arg := range name.Members {
		if arg.Kind == ir.InstanceTerm {
			name.Members[i].Kind, name.Members[i].Text = ir.WordTerm, t.args[i].name
		} else if arg.Kind != ir.WordTerm {
			b.faults.Add(diag.Errorf(arg.Span, diag.Unsupported, "an attribute's argument must be an atom or a string").
				WithHint("put it in quotes"))
		}
	}
	return name
}

func (b *builder) number(t *term) string {
	if n, err := strconv.ParseInt(t.name, 0, 64); err == nil && strings.ContainsAny(t.name, "xob") {
		return strconv.FormatInt(n, 10)
	}
	if !literal.Number(t.name).IsNumber() {
		b.faults.Add(diag.Errorf(t.at, diag.Limit, "this number is too large"))
	}
	return t.name
}

func (t *term) isGround() bool {
	return t.kind != variableTerm && t.tail == nil && !slices.ContainsFunc(t.args, func(arg *term) bool { return !arg.isGround() })
}

// list turns a pattern into a variable, with atoms that take it apart.
func (b *builder) list(t *term) ir.Term {
	at := ir.At{Span: t.at}
	if t.isGround() {
		return ir.Term{At: at, Kind: ir.ListTerm, Members: b.terms(t.args)}
	}
	whole := b.fresh(t.at)
	count := func(n int) ir.Term { return ir.Term{At: at, Kind: ir.NumberTerm, Text: strconv.Itoa(n)} }
	if t.tail == nil {
		b.add(t, ir.SizeOf, whole, count(len(t.args)))
	} else if t.tail.kind != variableTerm || t.tail.name != "_" {
		b.faults.Add(diag.Errorf(t.tail.at, diag.Unsupported, "the rest of a list can only be _").
			WithHint("member/2 and nth1/3 reach its members"))
	}
	for i, member := range t.args {
		b.add(member, ir.Member, count(i+1), whole, b.term(member))
	}
	return whole
}

func compound(like *term, name string, args ...*term) *term {
	return &term{kind: compoundTerm, name: name, args: args, at: like.at, nameAt: like.nameAt}
}

func (b *builder) goal(goalIndex int, t *term) {
	if t.kind != compoundTerm {
		b.faults.Add(habit.Advised(diag.Errorf(t.at, diag.Syntax, "%s is no goal", t.at.Text()).
			WithHint("a predicate's name starts in lower case"), t.at))
		return
	}
	switch t.indicator() {
	case "true/0":
	case "fail/0", "false/0":
		word := ir.Term{At: ir.At{Span: t.at}, Kind: ir.WordTerm}
		// Every argument counts as having a value, since there is no answer.
		for _, v := range b.outside {
			b.add(t, ir.Member, b.fresh(t.at), ir.Term{At: word.At, Kind: ir.ListTerm}, b.term(v))
		}
		b.add(t, ir.Differs, word, word)
	case ";/2":
		b.part(goalIndex, ir.Holds, t)
	case `\+/1`, "not/1":
		b.part(goalIndex, ir.Fails, t.args[0])
	case "forall/2":
		b.part(goalIndex, ir.Fails, compound(t, ",", t.args[0], compound(t.args[1], `\+`, t.args[1])))
	case "member/2":
		b.member(goalIndex, t)
	case "nth1/3":
		b.add(t, ir.Member, b.terms(t.args)...)
	case "length/2":
		b.add(t, ir.SizeOf, b.terms(t.args)...)
	case "instance_entity/2":
		b.add(t, ir.IsOf, b.terms(t.args)...)
	case "instance_attribute_value/3":
		b.add(t, ir.Has, b.term(t.args[0]), b.attribute(t.args[1]), b.term(t.args[2]))
	default:
		if b.comparison(goalIndex, t) {
			return
		}
		if callee := b.predicate(t); callee != nil {
			b.add(t, ir.Holds, b.terms(t.args)...).Callee = callee
		}
	}
}

// member makes a list of variables a choice, since no list can be built.
func (b *builder) member(goalIndex int, t *term) {
	list := t.args[1]
	if list.kind != listTerm || list.isGround() || list.tail != nil {
		b.add(t, ir.Member, b.fresh(t.at), b.term(list), b.term(t.args[0]))
		return
	}
	choice := compound(t, "=", t.args[0], list.args[0])
	for _, member := range list.args[1:] {
		choice = compound(t, ";", choice, compound(t, "=", t.args[0], member))
	}
	b.part(goalIndex, ir.Holds, choice)
}

// part makes a goal a predicate of the variables that it shares. One that stands only in negations is each one's own.
func (b *builder) part(goalIndex int, kind ir.AtomKind, body *term) {
	others := slices.Delete(slices.Clone(b.goals), goalIndex, goalIndex+1)
	given, mentioned, found := variables(true, slices.Concat(b.outside, others)...), variables(false, others...), variables(true, body)
	shared := slices.DeleteFunc(variables(false, body), func(v *term) bool {
		return !hasVariable(given, v.name) && (kind == ir.Fails || !hasVariable(mentioned, v.name) || !hasVariable(found, v.name))
	})
	b.inner++
	p := &ir.Predicate{Name: ir.Name{Text: fmt.Sprint("part", b.inner), Span: body.at}, Arity: len(shared), Inner: true}
	b.define(p, body.at, shared, body)
	b.add(b.goals[goalIndex], kind, b.terms(shared)...).Callee = p
}
