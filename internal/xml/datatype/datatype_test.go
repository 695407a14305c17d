package datatype_test

import (
	"fmt"
	"html"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// restriction takes a base and its facets, which have · for a blank.
func restriction(words []string) (text string) {
	for _, facet := range words[1:] {
		name, value, _ := strings.Cut(strings.ReplaceAll(facet, "·", " "), "=")
		attribute := "value"
		if name == "assertion" {
			attribute = "test"
		}
		text += fmt.Sprintf(`<xsd:%s %s="%s"/>`, name, attribute, html.EscapeString(value))
	}
	return `<xsd:simpleType name="T"><xsd:restriction base="xsd:` + words[0] + `">` + text + `</xsd:restriction></xsd:simpleType>`
}

func TestXMLValues(t *testing.T) {
	for line := range strings.Lines(corpus.Read(t, "testdata/xml/values.txt")) {
		written, values, isCase := strings.Cut(strings.TrimSuffix(line, "\n"), " => ")
		if !isCase || strings.HasPrefix(line, "#") {
			continue
		}
		words := strings.Fields(written)
		session := qtest.Session(t, qtest.XSD(restriction(words)+`<xsd:element name="e" type="T"/>
			<xsd:element name="a"><xsd:complexType><xsd:attribute name="v" type="T"/></xsd:complexType></xsd:element>`))
		_, err := session.LongForm()
		require.NoError(t, err, line)
		findingsFor := func(value string) (all []qtrans.Finding) {
			for _, form := range []string{`<e>%s</e>`, `<a v="%s"/>`} {
				m := qtest.Open(t, session, qtrans.Text("value.xml", fmt.Sprintf(form, value)))
				assert.Contains(t, qtest.XMLOf(t, m), strings.Replace(fmt.Sprintf(form, value), "></e>", "/>", 1))
				all = append(all, qtest.Must(m.Check(t.Context(), qtrans.CheckOptions{}))...)
			}
			return all
		}
		valid, invalid, _ := strings.Cut(values, " !")
		for value := range strings.SplitSeq(valid, "|") {
			assert.Empty(t, findingsFor(value), "%s: %q", written, value)
		}
		if invalid == "" {
			continue
		}
		for value := range strings.SplitSeq(invalid[1:], "|") {
			findings := findingsFor(value)
			if !assert.Len(t, findings, 2, "%s: %q", written, value) {
				continue
			} else if name, _, _ := strings.Cut(words[len(words)-1], "="); len(words) > 1 {
				assert.Equal(t, diag.Facet, findings[0].Code, line)
				assert.Equal(t, "T."+name, findings[0].Rule, line)
			} else {
				assert.Equal(t, diag.WrongType, findings[0].Code, line)
			}
		}
	}
}
