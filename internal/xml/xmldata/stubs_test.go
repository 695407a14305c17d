package xmldata_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestAStubOfPart28StandsForItsInstance(t *testing.T) {
	const xsd = `<xsd:complexType name="Item"><xsd:sequence>
			<xsd:element name="Twin" type="Item" minOccurs="0"/><xsd:element ref="Part" minOccurs="0" maxOccurs="unbounded"/></xsd:sequence>
			<xsd:attribute name="id" type="xsd:ID"/><xsd:attribute name="ref" type="xsd:IDREF"/><xsd:attribute name="Name"/></xsd:complexType>
		<xsd:element name="Part" type="Item"/><xsd:element name="ifcXML" type="Item"/><xsd:element name="plain" type="Item"/>`
	const content = `<Part id="a" Name="A"><Twin ref="b"/><Part ref="b"/><Part Name="C"/><Part ref="a"/></Part><Part id="b" Name="B"/>`
	session := qtest.Session(t, qtest.XSD(xsd))
	ask := func(m *qtrans.Model, query string, show ...string) qtest.Outcome {
		return qtest.OutcomeOf(session, qtrans.Text("query", query), m, qtrans.Show(show...))
	}
	text := "<ifcXML>" + content + "</ifcXML>"
	m := qtest.Open(t, session, qtrans.Text("a.ifcxml", text))
	qtest.AssertOutcome(t, "#2 A B (#7,#5,#2); #5 C $ (); #7 B $ ()", ask(m, "Part", "Name", "Twin.Name", "Part"))
	qtest.AssertOutcome(t, "#7", ask(m, "Twin"))
	qtest.AssertOutcome(t, "#3; #4; #6", ask(m, "xml_any"))
	assert.Equal(t, qtest.Outline(t, text), qtest.Outline(t, qtest.XMLOf(t, m)))
	qtest.AssertWrittenBack(t, session, m)
	assert.Contains(t, qtest.Must(session.Inspect(qtrans.Text("a.ifcxml", text))).Types, qtrans.TypeCount{Type: "part", Count: 3})

	qtest.AssertOutcome(t, "#2; #4; #5; #6; #7", ask(qtest.Open(t, session, qtrans.Text("a.xml", "<plain>"+content+"</plain>")), "Part"))

	dangling := qtest.Open(t, session, qtrans.Text("a.ifcxml", `<ifcXML><Part Name="A"><Twin ref="none"/></Part></ifcXML>`))
	assert.Equal(t, "#2 $", ask(dangling, "Part", "Twin").Rows)
	assert.Contains(t, dangling.Warnings().Error(), `no element has the ID "none"`)
}
