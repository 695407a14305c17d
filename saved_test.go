package qtrans_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

var waysToSave = map[string]func(string) string{
	"as it is":        func(text string) string { return text },
	"byte-order mark": func(text string) string { return "\uFEFF" + text },
	"UTF-16LE": func(text string) string {
		return qtest.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text))
	},
	"UTF-16BE unmarked": func(text string) string {
		return qtest.Must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text))
	},
	"Windows-1252": func(text string) string { return qtest.Must(charmap.Windows1252.NewEncoder().String(text)) },
	"CRLF":         strings.NewReplacer("\n", "\r\n").Replace,
	"CR":           strings.NewReplacer("\n", "\r").Replace,
	"gzip":         qtest.Gzipped,
	"zip": func(text string) string {
		return qtest.Zipped("folder/", "", "folder/file", text, "__MACOSX/._file", "x")
	},
	"lower-case keywords": func(text string) string {
		keywords := regexp.MustCompile(`\b(IFC[A-Z]+|ISO|END|ENDSEC|HEADER|DATA|FILE_\w+|QUERY|AND|SCHEMA|ENTITY|END_\w+|STRING)\b`)
		return keywords.ReplaceAllStringFunc(text, strings.ToLower)
	},
	"text before the header": func(text string) string {
		if !regexp.MustCompile(`^(ISO|<\?xml|SCHEMA)`).MatchString(text) {
			return text
		}
		return "Subject: it's the file; see below\n\n" + text
	},
}

func TestAModelGivesTheSameRowsHoweverItIsSaved(t *testing.T) {
	text := strings.Replace(corpus.Read(t, "examples/house.ifc"), "'North'", "'Façade €'", 1)
	texts := map[string]string{
		"broken lines":    regexp.MustCompile(`.{7}`).ReplaceAllString(text, "$0\r\n"),
		"beside textures": qtest.Zipped("brick.png", "PNG", "house.IFC", text),
	}
	for way, save := range waysToSave {
		texts[way] = save(text)
	}
	for way, saved := range texts {
		session := qtrans.NewSession()
		m := qtest.Open(t, session, qtrans.Text(way, saved))
		qtest.AssertOutcome(t, "#20 Façade € true; #21 South true",
			qtest.OutcomeOf(session, qtrans.Text("query", "Pset_WallCommon {Pset_WallCommon.IsExternal = true} IfcWall"), m,
				qtrans.Show("Name", "Pset_WallCommon.IsExternal")))
		assert.Empty(t, m.Warnings(), way)
	}
}

func TestQueriesSchemasAndLibrariesGiveTheSameRowsHoweverTheyAreSaved(t *testing.T) {
	const declaration = "<?xml version=\"1.0\"?>\n"
	queries := []string{
		declaration + qtest.XMLQuery("shed", "\n<lib:type ent=\"Tool\"/>\n<s:val attr=\"name\"><eq>Säge €</eq></s:val>\n"),
		declaration + "<query xmlns=\"http://www.lksoft.com/SDAI/Query/V1\">\n<result schema=\"shed\"><type ent=\"tool\">" +
			"<val attr=\"name\"><eq>Säge €</eq></val></type></result></query>",
		declaration + "<sable_ql><query>\n<select><entity name=\"tool\"/><where><eq><attribute name=\"name\"/>" +
			"<string value=\"Säge €\"/></eq></where></select></query></sable_ql>",
		"QUERY(t <* tool | -- the saw\nTRUE AND (t.name = 'Säge €'))\n",
		"ENTITY.name = -- the saw\n'Säge €'\n",
		"tool -- the saw\n{tool.name = 'Säge €'}\n",
	}
	library := declaration + `<query-lib id="lib"` + qtest.Namespaces("shed") +
		">\n<query-ent name=\"Tool\"><query-type><s:type ent=\"tool\"/></query-type></query-ent></query-lib>"
	for way, save := range waysToSave {
		t.Run(way, func(t *testing.T) {
			session := qtest.Session(t, qtrans.Text("shed.exp",
				save("SCHEMA shed; -- für Werkzeug\nENTITY tool; name : STRING; END_ENTITY;\nEND_SCHEMA;\n")))
			require.NoError(t, session.LoadLibrary(qtrans.Text("library", save(library))))
			m := qtest.Open(t, session, qtrans.Text("shed.stp", qtest.Part21("SHED", "#1=TOOL('Axt');#2=TOOL('Säge €');")))
			for _, query := range queries {
				qtest.AssertOutcome(t, "#2", qtest.OutcomeOf(session, qtrans.Text("query", save(query)), m))
			}
		})
	}
}

func TestAnArchiveThatHoldsNoOneModelSaysSo(t *testing.T) {
	house := corpus.Read(t, "examples/house.ifc")
	for want, content := range map[string]string{
		"2 models, such as a.ifc and b.stp": qtest.Zipped("a.ifc", house, "b.stp", house),
		"holds no model":                    qtest.Zipped(),
		"damaged or cut short":              qtest.Gzipped(house)[:200],
		"damaged":                           qtest.Zipped("a.ifc", house)[:200],
		"archive inside an archive":         qtest.Gzipped(qtest.Gzipped(house)),
	} {
		_, err := qtrans.NewSession().Open(qtrans.Text("house.ifczip", content))
		assert.ErrorContains(t, err, want)
	}
}

func TestFlawsAreNamedAndTheRestStaysUsable(t *testing.T) {
	session := qtrans.NewSession()
	m := qtest.Open(t, session, qtrans.Text("flawed.ifc", qtest.Part21("Ifc4_ADD2_TC1 { 1 2 }",
		"#1=IFCMATERIAL('no #7 /* ',$,$);/* #8 ' */#2=IFCMATERIAL('b');#1=IFCMATERIAL('c',$,$);#3=IFCMATERIALLIST((#1,#9));")))
	assert.Equal(t, []string{"b", "no #7 /* "}, qtest.Rows(t, qtest.Run(t, session, qtrans.Text("query", "IfcMaterial.Name"), m)[0]))
	assert.Equal(t, []diag.Code{diag.DuplicateInstance, diag.DanglingReference, diag.AttributeCount}, qtest.Codes(m.Warnings()))
	assert.Regexp(t, `(?s)#1 is defined again.*#9 is not in the file.*#2 has 1 values`, m.Warnings().Error())
}

func TestXMLIsTheSameHoweverItIsSaved(t *testing.T) {
	schema, document := corpus.Read(t, "testdata/xml/names.xsd"), `<?xml version="1.0"?>`+"\n"+corpus.Read(t, "testdata/xml/names.xml")
	read := func(save func(string) string) string {
		session := qtest.Session(t, qtrans.Text("names.xsd", save(schema)))
		return qtest.Records(t, qtest.Open(t, session, qtrans.Text("names.xml", save(document))))
	}
	for way, save := range waysToSave {
		assert.Equal(t, read(waysToSave["as it is"]), read(save), way)
	}
}
