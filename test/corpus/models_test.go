package corpus_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

const ifcAnswers = `
<result name="products"><s:type ent="IfcProduct"/></result>
<result name="walls"><s:type ent="IfcWall"/></result>
<result name="external"><s:type ent="IfcWall">
  <s:inv ent="IfcRelDefinesByProperties" attr="RelatedObjects"/>
  <s:fwd attr="RelatingPropertyDefinition" target="IfcPropertySet"/>
  <s:fwd attr="HasProperties" target="IfcPropertySingleValue"/>
  <s:val attr="Name"><eq>IsExternal</eq></s:val>
  <s:val attr="NominalValue"><eq>true</eq></s:val>
</s:type></result>
<result name="storeys"><s:type ent="IfcBuildingStorey"/><items instances="exclude"><s:val attr="Name"/></items></result>`

// An answer is a line of the corpus's answers.tsv.
type answer struct{ file, schema, instances, products, walls, externalWalls, storeys string }

func answers(t testing.TB) []answer {
	var all []answer
	for _, line := range strings.Split(strings.TrimRight(corpus.Read(t, corpus.Path(t, "models", "answers.tsv")), "\n"), "\n")[1:] {
		f := strings.Split(line, "\t")
		all = append(all, answer{f[0], f[1], f[2], f[3], f[4], f[5], f[6]})
	}
	require.NotEmpty(t, all)
	return all
}

func (a answer) open(t testing.TB) (*qtrans.Session, *qtrans.Model) {
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", a.schema)))
	return session, qtest.Open(t, session, qtrans.File(corpus.Path(t, "models", a.file)))
}

func TestCorpusModelsGiveTheirAnswers(t *testing.T) {
	testAnswers(t, func(t *testing.T, want answer) (*qtrans.Session, *qtrans.Model) { return want.open(t) })
}

func TestCorpusModelsGiveTheirAnswersWithNoSchema(t *testing.T) {
	testAnswers(t, func(t *testing.T, want answer) (*qtrans.Session, *qtrans.Model) {
		session := qtrans.NewSession()
		m := qtest.Open(t, session, qtrans.File(corpus.Path(t, "models", want.file)))
		t.Cleanup(func() {
			warned := qtest.Codes(slices.Concat(session.Warnings(), m.Warnings()))
			assert.NotContains(t, warned, diag.PartialSchema)
			assert.NotContains(t, warned, diag.ForeignInstance)
			assert.Equal(t, strings.Contains(want.file, "allplan"), slices.Contains(warned, diag.SchemaMismatch))
		})
		return session, m
	})
}

func testAnswers(t *testing.T, open func(*testing.T, answer) (*qtrans.Session, *qtrans.Model)) {
	for _, want := range answers(t) {
		t.Run(want.file, func(t *testing.T) {
			t.Parallel()
			session, m := open(t, want)
			count := func(result *qtrans.Result) string { return strconv.Itoa(len(qtest.Rows(t, result))) }
			assert.Equal(t, want.instances, strconv.Itoa(m.Len()))
			if want.walls == "" {
				results := qtest.Run(t, session, qtrans.Text("products.xml", qtest.XMLQuery("automotive_design", `<s:type ent="product"/>`)), m)
				assert.Equal(t, want.products, count(results[0]))
				return
			}
			results := qtest.Run(t, session, qtrans.Text("answers.xml", qtest.XMLQuery("ifc4", ifcAnswers)), m)
			assert.Equal(t, want.products, count(results.ByName("products")))
			assert.Equal(t, want.walls, count(results.ByName("walls")))
			assert.Equal(t, want.externalWalls, count(results.ByName("external")))
			var storeys []string
			require.NoError(t, json.Unmarshal([]byte(want.storeys), &storeys))
			assert.ElementsMatch(t, storeys, qtest.Rows(t, results.ByName("storeys")))
		})
	}
}

func TestCorpusLinkedFilesOpen(t *testing.T) {
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "AP214E3_2010.exp")))
	for _, path := range corpus.Glob(t, "models/step/*/*.stp") {
		assert.Equal(t, strings.Count(corpus.Read(t, path), "\n#"), qtest.Open(t, session, qtrans.File(path)).Len(), path)
	}
}

func TestCorpusOddFilesGiveTheirValues(t *testing.T) {
	step := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "AP214E3_2010.exp")))
	ifc := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "IFC4_ADD2_TC1.exp")))
	questions := strings.NewReplacer("property Pset_", "Pset_", "property ", "Set_", "Name of its storey", "storey.Name")
	for line := range strings.Lines(corpus.Read(t, corpus.Path(t, "cases", "files", "expected.jsonl"))) {
		var want struct {
			File, Entity, Attribute, Question, Warning string
			ID                                         uint64
			Value                                      json.RawMessage
		}
		require.NoError(t, json.Unmarshal([]byte(line), &want))
		expected := strings.NewReplacer("[", "(", "]", ")").Replace(string(want.Value))
		if strings.HasPrefix(expected, `"`) {
			require.NoError(t, json.Unmarshal(want.Value, &expected))
		}
		full := ifc
		if strings.HasSuffix(want.File, ".stp") {
			full = step
		}
		for _, session := range []*qtrans.Session{full, qtrans.NewSession()} {
			m := qtest.Open(t, session, qtrans.File(corpus.Path(t, "cases", "files", want.File)))
			rows := qtest.Rows(t, qtest.Run(t, session, qtrans.Text("query", want.Entity), m,
				qtrans.Show(want.Attribute+questions.Replace(want.Question)))[0])
			assert.Contains(t, rows, fmt.Sprintf("#%d %s", want.ID, expected), line)
			assert.Contains(t, m.Warnings().Error(), want.Warning, line)
			assert.NotContains(t, qtest.Codes(m.Warnings()), diag.PartialSchema, line)
		}
	}
}
