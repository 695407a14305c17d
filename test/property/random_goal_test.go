package property_test

import (
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"
)

// A testGoal is one condition on the random schema, with its own plain meaning.
type testGoal struct {
	text string
	// holds takes an instance number for each variable.
	holds func(values []int) bool
}

// A goalDrawer draws conditions on a model, whose variables are all instances.
type goalDrawer struct {
	*rapid.T
	testModel
}

const goalVariables = 3

func variableName(index int) string { return []string{"X", "Y", "_Z"}[index] }

// linkClauses define a predicate for each attribute that refers, and three spellings of one recursion.
const linkClauses = `
next(X, Y) :- instance_attribute_value(X, next, Y).
source(X, Y) :- instance_attribute_value(X, source, Y).
extra(X, Y) :- instance_attribute_value(X, extra, Y), instance_entity(Y, node).
contents(X, Y) :- member(Y, L), instance_attribute_value(X, contents, L).
holders(X, Y) :- instance_attribute_value(X, holders, L), member(Y, L).
grid(X, Y) :- instance_attribute_value(X, grid, Rows), member(Row, Rows), member(Y, Row).
step(X, Y) :- next(X, Y) ; contents(X, Y).
right(X, Y) :- step(X, Y) ; step(X, Z), right(Z, Y).
left(X, Y) :- left(X, Z), step(Z, Y) ; step(X, Y).
both(X, Y) :- step(X, Y) ; both(X, Z), both(Z, Y).
`

func (v testValue) refersTo(number int) bool {
	return v.ref == number || slices.ContainsFunc(v.list, func(member testValue) bool { return member.refersTo(number) })
}

func (m testModel) linked(name string, from, to int) bool {
	switch name {
	case "holders":
		return m.linked("contents", to, from)
	case "step":
		return m.linked("next", from, to) || m.linked("contents", from, to)
	case "right", "left", "both":
		var reached []int
		for next := []int{from}; len(next) > 0; next = next[1:] {
			for _, other := range m {
				if !slices.Contains(reached, other.number) && m.linked("step", next[0], other.number) {
					reached, next = append(reached, other.number), append(next, other.number)
				}
			}
		}
		return slices.Contains(reached, to)
	}
	return m[from-1].values[name].refersTo(to)
}

func (d goalDrawer) link(a, b int) testGoal {
	if upTo(d.T, 1) == 1 {
		a, b = b, a
	}
	name := oneOf(d.T, "next", "contents", "step", "right", "left", "both", "source", "extra", "holders", "grid")
	return testGoal{fmt.Sprintf("%s(%s, %s)", name, variableName(a), variableName(b)), func(values []int) bool {
		return d.linked(name, values[a], values[b])
	}}
}

// condition draws one on the first few variables.
func (d goalDrawer) condition(variables, depth int) testGoal {
	a, b := upTo(d.T, variables-1), upTo(d.T, variables-1)
	number := 1 + upTo(d.T, len(d.testModel)-1)
	switch upTo(d.T, 4+3*min(depth, 1)) {
	case 0:
		entity := oneOf(d.T, entityNames...)
		return testGoal{fmt.Sprintf("instance_entity(%s, %s)", variableName(a), entity), func(values []int) bool {
			return d.testModel[values[a]-1].is(entity)
		}}
	case 1:
		test := oneOf(d.T, [3]string{"name", "a", "a"}, [3]string{"name", "'1'", "1"}, [3]string{"size", "1.0", "1"},
			[3]string{"shade", "red", "red"}, [3]string{"dry", "unknown", "unknown"})
		return testGoal{fmt.Sprintf("instance_attribute_value(%s, %s, %s)", variableName(a), test[0], test[1]), func(values []int) bool {
			return d.testModel[values[a]-1].values[test[0]].shown == test[2]
		}}
	case 2:
		return d.link(a, b)
	case 3:
		return testGoal{fmt.Sprintf(`%s \= '#%d'`, variableName(a), number), func(values []int) bool { return values[a] != number }}
	case 4:
		return testGoal{fmt.Sprintf("right('#%d', %s)", number, variableName(a)), func(values []int) bool {
			return d.linked("right", number, values[a])
		}}
	case 5:
		inner := d.condition(variables, depth-1)
		return testGoal{`\+ ` + inner.text, func(values []int) bool { return !inner.holds(values) }}
	}
	one, other := d.condition(variables, depth-1), d.condition(variables, depth-1)
	if upTo(d.T, 2) == 0 {
		return testGoal{"(" + one.text + ", " + other.text + ")", func(values []int) bool { return one.holds(values) && other.holds(values) }}
	}
	return testGoal{"(" + one.text + " ; " + other.text + ")", func(values []int) bool { return one.holds(values) || other.holds(values) }}
}

// goal returns a text, and the rows that trying every instance for every variable gives.
func (d goalDrawer) goal() (text string, rows []string) {
	variables := 2 + upTo(d.T, goalVariables-2)
	var goals []testGoal
	for index := 1; index < variables; index++ {
		goals = append(goals, d.link(upTo(d.T, index-1), index))
	}
	for range upTo(d.T, 2) {
		goals = append(goals, d.condition(variables, 2))
	}
	goals = rapid.Permutation(goals).Draw(d.T, "order")
	rows = []string{}
	for _, x := range d.testModel {
		for _, y := range d.testModel {
			if slices.ContainsFunc(d.testModel, func(z testInstance) bool {
				return !slices.ContainsFunc(goals, func(g testGoal) bool { return !g.holds([]int{x.number, y.number, z.number}) })
			}) {
				rows = append(rows, fmt.Sprintf("#%d #%d", x.number, y.number))
			}
		}
	}
	texts := make([]string, len(goals))
	for i, g := range goals {
		texts[i] = g.text
	}
	return "pair(X, Y) :- " + strings.Join(texts, ", ") + ".\n", rows
}
