package xmlq_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/lang/xmlq"
	"github.com/qtrans/qtrans/internal/testutil/chunktest"
	"github.com/qtrans/qtrans/ir"
)

const v11 = `"http://www.lksoft.com/SDAI/Query/V1.1"`

var shorthand = strings.NewReplacer(
	" NS", ` xmlns=V11 xmlns:s="jsdai:schema:test" xmlns:l="jsdai:query-lib:#own" xmlns:x="urn:qtrans:ext:1" query-element-prefixes="s l"`)

func parse(name, text string) (ir.Document, diag.List) {
	return xmlq.Parse(diag.NewSource(name, strings.ReplaceAll(shorthand.Replace(text), "V11", v11)), expressq.ParseExpression)
}

func TestStructure(t *testing.T) {
	chunktest.Run(t, "testdata/structure.xml", func(_ *testing.T, chunk chunktest.Chunk) diag.List {
		_, faults := parse(chunk.Name, chunk.Text)
		return faults
	})
}

const everything = `<query NS context="remote">
	<domain><repository><name>r</name><author> A </author></repository><model/></domain>
	<query-lib id="own"><query-ent name="E"><query-type><s:type ent="a"/></query-type>
		<query-fwd attr="f" target="t"><s:fwd attr="g"/></query-fwd>
		<query-val attr="v" select="p q"><s:val attr="w"/><s:val attr="x"/></query-val></query-ent></query-lib>
	<result name="r">
		<s:type ent="A + b" exact="true"><s:fwd ent="a" attr="c" aggr="2" target="d"><s:val attr="e"/></s:fwd></s:type>
		<s:inv ent="a" attr="c" aggr-size="3"/>
		<s:val ent="sub" attr="a.e" select=" p  q " aggr="*">
			<or><eq> a<!-- b --><![CDATA[<c>]]>&#10;</eq><and><neq/><regex>r</regex><nregex param="n"/></and></or>
		</s:val>
		<s:intersect><grp/><union><l:type ent="e"/><not/></union></s:intersect>
		<and><or><s:val attr="e"/></or></and>
		<items instances="exclude"><s:val attr="e"/><grp><s:val attr="e"/><l:val attr="v"/></grp><union><s:val attr="e"/></union></items>
	</result>
	<result/>
</query>`

func TestEveryElementAndAttribute(t *testing.T) {
	document, faults := parse("q.xml", everything)
	require.Empty(t, faults)
	assert.Equal(t, `query on test remote
domain repository(name = "r", author = " A "); model()
local library own
  type e: type a
  fwd e.f as t: fwd g
  val e.v as p.q: val w | values x
result r: type exactly a+b {fwd a.c[2] to d {val e}} | inv a.c[size 3] | type sub | `+
		`val a.e[*] as p.q or(= " a<c>\n", and(!= "", ~ "r", !~ $"n")) | intersect(self; union(own:type e; not())) | `+
		`and(or(val e)) | items only(values e; val e | own:values v; union(val e))
result:`, document.String())
}

func TestAnyPrefixesGiveTheSameQuery(t *testing.T) {
	for _, text := range []string{
		`<query NS><result><not><s:type ent="a"/></not></result></query>`,
		`<q:query xmlns:q=V11 xmlns="jsdai:schema:TEST" query-element-prefixes="#default"><q:result><not>` +
			`<type ent="a"/></not></q:result></q:query>`,
		`<ap:query xmlns:q=V11 xmlns:ap="jsdai:schema:test" q:query-element-prefixes="ap"><ap:result><q:not>` +
			`<ap:type ent="a"/></q:not></ap:result></ap:query>`,
		`<query xmlns=V11 query-element-prefixes="late"><result><not>` +
			`<late:type xmlns:late="jsdai:schema:test" ent=" a "/></not></result></query>`,
	} {
		document, faults := parse("q.xml", text)
		require.Empty(t, faults, text)
		assert.Equal(t, "query on test\nresult: not(type a)", document.String())
	}
}

func TestExternalEntitiesAreNeverLoaded(t *testing.T) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { requests.Add(1) }))
	defer server.Close()
	doctype := `<!DOCTYPE query SYSTEM "` + server.URL + `/a.dtd" [<!ENTITY % p SYSTEM "` + server.URL +
		`/p"> %p; <!ENTITY e SYSTEM "` + server.URL + `/e">]>`
	_, faults := parse("q.xml", doctype+`<query NS><result/></query>`)
	assert.Empty(t, faults)
	_, faults = parse("q.xml", doctype+`<query NS><result name="&e;"/></query>`)
	assert.ErrorContains(t, faults.Err(), "never expanded")
	assert.Zero(t, requests.Load())
}

func TestDeepNestingIsRefused(t *testing.T) {
	_, faults := parse("q.xml", "<query NS><result>"+strings.Repeat("<not>", 1e5))
	assert.ErrorContains(t, faults.Err(), "nested more than 500 deep")
}

func FuzzParse(f *testing.F) {
	f.Add(strings.ReplaceAll(shorthand.Replace(everything), "V11", v11))
	f.Fuzz(func(t *testing.T, text string) {
		document, faults := xmlq.Parse(diag.NewSource("q.xml", text), expressq.ParseExpression)
		require.Equal(t, document == nil, faults.Err() != nil)
		for _, fault := range faults {
			assert.Positive(t, fault.Line, fault.Render())
		}
	})
}
