package fixes_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

// In a case, «a¦b» is a before the fix and b after it.
var change = regexp.MustCompile(`«([^¦]*)¦([^»]*)»`)

func sides(text string) (before, after string) {
	return change.ReplaceAllString(text, "$1"), change.ReplaceAllString(text, "$2")
}

func shop(t *testing.T) *qtrans.Session {
	return qtest.Session(t, qtrans.File("testdata/lint/shop.exp"))
}

func query(body string) string { return qtest.XMLQuery("shop", body) }

func library(body string) string {
	return `<query-lib id="l"` + qtest.Namespaces("shop") + ">" + body + "</query-lib>"
}

func table(attribute string) string {
	return `<mapping_table><ae entity="Set"><aimelt>kit</aimelt><aa attribute="a">` + attribute + "</aa></ae></mapping_table>"
}

func page(path string) string {
	return "<table><tr><th>Element<th>AIM<th>Reference path<tr><td>SET<td>kit<td>" + path + "</table>"
}

func yaml(path string) string { return "ae:\n- entity: Set\n  aimelt: kit\n  refpath: " + path + "\n" }

func isCertain(d diag.Diagnostic) bool {
	return slices.ContainsFunc(d.Fixes(), func(f diag.Fix) bool { return f.Certain })
}

func fix(t *testing.T, session *qtrans.Session, name, text string) (qtrans.Rewrite, diag.List) {
	rewrites, left, err := session.Fix(t.Context(), qtrans.LintOptions{}, qtrans.Text(name, text))
	require.NoError(t, err)
	return rewrites[0], left
}

var certain = map[string][]string{
	"q.refpath": {
		"part «<=¦=>» bolt",
		"bolt «=>¦<=» part -- a => b\n\t«<=¦=>» spare (* é <= *)",
		"{part.name = '階😀'} part «< =¦=>» kit.parts«¦[i]» -> part «⇐¦=>» nut",
		"part «&lt;=¦=&gt;» kit<br/>kit «=&gt;¦&lt;=» part",
		"part «<=¦=>» (bolt) (nut)",
		"part <- kit.parts«¦[i]»",
		"kit.parts«¦[i]».made_by",
		"kit.par-\n  ts«¦[i]» -> part",
		"part {part.at«¦[i]» = 1.5}",
		"part {part.at«¦[i]» != 1.5}",
		"part.at«¦[i]»",
		"kit {kit.parts«¦[i]».name = kit.name}",
		"part.made_by\n«¦-> »maker",
		"part «<=¦=>» kit«;¦»\n",
		"part {part.name = «12¦'12'»}",
	},
	"q.exp": {
		"QUERY(p <* part | «¦(»p.weight > 1«¦)» AND -- why\n «¦(»p.name = 'é'«¦)»)",
		"QUERY(p <* part | NOT «¦(»p.weight + 1 > 2«¦)» OR (p.name = 'a') AND «¦(»-p.weight < 2«¦)» XOR EXISTS(p.size))",
		"QUERY(k <* kit | «¦(»SIZEOF(QUERY(p <* k.parts | «¦(»p.weight > 1«¦)» AND «¦(»p.weight < 2«¦)»)) > 0«¦)» AND «¦(»k.name = 'a'«¦)»)",
		"QUERY(p <* part | «¦(»p.weight = 1«¦)» AND «¦(»EXISTS(p.name) = «¦(»NOT EXISTS(p.size)«¦))»)",
		"QUERY(p <* part | NOT «¦(»p.name LIKE 'a*'«¦)»)",
	},
	"q.xml": {
		query(`<s:fwd ent="kit" attr="parts"«¦ aggr="*"» target="bolt"/>`),
		query("<s:inv attr = 'parts'«¦ aggr='*'»\r\n ent='kit'><!-- c --></s:inv>"),
		query(`<s:fwd attr="kit.p&#97;rts"«¦ aggr="*"»/>`),
		query(`<s:val ent="part" attr="at"«¦ aggr="*"»><eq>1.5</eq></s:val>`),
		query("<s:val ent='part' attr='name'>\n «¦<and>»<neq>a</neq> <!-- c -->\n <neq>b</neq>«¦</and>»\n</s:val>"),
		query(`<x:filter ent="part">«¦(»SELF.weight &lt; 2«¦)» AND «¦(»SELF.name &lt;> '&#233;&amp;'«¦)»</x:filter>`),
		query("<x:filter ent='part'>\r\n<![CDATA[\r\n «¦(»SELF.weight < 2«¦)» AND\r\n «¦(»SELF.weight > 1«¦)»]]>\r\n</x:filter>"),
		query(`<x:filter ent="part">«¦(»SELF.weight <![CDATA[<]]> 2«¦)»<!-- a = 1 --> OR «¦(»SELF.weight = 3«¦)»</x:filter>`),
		query(`<s:val ent="part" x:formula="«¦(»SELF.weight &lt; 2«¦)» AND «¦(»SELF.name = &apos;a&apos;«¦)»"><eq>true</eq></s:val>`),
		library(`<query-ent name="K"><query-type><s:type ent="kit"/></query-type>
			<query-fwd attr="p"><s:fwd attr="parts"«¦ aggr="*"»/></query-fwd></query-ent>`),
		table("<refpath>kit «=>¦&lt;=» part «&lt;=¦=&gt;» spare</refpath>"),
		table("<refpath><![CDATA[kit «=>¦<=» part «<=¦=>» kit kit.parts«¦[i]»]]> -&gt; bolt «=>¦&lt;=» part</refpath>"),
		table("<aimelt>kit.parts«¦[i]»</aimelt>"),
		table("<refpath>kit</refpath><formula>«¦(»SELF.weight &lt; 2«¦)» AND «¦(»SELF.weight > 1«¦)»</formula>"),
		table("<refpath>kit</refpath><formula> <![CDATA[«¦(»SELF.weight < 2«¦)» AND «¦(»SELF.weight > 1«¦)»]]></formula>"),
	},
	"t.htm": {page("kit <b>«=&gt;¦&lt;=»</b><br>part {<i>part.at«¦[i]»</i> = 2}")},
	"mapping.yaml": {
		yaml("|\n    kit «=>¦<=»\n    part {part.at«¦[i]» = 2}"),
		yaml("kit «=>¦<=» part # a remark"),
		yaml("'kit {kit.name = «1¦''1''»}'"),
		yaml("|\n    kit {kit.<<express:shop.kit.parts,parts>>«¦[i]» -> bolt}"),
	},
}

