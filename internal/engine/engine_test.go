package engine_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// assertRows runs each query as written and as translated. Rows are joined by "; ".
func assertRows(t *testing.T, session *qtrans.Session, m *qtrans.Model, cases map[string]string) {
	t.Helper()
	for body, want := range cases {
		written := qtrans.Text("query.xml", qtest.XMLQuery("workshop", body))
		assert.Equal(t, want, strings.Join(qtest.Rows(t, qtest.Run(t, session, written, m)[0]), "; "), body)
		for _, options := range []qtrans.TranslateOptions{{}, {JSDAI: true}} {
			xml := qtest.TranslateStably(t, session, written, options)
			assert.Equal(t, want, strings.Join(qtest.Rows(t, qtest.Run(t, session, qtrans.Text("translated.xml", xml), m)[0]), "; "), xml)
		}
	}
}

func TestSteps(t *testing.T) {
	session, m := qtest.Workshop(t)
	assertRows(t, session, m, map[string]string{
		`<s:val attr="quantity"><eq>3.2e1</eq></s:val>`:                                "#23",
		`<s:val attr="name"><regex>^[Rr]im</regex></s:val>`:                            "#1; #13",
		`<s:type ent="PART"/><s:val attr="MASS"><eq>.5</eq></s:val>`:                   "#13",
		`<s:type ent="part"/><items instances="exclude"><s:val attr="mass"/></items>`:  "$; 2.5; $; 0.5; 0.0078125; 0.25",
		`<s:val ent="part" attr="mass"><neq>0.5</neq></s:val>`:                         "#11; #14; #15",
		`<s:val ent="part" attr="finish"><eq> .Painted. </eq></s:val>`:                 "#11",
		`<s:val ent="assembly" attr="part.name"/>`:                                     "#10; #12",
		`<s:val ent="property" attr="value"><eq>grün</eq></s:val>`:                     "#31",
		`<s:val ent="part" attr="name" select="label"><eq>hub</eq></s:val>`:            "#15",
		`<s:type ent="made_part"/><items><s:val attr="steps"/></items>`:                "#11 (cut,weld,paint); #15 (turn,drill)",
		`<s:type ent="made_part"/><items><s:val attr="steps" aggr="3"/></items>`:       "#11 paint; #15 $",
		`<s:val ent="made_part" attr="steps"><neq>cut</neq></s:val>`:                   "#15",
		`<s:val ent="made_part" attr="steps" aggr="*"><neq>cut</neq></s:val>`:          "#11; #15",
		`<s:fwd ent="assembly" attr="usages"/><s:fwd attr="child" target="assembly"/>`: "#12",
		`<s:type ent="bought_part"/><s:inv ent="supplier" attr="parts"/>`:              "#1; #2",
		`<s:type ent="assembly"/><items><grp>` +
			`<s:fwd attr="usages"/><s:fwd attr="child"/><s:val attr="name"/></grp></items>`: "#10 (frame,wheel); #12 (hub,rim,spoke)",
		`<s:type ent="supplier"/><items><and><s:val attr="country"><eq>CH</eq></s:val></and></items>`: "#1 $; #2 #2",
		`<s:type ent="property"/><items>` +
			`<x:values><s:val attr="name"/><s:val attr="value"/></x:values></items>`: "#30 (622.0,diameter); #31 (colour,grün)",
		`<s:type ent="supplier"/><and/><intersect/>`: "#1; #2",
		`<or/>`: "", `<not/>`: "", `<union/>`: "",
	})
}

