package qtrans_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
)

// pmql makes a document of properties, then selects or a condition on IfcWall,
// then any response, all on its second line. @a stands for an attribute.
func pmql(text string) string {
	text = regexp.MustCompile(`@([\w.]+)`).ReplaceAllString(text, `<attribute name="$1"/>`)
	properties := regexp.MustCompile(`^(<property [^>]*/>|<property [^>]*[^/]>.*?</property>)*`).FindString(text)
	body, response, hasResponse := strings.Cut(text[len(properties):], "<response>")
	if !strings.HasPrefix(body, "<select") {
		body = `<select><entity name="IfcWall"/><where>` + body + "</where></select>"
	}
	if hasResponse {
		response = "<response>" + response
	}
	return `<sable_ql xmlns="http://www.blis-project.org/~sable/PMQLSchema"><description>a test</description>` + "\n" +
		properties + "<query>" + body + "</query>" + response + "</sable_ql>"
}

func site(t testing.TB) (*qtrans.Session, *qtrans.Model) {
	session := sessionWith(t, qtrans.File("testdata/pmql/site.exp"))
	return session, open(t, session, qtrans.File("testdata/pmql/site.stp"))
}

func TestPMQLKeywords(t *testing.T) {
	session, m := site(t)
	runTable(t, "testdata/pmql/keywords.txt", session, m, qtrans.SABLE)
}

func TestEachSelectIsAResult(t *testing.T) {
	session, m := site(t)
	results := run(t, session, qtrans.Text("query", pmql(`<select><entity name="IfcBeam"/></select><select name="piers"><entity name="Pier"/></select>`)), m)
	assert.Equal(t, []string{"#4"}, rowsOf(t, results.ByName("IfcBeam")))
	assert.Equal(t, []string{"#5"}, rowsOf(t, results.ByName("piers")))
}

func TestParametersSetPropertiesFirst(t *testing.T) {
	session, m := site(t)
	in := qtrans.Text("query", pmql(`<property name="a" value="Height"/><eq><attribute name="${a}"/><property name="v"/></eq>`))
	q, err := session.Compile(in)
	require.NoError(t, err)
	_, err = q.Run(background, m, nil)
	require.ErrorContains(t, err, "--param v=VALUE")
	for want, params := range map[string]qtrans.Params{"#1": {"v": "2.5"}, "#2": {"v": "3"}, "#3": {"a": "Width", "v": "1"}} {
		results, err := q.Run(background, m, params)
		require.NoError(t, err)
		assert.Equal(t, []string{want}, rowsOf(t, results[0]))
		xml := translate(t, session, in, qtrans.TranslateOptions{Params: params, Strict: true})
		assertOutcome(t, want, outcomeOf(session, qtrans.Text("query.xml", xml), m))
	}
	assert.Empty(t, q.Warnings())
	// What a parameter holds is never expanded or parsed.
	results, err := q.Run(background, m, qtrans.Params{"a": "Label", "v": "${a}' OR TRUE", "w": ""})
	require.NoError(t, err)
	assert.Empty(t, rowsOf(t, results[0]))
	assert.ErrorContains(t, q.Warnings(), `no parameter "w"`)
}

