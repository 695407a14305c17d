package xmldata_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/chunktest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
	"github.com/qtrans/qtrans/internal/testutil/tabletest"
)

func TestFaultsInDocuments(t *testing.T) {
	session := qtest.Session(t, qtrans.File("examples/plant.xsd"))
	chunktest.Run(t, "testdata/xml/documents.txt", func(t *testing.T, c chunktest.Chunk) (faults diag.List) {
		m, err := session.Open(qtrans.Text(c.Name, c.Text))
		if err != nil {
			return diag.From(err)
		}
		for _, finding := range qtest.Must(m.Check(t.Context(), qtrans.CheckOptions{})) {
			faults = append(faults, finding.Diagnostic)
		}
		assert.Equal(t, qtest.Records(t, m), qtest.Records(t, qtest.Open(t, session, qtrans.Text("again.xml", qtest.XMLOf(t, m)))))
		return faults
	})
}

func TestStandIns(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/xml/stand-ins.xsd"))
	const opening = `<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:s="http://www.w3.org/2001/XMLSchema">`
	for content, want := range map[string]diag.Code{
		`<free i:type="More"/>`:                 "",
		`<closed i:type="More"/>`:               diag.WrongType,
		`<closed i:type="Less"/>`:               "",
		`<free i:type="Other"/>`:                diag.WrongType,
		`<number i:type="s:byte">1</number>`:    "",
		`<number i:type="s:string">1</number>`:  diag.WrongType,
		`<less/>`:                               "",
		`<more/>`:                               diag.Structure,
		`<motto/><motto>ever</motto>`:           "",
		`<motto>never</motto>`:                  diag.WrongType,
		`<motto i:nil="true"/>`:                 diag.RequiredValue,
		`<tagged ids="a b"/><tagged to="b"/>`:   "",
		`<tagged to="7"/>`:                      "",
		`<tagged to="b"/>`:                      diag.DanglingReference,
		`<tagged ids="a b"/><tagged code="b"/>`: diag.UniqueRule,
		`<open><anything/></open>`:              diag.Unevaluated,
	} {
		var got diag.Code
		m := qtest.Open(t, session, qtrans.Text("r.xml", opening+content+"</r>"))
		for _, finding := range qtest.Findings(t, m, qtrans.CheckOptions{}) {
			got += finding.Code
		}
		assert.Equal(t, want, got, content)
	}
}

func TestEachOfManyAttributesIsLocated(t *testing.T) {
	const many = 20_000
	var attributes strings.Builder
	for i := range many {
		fmt.Fprintf(&attributes, "\na%d=\"1\"", i)
	}
	session := qtest.Session(t, qtrans.File("examples/plant.xsd"))
	m := qtest.Open(t, session, qtrans.Text("many.xml", `<Pipe ID="p"`+attributes.String()+"/>"))
	findings := qtest.Must(m.Check(t.Context(), qtrans.CheckOptions{}))
	require.Len(t, findings, many)
	assert.Equal(t, many+1, findings[many-1].Line)
	assert.Equal(t, many, strings.Count(qtest.XMLOf(t, m), `="1"`))
}

func TestXMLQueries(t *testing.T) {
	for _, name := range []string{"names", "library"} {
		path := "testdata/xml/" + name
		session := qtest.Session(t, qtrans.File(path+".xsd"))
		m := qtest.Open(t, session, qtrans.File(path+".xml"))
		assert.Empty(t, m.Warnings())
		findings, err := m.Check(t.Context(), qtrans.CheckOptions{})
		require.NoError(t, err)
		assert.Empty(t, findings)
		tabletest.Run(t, path+".txt", session, m, "")
		qtest.AssertWrittenBack(t, session, m)
	}
}
