package xpath_test

import (
	"html"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestAssertionsOnTypes(t *testing.T) {
	for test, want := range map[string]diag.Code{
		"@low le @high":                           "",
		"@low > @high":                            diag.Facet,
		"@low + 8 = @high and not(@gone)":         "",
		"count(n) = 2 and sum(n) = 7":             "",
		"n = 4":                                   "",
		"if (@low = 2) then empty(n) else true()": diag.Facet,
		"exists(n) or contains('a', 'b')":         "",
		"@high div @low = 5 and @high idiv 3 = 3": "",
		"every $x in n satisfies $x > 0":          diag.Unevaluated,
		"matches(@low, '2')":                      diag.Unevaluated,
		"(((":                                     diag.Unevaluated,
	} {
		session := qtest.Session(t, qtest.XSD(`<xsd:element name="r"><xsd:complexType>
			<xsd:sequence><xsd:element name="n" type="xsd:int" maxOccurs="2"/></xsd:sequence>
			<xsd:attribute name="low" type="xsd:int"/><xsd:attribute name="high" type="xsd:int"/>
			<xsd:assert test="`+html.EscapeString(test)+`"/></xsd:complexType></xsd:element>`))
		var got diag.Code
		m := qtest.Open(t, session, qtrans.Text("r.xml", `<r low="2" high="10"><n>3</n><n>4</n></r>`))
		for _, finding := range qtest.Findings(t, m, qtrans.CheckOptions{}) {
			got += finding.Code
		}
		assert.Equal(t, want, got, test)
	}
}
