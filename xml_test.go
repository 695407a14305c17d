package qtrans_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

func TestXMLQueries(t *testing.T) {
	for _, name := range []string{"names", "library"} {
		path := "testdata/xml/" + name
		session := sessionWith(t, qtrans.File(path+".xsd"))
		m := open(t, session, qtrans.File(path+".xml"))
		assert.Empty(t, m.Warnings())
		findings, err := m.Check(background, qtrans.CheckOptions{})
		require.NoError(t, err)
		assert.Empty(t, findings)
		runTable(t, path+".txt", session, m, "")
		assertWrittenBack(t, session, m)
	}
}

// records returns the data section of a model.
func records(t require.TestingT, m *qtrans.Model) string {
	var text strings.Builder
	require.NoError(t, m.WritePart21(&text))
	_, data, _ := strings.Cut(text.String(), "\nDATA;\n")
	return data
}

func xmlOf(t require.TestingT, m *qtrans.Model) string {
	var text bytes.Buffer
	require.NoError(t, m.WriteXML(background, &text, ""))
	return text.String()
}

// assertWrittenBack also goes through Part 21 and through the exported EXPRESS.
func assertWrittenBack(t *testing.T, session *qtrans.Session, m *qtrans.Model) {
	written := xmlOf(t, m)
	again := open(t, session, qtrans.Text("again.xml", written))
	assert.Equal(t, records(t, m), records(t, again))
	assert.Equal(t, written, xmlOf(t, again))

	var exchange strings.Builder
	require.NoError(t, m.WritePart21(&exchange))
	assert.Equal(t, written, xmlOf(t, open(t, session, qtrans.Text("copy.stp", exchange.String()))))

	express, err := session.LongForm()
	require.NoError(t, err)
	plain := sessionWith(t, qtrans.Text("exported.exp", string(express)))
	copied := open(t, plain, qtrans.Text("copy.stp", exchange.String()))
	findings, err := copied.Check(background, qtrans.CheckOptions{SkipRules: true})
	require.NoError(t, err)
	assert.Empty(t, findings)
	assert.Empty(t, plain.Warnings())
	assert.Equal(t, m.Len(), copied.Len())
}

func xsd(body string) qtrans.Input {
	return qtrans.Text("made.xsd", `<xsd:schema xmlns:xsd="http://www.w3.org/2001/XMLSchema">`+body+"</xsd:schema>")
}

func sessionWithRules(t require.TestingT, schema qtrans.Input, rules string) *qtrans.Session {
	session := sessionWith(t, schema)
	if rules != "" {
		require.NoError(t, session.LoadRules(qtrans.Text("rules.xml", rules)))
	}
	return session
}

func TestXMLIsTheSameHoweverItIsSaved(t *testing.T) {
	schema, document := corpus.Read(t, "testdata/xml/names.xsd"), `<?xml version="1.0"?>`+"\n"+corpus.Read(t, "testdata/xml/names.xml")
	read := func(save func(string) string) string {
		session := sessionWith(t, qtrans.Text("names.xsd", save(schema)))
		return records(t, open(t, session, qtrans.Text("names.xml", save(document))))
	}
	for way, save := range waysToSave {
		assert.Equal(t, read(bare), read(save), way)
	}
}

func TestOntologyOfWhatTheConversionLeavesOpen(t *testing.T) {
	for schema, wanted := range map[string][]string{
		"library": {
			"PRO.hasYears <R PRO.XML.hasAttribute : L0.FunctionalRelation\n   --> L0.IntegerArray",
			"PRO.AttributeGroups.Shelved.haslent <R PRO.XML.hasAttribute: L0.FunctionalRelation\n   --> L0.Boolean",
			"PRO.ComplexTypes.Work <T PRO.XML.ComplexType <T PRO.AttributeGroups.Shelved",
			"PRO.ComplexTypes.Work.hasTitle <R PRO.ComplexTypes.hasWork.Title",
			"PRO.ComplexTypes.Work.byRef <R PRO.XML.hasReference",
			"PRO.Novel <T PRO.XML.Element <T PRO.ComplexTypes.Book <T PRO.Book",
		},
		"names": {`PRO."hasa-bList" <R PRO.XML.hasElementList`},
	} {
		text := string(must(sessionWith(t, qtrans.File("testdata/xml/"+schema+".xsd")).Ontology("PRO")))
		for _, lines := range wanted {
			assert.Contains(t, text, "\n"+lines+"\n")
		}
	}
}
