package partial_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestAResponseMakesAPartialModel(t *testing.T) {
	session, m := qtest.Site(t)
	const walls, shape = `<select><entity name="IfcWall"/></select>`, `<content><entity name="IfcWall"/><path>@Representation`
	for _, c := range [][2]string{
		{`<content><entity name="IfcWall"/></content>`, "1 2 3 | 24 25 30 31"},
		{`<content><entity name="IfcWallStandardCase"/></content>`, "2 | 25"},
		{shape + `<include/></path></content>`, "1 2 3 30 31 | 24 25 32 33"},
		{shape + `<include recursion_depth="0"/></path></content>`, "1 2 3 | 24 25 30 31"},
		{shape + `<include recursion_depth="2"/></path></content>`, "1 2 3 30 31 32 33 | 24 25 34 35"},
		{shape + `<include recursion_depth="unbounded"/></path></content>`, "1 2 3 30 31 32 33 34 35 | 24 25"},
		{shape + `<exclude/></path></content>`, "1 2 3 | 24 25"},
		{shape + `.Parts<include/></path></content>`, "1 2 3 30 31 32 33 | 24 25 34 35"},
		{shape + `<include/></path><path>@Representation<exclude/></path></content>`, "1 2 3 | 24 25"},
		{shape + `<include recursion_depth="unbounded"/></path><path>@Representation.Parts<exclude/></path></content>`, "1 2 3 30 31 | 24 25"},
		{shape + `<include><content><entity name="Shape"/><path>@Parts<include/></path></content></include></path></content>`,
			"1 2 3 30 31 32 33 | 24 25 34 35"},
		{shape + `<include recursion_depth="9"><content><entity name="Outline"/>` +
			`<path>@Corners<exclude/></path></content></include></path></content>`, "1 2 3 30 31 32 33 | 24 25"},
		{`<content><entity name="IfcProduct"/><path>@DefinedBy<include recursion_depth="2"/></path></content>`,
			"1 2 3 10 11 12 13 14 15 16 17 | 24 25 30 31"},
	} {
		contents, want := c[0], c[1]
		in := qtrans.Text("query", qtest.PMQL(walls+"<response>"+contents+"</response>"))
		file := qtest.AsPart21(t, session, in, m)
		assert.Equal(t, want, qtest.NumbersIn(file), contents)
		xml := qtest.TranslateStably(t, session, in, qtrans.TranslateOptions{})
		assert.Equal(t, file, qtest.AsPart21(t, session, qtrans.Text("query.xml", xml), m), xml)
	}
}

func TestAPartialModelKeepsItsValuesExactly(t *testing.T) {
	session, m := qtest.Site(t)
	in := qtrans.Text("query", qtest.PMQL(`<select><entity name="IfcProduct"/></select><response>
		<content><entity name="IfcBeam"/></content>
		<content><entity name="IfcWall"/><path>@OwnerHistory<exclude/></path><path>@Width<exclude/></path>
		<path>@Representation<include/></path></content></response>`))
	q, err := session.Compile(in)
	require.NoError(t, err)
	assert.True(t, q.HasResponse())
	results, err := q.Run(t.Context(), m, nil)
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, results.WritePart21(&out))
	assert.Equal(t, `ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('a site'),'4;2');
FILE_NAME('site','',(''),(''),'','','');
FILE_SCHEMA(('SITE'));
ENDSEC;
REFERENCE;
#32=<testdata/pmql/site.stp#32>;
#33=<testdata/pmql/site.stp#33>;
ENDSEC;
DATA;
#1=IFCWALL('IfcWall#1000',$,#30,2.50,$,.SOLID.,.T.,"15");
#2=IFCWALLSTANDARDCASE('IfcWall#100',$,$,3.,$,.HOLLOW.,.F.,$,(10,20));
#3=IFCWALL($,$,#31,$,$,$,.U.,$);
#4=IFCBEAM('it''s <#9> gr\X2\00FC\X0\n',$,#31);
#30=SHAPE('box',(#32));
#31=SHAPE($,(#33));
ENDSEC;
END-ISO-10303-21;
`, out.String())
	assert.ErrorContains(t, q.Warnings(), "no content for 1 of the selected instances")

	// A part of a part still points at the first source.
	part := qtest.Open(t, session, qtrans.Text("a <part>.stp", out.String()))
	assert.Contains(t, qtest.AsPart21(t, session, qtrans.Text("query", "IfcBeam"), part),
		"REFERENCE;\n#33=<testdata/pmql/site.stp#33>;\nENDSEC;")
	assert.Contains(t, qtest.AsPart21(t, session, qtrans.Text("query",
		qtest.PMQL(`<select><entity name="IfcBeam"/></select><response><content><entity name="IfcBeam"/></content></response>`)), part),
		"#31=<a%20%3Cpart%3E.stp#31>;")
}

