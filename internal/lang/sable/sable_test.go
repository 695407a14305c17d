package sable_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
	"github.com/qtrans/qtrans/internal/testutil/tabletest"
)

func TestPMQLKeywords(t *testing.T) {
	session, m := qtest.Site(t)
	tabletest.Run(t, "testdata/pmql/keywords.txt", session, m, qtrans.SABLE)
}

func TestEachSelectIsAResult(t *testing.T) {
	session, m := qtest.Site(t)
	results := qtest.Run(t, session,
		qtrans.Text("query", qtest.PMQL(`<select><entity name="IfcBeam"/></select><select name="piers"><entity name="Pier"/></select>`)), m)
	assert.Equal(t, []string{"#4"}, qtest.Rows(t, results.ByName("IfcBeam")))
	assert.Equal(t, []string{"#5"}, qtest.Rows(t, results.ByName("piers")))
}

func TestParametersSetPropertiesFirst(t *testing.T) {
	session, m := qtest.Site(t)
	in := qtrans.Text("query", qtest.PMQL(`<property name="a" value="Height"/><eq><attribute name="${a}"/><property name="v"/></eq>`))
	q, err := session.Compile(in)
	require.NoError(t, err)
	_, err = q.Run(t.Context(), m, nil)
	require.ErrorContains(t, err, "--param v=VALUE")
	for want, params := range map[string]qtrans.Params{"#1": {"v": "2.5"}, "#2": {"v": "3"}, "#3": {"a": "Width", "v": "1"}} {
		results, err := q.Run(t.Context(), m, params)
		require.NoError(t, err)
		assert.Equal(t, []string{want}, qtest.Rows(t, results[0]))
		xml := qtest.Translate(t, session, in, qtrans.TranslateOptions{Params: params, Strict: true})
		qtest.AssertOutcome(t, want, qtest.OutcomeOf(session, qtrans.Text("query.xml", xml), m))
	}
	assert.Empty(t, q.Warnings())
	// What a parameter holds is never expanded or parsed.
	results, err := q.Run(t.Context(), m, qtrans.Params{"a": "Label", "v": "${a}' OR TRUE", "w": ""})
	require.NoError(t, err)
	assert.Empty(t, qtest.Rows(t, results[0]))
	assert.ErrorContains(t, q.Warnings(), `no parameter "w"`)
}

func TestPropertyFilesStayInTheQuerysFolder(t *testing.T) {
	session, m := qtest.Site(t)
	top := t.TempDir()
	folder := filepath.Join(top, "queries")
	require.NoError(t, os.CopyFS(folder, os.DirFS("testdata/pmql")))
	write := func(path, text string) { require.NoError(t, os.WriteFile(path, []byte(text), 0o600)) }
	write(filepath.Join(top, "outside.xml"), `<property name="wanted" value="Dry"/>`)
	write(filepath.Join(folder, "loop.xml"), `<properties><property uri="props/../loop.xml"/></properties>`)
	require.NoError(t, os.Symlink(filepath.Join(top, "outside.xml"), filepath.Join(folder, "link.xml")))
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a property was fetched") }))
	defer server.Close()
	const test = `<eq><property name="fact" parameters="${wanted}"/><boolean value="true"/></eq>`
	loading := func(uri string) string { return `<property uri="` + uri + `"/>` + test }
	for text, want := range map[string]string{
		loading("props/facts.xml"): "#1",
		`<property name="wanted" value="Dry"/>` + loading("./props/facts.xml"):                              "#2",
		`<eq><property uri="props/facts.xml#fact" parameters="Dry"/><boolean value="true"/></eq>`:           "#2",
		`<property name="n" uri="props/more/names.xml"/><eq>@DefinedBy.Holds.Name<property name="n"/></eq>`: "#1; #2",
		`<property name="fact" uri="props/facts.xml"/>` + test:                                              "#1",
		loading("../outside.xml"):                  "error q.xml:2:16 refused",
		loading("props/%2e%2e/%2e%2e/outside.xml"): "error q.xml:2:16 refused",
		loading(filepath.Join(top, "outside.xml")): "error q.xml:2:16 refused",
		loading("file:props/facts.xml"):            "error q.xml:2:16 refused",
		loading(server.URL + "/p.xml"):             "error q.xml:2:16 refused",
		loading("link.xml"):                        "error q.xml:2:16 unreadable",
		loading("props"):                           "error q.xml:2:16 unreadable",
		loading("none.xml"):                        "error q.xml:2:16 unreadable",
		loading("loop.xml"):                        "error loop.xml:1:28 cycle",
		loading("props/facts.xml#none"):            "error q.xml:2:16 unknown-name",
	} {
		t.Run(text, func(t *testing.T) {
			write(filepath.Join(folder, "q.xml"), qtest.PMQL(text))
			qtest.AssertOutcome(t, want, qtest.OutcomeOf(session, qtrans.File(filepath.Join(folder, "q.xml")), m))
		})
	}
}

func TestPropertiesCannotGrowWithoutEnd(t *testing.T) {
	session, m := qtest.Site(t)
	text := `<property name="p0" value="0123456789"/>`
	for i := range 60 {
		text += fmt.Sprintf(`<property name="p%d" value="${p%d}${p%[2]d}"/>`, i+1, i)
	}
	qtest.AssertOutcome(t, `error 2:\d+ limit`,
		qtest.OutcomeOf(session, qtrans.Text("query", qtest.PMQL(text+`<eq>@Label<property name="p60"/></eq>`)), m))
}

func TestPMQLTakesMappedNames(t *testing.T) {
	session, m := qtest.Yard(t, "harbour.xml")
	for where, want := range map[string]string{
		`<eq>@signals<string value="a"/></eq>`:         "#1",
		`<eq>@pulls.title<string value="oak"/></eq>`:   "#2",
		`<isNull>@remark</isNull>`:                     "#2; #3",
		`<typeOf>@pulls<entity name="Buoy"/></typeOf>`: "#2",
		`<eq>@ready<boolean value="false"/></eq>`:      "#2",
	} {
		qtest.AssertOutcome(t, want, qtest.OutcomeOf(session,
			qtrans.Text("query", qtest.PMQL(`<select><entity name="Ship"/><where>`+where+`</where></select>`)), m))
	}
}

func FuzzPMQLOnAModel(f *testing.F) {
	session, m := qtest.Site(f)
	f.Add(qtest.PMQL(`<property name="f" parameters="n"><attribute name="DefinedBy.Holds">` +
		`<eq>@Name<property name="n"/></eq>@Says</attribute></property>` +
		`<between><sum><property name="f" parameters="Rating"/><meta name="id"/></sum><min value="1"/><max>@Layers</max></between>` +
		`<response><content><entity name="IfcWall"/><path>@Representation.Parts<include recursion_depth="2"/></path></content></response>`))
	f.Fuzz(func(t *testing.T, text string) {
		in := qtrans.Text("query", text).As(qtrans.SABLE)
		got := qtest.OutcomeOf(session, in, m)
		if xml, err := session.Translate(in, qtrans.TranslateOptions{}); err == nil && got.Faults.Err() == nil {
			require.Equal(t, got.Rows, qtest.OutcomeOf(session, qtrans.Text("query.xml", string(xml.Text)), m).Rows)
		}
	})
}
