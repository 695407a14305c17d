package prologout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// between returns the goals that hold if a path leads from one variable to another. With to empty, it need only reach something.
func (w *writer) between(path ir.Path, from, to string) (goals []string) {
	for i, step := range path {
		next := from
		if (ir.Path{step}).Moves() {
			if next = to; to == "" || path[i+1:].Moves() {
				next = w.fresh()
			}
		}
		goals, from = append(goals, w.step(step, from, next, path[i+1:])...), next
	}
	if to != "" && from != to {
		goals = append(goals, to+" = "+from)
	}
	return goals
}

func all(goals []string) string { return joined(goals, ", ", "true") }

func anyOf(choices []string) string { return joined(choices, " ; ", "fail") }

func joined(goals []string, operator, ofNone string) string {
	switch len(goals) {
	case 0:
		return ofNone
	case 1:
		return goals[0]
	}
	return "(" + strings.Join(goals, operator) + ")"
}

func (w *writer) step(step ir.Step, from, to string, rest ir.Path) (goals []string) {
	switch s := step.(type) {
	case *ir.Type:
		goals = w.isOf(s, from)
	case *ir.Fwd:
		goals = w.reference(s.Attribute, from, to, len(rest) == 0 || rest[:1].Moves() || !isType(rest[0]))
	case *ir.Inv:
		goals = w.users(s, from, to)
	case *ir.Val:
		return w.value(s, from, to)
	case *ir.Not:
		return []string{`\+ ` + all(w.between(s.Path, from, ""))}
	case *ir.Closure:
		return []string{w.closure(s) + "(" + from + ", " + to + ")"}
	case *ir.Combine:
		return w.combine(s, from, to)
	case *ir.In:
		if s.Listed.Text == "" || strings.Trim(s.Listed.Text, "#0123456789, ") != "" {
			w.refuse(s, "a parameter or an earlier result")
		}
		return []string{
			fmt.Sprintf("member(%s, ['%s'])", from, strings.Join(strings.Fields(strings.ReplaceAll(s.Listed.Text, ",", " ")), "', '")),
		}
	case *ir.Filter, *ir.Call, *ir.Shared:
		w.refuse(s, "this test")
	}
	return goals
}

func isType(step ir.Step) bool { _, ok := step.(*ir.Type); return ok }

func (w *writer) isOf(s *ir.Type, variable string) (goals []string) {
	var entities []*schema.Entity
	for _, name := range s.Entities {
		goals = append(goals, fmt.Sprintf("instance_entity(%s, %s)", variable, word(name.Key())))
		entities = append(entities, w.schema.Entity(name.Text))
	}
	if s.Exact {
		var names []string
		for _, e := range w.schema.Combine(entities...).Entities {
			names = append(names, word(e.Key))
		}
		goals = append(goals, fmt.Sprintf(`\+ (instance_entity(%s, %s), \+ member(%[2]s, [%s]))`, variable, w.fresh(), strings.Join(names, ", ")))
	}
	return goals
}

func (w *writer) combine(s *ir.Combine, from, to string) (goals []string) {
	if !(ir.Path{s}).Moves() {
		to = ""
	} else if s.Op == ir.Intersect {
		w.refuse(s, "branches that meet from different instances")
	}
	var choices []string
	for _, branch := range s.Branches {
		own := w.between(branch, from, to)
		goals, choices = append(goals, own...), append(choices, all(own))
	}
	if s.Op.NeedsAll() {
		return goals
	}
	return []string{anyOf(choices)}
}

// closure is tabled, so that a Prolog system too ends on cyclic data.
func (w *writer) closure(s *ir.Closure) string {
	w.parts++
	turn, name := w.unique(fmt.Sprint(w.name, "_step", w.parts)), w.unique(fmt.Sprint(w.name, "_steps", w.parts))
	text := clause(turn, []string{"X", "Y"}, anchored("X", w.between(s.Path, "X", "Y")))
	w.texts = append(w.texts, text,
		fmt.Sprintf(":- table %s/2.\n%[1]s(X, Y) :-\n    %s(X, Y).\n%[1]s(X, Y) :-\n    %[1]s(X, Z),\n    %[2]s(Z, Y).\n", name, turn))
	return name
}

// inside returns the goals that lead from an owner to each leaf of an attribute.
func (w *writer) inside(named ir.Attribute, owner, leaf string) (goals []string, summary typeinfo.Summary) {
	_, attribute, _ := typeinfo.Resolve(w.schema, named)
	if named.Formula != nil {
		w.refuse(named.Formula, "a value that is computed")
	} else if attribute.Kind != schema.Explicit {
		w.faults.Add(diag.Warningf(named.Name.Span, diag.Extension, "%s is not stored, so exported facts do not have it", attribute))
	}
	t, depth := attribute.Type, 0
	for ; t.Base().Kind.IsAggregate(); t = t.Base().Element {
		depth++
	}
	summary = typeinfo.Summarize(t)
	holders := make([]string, depth+1)
	for i := range holders {
		if holders[i] = leaf; i < depth || summary.Depth > 0 {
			holders[i] = w.fresh()
		}
	}
	goals = []string{fmt.Sprintf("instance_attribute_value(%s, %s, %s)", owner, word(named.Name.Key()), holders[0])}
	if named.Members.Narrows() && depth == 0 {
		w.refuse(named.Members, "a position in what need not be an aggregate")
	} else if named.Members.Kind == ir.MembersOfSize {
		goals = append(goals, fmt.Sprintf("length(%s, %d)", holders[0], named.Members.N))
	}
	for i := range depth {
		goal := fmt.Sprintf("member(%s, %s)", holders[i+1], holders[i])
		if i == 0 && named.Members.Kind == ir.MemberAt {
			goal = fmt.Sprintf("nth1(%d, %s, %s)", named.Members.N, holders[0], holders[1])
		}
		goals = append(goals, goal)
	}
	if summary.Depth > 1 {
		w.refuse(ir.At{Span: named.Name.Span}, "a choice between nested aggregates and single values")
	} else if summary.Depth == 1 {
		goals = append(goals, fmt.Sprintf(`(%s = %s, \+ length(%[2]s, _) ; member(%[1]s, %[2]s))`, leaf, holders[depth]))
	}
	return goals, summary
}

