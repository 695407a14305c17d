package embedding_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func including(location string) qtrans.Input {
	return qtrans.Text("main.xsd", `<schema xmlns="http://www.w3.org/2001/XMLSchema"><include schemaLocation="`+location+`"/></schema>`)
}

func TestAnXSDCannotShowAnotherFile(t *testing.T) {
	for _, content := range []string{"top secret\n", "<top secret='yes'/>"} {
		err := qtrans.NewSession().LoadSchema(including(saved(t, "notes.txt", content)))
		require.ErrorContains(t, err, "is not an XML Schema")
		assert.NotContains(t, diag.From(err)[0].Render(), "secret")
	}
}

func TestASessionReadsOnlyTheFilesThatItIsGiven(t *testing.T) {
	plant := qtest.Must(filepath.Abs("examples/plant.xsd"))
	require.NoError(t, qtrans.NewSession().LoadSchema(including(plant)))
	for _, fsys := range []fs.FS{nil, fstest.MapFS{}, os.DirFS("testdata")} {
		session := qtrans.NewSession()
		session.UseFS(fsys)
		failure := func(_ any, err error) error { return err }
		for i, err := range []error{
			session.LoadSchema(including(plant)), session.LoadSchema(including("examples/plant.xsd")),
			session.LoadSchema(including("../examples/plant.xsd")), session.LoadSchema(qtrans.File("examples")),
			session.LoadRules(qtrans.File("examples/plant-rules.xml")), session.LoadMapping(qtrans.File("testdata/paths/*")),
			session.LoadARM(qtrans.File("examples/workshop.exp")), failure(session.Open(qtrans.File("../examples/house.ifc"))),
			failure(session.Inspect(qtrans.File("examples/house.ifc"))), failure(session.Compile(qtrans.File("examples/bought-parts.xml"))),
			qtest.Must(session.Lint(t.Context(), qtrans.LintOptions{}, qtrans.File("examples/bought-parts.xml"))).Err(),
		} {
			require.Error(t, err, "call %d", i)
			assert.Contains(t, []diag.Code{diag.Unreadable, diag.MissingSchema}, diag.From(err)[0].Code, "call %d", i)
		}
	}
}

func TestAllThatAFileNamesIsFoundInTheSameFileSystem(t *testing.T) {
	files := fstest.MapFS{}
	for name, content := range map[string]string{
		"s/ring.exp": ringSchema, "m/ring.stp": nodes(3, "a"),
		"q/ask.xml":   `<sable_ql><property uri="names.xml"/><query><select><entity name="${kind}"/></select></query></sable_ql>`,
		"q/names.xml": `<properties><property name="kind" value="node"/></properties>`,
		"x/a.xml":     `<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:noNamespaceSchemaLocation="main.xsd">1</a>`,
		"x/main.xsd":  `<schema xmlns="http://www.w3.org/2001/XMLSchema"><include schemaLocation="../y/part.xsd"/></schema>`,
		"y/part.xsd":  `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="int"/></schema>`,
	} {
		files[name] = &fstest.MapFile{Data: []byte(content)}
	}
	session := qtrans.NewSession()
	session.UseFS(files)
	assert.Equal(t, 1, qtest.Open(t, session, qtrans.File("x/a.xml")).Len())
	require.NoError(t, session.LoadSchema(qtrans.File("s")))
	m := qtest.Open(t, session, qtrans.File("./m/ring.stp"))
	assert.Equal(t, []string{"#1", "#2", "#3"}, qtest.Rows(t, qtest.Run(t, session, qtrans.File("q/ask.xml"), m)[0]))
}

func TestWarningsBelongToARun(t *testing.T) {
	session := ringSession(t)
	m := qtest.Open(t, session, qtrans.Text("ring.stp", nodes(3, "a")))
	warningsOf := func(q *qtrans.Query, params qtrans.Params) []diag.Code {
		results := qtest.Must(q.Run(t.Context(), m, params))
		qtest.Must(results[0].Count())
		return qtest.Codes(results.Warnings())
	}
	plain, faulty := qtest.Must(session.Compile(text("node"))), qtest.Must(session.Compile(text("?- X = 0, Y is 1 / X.")))
	for range 2 {
		assert.Equal(t, []diag.Code{diag.Ignored}, warningsOf(plain, qtrans.Params{"stray": "1"}))
		assert.Equal(t, []diag.Code{diag.Evaluation}, warningsOf(faulty, nil))
		assert.Empty(t, warningsOf(plain, nil))
	}
	for i := range 1000 {
		warningsOf(plain, qtrans.Params{fmt.Sprint("p", i): "1"})
	}
	assert.Less(t, len(plain.Warnings()), 600)
}

func TestLoadingAnXSDAgainReplacesItsWarnings(t *testing.T) {
	const open, element = `<schema xmlns="http://www.w3.org/2001/XMLSchema">`, `<element name="a" type="int"/></schema>`
	path := saved(t, "main.xsd", open+`<element name="a"/>`+element)
	session := qtest.Session(t, qtrans.File(path))
	require.NotEmpty(t, session.Warnings())
	require.NoError(t, os.WriteFile(path, []byte(open+element), 0o600))
	require.NoError(t, session.LoadSchema(qtrans.File(path)))
	assert.Empty(t, session.Warnings())
}

func TestLoadingAFileAgainReplacesWhatItHeld(t *testing.T) {
	path := saved(t, "ring.exp", ringSchema)
	session := qtest.Session(t, qtrans.File(path))
	require.NoError(t, session.UseSchema("ring"))
	m, old := qtest.Open(t, session, qtrans.Text("ring.stp", nodes(3, "a"))), qtest.Must(session.Compile(text("node.name")))
	require.NoError(t, os.WriteFile(path, []byte(strings.Replace(ringSchema, "name :", "label :", 1)), 0o600))
	require.NoError(t, session.LoadSchema(qtrans.File(path)))
	_, err := session.Compile(text("node.label"))
	assert.NoError(t, err)
	assert.Empty(t, session.Warnings())
	assert.Equal(t, 3, qtest.Must(count(t.Context(), old, m)))

	assert.True(t, session.Unload(filepath.Dir(path)))
	assert.False(t, session.Unload(path))
	_, err = session.Open(qtrans.Text("ring.stp", nodes(3, "a")))
	assert.Equal(t, []diag.Code{diag.MissingSchema}, qtest.Codes(diag.From(err)))
}

func TestLibrariesAndMappingsCanBeUnloaded(t *testing.T) {
	session, m := qtest.Yard(t)
	table := `<mapping_table><ae entity="Gadget"><aimelt>thing</aimelt></ae></mapping_table>`
	library := `<query-lib xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:yard" query-element-prefixes="s" id="l" ` +
		`scope="session"><query-ent name="e"><query-type><s:type ent="thing"/></query-type></query-ent></query-lib>`
	require.NoError(t, errors.Join(session.LoadLibrary(qtrans.Text("a.pl", "one(1).")), session.LoadLibrary(qtrans.Text("l.xml", library)),
		session.LoadMapping(qtrans.Text("table.xml", table))))
	for name, query := range map[string]string{
		"a.pl": "?- one(X).", "table.xml": "SIZEOF(Gadget)",
		"l.xml": `<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:l="jsdai:query-lib:l" query-element-prefixes="l">` +
			`<result><l:type ent="e"/></result></query>`,
	} {
		compiled, err := session.Compile(text(query))
		require.NoError(t, err, name)
		assert.True(t, session.Unload(name))
		_, err = session.Compile(text(query))
		assert.Error(t, err, name)
		assert.Positive(t, qtest.Must(count(t.Context(), compiled, m)))
	}
}
