package refpath_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
	"github.com/qtrans/qtrans/internal/testutil/tabletest"
)

func TestReferencePaths(t *testing.T) {
	session, m := qtest.Yard(t)
	tabletest.Run(t, "testdata/paths/notation.txt", session, m, qtrans.RefPath)
}

func TestMappedNames(t *testing.T) {
	session, m := qtest.Yard(t, "harbour.xml", "pilots.htm")
	tabletest.Run(t, "testdata/paths/mapped.txt", session, m, "")
	qtest.AssertOutcome(t, "#1 fig it's fig; #2 it's oak it's; #3 oak it's oak",
		qtest.OutcomeOf(session, qtrans.Text("query", "Ship"), m, qtrans.Show("title", "pulls.title", "name")))
	qtest.AssertOutcome(t, "#3 oak!; #5 red!",
		qtest.OutcomeOf(session, qtrans.Text("query", "QUERY(b <* Buoy | TRUE)"), m, qtrans.Show("title")))
	qtest.AssertOutcome(t, "#1 $; #2 $; #3 oak!; #4 $", qtest.OutcomeOf(session, qtrans.Text("query", "boat"), m, qtrans.Show("Buoy.title")))
}

func TestATableAndItsLibraryAnswerAlike(t *testing.T) {
	session, m := qtest.Yard(t, "harbour.xml")
	translation, err := session.Translate(qtrans.File("testdata/paths/harbour.xml"), qtrans.TranslateOptions{})
	require.NoError(t, err)
	var left []string
	for _, warning := range translation.Warnings {
		assert.Equal(t, diag.Untranslated, warning.Code)
		left = append(left, fmt.Sprint(warning.Line, " ", strings.Fields(warning.Message)[0]))
	}
	assert.Equal(t,
		[]string{"16 Ship.owner", "17 Ship.price", "16 Vessel.owner", "17 Vessel.price", "38 Loop", "38 Loop.title", "39 Wreck"}, left)
	require.NoError(t, session.LoadLibrary(qtrans.Text("library.xml", string(translation.Text))))
	for steps, want := range map[string]string{
		`<a:type ent="Ship"/><items><a:val attr="title"/><a:fwd attr="near" target="Quay"/></items>`: "#1 fig #10; #2 it's #10; #3 oak #11",
		`<a:type ent="Ship"/><a:val attr="signals"><eq>a</eq></a:val><a:fwd attr="pulls"/>`:          "#2",
		`<a:type ent="Buoy"/><a:inv ent="Quay" attr="guests"/>`:                                      "#11",
	} {
		for _, namespace := range []string{"jsdai:mapping:harbour", "jsdai:query-lib:harbour"} {
			query := `<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:a="` + namespace + `" query-element-prefixes="a"><result>` +
				steps + `</result></query>`
			qtest.AssertOutcome(t, want, qtest.OutcomeOf(session, qtrans.Text("query", query), m))
		}
	}
}

func TestBadTablesAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"boat":                    "t:1:1: error[wrong-kind]",
		"<m><mapping_table/></m>": "has no entries",
		"<m><mapping_table><ae/></mapping_table>":                 "t:1:2: error[truncated]",
		"<mapping_table><ae/></mapping_table>":                    "t:1:17: error[structure]",
		"<table><tr><td>A<td>b</table>":                           `headed "Reference path"`,
		"<table><tr><th>Reference path<tr><td>A":                  "error[truncated]",
		"<table><tr><th>Reference path<tr><td>a b c<td>d</table>": "t:1:38: error[structure]",
	} {
		assert.ErrorContains(t, qtrans.NewSession().LoadMapping(qtrans.Text("t", text)), want)
	}
}

func FuzzReferencePathOnAModel(f *testing.F) {
	session, m := qtest.Yard(f, "harbour.xml")
	for _, seed := range []string{
		"dock [dock.moored[i] ->] [dock.waiting[2] ->] |boat| {boat.tows}* !{Ship.title = `a'}",
		"#1: (note.mark -> mark = label {label != 'x'}) #2: <*> more = tug> <- note.about",
		"note.formed -> convoy[i] -> /MAPPING_OF(Ship)/ [boat.name] [boat.sea]",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		in := qtrans.Text("query", text).As(qtrans.RefPath)
		got := qtest.OutcomeOf(session, in, m)
		for _, fault := range got.Faults {
			require.Positive(t, fault.Line, fault)
		}
		if xml, err := session.Translate(in, qtrans.TranslateOptions{}); err == nil {
			require.Equal(t, got.Rows, qtest.OutcomeOf(session, qtrans.Text("query.xml", string(xml.Text)), m).Rows)
			if path, err := session.Translate(in, qtrans.TranslateOptions{To: qtrans.RefPath}); err == nil {
				require.Equal(t, got.Rows, qtest.OutcomeOf(session, qtrans.Text("query.refpath", string(path.Text)), m).Rows, string(path.Text))
			}
		}
	})
}
