package property_test

import (
	"fmt"
	"html"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// A testStep is one element of a query.
type testStep struct {
	tag       string
	library   bool
	entities  []string
	exact     bool
	attribute testAttribute
	// owner is the ent of an attribute step, if it has one.
	owner                    string
	aggr, size, target, pick string
	test                     *testCondition
	children                 []testStep
	branches                 [][]testStep
}

type testCondition struct {
	tag, text string
	terms     []testCondition
}

// A testQuery has one result, and a library with one entity, "thing".
type testQuery struct {
	path    []testStep
	columns [][]testStep
	exclude bool
	// The definitions of thing's type, thing.to and thing.says.
	thing, to, says []testStep
}

// A drawer draws the steps of a query.
type drawer struct {
	*rapid.T
	libraries bool
	// extended adds what the plain evaluator lacks: the steps and comparisons of the extension namespace.
	extended bool
}

func drawQuery(t *rapid.T) testQuery { return drawer{T: t}.query() }

func (d drawer) query() testQuery {
	t := d.T
	q := testQuery{thing: d.path(1), to: d.path(1), says: append(d.path(0), d.val())}
	d.libraries = true
	q.path, q.exclude = d.path(3), upTo(t, 3) == 3
	for range oneOf(t, 0, 0, 1, 2) {
		column := d.path(1)
		if upTo(t, 2) < 2 {
			column = append(column, d.val())
		}
		q.columns = append(q.columns, column)
	}
	return q
}

func (d drawer) path(depth int) []testStep {
	var path []testStep
	for range oneOf(d.T, 1, 1, 2, 0, 3) {
		step := d.step(depth)
		// After a test for its entity, an attribute needs no ent.
		if (step.tag == "fwd" || step.tag == "val") && !step.library && upTo(d.T, 3) == 3 {
			path, step.owner = append(path, testStep{tag: "type", entities: []string{step.owner}}), ""
		}
		path = append(path, step)
	}
	return path
}

func (d drawer) step(depth int) testStep {
	tags := []string{"fwd", "inv", "val", "type"}
	if depth > 0 {
		tags = append(tags, "union", "intersect", "not", "or", "and")
	}
	if depth > 0 && d.extended {
		tags = append(tags, "x:closure", "x:meet")
	}
	s := testStep{tag: oneOf(d.T, tags...)}
	switch s.tag {
	case "val":
		return d.val()
	case "not", "x:closure":
		s.children = d.path(depth - 1)
		return s
	case "type":
		s.entities = strings.Split(oneOf(d.T, append([]string{"box+painted", "painted+node+crate"}, entityNames...)...), "+")
		s.exact = upTo(d.T, 4) == 4
	case "fwd", "inv":
		d.attribute(&s, func(a testAttribute) bool { return a.references })
		if s.tag == "fwd" && upTo(d.T, 3) == 3 {
			s.target = oneOf(d.T, entityNames...)
		}
	default:
		for range oneOf(d.T, 2, 2, 1, 3) {
			s.branches = append(s.branches, d.path(depth-1))
		}
		if s.tag == "union" && len(s.branches) > 1 {
			d.relate(s.branches)
		}
		return s
	}
	s.library = d.libraries && upTo(d.T, 5) == 5
	if depth > 0 && upTo(d.T, 2) == 2 {
		s.children = d.path(depth - 1)
	}
	return s
}

// relate may make the second branch of a union start as the first does, or be for those that the first gives nothing for.
func (d drawer) relate(branches [][]testStep) {
	switch first := branches[0]; upTo(d.T, 3) {
	case 1, 2:
		branches[1] = slices.Concat(first[:len(first)-upTo(d.T, min(len(first), 1))], branches[1])
	case 3:
		branches[1] = slices.Concat([]testStep{{tag: "not", children: first}}, branches[1])
	}
}

func (d drawer) attribute(s *testStep, usable func(testAttribute) bool) {
	all := slices.DeleteFunc(append(slices.Clone(testAttributes), holdersAttribute), func(a testAttribute) bool { return !usable(a) })
	s.attribute = oneOf(d.T, all...)
	s.owner = s.attribute.entity
	if sub := oneOf(d.T, entityNames...); isA(sub, s.owner) && upTo(d.T, 2) == 2 {
		s.owner = sub
	}
	if s.attribute.depth > 0 {
		if s.aggr = oneOf(d.T, "", "*", "*", "1", "2", "size"); s.aggr == "size" {
			s.aggr, s.size = "", oneOf(d.T, "2", "1", "0")
		}
	}
}

func (d drawer) val() testStep {
	s := testStep{tag: "val", library: d.libraries && upTo(d.T, 5) == 5}
	d.attribute(&s, func(a testAttribute) bool { return len(a.values) > 0 })
	if s.attribute.name == "extra" {
		s.pick = oneOf(d.T, "", "word", "amount", "mixed amount", "mixed")
	}
	if s.library {
		// These literals mean the same whichever attribute the library reads.
		s.attribute.literals = []string{"a", "b", "green", "2"}
	}
	if upTo(d.T, 2) < 2 {
		test := d.condition(s.attribute, 2)
		s.test = &test
	}
	return s
}

func (d drawer) condition(a testAttribute, depth int) testCondition {
	if depth == 0 || upTo(d.T, 2) < 2 {
		c := testCondition{tag: oneOf(d.T, "eq", "neq", "eq", "neq", "regex", "nregex"), text: oneOf(d.T, a.literals...)}
		if strings.HasSuffix(c.tag, "regex") {
			c.text = oneOf(d.T, "^a", "e", `\d`)
		}
		if d.extended && upTo(d.T, 2) == 2 {
			c = oneOf(d.T, testCondition{tag: oneOf(d.T, "x:lt", "x:le", "x:gt", "x:ge"), text: oneOf(d.T, a.literals...)},
				testCondition{tag: "x:like", text: oneOf(d.T, "?", "@", "^*", "*%_*", "%", "!a", "$ &", "#")},
				testCondition{tag: "regex", text: oneOf(d.T, "(?i)^ü", `\bs\b`, `^$`, `[^\p{L}]{2}`, `\.\d$`)})
		}
		return c
	}
	return testCondition{tag: oneOf(d.T, "or", "and"), terms: []testCondition{d.condition(a, depth-1), d.condition(a, depth-1)}}
}

func (q testQuery) library() string {
	return fmt.Sprintf(`<query-lib id="lib"%s><query-ent name="thing"><query-type>%s</query-type>
<query-fwd attr="to">%s</query-fwd><query-val attr="says">%s</query-val></query-ent></query-lib>`,
		qtest.Namespaces("random"), pathXML(q.thing), pathXML(q.to), pathXML(q.says))
}

func (q testQuery) String() string {
	items := ""
	if len(q.columns) > 0 {
		instances := "include"
		if q.exclude {
			instances = "exclude"
		}
		items = fmt.Sprintf(`<items instances="%s">%s</items>`, instances, branchesXML(q.columns))
	}
	return qtest.XMLQuery("random", pathXML(q.path)+items)
}

func pathXML(path []testStep) string {
	var xml strings.Builder
	for _, s := range path {
		xml.WriteString(s.String())
	}
	return xml.String()
}

func branchesXML(branches [][]testStep) string {
	var xml strings.Builder
	for _, branch := range branches {
		if len(branch) == 1 {
			xml.WriteString(pathXML(branch))
		} else {
			xml.WriteString("<grp>" + pathXML(branch) + "</grp>")
		}
	}
	return xml.String()
}

func (s testStep) String() string {
	tag, attributes := s.tag, ""
	add := func(name, value string) {
		if value != "" {
			attributes += fmt.Sprintf(` %s="%s"`, name, value)
		}
	}
	switch {
	case s.library:
		tag = "lib:" + tag
		add("ent", "thing")
		add("attr", map[string]string{"fwd": "to", "inv": "to", "val": "says"}[s.tag])
	case s.entities != nil || s.attribute.name != "":
		tag = "s:" + tag
		add("ent", strings.Join(s.entities, "+")+s.owner)
		if s.exact {
			add("exact", "yes")
		}
		add("attr", s.attribute.name)
		add("aggr", s.aggr)
		add("aggr-size", s.size)
		add("target", s.target)
		add("select", s.pick)
	}
	content := pathXML(s.children) + branchesXML(s.branches)
	if s.test != nil {
		content = s.test.String()
	}
	return "\n<" + tag + attributes + ">" + content + "</" + tag + ">"
}

func (c testCondition) String() string {
	content := html.EscapeString(c.text)
	for _, term := range c.terms {
		content += term.String()
	}
	return "<" + c.tag + ">" + content + "</" + c.tag + ">"
}
