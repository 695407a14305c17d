package property_test

import (
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// The property tests keep their own description of schema, models and queries,
// so that the plain evaluator shares nothing with the code under test.

var supertypeOf = map[string]string{"box": "node", "crate": "box", "painted": "node"}

var entityNames = []string{"node", "box", "crate", "painted", "link"}

type testAttribute struct {
	entity, name string
	// depth is the nesting of aggregates.
	depth      int
	references bool
	// values are the ones that a model may hold, and literals what a query may compare with.
	values   []testValue
	literals []string
}

// A testValue is unset, a scalar, a reference or a list.
type testValue struct {
	// written is the Part 21 text of a scalar, and shown its text in a row.
	written, shown string
	// equals lists the literals that equal it.
	equals []string
	tag    string
	ref    int
	list   []testValue
	isList bool
}

func (v testValue) isSet() bool { return v.written != "" || v.ref != 0 || v.isList }

func word(text string) testValue {
	return testValue{written: "'" + strings.ReplaceAll(text, "'", "''") + "'", shown: text, equals: []string{text}}
}

func scalar(written, shown string, equals ...string) testValue {
	return testValue{written: written, shown: shown, equals: append(equals, shown)}
}

func tagged(tag string, v testValue) testValue {
	v.tag, v.written = tag, strings.ToUpper(tag)+"("+v.written+")"
	return v
}

var (
	words = []testValue{word("a"), word("b"), word(""), word("it's <&>"), word("1"), word(`Ünï%_"`)}
	one   = scalar("1.", "1.0", "1", "1.0E0")
	half  = scalar("5.E-1", "0.5", ".5")

	wordLiterals = []string{"a", "b", "", "it's <&>", "A", "1", `Ünï%_"`, "%"}

	testAttributes = []testAttribute{
		{entity: "node", name: "name", values: words, literals: wordLiterals},
		{entity: "node", name: "next", references: true},
		{entity: "box", name: "contents", depth: 1, references: true},
		{entity: "box", name: "tags", depth: 1, values: words, literals: wordLiterals},
		{entity: "box", name: "size", values: []testValue{scalar("1", "1", "1.0"), scalar("2", "2")},
			literals: []string{"1", "1.0", "2", "2.5"}},
		{entity: "crate", name: "grid", depth: 2, references: true},
		{
			entity: "painted", name: "shade", literals: []string{"red", "RED", "1", "green", "2", "blue"},
			values: []testValue{scalar(".RED.", "red", "RED", "1"), scalar(".GREEN.", "green", "2")},
		},
		{
			entity: "painted", name: "dry", literals: []string{"true", "2", "false", "1", "unknown"},
			values: []testValue{scalar(".T.", "true", "2"), scalar(".F.", "false", "1"), scalar(".U.", "unknown")},
		},
		{entity: "link", name: "source", references: true},
		{entity: "link", name: "weight", values: []testValue{one, half}, literals: []string{"1", "1.0E0", ".5", "0.5", "7"}},
		{
			entity: "link", name: "extra", references: true, literals: []string{"a", "1", "0.5", ".5"},
			values: []testValue{tagged("word", words[0]), tagged("word", words[4]), tagged("amount", one), tagged("amount", half)},
		},
	}
	holdersAttribute = testAttribute{entity: "node", name: "holders", depth: 1, references: true}
)

type testInstance struct {
	number int
	leaves []string
	values map[string]testValue
}

func (i testInstance) is(entity string) bool {
	return slices.ContainsFunc(i.leaves, func(leaf string) bool { return isA(leaf, entity) })
}

func isA(entity, other string) bool {
	return entity == other || supertypeOf[entity] != "" && isA(supertypeOf[entity], other)
}

type testModel []testInstance

func oneOf[T any](t *rapid.T, options ...T) T { return rapid.SampledFrom(options).Draw(t, "option") }

func upTo(t *rapid.T, most int) int { return rapid.IntRange(0, most).Draw(t, "number") }

// drawModel also makes references of the wrong type, as real files do, unless valid is set.
func drawModel(t *rapid.T, valid bool) testModel { return drawModelOf(t, valid, 4+upTo(t, 8)) }

func drawModelOf(t *rapid.T, valid bool, size int) testModel {
	m := make(testModel, size)
	for i := range m {
		leaves := oneOf(t, "box", "crate", "painted", "link", "node", "box+painted", "crate+painted")
		m[i] = testInstance{number: i + 1, leaves: strings.Split(leaves, "+"), values: map[string]testValue{}}
	}
	var targets []testValue
	for _, instance := range m {
		if !valid || instance.is("node") {
			targets = append(targets, testValue{ref: instance.number})
		}
	}
	for _, instance := range m {
		for _, a := range testAttributes {
			choices := a.values
			if a.references {
				choices = slices.Concat(choices, targets)
			}
			if instance.is(a.entity) && len(choices) > 0 && upTo(t, 4) < 4 {
				instance.values[a.name] = drawValue(t, choices, a.depth)
			}
		}
	}
	return m
}

func drawValue(t *rapid.T, choices []testValue, depth int) testValue {
	if depth == 0 {
		return oneOf(t, choices...)
	}
	v := testValue{isList: true}
	for range oneOf(t, 2, 1, 3, 0) {
		v.list = append(v.list, drawValue(t, choices, depth-1))
	}
	// Files also leave members unset. A list with no reference but those counts as empty in steps, as the manual says.
	if (len(v.list) > 1 || len(v.list) == 1 && choices[0].ref == 0) && upTo(t, 2) == 1 {
		v.list[upTo(t, len(v.list)-1)] = testValue{}
	}
	return v
}

func (v testValue) text(scalar func(testValue) string) string {
	switch {
	case v.isList:
		members := make([]string, len(v.list))
		for i, member := range v.list {
			members[i] = member.text(scalar)
		}
		return "(" + strings.Join(members, ",") + ")"
	case v.ref != 0:
		return fmt.Sprint("#", v.ref)
	case !v.isSet():
		return "$"
	}
	return scalar(v)
}

func (m testModel) String() string {
	var data strings.Builder
	for _, instance := range slices.Backward(m) {
		parameters := func(owns func(entity string) bool) string {
			var texts []string
			for _, a := range testAttributes {
				if owns(a.entity) {
					texts = append(texts, instance.values[a.name].text(func(v testValue) string { return v.written }))
				}
			}
			return "(" + strings.Join(texts, ",") + ")"
		}
		record := strings.ToUpper(instance.leaves[0]) + parameters(instance.is)
		if len(instance.leaves) > 1 {
			record = "("
			for _, entity := range slices.Sorted(slices.Values(entityNames)) {
				if instance.is(entity) {
					record += strings.ToUpper(entity) + parameters(func(owner string) bool { return owner == entity })
				}
			}
			record += ")"
		}
		fmt.Fprintf(&data, "\n#%d=%s;", instance.number, record)
	}
	return qtest.Part21("RANDOM", data.String())
}

// withoutGaps leaves out the unset members of lists, which no schema allows.
func (m testModel) withoutGaps() testModel {
	var compact func(testValue) testValue
	compact = func(v testValue) testValue {
		v.list = slices.DeleteFunc(v.list, func(member testValue) bool { return !member.isSet() })
		for i, member := range v.list {
			v.list[i] = compact(member)
		}
		return v
	}
	for _, instance := range m {
		for name, v := range instance.values {
			instance.values[name] = compact(v)
		}
	}
	return m
}
