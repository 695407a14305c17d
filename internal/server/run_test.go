package server

import (
	"bufio"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/server/wire"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

const north = `{"result":"","items":[{"id":20,"type":"ifcwall"},"North"]}` + "\n"

func house(t *testing.T) testServer { return start(t, Options{Models: []string{"examples/house.ifc"}}) }

func TestAQueryCanBeSentInManyForms(t *testing.T) {
	s := house(t)
	const pmql = `<sable_ql><query><select><entity name="IfcWall"/>
		<where><eq><attribute name="Name"/><string value="North"/></eq></where></select></query></sable_ql>`
	withParam := qtest.XMLQuery("ifc4", `<s:val ent="IfcWall" attr="Name"><eq param="n"/></s:val>`)
	for _, form := range [][]string{
		{"?show=Name&limit=1", "IfcWall"},
		{"?show=Name&from=sdai", "ENTITY.Name = 'North'", "Content-Type: application/x-www-form-urlencoded"},
		{"?show=Name&start&no-optimize=true", "IfcWall {IfcWall.Name = 'North'}"},
		{"?show=Name", "\uFEFF" + pmql, "Content-Type: application/xml"},
		{"?show=Name&param=n=North", withParam},
		{"?show=Name&limit=1", qtest.Gzipped("IfcWall"), "Content-Encoding: gzip"},
		{"?show=Name&limit=1", "\xFF\xFEI\x00f\x00c\x00W\x00a\x00l\x00l\x00"},
		{"?show=Name", "QUERY(w <* IfcWall | (w.Name = 'North') AND (LENGTH('\xD6\xD0') = 1))", "Content-Type: text/plain; charset=gbk"},
		{"?limit=1", `{"query":"IfcWall","show":"Name","models":"examples","result":null,"timeout":60,"max-memory":"1GB"}`},
		{"", `{"show":["Name"],"sort":["Name"],"limit":1,"from":"express","query":"IfcWall - QUERY(w <* IfcWall | w.Name < 'N')"}`},
		{"", `{"query":` + strconv.Quote(withParam) + `,"show":"Name","param":{"n":"North"}}`},
		{"", `{"query":` + strconv.Quote(withParam) + `,"show":"Name","param":["n=North"]}`},
		{"", `{"query":"?- north(W).","show":"Name","lib":"/a/../my.pl",
			"files":{"/my.pl":"north(W) :- instance_entity(W, ifcwall), instance_attribute_value(W, name, 'North')."}}`},
		{"?show=Name", strings.Replace(qtest.XMLQuery("ifc4", `<s:val ent="IfcWall" attr="Name"><eq>North</eq></s:val>`), "<query",
			`<query context="remote"`, 1)},
	} {
		assert.Equal(t, north, s.ok("POST", "/v1/run"+form[0], form[1], form[2:]...), form)
	}
	s.refuses(422, "north", s.call("POST", "/v1/run", "?- north(W)."))
}

func TestABadRequestSaysWhatIsWrong(t *testing.T) {
	s := house(t)
	for _, c := range []struct {
		status                int
		detail, address, body string
	}{
		{422, `query:1:1: error[unknown-name]: unknown name "IfcWal" (did you mean "IfcWall"?)`, "", "IfcWal"},
		{422, "walls.exp:2:", "?name=walls.exp", "QUERY(w <* IfcWall |\n w.Name = )"},
		{422, "query:1:1", "", ""},
		{400, "body:1:10: error[syntax]: this is not JSON", "", `{"query":IfcWall}`},
		{422, "query", "", `{}`},
		{400, `takes no "group_by" (did you mean "group-by"?)`, "", `{"query":"IfcWall","group_by":"Name"}`},
		{422, "limit: expected integer", "?limit=few", "IfcWall"},
		{400, "negative", "?limit=-1", "IfcWall"},
		{400, `"limit" is given twice`, "?limit=1&limit=2", "IfcWall"},
		{422, "give a time", "?timeout=soon", "IfcWall"},
		{422, "format: expected value to be one of", "?format=pdf", "IfcWall"},
		{400, `no syntax "cobol"`, "?from=cobol", "IfcWall"},
		{400, "just one of", "?start&pairs", "IfcWall"},
		{400, "NAME=VALUE", "?param=n", "IfcWall"},
		{400, `no result "a"`, "?result=a", "IfcWall"},
		{400, "not a Part 21 file", "?count&format=p21", "IfcWall"},
		{400, "klingon", "?encoding=klingon", "IfcWall"},
		{404, `did you mean "examples/house.ifc"?`, "?models=house.ifc", "IfcWall"},
		{422, "AP999 is not loaded", "?schema=AP999", "IfcWall"},
	} {
		s.refuses(c.status, c.detail, s.call("POST", "/v1/run"+c.address, c.body))
	}
	s.refuses(400, "must be an object", s.call("POST", "/v1/run", "[]", "Content-Type: application/json"))
	s.refuses(406, "Accept", s.call("POST", "/v1/run", "IfcWall", "Accept: image/png"))
	d := s.call("POST", "/v1/run", "IfcWal").problem().Diagnostics[0]
	assert.Equal(t, []int{1, 1, 1, 7}, []int{d.Line, d.Column, d.EndLine, d.EndColumn})
	assert.Equal(t, "IfcWall", d.Fixes[0].Edits[0].Text)
}

func TestAcceptChoosesTheFormat(t *testing.T) {
	s := house(t)
	for accept, want := range map[string]string{
		"*/*": north, "application/jsonl": north, "text/html, */*;q=0.8": north,
		"application/json, text/plain, */*": "[\n" + north + "]\n",
		"application/json;q=0.5, Text/CSV":  "instance,Name\n#20,North\n",
		"text/tab-separated-values":         "#20\tNorth\n",
		wire.FramesType: `{"results":[{"name":"","columns":["instance","Name"],"grouped":false}]}` + "\n" + north +
			`{"end":{"warnings":[]}}` + "\n",
	} {
		assert.Equal(t, want, s.ok("POST", "/v1/run?show=Name&limit=1", "IfcWall", "Accept: "+accept), accept)
	}
	assert.Contains(t, s.ok("POST", "/v1/run", "IfcWall", "Accept: text/plain"), "#20 IfcWall 'North'")
	assert.Contains(t, s.ok("POST", "/v1/run", "IfcWall", "Accept: model/step"), "#20=IFCWALL(")
	workbook := qtest.Must(excelize.OpenReader(strings.NewReader(s.ok("POST", "/v1/run?format=xlsx&show=Name", "IfcWall"))))
	assert.Equal(t, "North", qtest.Must(workbook.GetCellValue(workbook.GetSheetName(0), "B2")))
}

func TestAResponseGivesPart21(t *testing.T) {
	a := house(t).call("POST", "/v1/run", `<sable_ql><query><select><entity name="IfcWall"/></select></query>
		<response><content><entity name="IfcWall"/></content></response></sable_ql>`)
	assert.Equal(t, "model/step", a.Header.Get("Content-Type"), a.body)
	assert.Regexp(t, `(?s)^ISO-10303-21;.*#\d+=.*END-ISO-10303-21;\s*$`, a.body)
}

func TestWarningsComeAfterTheRows(t *testing.T) {
	s := house(t)
	a := s.call("POST", "/v1/run?show=Name&limit=1&param=höhe=1", "IfcWall")
	var warnings diag.List
	require.NoError(t, json.Unmarshal([]byte(a.Trailer.Get(warningsTrailer)), &warnings))
	assert.Equal(t, north, a.body)
	assert.ErrorContains(t, warnings, `no parameter "höhe"`)
	var many []string
	for i := range 200 {
		many = append(many, fmt.Sprintf("param=p%d=1", i))
	}
	a = s.call("POST", "/v1/run?"+strings.Join(many, "&"), "IfcWall")
	assert.False(t, a.cut)
	assert.Contains(t, a.Trailer.Get(warningsTrailer), "more do not fit here")
	assert.Equal(t, 200, strings.Count(s.ok("POST", "/v1/run?"+strings.Join(many, "&"), "IfcWall", "Accept: "+wire.FramesType),
		`"code":"ignored"`))
}

func TestALateErrorIsNeverTheEnd(t *testing.T) {
	s := start(t, withRing(t, Options{}))
	address := "/v1/run?show=" + url.QueryEscape("name, fails_at(name, 'a0019999')")
	lastLine := func(a answer) string { return a.body[strings.LastIndex(strings.TrimSpace(a.body), "\n")+1:] }
	a := s.call("POST", address, "node")
	assert.Equal(t, 200, a.StatusCode)
	assert.Greater(t, strings.Count(a.body, "\n"), 1000)
	assert.Regexp(t, `^{"error":{.*"status":503,.*"code":"limit"`, lastLine(a))
	assert.Contains(t, a.Trailer.Get(errorTrailer), `"code":"limit"`)
	for _, flags := range []string{"", "&format=csv"} {
		assert.Regexp(t, `^{"end":{"warnings":\[\],"error":{`, lastLine(s.call("POST", address+flags, "node", "Accept: "+wire.FramesType)))
	}
	for _, format := range []string{"csv", "tsv", "json"} {
		a := s.call("POST", address+"&format="+format, "node")
		assert.Equal(t, 200, a.StatusCode)
		assert.True(t, a.cut, format)
	}
	a = s.call("POST", address+"&format=csv", "node", "TE: trailers")
	assert.False(t, a.cut)
	assert.Contains(t, a.Trailer.Get(errorTrailer), `"code":"limit"`)
	for _, format := range []string{"xlsx", "table"} {
		s.refuses(503, "limit", s.call("POST", address+"&format="+format, "node"))
	}
	// HTTP/1.0 cannot show a broken connection, so its answers are held back until they are whole.
	assert.Regexp(t, `^HTTP/1.0 503`, s.raw("POST "+address+"&format=csv HTTP/1.0", "Content-Length: 4\r\n\r\nnode", false))
	head, body, _ := strings.Cut(s.raw("POST /v1/run?format=csv HTTP/1.0", "Content-Length: 4\r\n\r\nnode", false), "\r\n\r\n")
	assert.Contains(t, head, fmt.Sprint("Content-Length: ", len(body)))
	assert.Equal(t, 1+ringSize, strings.Count(body, "\n"))
}

func TestRowsArriveWhileTheQueryRuns(t *testing.T) {
	s := start(t, withRing(t, Options{Limits: Limits{Timeout: request.Duration(time.Hour)}}))
	const results = `<result name="quick"><s:val ent="node" attr="name"><eq>a0000001</eq></s:val></result>`
	slow := s.ok("POST", "/v1/translate", runaway)
	response := qtest.Must(http.DefaultClient.Do(s.request(t.Context(), "POST", "/v1/run",
		strings.Replace(slow, "<result", results+"<result", 1))))
	assert.Contains(t, qtest.Must(bufio.NewReader(response.Body).ReadString('\n')), `{"result":"quick","items":[{"id":2,`)
	assert.Len(t, s.pools[querying].working, 1)
	require.NoError(t, response.Body.Close())
	eventually(t, func() bool { return len(s.pools[querying].working) == 0 })
}

func TestTranslateLintAndExplain(t *testing.T) {
	s, bare := house(t), start(t, Options{})
	want := qtest.Translate(t, qtrans.NewSession(), qtrans.Text("q", qtest.XMLQuery("ifc4", `<s:type ent="IfcWall"/>`)),
		qtrans.TranslateOptions{})
	assert.Equal(t, want, s.ok("POST", "/v1/translate", "IfcWall"), "the models say which schema")
	assert.Equal(t, want, bare.ok("POST", "/v1/translate?schema=IFC4", "IfcWall"))
	assert.Contains(t, s.ok("POST", "/v1/translate?to=refpath", qtest.XMLQuery("automotive_design", `<s:type ent="product"/>`)), "product")
	bare.refuses(422, "which schema", bare.call("POST", "/v1/translate", "IfcWall"))
	bare.refuses(404, "no model", bare.call("POST", "/v1/run", "IfcWall"))
	s.refuses(422, "extension", s.call("POST", "/v1/translate?strict", "QUERY(w <* IfcWall | LENGTH(w.Name) > 1)"))
	assert.Contains(t, s.ok("POST", "/v1/translate?param=a=1", "IfcWall", "Accept: application/json"), `"warnings":[{"file":"query"`)
	assert.Contains(t, s.ok("POST", "/v1/translate?to=sql", "IfcWall"), "SELECT")

	assert.Equal(t, "[]\n", s.ok("POST", "/v1/lint", "IfcWall"))
	assert.Equal(t, 2, strings.Count(s.ok("POST", "/v1/lint", "IfcWal + IfcDor"), `"code":"unknown-name"`))
	assert.Equal(t, "[]\n", s.ok("POST", "/v1/lint?disable=unknown-name", "IfcWal"))
	s.refuses(400, "no code", s.call("POST", "/v1/lint?disable=nonsense", "IfcWall"))

	assert.Contains(t, s.ok("POST", "/v1/explain", "IfcWall"), "4 rows")
	assert.Contains(t, s.ok("POST", "/v1/explain?format=svg", "IfcWall"), "<svg")
	assert.Contains(t, s.ok("POST", "/v1/explain?format=dot", "IfcWall", "Accept: application/json"), `{"text":"digraph`)
	assert.Contains(t, bare.ok("POST", "/v1/explain?schema=IFC4", "IfcWall"), "type ifcwall")
}