func TestPropertyFilesStayInTheQuerysFolder(t *testing.T) {
	session, m := site(t)
	top := t.TempDir()
	folder := filepath.Join(top, "queries")
	require.NoError(t, os.CopyFS(folder, os.DirFS("testdata/pmql")))
	write := func(path, text string) { require.NoError(t, os.WriteFile(path, []byte(text), 0o600)) }
	write(filepath.Join(top, "outside.xml"), `<property name="wanted" value="Dry"/>`)
	write(filepath.Join(folder, "loop.xml"), `<properties><property uri="props/../loop.xml"/></properties>`)
	require.NoError(t, os.Symlink(filepath.Join(top, "outside.xml"), filepath.Join(folder, "link.xml")))
	const test = `<eq><property name="fact" parameters="${wanted}"/><boolean value="true"/></eq>`
	loading := func(uri string) string { return `<property uri="` + uri + `"/>` + test }
	for text, want := range map[string]string{
		loading("props/facts.xml"): "#1",
		`<property name="wanted" value="Dry"/>` + loading("./props/facts.xml"):                              "#2",
		`<eq><property uri="props/facts.xml#fact" parameters="Dry"/><boolean value="true"/></eq>`:           "#2",
		`<property name="n" uri="props/more/names.xml"/><eq>@DefinedBy.Holds.Name<property name="n"/></eq>`: "#1; #2",
		`<property name="fact" uri="props/facts.xml"/>` + test:                                              "#1",
		loading("../outside.xml"):                  "error q.xml:2:16 refused",
		loading("props/%2e%2e/%2e%2e/outside.xml"): "error q.xml:2:16 refused",
		loading(filepath.Join(top, "outside.xml")): "error q.xml:2:16 refused",
		loading("file:props/facts.xml"):            "error q.xml:2:16 refused",
		loading("http://example.invalid/p.xml"):    "error q.xml:2:16 refused",
		loading("link.xml"):                        "error q.xml:2:16 unreadable",
		loading("props"):                           "error q.xml:2:16 unreadable",
		loading("none.xml"):                        "error q.xml:2:16 unreadable",
		loading("loop.xml"):                        "error loop.xml:1:28 cycle",
		loading("props/facts.xml#none"):            "error q.xml:2:16 unknown-name",
	} {
		t.Run(text, func(t *testing.T) {
			write(filepath.Join(folder, "q.xml"), pmql(text))
			assertOutcome(t, want, outcomeOf(session, qtrans.File(filepath.Join(folder, "q.xml")), m))
		})
	}
}

func TestPropertiesCannotGrowWithoutEnd(t *testing.T) {
	session, m := site(t)
	text := `<property name="p0" value="0123456789"/>`
	for i := range 60 {
		text += fmt.Sprintf(`<property name="p%d" value="${p%d}${p%[2]d}"/>`, i+1, i)
	}
	assertOutcome(t, `error 2:\d+ limit`, outcomeOf(session, qtrans.Text("query", pmql(text+`<eq>@Label<property name="p60"/></eq>`)), m))
}

func TestPMQLTakesMappedNames(t *testing.T) {
	session, m := yard(t, "harbour.xml")
	for where, want := range map[string]string{
		`<eq>@signals<string value="a"/></eq>`:         "#1",
		`<eq>@pulls.title<string value="oak"/></eq>`:   "#2",
		`<isNull>@remark</isNull>`:                     "#2; #3",
		`<typeOf>@pulls<entity name="Buoy"/></typeOf>`: "#2",
		`<eq>@ready<boolean value="false"/></eq>`:      "#2",
	} {
		assertOutcome(t, want, outcomeOf(session, qtrans.Text("query", pmql(`<select><entity name="Ship"/><where>`+where+`</where></select>`)), m))
	}
}