func (w *writer) reference(named ir.Attribute, owner, target string, isUntested bool) []string {
	goals, summary := w.inside(named, owner, target)
	if summary.HoldsValues() && isUntested {
		goals = append(goals, "instance_entity("+target+", _)")
	}
	return goals
}

// users goes by an inverse attribute's name too, so it names the entity.
func (w *writer) users(s *ir.Inv, target, user string) []string {
	return slices.Concat([]string{
		fmt.Sprintf("instance_entity(%s, %s)", user, word(s.Entity.Key())),
	}, w.reference(s.Attribute, user, target, false))
}

func (w *writer) value(s *ir.Val, owner, value string) []string {
	if s.Output == ir.KeptInstances {
		value = w.fresh()
	}
	if s.Select != nil {
		w.refuse(s, "a value's defined type")
	}
	goals, summary := w.inside(s.Attribute, owner, value)
	isEach := s.Members.Kind == ir.AnyMember || s.Members.Kind == ir.MembersOfSize ||
		len(goals) == 1 || len(goals) == 2 && s.Members.Kind == ir.MemberAt
	switch {
	case s.TestsEmptiness():
		return goals[:min(len(goals), 2)]
	case s.Test == nil && s.Output == ir.KeptInstances && !summary.HoldsInstances() && !s.Members.Narrows():
		return goals[:1]
	case summary.HoldsInstances() && s.Output != ir.ValuesAndInstances:
		goals = append(goals, `\+ instance_entity(`+value+", _)")
	}
	if s.Test == nil {
		return goals
	}
	if isEach {
		return append(goals, w.condition(s.Test, func(c *ir.Comparison) string { return w.comparison(c, c.Op, value, summary) }))
	}
	// The aggregate passes as a whole: each comparison looks at all its members.
	if s.Output == ir.KeptInstances {
		goals = goals[:1]
	}
	return append(goals, w.condition(s.Test, func(c *ir.Comparison) string {
		leaf := w.fresh()
		again, _ := w.inside(s.Attribute, owner, leaf)
		if c.Op == ir.Neq {
			return `\+ ` + all(append(again, w.comparison(c, ir.Eq, leaf, summary)))
		}
		return all(append(again, w.comparison(c, c.Op, leaf, summary)))
	}))
}

func (w *writer) condition(condition ir.Condition, compare func(*ir.Comparison) string) string {
	junction, ok := condition.(*ir.Junction)
	if !ok {
		return compare(condition.(*ir.Comparison))
	}
	terms := make([]string, len(junction.Terms))
	for i, term := range junction.Terms {
		terms[i] = w.condition(term, compare)
	}
	if junction.Op == ir.And {
		return all(terms)
	}
	return anyOf(terms)
}

// comparison spells a text in each way that the value's types read it.
func (w *writer) comparison(c *ir.Comparison, op ir.CompareOp, variable string, summary typeinfo.Summary) string {
	isOtherSort := func(t *schema.Type) bool { return c.As != "" && literal.SortOf(t) != c.As }
	isNumeric := summary.Only(schema.Integer, schema.Real, schema.Number)
	signs := map[ir.CompareOp]string{ir.Lt: "<", ir.Le: "=<", ir.Gt: ">", ir.Ge: ">="}
	switch number := literal.Number(strings.TrimSpace(c.Text)); {
	case c.Param.Text != "":
		w.refuse(c, "a parameter")
	case !op.IsEquality() && slices.ContainsFunc(summary.Scalars, isOtherSort):
		w.refuse(c, "this comparison")
	case signs[op] != "" && isNumeric && number.IsNumber():
		return variable + " " + signs[op] + " " + strings.ToLower(number.ScalarText())
	case signs[op] != "" && summary.Only(schema.String):
		return variable + " @" + signs[op] + " " + word(c.Text)
	case !op.IsEquality():
		w.refuse(c, "this comparison")
	}
	var choices []string
	for _, t := range summary.Scalars {
		spelling, matches := literal.Read(c.Text, summary).Spelling(t)
		choice := variable + " = " + word(spelling)
		if t.Kind.IsNumeric() && isNumeric {
			choice = variable + " =:= " + strings.ToLower(spelling)
		} else if t.Kind.IsNumeric() {
			choice = variable + " = " + strings.ToLower(spelling)
		}
		if matches && !isOtherSort(t) && !slices.Contains(choices, choice) {
			choices = append(choices, choice)
		}
	}
	if op == ir.Neq {
		return `\+ ` + anyOf(choices)
	}
	return anyOf(choices)
}
