package qtrans_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
)

func yard(t testing.TB, tables ...string) (*qtrans.Session, *qtrans.Model) {
	session := sessionWith(t, qtrans.File("testdata/paths/yard.exp"))
	for _, table := range tables {
		require.NoError(t, session.LoadMapping(qtrans.File("testdata/paths/"+table)))
	}
	return session, open(t, session, qtrans.File("testdata/paths/yard.stp"))
}

func TestReferencePaths(t *testing.T) {
	session, m := yard(t)
	runTable(t, "testdata/paths/notation.txt", session, m, qtrans.RefPath)
}

func TestMappedNames(t *testing.T) {
	session, m := yard(t, "harbour.xml", "pilots.htm")
	runTable(t, "testdata/paths/mapped.txt", session, m, "")
	assertOutcome(t, "#1 fig it's fig; #2 it's oak it's; #3 oak it's oak", outcomeOf(session, qtrans.Text("query", "Ship"), m, qtrans.Show("title", "pulls.title", "name")))
	assertOutcome(t, "#3 oak!; #5 red!", outcomeOf(session, qtrans.Text("query", "QUERY(b <* Buoy | TRUE)"), m, qtrans.Show("title")))
	assertOutcome(t, "#1 $; #2 $; #3 oak!; #4 $", outcomeOf(session, qtrans.Text("query", "boat"), m, qtrans.Show("Buoy.title")))
}