func TestOneQuestionInFourSyntaxesGivesOneXML(t *testing.T) {
	session := sessionWith(t, qtrans.File("examples/workshop.exp"))
	where := func(entity, condition string) string {
		return `<select><entity name="` + entity + `"/><where>` + condition + `</where></select>`
	}
	for _, q := range []struct{ xml, path, express, pmql string }{
		{`<s:type ent="Assembly"/>`, `assembly <= part`, `assembly`, `<select><entity name="assembly"/></select>`},
		{`<s:val ent="part" attr="name"><eq>rim</eq></s:val>`, "part.name = `rim'", `QUERY(p <* part | 'rim' = p.name)`, where("part", `<eq>@name<string value="rim"/></eq>`)},
		{
			`<s:val ent="part" attr="finish"><neq>1</neq></s:val>`, `part.finish != .RAW.`, `QUERY(p <* part | NOT (p.finish = raw))`,
			where("part", `<neq>@finish<enumeration value="raw"/></neq>`),
		},
		{
			`<s:type ent="part"/><not><s:val attr="finish"/></not>`, `part !{part.finish}`, `QUERY(p <* part | NOT EXISTS(p.finish))`,
			where("part", `<isNull>@finish</isNull>`),
		},
		{
			`<s:type ent="part"/><not><s:type ent="assembly"/></not>`, `part !{part => assembly}`, `part - assembly`,
			`<select><entity name="part"/><except><entity name="assembly"/></except></select>`,
		},
		{
			`<s:val ent="usage" attr="quantity"><or><eq>2</eq><eq>1</eq></or></s:val>`, `(usage.quantity = 1) (usage.quantity = 2)`, `QUERY(u <* usage | u.quantity IN [1, 2])`,
			where("usage", `<oneOf>@quantity<choice><integer value="2"/><integer value="1"/></choice></oneOf>`),
		},
		{
			`<s:type ent="bought_part"><s:fwd attr="supplier"/><s:val attr="country"><eq>CH</eq></s:val></s:type>`, `bought_part.supplier -> supplier.country = 'CH'`,
			`QUERY(p <* bought_part | p.supplier.country = 'CH')`, where("bought_part", `<eq>@supplier.country<string value="CH"/></eq>`),
		},
		{
			`<s:val ent="made_part" attr="steps"><eq>weld</eq></s:val>`, `made_part.steps[i] = 'weld'`, `QUERY(p <* made_part | 'weld' IN p.steps)`,
			where("made_part", `<eq>@steps<string value="weld"/></eq>`),
		},
		{
			`<s:type ent="part"/><not><s:inv ent="usage" attr="child"/></not>`, `part !{part <- usage.child}`, `QUERY(p <* part | SIZEOF(USEDIN(p, 'WORKSHOP.USAGE.CHILD')) = 0)`,
			where("part", `<isNull>@uses</isNull>`),
		},
		{
			`<s:type ent="usage"><s:fwd attr="child" target="made_part"/></s:type>`, `usage.child -> part => made_part`,
			`QUERY(u <* usage | 'WORKSHOP.MADE_PART' IN TYPEOF(u.child))`, where("usage", `<typeOf>@child<entity name="made_part"/></typeOf>`),
		},
		{
			`<s:type ent="assembly"><s:inv ent="usage" attr="parent"/><s:val attr="quantity"><eq>32</eq></s:val><s:fwd attr="child"/><s:val attr="name"><eq>spoke</eq></s:val></s:type>`,
			`assembly <- usage.parent {usage.quantity = 32} usage.child -> part.name = 'spoke'`,
			`QUERY(a <* assembly | SIZEOF(QUERY(u <* a.usages | (u.child.name = 'spoke') AND (u.quantity = 32))) > 0)`,
			where("assembly", `<eq><attribute name="usages"><eq>@quantity<integer value="32"/></eq>@child.name</attribute><string value="spoke"/></eq>`),
		},
		{
			`<s:val ent="property" attr="value" select="millimetres"/>`, `property.value -> property_value = millimetres`,
			`QUERY(p <* property | 'WORKSHOP.MILLIMETRES' IN TYPEOF(p.value))`, where("property", `<typeOf>@value<entity name="millimetres"/></typeOf>`),
		},
	} {
		strict := qtrans.TranslateOptions{Strict: true}
		want := translate(t, session, qtrans.Text("query.xml", xmlQuery("workshop", q.xml)), strict)
		assert.Equal(t, want, translate(t, session, qtrans.Text("query", q.path), qtrans.TranslateOptions{Strict: true, Rows: qtrans.Starts}), q.path)
		assert.Equal(t, want, translate(t, session, qtrans.Text("query", q.express), strict), q.express)
		assert.Equal(t, want, translate(t, session, qtrans.Text("query", pmql(q.pmql)), strict), q.pmql)
	}
}

func FuzzPMQLOnAModel(f *testing.F) {
	session, m := site(f)
	f.Add(pmql(`<property name="f" parameters="n"><attribute name="DefinedBy.Holds"><eq>@Name<property name="n"/></eq>@Says</attribute></property>` +
		`<between><sum><property name="f" parameters="Rating"/><meta name="id"/></sum><min value="1"/><max>@Layers</max></between>` +
		`<response><content><entity name="IfcWall"/><path>@Representation.Parts<include recursion_depth="2"/></path></content></response>`))
	f.Fuzz(func(t *testing.T, text string) {
		in := qtrans.Text("query", text).As(qtrans.SABLE)
		got := outcomeOf(session, in, m)
		if xml, err := session.Translate(in, qtrans.TranslateOptions{}); err == nil && got.faults.Err() == nil {
			require.Equal(t, got.rows, outcomeOf(session, qtrans.Text("query.xml", string(xml.Text)), m).rows)
		}
	})
}
