package qtrans_test

import (
	"fmt"
	"html"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/chunktest"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

// restriction takes a base and its facets, which have · for a blank.
func restriction(words []string) (text string) {
	for _, facet := range words[1:] {
		name, value, _ := strings.Cut(strings.ReplaceAll(facet, "·", " "), "=")
		text += fmt.Sprintf(`<xsd:%s %s="%s"/>`, name, map[bool]string{true: "test", false: "value"}[name == "assertion"], html.EscapeString(value))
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
		session := sessionWith(t, xsd(restriction(words)+`<xsd:element name="e" type="T"/>
			<xsd:element name="a"><xsd:complexType><xsd:attribute name="v" type="T"/></xsd:complexType></xsd:element>`))
		_, err := session.LongForm()
		require.NoError(t, err, line)
		findingsFor := func(value string) (all []qtrans.Finding) {
			for _, form := range []string{`<e>%s</e>`, `<a v="%s"/>`} {
				m := open(t, session, qtrans.Text("value.xml", fmt.Sprintf(form, value)))
				assert.Contains(t, xmlOf(t, m), strings.Replace(fmt.Sprintf(form, value), "></e>", "/>", 1))
				all = append(all, must(m.Check(background, qtrans.CheckOptions{}))...)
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

const schemaOpening = `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">`

func TestFaultsInXMLSchemas(t *testing.T) {
	chunktest.Run(t, "testdata/xml/schemas.txt", func(_ *testing.T, c chunktest.Chunk) diag.List {
		session := qtrans.NewSession()
		err := session.LoadSchema(qtrans.Text(c.Name, schemaOpening+c.Text+"</schema>"))
		return append(diag.From(err), session.Warnings()...)
	})
}

func TestFaultsInRules(t *testing.T) {
	chunktest.Run(t, "testdata/xml/rules.txt", func(t *testing.T, c chunktest.Chunk) diag.List {
		session := sessionWith(t, qtrans.File("examples/plant.xsd"))
		err := session.LoadRules(qtrans.Text(c.Name, "<Rules>"+c.Text+"</Rules>"))
		if err == nil {
			_, err = session.Schema("")
		}
		return append(diag.From(err), session.Warnings()...)
	})
}

func TestFaultsInDocuments(t *testing.T) {
	session := sessionWith(t, qtrans.File("examples/plant.xsd"))
	chunktest.Run(t, "testdata/xml/documents.txt", func(t *testing.T, c chunktest.Chunk) (faults diag.List) {
		m, err := session.Open(qtrans.Text(c.Name, c.Text))
		if err != nil {
			return diag.From(err)
		}
		for _, finding := range must(m.Check(background, qtrans.CheckOptions{})) {
			faults = append(faults, finding.Diagnostic)
		}
		assert.Equal(t, records(t, m), records(t, open(t, session, qtrans.Text("again.xml", xmlOf(t, m)))))
		return faults
	})
}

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
		session := sessionWith(t, xsd(`<xsd:element name="r"><xsd:complexType>
			<xsd:sequence><xsd:element name="n" type="xsd:int" maxOccurs="2"/></xsd:sequence>
			<xsd:attribute name="low" type="xsd:int"/><xsd:attribute name="high" type="xsd:int"/>
			<xsd:assert test="`+html.EscapeString(test)+`"/></xsd:complexType></xsd:element>`))
		var got diag.Code
		for _, finding := range must(open(t, session, qtrans.Text("r.xml", `<r low="2" high="10"><n>3</n><n>4</n></r>`)).Check(background, qtrans.CheckOptions{})) {
			got += finding.Code
		}
		assert.Equal(t, want, got, test)
	}
}

func TestStandIns(t *testing.T) {
	session := sessionWith(t, qtrans.File("testdata/xml/stand-ins.xsd"))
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
		for _, finding := range must(open(t, session, qtrans.Text("r.xml", opening+content+"</r>")).Check(background, qtrans.CheckOptions{})) {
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
	session := sessionWith(t, qtrans.File("examples/plant.xsd"))
	m := open(t, session, qtrans.Text("many.xml", `<Pipe ID="p"`+attributes.String()+"/>"))
	findings := must(m.Check(background, qtrans.CheckOptions{}))
	require.Len(t, findings, many)
	assert.Equal(t, many+1, findings[many-1].Line)
	assert.Equal(t, many, strings.Count(xmlOf(t, m), `="1"`))
}
