package fixes_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func pmql(condition string) string {
	return `<sable_ql><query><select><entity name="part"/><where>` + condition + "</where></select></query></sable_ql>"
}

var guesses = map[string][]string{
	"q.refpath": {
		"«prt¦part».name", "part.«nam¦name»", "«part_name¦part.name»", "kit.parts[«2¦i»] -> part",
		"part {part.finish = .«pianted¦painted».}",
		"part {part.name «==¦=» 'a'}", "part {part.name «&lt;&gt;¦!=» 'a'}", "part.made_by «-->¦->» maker", "part.«made-by¦made_by»",
		"part {part.weight = «1,5¦1.5»}", "«¦(»bolt«¦)» «¦(»nut«¦)»",
		"part -- qtrans:ignore «syntx¦syntax»",
	},
	"q.exp": {
		"QUERY(p <* part | p.weight «==¦=» 1)", "QUERY(p <* part | «!¦NOT »EXISTS(p.size))",
		"QUERY(p <* part | EXISTS(p.size) «&&¦AND» EXISTS(p.name))",
		"QUERY(p <* «Prat¦part» | p.weight > 1)", "QUERY(p <* part | p.finish = «rwa¦raw»)", "QUERY(p <* part | p.finish = «'raw'¦raw»)",
		"QUERY(p <* part | 'SHOP.«BOLLT¦bolt»' IN TYPEOF(p))", "QUERY(p <* part | '«BOLT¦SHOP.BOLT»' IN TYPEOF(p))",
		"QUERY(p <* part | SIZEOF(USEDIN(p, 'SHOP.KIT.«PRTS¦parts»')) > 0)",
		"QUERY(p <* part | «p.size = ?¦NOT EXISTS(p.size)»)", "QUERY(p <* part | p.name LIKE '«a%\\%¦a*\\%»')",
	},
	"q.xml": {
		query(`<x:filter ent="part">SELF.weight «!=¦&lt;&gt;» 1</x:filter>`),
		query(`<x:filter ent="part"><![CDATA[SELF.weight «!=¦<>» 1]]></x:filter>`),
		`<query«¦ xmlns="http://www.lksoft.com/SDAI/Query/V1.1"» xmlns:s="jsdai:schema:shop" query-element-prefixes="s">` +
			`<result><s:type ent="part"/></result></query>`,
		query(`<s:type ent=" bolt + «spar¦spare» "/>`), query(`<s:val attr="part.«nam¦name»"/>`),
		query(`<s:«tpye¦type» ent="part"><s:type ent="kit"/></s:«tpye¦type» >`), query(`<s:type ent="part"><s:«vall¦val» attr="name"/></s:type>`),
		query(`<s:fwd ent="part" attr="made_by" «targt¦target»="maker"/>`),
		query(`<s:val ent="part" attr="finish"><eq> «rwa¦raw» </eq></s:val>`),
		query(`<x:filter ent="part">(1 &lt; 2) AND (SELF.«w&#101;ihgt¦weight» > 1)</x:filter>`),
		table("<refpath>kit.<![CDATA[«nam¦name»]]></refpath>"),
		pmql(`<eq><attribute name="made_by.«nam¦name»"/><string value="a"/></eq>`),
		pmql(`<«eqq¦eq»><attribute name="name"/><string value="a"/></«eqq¦eq»>`),
		pmql(`<eq><attribute «nme¦name»="name"/><string value="a"/></eq>`),
	},
	"q.pl": {
		"?- instance_entity(X, «prt¦part»).", "?- instance_entity(X, '«Prt¦part»').", "?- «instance_entiy¦instance_entity»(X, part).",
		"?- instance_entity(X, «Part¦'Part'»).",
		`?- instance_entity(«"#1"¦'#1'», part).`,
		"?- instance_entity(X, maker), instance_attribute_value(«X¦Y», made_by, «Y¦X»), instance_entity(Y, part).",
		"?- instance_attribute_value(X, weight, W), W «<=¦=<» 1.",
		"named(X) :- instance_attribute_value(X, name, «Name¦_»).",
	},
}

func assertGuess(t *testing.T, session *qtrans.Session, name, text string) {
	before, after := sides(text)
	got, left := fix(t, session, name, before)
	assert.Equal(t, before, string(got.After), "a guess is only offered")
	at := slices.IndexFunc(left, func(d diag.Diagnostic) bool { return d.Fixes() != nil })
	if assert.GreaterOrEqual(t, at, 0, "%s: %v", text, left) {
		assert.Equal(t, after, qtest.Applied(before, left[at].Fixes()[0]))
		assert.Empty(t, qtest.Must(session.Lint(t.Context(), qtrans.LintOptions{}, qtrans.Text(name, after))), text)
	}
}

func TestAGuessRemovesItsDiagnostic(t *testing.T) {
	session := shop(t)
	for name, cases := range guesses {
		for _, text := range cases {
			assertGuess(t, session, name, text)
		}
	}
}

func TestAGuessMakesNoVariableOfAnAtom(t *testing.T) {
	session := qtest.Session(t, qtrans.Text("s.exp", "SCHEMA s; ENTITY Wall; Height : REAL; END_ENTITY; END_SCHEMA;"))
	assertGuess(t, session, "q.pl", "?- instance_entity(X, «wal¦'Wall'»).")
	assertGuess(t, session, "q.pl", "?- instance_entity(X, wall), instance_attribute_value(X, «heigt¦'Height'», H).")
}

func TestAnEmbeddedExpressionHasTheColumnsOfItsFile(t *testing.T) {
	found, err := shop(t).Lint(t.Context(), qtrans.LintOptions{},
		qtrans.Text("q.xml", query("<x:filter ent='part'>\n'&lt;é' &lt; <![CDATA[SELF.nam]]></x:filter>")))
	require.NoError(t, err)
	require.Len(t, found, 1)
	assert.Equal(t, [4]int{2, 28, 2, 31}, [4]int{found[0].Line, found[0].Column, found[0].EndLine, found[0].EndColumn})
}