func TestInstancesOutsideTheSchemaAreKept(t *testing.T) {
	session, _ := qtest.Workshop(t)
	m := qtest.Open(t, session, qtrans.Text("m.stp",
		qtest.Part21("WORKSHOP", "#1=GADGET(1);#2=USAGE(#9,#1,1);#3=(GADGET(1)SUPPLIER('a','b'));")))
	assertRows(t, session, m, map[string]string{
		``:                                  "#1; #2; #3",
		`<s:fwd ent="usage" attr="child"/>`: "#1",
		`<s:fwd ent="usage" attr="child" target="part"/>`: "",
		`<s:fwd ent="usage" attr="parent"/>`:              "",
		`<s:val ent="supplier" attr="name"/>`:             "#3",
		`<s:type ent="supplier" exact="yes"/>`:            "",
	})
	assert.Len(t, m.Warnings(), 2)
}

const shopLibrary = `<query-lib id="lib">
<query-ent name="Item"><query-type><s:type ent="part"/><lib:val ent="item" attr="code"/></query-type>
	<query-fwd attr="uses"><s:inv ent="usage" attr="parent"/><s:val attr="quantity"><eq>1</eq></s:val><s:fwd attr="child"/></query-fwd>
	<query-fwd attr="uses" target="many"><s:inv ent="usage" attr="parent"/><s:val attr="quantity"><neq>1</neq></s:val>
		<s:fwd attr="child"/></query-fwd>
	<query-fwd attr="near" target="up"><s:fwd attr="uses"/><s:fwd attr="parent"/></query-fwd>
	<query-fwd attr="near" target="down"><lib:fwd attr="uses"/></query-fwd>
	<query-val attr="code"><s:val attr="id"/></query-val>
	<query-val attr="steps"><s:val attr="steps"/></query-val>
	<query-val attr="noted"><s:inv ent="property" attr="parts"/><s:val attr="value"/></query-val>
	<query-val attr="noted" select="size"><s:inv ent="property" attr="parts"/><s:val attr="name"/></query-val>
</query-ent>
<query-ent name="swiss">
	<query-type><s:fwd ent="bought_part" attr="supplier"/><s:val attr="country"><eq>CH</eq></s:val></query-type></query-ent>
<query-ent name="note"><query-type><s:type ent="property"/></query-type><query-fwd attr="on"><s:fwd attr="parts"/></query-fwd></query-ent>
</query-lib>`

func TestLibrarySteps(t *testing.T) {
	session, m := qtest.Workshop(t)
	cases := map[string]string{
		`<lib:type ent="swiss"/>`: "#14",
		`<lib:type ent="item"><s:val attr="finish"><eq>raw</eq></s:val></lib:type>`:                         "#14",
		`<lib:fwd ent="item" attr="uses"/>`:                                                                 "#11; #13; #15",
		`<lib:fwd ent="item" attr="uses" target="many"/>`:                                                   "#12; #14",
		`<lib:fwd ent="item" attr="uses" target="bought_part"/>`:                                            "#13",
		`<lib:fwd ent="note" attr="on" target="swiss"/>`:                                                    "",
		`<lib:fwd ent="note" attr="on" aggr="2"/>`:                                                          "#13",
		`<lib:val attr="code"><eq>W-1</eq></lib:val><lib:fwd attr="near"/>`:                                 "#10; #13; #15",
		`<s:type ent="bought_part"/><lib:inv ent="item" attr="uses"/><items><lib:val attr="code"/></items>`: "#12 W-1",
		`<lib:type ent="swiss"/><lib:inv ent="item" attr="uses"/>`:                                          "",
		`<lib:val attr="steps" aggr="1"><eq>turn</eq></lib:val>`:                                            "#15",
		`<lib:val attr="noted" select="millimetres"/>`:                                                      "#12; #13",
		`<lib:val attr="noted" select="size"><eq>colour</eq></lib:val>`:                                     "#11",
	}
	local := map[string]string{}
	for body, want := range cases {
		local[shopLibrary+"<result>"+body+"</result>"] = want
	}
	assertRows(t, session, m, local)
	require.NoError(t, session.LoadLibrary(qtrans.Text("lib.xml", strings.Replace(shopLibrary, ">", qtest.Namespaces("workshop")+">", 1))))
	assertRows(t, session, m, cases)
}