func TestCertainFixesKeepTheMeaning(t *testing.T) {
	session := shop(t)
	for name, cases := range certain {
		for _, text := range cases {
			before, after := sides(text)
			got, left := fix(t, session, name, before)
			assert.NoError(t, got.Err, text)
			assert.Equal(t, after, string(got.After))
			assert.Empty(t, left, text)
			translate := func(text string) string {
				return qtest.Translate(t, session, qtrans.Text(name, text), qtrans.TranslateOptions{})
			}
			assert.Equal(t, translate(before), translate(after), text)
		}
	}
}

func TestNoFixIsCertainWhereItCouldChangeOrBreakTheText(t *testing.T) {
	session := shop(t)
	for name, cases := range map[string][]string{
		"q.refpath": {
			// The bars are read by the arrow.
			"bolt => |part|",
			"part.(at, weight)",
			"part.made_by {maker.name = 'a'} (maker) (leaflet)",
		},
		"q.xml": {
			// A caller's test would see only the members that pass this one.
			library(`<query-ent name="P"><query-type><s:type ent="part"/></query-type>
				<query-val attr="v"><s:val attr="at"><eq>1.5</eq></s:val></query-val></query-ent>`),
		},
		"mapping.yaml": {yaml(`"kit\n=> part"`), yaml("{content: kit.parts}"), yaml("kit\n    => part")},
	} {
		for _, text := range cases {
			got, left := fix(t, session, name, text)
			assert.NoError(t, got.Err, text)
			assert.Equal(t, text, string(got.After))
			assert.Zero(t, got.Fixed, text)
			assert.NotEmpty(t, left, text)
			assert.NoError(t, left.Err(), text)
			assert.False(t, slices.ContainsFunc(left, isCertain), text)
		}
	}
}

