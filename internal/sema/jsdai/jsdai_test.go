package jsdai_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/chunktest"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

var forJSDAI = qtrans.TranslateOptions{JSDAI: true}

func depot(t *testing.T) *qtrans.Session {
	return qtest.Session(t, qtrans.File("test/jsdai/testdata/depot.exp"))
}

// stepsOf leaves out the root, the layout, and each ent beside an attr.
func stepsOf(xml string) string {
	return regexp.MustCompile(`(?s)^.*?<(result|query-ent)[^>]*>|</(result|query-ent)>.*|\n *|(?:(<s:(?:fwd|val)) ent="\w+")`).
		ReplaceAllString(xml, "$3")
}

func TestLiterals(t *testing.T) {
	session := qtest.Session(t, qtrans.File("testdata/random.exp"))
	for body, want := range map[string]string{
		`<s:val attr="weight"><eq>1.E-6</eq></s:val>`:             `<eq>1.0E-6</eq>`,
		`<s:val attr="weight"><eq>12345678</eq></s:val>`:          `<eq>1.2345678E7</eq>`,
		`<s:val attr="size"><eq>2.0</eq></s:val>`:                 `<eq>2</eq>`,
		`<s:val attr="shade"><eq>blue</eq></s:val>`:               `<eq>3</eq>`,
		`<s:val attr="dry"><eq>true</eq></s:val>`:                 `<eq>2</eq>`,
		`<s:val attr="extra" select="amount"><eq>31</eq></s:val>`: `<eq>31.0</eq>`,
		// The string '31.0' is not asked for.
		`<s:val attr="extra"><eq>31</eq></s:val>`: `<eq>31.0</eq></s:val><s:val attr="extra" select="word"><eq>31</eq>`,
	} {
		xml := qtest.Translate(t, session, qtrans.Text("q.xml", qtest.XMLQuery("random", body)), forJSDAI)
		assert.Contains(t, stepsOf(xml), `">`+want+"</s:val>")
	}
}

// test/jsdai gives the same queries to JSDAI.
func TestSpellings(t *testing.T) {
	session := depot(t)
	for chunk := range strings.SplitSeq(corpus.Read(t, "test/jsdai/testdata/spellings.txt"), "\n\n") {
		query, want, _ := strings.Cut(strings.TrimSpace(chunk), "\n")
		if query[0] == '<' {
			query = qtest.XMLQuery("depot", query)
		}
		translation, err := session.Translate(qtrans.Text("query", query), forJSDAI)
		require.NoError(t, err)
		assert.Equal(t, want, stepsOf(string(translation.Text)), query)
		assert.Empty(t, translation.Warnings, query)
	}
}

func TestWarningsOfATranslation(t *testing.T) {
	session := depot(t)
	chunktest.Run(t, "internal/sema/jsdai/testdata/warnings.txt", func(t *testing.T, chunk chunktest.Chunk) diag.List {
		translation, err := session.Translate(qtrans.Text(chunk.Name, qtest.XMLQuery("depot", chunk.Text)), forJSDAI)
		require.NoError(t, err)
		return translation.Warnings
	})
}

func TestWarningsOfXMLAsItStands(t *testing.T) {
	session := depot(t)
	chunktest.Run(t, "internal/sema/jsdai/testdata/written.txt", func(t *testing.T, chunk chunktest.Chunk) diag.List {
		if !strings.Contains(chunk.Text, "<query") {
			chunk.Text = qtest.XMLQuery("depot", chunk.Text)
		}
		return qtest.Must(session.Lint(t.Context(), qtrans.LintOptions{JSDAI: true}, qtrans.Text(chunk.Name, chunk.Text)))
	})
}

func TestStrictStillRefusesAPattern(t *testing.T) {
	_, err := depot(t).Translate(qtrans.Text("query", "QUERY(i <* item | i.name LIKE 'r*')"),
		qtrans.TranslateOptions{JSDAI: true, Strict: true})
	assert.ErrorContains(t, err, "plain V1.1 cannot say a regular expression")
}

func TestAComparisonInALibraryIsNested(t *testing.T) {
	library := `<query-lib id="lib"` + qtest.Namespaces("depot") + `><query-ent name="rope"><query-type><s:type ent="item"/>` +
		`<s:val attr="risk"><eq>toxic</eq></s:val></query-type></query-ent></query-lib>`
	translation, err := depot(t).Translate(qtrans.Text("lib.xml", library), forJSDAI)
	require.NoError(t, err)
	assert.Equal(t, `<query-type><s:type ent="item"/><s:type ent="item"><s:val attr="risk"><eq>3</eq></s:val></s:type></query-type>`,
		stepsOf(string(translation.Text)))
	assert.Empty(t, translation.Warnings)
}

func TestManyUnionsAreWarnedOfRatherThanCopiedWithoutEnd(t *testing.T) {
	turn := `<not><s:type ent="pallet"/></not><union><s:inv ent="item" attr="twin"/><s:inv ent="pallet" attr="load"/></union>`
	translation, err := depot(t).Translate(qtrans.Text("query", qtest.XMLQuery("depot", strings.Repeat(turn, 30))), forJSDAI)
	require.NoError(t, err)
	assert.Contains(t, translation.Warnings.Error(), "crashes on <union>")
	assert.Less(t, len(translation.Text), 4<<20)
}