func TestAnyQueryWritesASelfContainedFile(t *testing.T) {
	session, m := qtest.Site(t)
	for _, text := range []string{
		"IfcBeam",
		"QUERY(p <* IfcProduct | p.Label LIKE 'it*')",
		qtest.PMQL(`<select><entity name="IfcBeam"/></select>`),
		qtest.XMLQuery("site", `<s:type ent="IfcBeam"/>`),
	} {
		file := qtest.AsPart21(t, session, qtrans.Text("query", text), m)
		assert.Equal(t, "4 31 33 35 |", qtest.NumbersIn(file))
		assert.Contains(t, file, "FILE_DESCRIPTION(('a site'),'2;1');")
	}
	require.ErrorContains(t, qtest.Run(t, session, qtrans.Text("query", "IfcWall.Label"), m).WritePart21(&strings.Builder{}),
		"gives the value")
	require.ErrorContains(t, qtest.Run(t, session, qtrans.Text("query", "IfcWall"), qtrans.Models{m, m}).WritePart21(&strings.Builder{}),
		"one model")
}

func TestOddInstancesAreCopiedWhole(t *testing.T) {
	session, _ := qtest.Yard(t)
	m := qtest.Open(t, session, qtrans.Text("odd.stp",
		"ISO-10303-21;HEADER;FILE_SCHEMA(('YARD'));ENDSEC;ANCHOR;<a>=#3;ENDSEC;REFERENCE;#8=<#a>;@7=<v.stp#x>;ENDSEC;DATA;"+
			"#1=dock((#2,\n#8),(#9));#2=(BOAT($,('a\nb'),$,.T.) PAINTED(1\n2) THING(@7));#3=RAFT(#4,*);#4=BUOY('');#5=BUOY('');"+
			"ENDSEC;END-ISO-10303-21;"))
	_, data, _ := strings.Cut(qtest.AsPart21(t, session, qtrans.Text("query", "dock"), m), "REFERENCE;\n")
	assert.Equal(t, "@7=<v.stp#x>;\nENDSEC;\nDATA;\n#1=DOCK((#2,#3),(#9));\n#2=(BOAT($,('ab'),$,.T.)PAINTED(12)THING(@7));\n"+
		"#3=RAFT(#4,*);\n#4=BUOY('');\nENDSEC;\nEND-ISO-10303-21;\n", data)
	assert.ErrorContains(t, m.Warnings(), "#9 is not in the file")
}

func TestFaultsInAResponse(t *testing.T) {
	session, m := qtest.Site(t)
	for path, want := range map[string]string{
		`@Representation.Prts<include/>`:                 `error 2:\d+ unknown-attribute: Parts`,
		`@Representation<include recursion_depth="-1"/>`: `error 2:\d+ bad-literal`,
		`@Representation`:                                `error 2:\d+ structure: include or exclude`,
		`@Area<exclude/>`:                                `#4 ## warning 2:\d+ ignored`,
		`@Label<include/>`:                               `#4 ## warning 2:\d+ ignored`,
	} {
		text := fmt.Sprintf(`<select><entity name="IfcBeam"/></select><response><content><entity name="IfcProduct"/>`+
			`<path>%s</path></content></response>`, path)
		qtest.AssertOutcome(t, want, qtest.OutcomeOf(session, qtrans.Text("query", qtest.PMQL(text)), m))
	}
}