func TestFixKeepsToTheCodesThatAreOn(t *testing.T) {
	before, after := sides("part <= kit -- qtrans:ignore wrong-direction\nkit.parts -> part «<=¦=>» bolt {bolt.nam = 'a'}")
	options := qtrans.LintOptions{Disable: []diag.Code{diag.MissingAggregate}}
	rewrites, left, err := shop(t).Fix(t.Context(), options, qtrans.Text("q.refpath", before), qtrans.File("nowhere.xml"))
	require.NoError(t, err)
	want := qtrans.Rewrite{Name: "q.refpath", Before: []byte(before), After: []byte(after), Fixed: 1}
	assert.Equal(t, []qtrans.Rewrite{want, {Name: "nowhere.xml"}}, rewrites)
	assert.ElementsMatch(t, []diag.Code{diag.UnknownAttribute, diag.Unreadable}, qtest.Codes(left))
}

func TestManyFixesAreMadeAtOnce(t *testing.T) {
	before, after := sides(strings.Repeat("kit.parts«¦[i]»->part«<=¦=>»kit\n", 300))
	got, left := fix(t, shop(t), "q.refpath", before)
	assert.Equal(t, after, string(got.After))
	assert.Empty(t, left)
}

func TestNoFixSuitsOnlyOneAlternative(t *testing.T) {
	session := qtest.Session(t, qtrans.Text("s.exp", `SCHEMA s; ENTITY a; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;
		ENTITY c SUBTYPE OF (b); END_ENTITY; END_SCHEMA;`))
	got, left := fix(t, session, "q.refpath", "b <= (a) (c)")
	assert.Zero(t, got.Fixed)
	require.Equal(t, []diag.Code{diag.WrongDirection}, qtest.Codes(left))
	assert.Empty(t, left[0].Fixes())
}

func TestNoFixIsCertainBesideASyntaxError(t *testing.T) {
	// How the rest is read depends on a guess at what the error was meant to be.
	const text = "QUERY(p <* part | p.weight > 1 AND p.name = 'a' p.weight < 2)"
	got, left := fix(t, shop(t), "q.exp", text)
	assert.Equal(t, text, string(got.After))
	assert.False(t, slices.ContainsFunc(left, isCertain))
	// The paths of a table are read each by itself.
	before, after := sides(table("<refpath>kit «=>¦&lt;=» part</refpath></aa><aa attribute='b'><refpath>{kit</refpath>"))
	got, left = fix(t, shop(t), "t.xml", before)
	assert.Equal(t, after, string(got.After))
	assert.Equal(t, []diag.Code{diag.Syntax}, qtest.Codes(left))
}

func TestSchemasAreFixed(t *testing.T) {
	before, after := sides(`SCHEMA s;
ENTITY a; name : STRING; size : NUMBER; END_ENTITY;
ENTITY b SUBTYPE OF (a); «¦SELF\a.»size : INTEGER; WHERE w : «¦(»size > 1«¦)» AND «¦(»name <> 'é'«¦)»; END_ENTITY;
FUNCTION f(x : GENERIC : g; n : INTEGER) : ARRAY [1:n] OF GENERIC : g;
  LOCAL r : ARRAY [1:n] OF GENERIC : g; END_LOCAL;
  r := [x«,¦:» n];
  RETURN (r);
END_FUNCTION;
END_SCHEMA;`)
	got, left := fix(t, qtrans.NewSession(), "s.exp", before)
	assert.Equal(t, after, string(got.After))
	assert.Empty(t, left)
	for _, text := range []string{before, after} {
		session := qtest.Session(t, qtrans.Text("s.exp", text))
		m := qtest.Open(t, session, qtrans.Text("m.stp", qtest.Part21("s", "#1=B('x',2);\n#2=B('x',1);")))
		findings := qtest.Findings(t, m, qtrans.CheckOptions{})
		require.Len(t, findings, 1)
		assert.Equal(t, []uint64{2}, findings[0].Instances)
	}
}
