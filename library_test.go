package qtrans_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestDocumentsThroughALibrary(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/documents.exp"))
	require.NoError(t, session.LoadLibrary(qtrans.File("testdata/documents-library.xml")))
	results := qtest.Run(t, session, qtrans.File("testdata/documents.xml"), qtest.Open(t, session, qtrans.File("testdata/documents.stp")))
	assert.Equal(t, []string{"#10 Brake drawing", "#12 Prüfbericht"}, qtest.Rows(t, results[0]))
}

// library defines one entity, "it". The prefix "other" is for the library called uses.
func library(id, attributes, uses, body string) qtrans.Input {
	return qtrans.Text(id+".xml", fmt.Sprintf(`<query-lib id="%s" %s xmlns="http://www.lksoft.com/SDAI/Query/V1.1"`+
		` xmlns:s="jsdai:schema:workshop"
		xmlns:other="jsdai:query-lib:%s" query-element-prefixes="s other"><query-ent name="it"><query-type>%s</query-type>
</query-ent></query-lib>`,
		id, attributes, uses, body))
}

func TestLibraryScopes(t *testing.T) {
	query := qtrans.Text("query.xml", qtest.XMLQuery("workshop", `<lib:type ent="it"/>`))
	removal := qtrans.Text("remove.xml", `<query-lib idref="lib" remove="yes" xmlns="http://www.lksoft.com/SDAI/Query/V1.1"/>`)
	for scope, lasts := range map[string]bool{``: false, `scope="transaction"`: false, `scope="session"`: true, `scope="global"`: true} {
		session, m := qtest.Workshop(t)
		require.NoError(t, session.LoadLibrary(library("lib", scope, "none", `<s:type ent="supplier"/>`)))
		compiled, err := session.Compile(query)
		require.NoError(t, err)
		session.EndTransaction()
		_, err = session.Compile(query)
		assert.Equal(t, lasts, err == nil, scope)
		assert.Equal(t, lasts, session.LoadLibrary(removal) == nil, scope)
		_, err = session.Compile(query)
		assert.ErrorContains(t, err, `the library "lib" is not loaded`)
		results, err := compiled.Run(t.Context(), m, nil)
		require.NoError(t, err)
		assert.Equal(t, []string{"#1", "#2"}, qtest.Rows(t, results[0]), "a compiled query keeps its libraries")
	}
}

func TestATransactionLibraryHidesASessionOneUntilItEnds(t *testing.T) {
	session, m := qtest.Workshop(t)
	query := qtrans.Text("query.xml", qtest.XMLQuery("workshop", `<lib:type ent="it"/>`))
	require.NoError(t, session.LoadLibrary(library("lib", `scope="session"`, "none", `<s:type ent="supplier"/>`)))
	require.NoError(t, session.LoadLibrary(library("lib", ``, "none", `<s:type ent="assembly"/>`)))
	assert.Equal(t, []string{"#10", "#12"}, qtest.Rows(t, qtest.Run(t, session, query, m)[0]))
	session.EndTransaction()
	assert.Equal(t, []string{"#1", "#2"}, qtest.Rows(t, qtest.Run(t, session, query, m)[0]))
}

func TestLibrariesUseLibraries(t *testing.T) {
	session, m := qtest.Workshop(t)
	query := qtrans.Text("query.xml", qtest.XMLQuery("workshop", `<lib:type ent="it"/>`))
	require.NoError(t, session.LoadLibrary(library("lib", "", "base", `<other:type ent="it"/><s:val attr="finish"/>`)))
	require.NoError(t, session.LoadLibrary(library("base", "", "none", `<s:type ent="made_part"/>`)))
	assert.Equal(t, []string{"#11", "#15"}, qtest.Rows(t, qtest.Run(t, session, query, m)[0]))

	require.NoError(t, session.LoadLibrary(library("base", "", "lib", `<other:type ent="it"/>`)))
	_, err := session.Compile(query)
	assert.ErrorContains(t, err, "base.xml:2:120: error[cycle]: lib:it is defined through itself: lib:it -> base:it -> lib:it")
}

func TestEndlessLibraryExpansionIsRefused(t *testing.T) {
	session, _ := qtest.Workshop(t)
	previous := "none"
	for i, body := 60, `<s:type ent="part"/>`; i >= 0; i, body = i-1, `<other:type ent="it"/><other:type ent="it"/>` {
		id := strings.TrimSuffix(fmt.Sprint("lib", i, "."), "0.")
		require.NoError(t, session.LoadLibrary(library(id, "", previous, body)))
		previous = id
	}
	_, err := session.Compile(qtrans.Text("query.xml", qtest.XMLQuery("workshop", `<lib:type ent="it"/>`)))
	assert.ErrorContains(t, err, "error[limit]: the query has more than 100000 steps")
}
