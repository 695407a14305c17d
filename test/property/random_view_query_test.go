package property_test

import (
	"cmp"
	"fmt"
	"html"
	"slices"
	"strings"

	"pgregory.net/rapid"
)

// A viewAttribute is via.Name, or else a property, which is written Set_X.Y if short is set.
type viewAttribute struct {
	via, set, name string
	short          bool
}

// A viewTest is "exists", "=" or ">" of an attribute, or "and", "or" or "not" of tests.
type viewTest struct {
	op        string
	attribute viewAttribute
	literal   datum
	terms     []viewTest
}

func drawViewTest(t *rapid.T, depth int, ops ...string) viewTest {
	if op := oneOf(t, "", "and", "or", "not"); op != "" && depth > 0 {
		return viewTest{op: op, terms: []viewTest{drawViewTest(t, depth-1, ops...), drawViewTest(t, depth-1, ops...)}}
	}
	test := viewTest{op: oneOf(t, ops...), literal: oneOf(t, data...), attribute: viewAttribute{name: oneOf(t, entryNames...)}}
	a := &test.attribute
	a.set = oneOf(t, setNames[0], setNames[1], "*")
	a.short = a.set != "*" && a.name != entryNames[2] && upTo(t, 1) == 1
	if test.op == ">" {
		test.literal = oneOf(t, data[2:4]...)
	} else if a.via = oneOf(t, "", "", "", "storey", "type", "material"); a.via != "" {
		test.literal = oneOf(t, data[0], data[6])
	}
	return test
}

// truth is 0 for FALSE, 1 for UNKNOWN and 2 for TRUE. With two values, all that is not TRUE is FALSE.
func (v viewTest) truth(b building, wall element, threeValued bool) int {
	switch v.op {
	case "not":
		return 2 - v.terms[0].truth(b, wall, threeValued)
	case "and":
		return min(v.terms[0].truth(b, wall, threeValued), v.terms[1].truth(b, wall, threeValued))
	case "or":
		return max(v.terms[0].truth(b, wall, threeValued), v.terms[1].truth(b, wall, threeValued))
	}
	values := b.values(wall, v.attribute)
	if v.op == ">" {
		values = slices.DeleteFunc(values, func(d datum) bool { return !d.isNumber() })
	}
	switch {
	case slices.ContainsFunc(values, func(d datum) bool {
		return v.op == "exists" || v.op == "=" && d == v.literal || v.op == ">" && d.number > v.literal.number
	}):
		return 2
	case len(values) == 0 && threeValued && v.op != "exists":
		return 1
	}
	return 0
}

// parts returns the view and its attribute. The arguments are apart, since XML writes them otherwise.
func (a viewAttribute) parts() (view, name string, args []string) {
	switch {
	case a.via != "":
		return "Object", a.via, nil
	case !a.short:
		return "Object", "property", []string{a.set, strings.ReplaceAll(a.name, "*", `\*`)}
	}
	identifier := strings.NewReplacer("Site ", "Set_Site_", " ", "_")
	return identifier.Replace(a.set), identifier.Replace(a.name), nil
}

func (a viewAttribute) dotted() string {
	view, name, args := a.parts()
	switch {
	case a.via != "":
		return name + ".Name"
	case args != nil:
		return name + "(" + quoted(args[0]) + ", " + quoted(args[1]) + ")"
	}
	return view + "." + name
}

// A dialect spells the connectives and the tests of one syntax.
type dialect struct {
	file, query, and, or, not string
	threeValued               bool
	ops                       []string
	test                      func(v viewTest, serial int) string
}

func (d dialect) text(v viewTest, serial *int) string {
	if *serial++; v.terms == nil {
		return d.test(v, *serial)
	}
	if v.op == "not" {
		return fmt.Sprintf(d.not, d.text(v.terms[0], serial))
	}
	return fmt.Sprintf(map[string]string{"and": d.and, "or": d.or}[v.op], d.text(v.terms[0], serial), d.text(v.terms[1], serial))
}

func (d datum) spelt(truth string) string {
	switch d.sort {
	case "string":
		return quoted(d.text)
	case "boolean":
		return fmt.Sprintf(truth, strings.ToUpper(d.text))
	}
	return d.text
}

