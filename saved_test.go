package qtrans_test

import (
	"archive/zip"
	"compress/gzip"
	"io"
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
)

func gzipped(text string) string {
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	must(io.WriteString(w, text))
	exitOn(w.Close())
	return packed.String()
}

// zipped takes names and contents in turn.
func zipped(files ...string) string {
	var packed strings.Builder
	w := zip.NewWriter(&packed)
	for i := 0; i < len(files); i += 2 {
		must(io.WriteString(must(w.Create(files[i])), files[i+1]))
	}
	exitOn(w.Close())
	return packed.String()
}

var waysToSave = map[string]func(string) string{
	"as it is":        func(text string) string { return text },
	"byte-order mark": func(text string) string { return "\uFEFF" + text },
	"UTF-16LE": func(text string) string {
		return must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text))
	},
	"UTF-16BE unmarked": func(text string) string {
		return must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text))
	},
	"Windows-1252": func(text string) string { return must(charmap.Windows1252.NewEncoder().String(text)) },
	"CRLF":         strings.NewReplacer("\n", "\r\n").Replace,
	"CR":           strings.NewReplacer("\n", "\r").Replace,
	"gzip":         gzipped,
	"zip":          func(text string) string { return zipped("folder/", "", "folder/file", text, "__MACOSX/._file", "x") },
	"lower-case keywords": func(text string) string {
		return regexp.MustCompile(`\b(IFC[A-Z]+|ISO|END|ENDSEC|HEADER|DATA|FILE_\w+|QUERY|AND|SCHEMA|ENTITY|END_\w+|STRING)\b`).ReplaceAllStringFunc(text, strings.ToLower)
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
		"beside textures": zipped("brick.png", "PNG", "house.IFC", text),
	}
	for way, save := range waysToSave {
		texts[way] = save(text)
	}
	for way, saved := range texts {
		session := qtrans.NewSession()
		m := open(t, session, qtrans.Text(way, saved))
		assertOutcome(t, "#20 Façade € true; #21 South true", outcomeOf(session, qtrans.Text("query", "Pset_WallCommon {Pset_WallCommon.IsExternal = true} IfcWall"), m,
			qtrans.Show("Name", "Pset_WallCommon.IsExternal")))
		assert.Empty(t, m.Warnings(), way)
	}
}

func TestQueriesSchemasAndLibrariesGiveTheSameRowsHoweverTheyAreSaved(t *testing.T) {
	const declaration = "<?xml version=\"1.0\"?>\n"
	queries := []string{
		declaration + xmlQuery("shed", "\n<lib:type ent=\"Tool\"/>\n<s:val attr=\"name\"><eq>Säge €</eq></s:val>\n"),
		declaration + "<query xmlns=\"http://www.lksoft.com/SDAI/Query/V1\">\n<result schema=\"shed\"><type ent=\"tool\"><val attr=\"name\"><eq>Säge €</eq></val></type></result></query>",
		declaration + "<sable_ql><query>\n<select><entity name=\"tool\"/><where><eq><attribute name=\"name\"/><string value=\"Säge €\"/></eq></where></select></query></sable_ql>",
		"QUERY(t <* tool | -- the saw\nTRUE AND (t.name = 'Säge €'))\n",
		"ENTITY.name = -- the saw\n'Säge €'\n",
		"tool -- the saw\n{tool.name = 'Säge €'}\n",
	}
	library := declaration + `<query-lib id="lib"` + namespaces("shed") + ">\n<query-ent name=\"Tool\"><query-type><s:type ent=\"tool\"/></query-type></query-ent></query-lib>"
	for way, save := range waysToSave {
		t.Run(way, func(t *testing.T) {
			session := sessionWith(t, qtrans.Text("shed.exp", save("SCHEMA shed; -- für Werkzeug\nENTITY tool; name : STRING; END_ENTITY;\nEND_SCHEMA;\n")))
			require.NoError(t, session.LoadLibrary(qtrans.Text("library", save(library))))
			m := open(t, session, qtrans.Text("shed.stp", part21("SHED", "#1=TOOL('Axt');#2=TOOL('Säge €');")))
			for _, query := range queries {
				assertOutcome(t, "#2", outcomeOf(session, qtrans.Text("query", save(query)), m))
			}
		})
	}
}

func TestAnArchiveThatHoldsNoOneModelSaysSo(t *testing.T) {
	house := corpus.Read(t, "examples/house.ifc")
	for want, content := range map[string]string{
		"2 models, such as a.ifc and b.stp": zipped("a.ifc", house, "b.stp", house),
		"holds no model":                    zipped(),
		"damaged or cut short":              gzipped(house)[:200],
		"damaged":                           zipped("a.ifc", house)[:200],
		"archive inside an archive":         gzipped(gzipped(house)),
	} {
		_, err := qtrans.NewSession().Open(qtrans.Text("house.ifczip", content))
		assert.ErrorContains(t, err, want)
	}
}

func TestFlawsAreNamedAndTheRestStaysUsable(t *testing.T) {
	session := qtrans.NewSession()
	m := open(t, session, qtrans.Text("flawed.ifc", part21("Ifc4_ADD2_TC1 { 1 2 }",
		"#1=IFCMATERIAL('no #7 /* ',$,$);/* #8 ' */#2=IFCMATERIAL('b');#1=IFCMATERIAL('c',$,$);#3=IFCMATERIALLIST((#1,#9));")))
	assert.Equal(t, []string{"b", "no #7 /* "}, rowsOf(t, run(t, session, qtrans.Text("query", "IfcMaterial.Name"), m)[0]))
	assert.Equal(t, []diag.Code{diag.DuplicateInstance, diag.DanglingReference, diag.AttributeCount}, codesOf(m.Warnings()))
	assert.Regexp(t, `(?s)#1 is defined again.*#9 is not in the file.*#2 has 1 values`, m.Warnings().Error())
}