func TestATableAndItsLibraryAnswerAlike(t *testing.T) {
	session, m := yard(t, "harbour.xml")
	translation, err := session.Translate(qtrans.File("testdata/paths/harbour.xml"), qtrans.TranslateOptions{})
	require.NoError(t, err)
	var left []string
	for _, warning := range translation.Warnings {
		assert.Equal(t, diag.Untranslated, warning.Code)
		left = append(left, fmt.Sprint(warning.Line, " ", strings.Fields(warning.Message)[0]))
	}
	assert.Equal(t, []string{"16 Ship.owner", "17 Ship.price", "38 Loop", "38 Loop.title", "39 Wreck"}, left)
	require.NoError(t, session.LoadLibrary(qtrans.Text("library.xml", string(translation.Text))))
	for steps, want := range map[string]string{
		`<a:type ent="Ship"/><items><a:val attr="title"/><a:fwd attr="near" target="Quay"/></items>`: "#1 fig #10; #2 it's #10; #3 oak #11",
		`<a:type ent="Ship"/><a:val attr="signals"><eq>a</eq></a:val><a:fwd attr="pulls"/>`:          "#2",
		`<a:type ent="Buoy"/><a:inv ent="Quay" attr="guests"/>`:                                      "#11",
	} {
		for _, namespace := range []string{"jsdai:mapping:harbour", "jsdai:query-lib:harbour"} {
			query := `<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:a="` + namespace + `" query-element-prefixes="a"><result>` + steps + `</result></query>`
			assertOutcome(t, want, outcomeOf(session, qtrans.Text("query", query), m))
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

func TestTheContentTellsAPathFromAnExpression(t *testing.T) {
	session, m := yard(t)
	for text, want := range map[string]string{
		"tug.name = 'fig'":     "#1",
		"tug <- dock.moored":   "#10",
		"tug <= boat":          "#1",
		"<tug><buoy>":          "#1; #5",
		"tug[1].name = 'fig'":  "true",
		"mood.calm":            "calm",
		"SIZEOF(tug)":          "1",
		"[tug, buoy]":          "(#1); (#5)",
		"tug <- dock":          "error 1:5 syntax: no attribute",
		"tug.tows -> {boat":    "error 1:13 syntax: never closed",
		"QUERY(t <* tug | t.a": "error 1:21 (syntax|truncated)",
		"<query":               "error 1:1 truncated",
	} {
		t.Run(text, func(t *testing.T) { assertOutcome(t, want, outcomeOf(session, qtrans.Text("query", text), m)) })
	}
	assertOutcome(t, "error 1:1 wrong-kind: --start", outcomeOf(session, qtrans.Text("query", "SIZEOF(tug)"), m, qtrans.WithRows(qtrans.Starts)))
	assertOutcome(t, "#1 #2 fig", outcomeOf(session, qtrans.Text("query", "tug.tows"), m, qtrans.WithRows(qtrans.Pairs), qtrans.Show("name")))
	assertOutcome(t, "error --show:1:1 type-mismatch", outcomeOf(session, qtrans.Text("query", "tug.name"), m, qtrans.Show("name")))
}

func TestAClosureIsSafeOnALongChain(t *testing.T) {
	const length = 20_000
	var data strings.Builder
	for i := range length {
		fmt.Fprintf(&data, "#%d=BOAT('%d',#%d,(),$,.T.);", i+1, i, (i+1)%length+1)
	}
	session, _ := yard(t)
	m := open(t, session, qtrans.Text("ring.stp", part21("YARD", data.String())))
	for _, text := range []string{"boat.name = '0' {boat.tows}*", "{{boat.tows}* boat.name = '0'}"} {
		assert.Len(t, rowsOf(t, run(t, session, qtrans.Text("query", text), m)[0]), length)
	}
}

func TestAQueryWrittenAsAPathKeepsItsRows(t *testing.T) {
	session := sessionWith(t, qtrans.File("testdata/random.exp"))
	runs, said := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		drawn, in := drawModel(t, true), qtrans.Text("random", expressionDrawer{T: t}.query(2))
		if upTo(t, 1) == 0 {
			query := drawQuery(t)
			query.columns = nil
			session.EndTransaction()
			require.NoError(t, session.LoadLibrary(qtrans.Text("lib.xml", query.library())))
			in = qtrans.Text("query.xml", query.String())
		}
		runs++
		path, err := session.Translate(in, qtrans.TranslateOptions{To: qtrans.RefPath})
		if err != nil {
			require.Equal(t, diag.Unsupported, diag.From(err)[len(diag.From(err))-1].Code, err)
			return
		}
		said++
		t.Log(drawn, "\n", string(path.Text))
		m, err := session.Open(qtrans.Text("random.stp", drawn.String()))
		require.NoError(t, err)
		written, want := qtrans.Text("random.refpath", string(path.Text)), rowsOf(t, run(t, session, in, m)[0])
		require.Equal(t, want, rowsOf(t, run(t, session, written, m)[0]))

		// The pairs are the starts with the ends, and the XML of each is stable.
		starts, ends := map[string]bool{}, map[string]bool{}
		for _, pair := range rowsOf(t, run(t, session, written, m, qtrans.WithRows(qtrans.Pairs))[0]) {
			start, end, _ := strings.Cut(pair, " ")
			starts[start], ends[end] = true, true
		}
		require.Len(t, ends, len(want))
		require.Len(t, starts, len(rowsOf(t, run(t, session, written, m, qtrans.WithRows(qtrans.Starts))[0])))
		throughPath(t, session, translate(t, session, written, qtrans.TranslateOptions{}), "")
	})
	assert.Greater(t, said, runs/3, "too few of the random queries can be said")
}

func FuzzReferencePathOnAModel(f *testing.F) {
	session, m := yard(f, "harbour.xml")
	for _, seed := range []string{
		"dock [dock.moored[i] ->] [dock.waiting[2] ->] |boat| {boat.tows}* !{Ship.title = `a'}",
		"#1: (note.mark -> mark = label {label != 'x'}) #2: <*> more = tug> <- note.about",
		"note.formed -> convoy[i] -> /MAPPING_OF(Ship)/ [boat.name] [boat.sea]",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		in := qtrans.Text("query", text).As(qtrans.RefPath)
		got := outcomeOf(session, in, m)
		for _, fault := range got.faults {
			require.Positive(t, fault.Line, fault)
		}
		if xml, err := session.Translate(in, qtrans.TranslateOptions{}); err == nil {
			require.Equal(t, got.rows, outcomeOf(session, qtrans.Text("query.xml", string(xml.Text)), m).rows)
			if path, err := session.Translate(in, qtrans.TranslateOptions{To: qtrans.RefPath}); err == nil {
				require.Equal(t, got.rows, outcomeOf(session, qtrans.Text("query.refpath", string(path.Text)), m).rows, string(path.Text))
			}
		}
	})
}