var dialects = []dialect{
	{"q.express", "QUERY(w <* IfcWall | %s)", "(%s AND %s)", "(%s OR %s)", "(NOT %s)", true, []string{"=", "exists", ">"}, expressViewTest},
	// Inside another expression, a test is wholly the evaluator's, and translates to a filter.
	{
		"filter.express", "QUERY(w <* IfcWall | NVL(%s, FALSE))", "(%s AND %s)", "(%s OR %s)", "(NOT %s)", true,
		[]string{"=", "exists", ">"}, expressViewTest,
	},
	{"q.refpath", "IfcWall %s", "%s %s", "{(IfcWall %s) (IfcWall %s)}", "!{IfcWall %s}", false, []string{"=", "exists"}, pathViewTest},
	{
		"pmql.xml", `<sable_ql><query><select><entity name="IfcWall"/><where>%s</where></select></query></sable_ql>`,
		"<and>%s%s</and>", "<or>%s%s</or>", "<not>%s</not>", false, []string{"=", "exists", ">"}, pmqlViewTest,
	},
	{"q.pl", "?- instance_entity(W, ifcwall), %s.", "(%s, %s)", "(%s ; %s)", `(\+ %s)`, false, []string{"=", "exists", ">"}, prologViewTest},
	{
		"q.xml", `<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:ifc4" xmlns:l="jsdai:query-lib:ifc" ` +
			`xmlns:x="urn:qtrans:ext:1" query-element-prefixes="s l"><result><s:type ent="IfcWall"/>%s</result></query>`,
		"<and>%s%s</and>", "<or>%s%s</or>", "<not>%s</not>", false, []string{"=", "exists", ">"}, xmlViewTest,
	},
}

func expressViewTest(v viewTest, _ int) string {
	if v.op == "exists" {
		return "EXISTS(w." + v.attribute.dotted() + ")"
	}
	return fmt.Sprintf("(w.%s %s %s)", v.attribute.dotted(), v.op, v.literal.spelt("%s"))
}

func pathViewTest(v viewTest, _ int) string {
	path := v.attribute.dotted()
	if via := v.attribute.via; via != "" {
		path = "Object." + via + " -> " + cmp.Or(map[string]string{"material": "IfcMaterial"}[via], "IfcRoot") + ".Name"
	} else if !v.attribute.short {
		path = "Object." + path
	}
	if v.op == "=" {
		path += " = " + v.literal.spelt(".%s.")
	}
	return "{" + path + "}"
}

func pmqlViewTest(v viewTest, _ int) string {
	attribute := `<attribute name="` + v.attribute.dotted() + `"/>`
	if v.op == "exists" {
		return "<isNotNull>" + attribute + "</isNotNull>"
	}
	tag := map[string]string{"=": "eq", ">": "gt"}[v.op]
	return fmt.Sprintf(`<%s>%s<%s value="%s"/></%[1]s>`, tag, attribute, v.literal.sort, html.EscapeString(v.literal.text))
}

func prologViewTest(v viewTest, serial int) string {
	a, value, rest := v.attribute, fmt.Sprint("_V", serial), ""
	switch v.op {
	case ">":
		rest = ", " + value + " > " + v.literal.text
	case "=":
		value = strings.ToLower(v.literal.spelt("%s"))
	}
	name := strings.ReplaceAll(a.dotted(), `\`, `\\`)
	if a.via != "" {
		return fmt.Sprintf("(instance_attribute_value(W, %s, _S%d), instance_attribute_value(_S%[2]d, name, %s))", a.via, serial, value)
	} else if a.short {
		name = quoted(name)
	}
	return fmt.Sprintf("(instance_attribute_value(W, %s, %s)%s)", name, value, rest)
}

func xmlViewTest(v viewTest, _ int) string {
	view, name, args := v.attribute.parts()
	content := ""
	for _, arg := range args {
		content += "<x:arg>" + arg + "</x:arg>"
	}
	if tag := map[string]string{"=": "eq", ">": "x:gt"}[v.op]; tag != "" {
		as := map[string]string{">": ` x:as="number"`}[v.op]
		content += fmt.Sprintf("<%s%s>%s</%[1]s>", tag, as, html.EscapeString(v.literal.text))
	}
	if v.attribute.via != "" {
		return fmt.Sprintf(`<and><grp><l:fwd ent="Object" attr="%s"/><s:val attr="Name">%s</s:val></grp></and>`, name, content)
	}
	return fmt.Sprintf(`<l:val ent="%s" attr="%s">%s</l:val>`, view, name, content)
}
