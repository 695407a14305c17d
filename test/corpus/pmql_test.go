package corpus_test

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestCorpusPMQLExamples(t *testing.T) {
	// The text breaks off inside the sixth.
	const ending = `<select><entity name="IfcWall"/><where><eq><attribute name="Label"/>` +
		`<property name="labelName"/></eq></where></select></query></sable_ql>`
	text := corpus.Read(t, corpus.Path(t, "reference", "sable-pmql.txt"))
	examples := regexp.MustCompile(`(?s)<sable_ql xmlns.*?</sable_ql>`).FindAllString(text+ending, -1)
	require.Len(t, examples, 6)
	session, m := qtest.Site(t)
	for i, want := range []string{"#1; #2; #3", "#1", "#1; #2; #3", "#1", "#1; #2; #3", "#2"} {
		qtest.AssertOutcome(t, want, qtest.OutcomeOf(session, qtrans.Text("example.xml", examples[i]), m))
	}
	assert.Equal(t, "1 | 24 30", qtest.NumbersIn(qtest.AsPart21(t, session, qtrans.Text("example.xml", examples[3]), m)))
	assert.Equal(t, "1 2 3 30 31 | 24 25 32 33", qtest.NumbersIn(qtest.AsPart21(t, session, qtrans.Text("example.xml", examples[4]), m)))
	for _, path := range corpus.Glob(t, "schemas/IFC*.exp") {
		_, err := qtest.Session(t, qtrans.File(path)).Compile(qtrans.Text("example.xml", examples[1]))
		assert.ErrorContains(t, err, `IfcWall has no attribute "Label" (did you mean "Name"`)
	}
}

const wallCounts = `<select><entity name="IfcProduct"/></select><select><entity name="IfcWall"/></select>
	<select name="external"><entity name="IfcWall"/><where><eq>
		<attribute name="IsDefinedBy.RelatingPropertyDefinition.HasProperties">
			<eq>@Name<string value="IsExternal"/></eq>@NominalValue</attribute>
		<boolean value="true"/>
	</eq></where></select>`

func ifcModels(t *testing.T, test func(*testing.T, answer, *qtrans.Session, *qtrans.Model)) {
	for _, want := range slices.DeleteFunc(answers(t), func(a answer) bool { return a.walls == "" }) {
		t.Run(want.file, func(t *testing.T) {
			t.Parallel()
			session, m := want.open(t)
			test(t, want, session, m)
		})
	}
}

func TestCorpusPMQLCountsWalls(t *testing.T) {
	ifcModels(t, func(t *testing.T, want answer, session *qtrans.Session, m *qtrans.Model) {
		in := qtrans.Text("walls.xml", qtest.PMQL(wallCounts))
		for _, query := range []qtrans.Input{
			in,
			qtrans.Text("translated.xml", qtest.TranslateStably(t, session, in, qtrans.TranslateOptions{Strict: true})),
		} {
			var counts []string
			for _, result := range qtest.Run(t, session, query, m) {
				counts = append(counts, strconv.Itoa(len(qtest.Rows(t, result))))
			}
			assert.Equal(t, []string{want.products, want.walls, want.externalWalls}, counts)
		}
	})
}

func TestCorpusPartialModelsReadBack(t *testing.T) {
	const withShapes = `<select><entity name="IfcWall"/></select>
		<response><content><entity name="IfcWall"/><path>@Representation<include recursion_depth="unbounded"/></path></content></response>`
	ifcModels(t, func(t *testing.T, want answer, session *qtrans.Session, m *qtrans.Model) {
		for _, text := range []string{qtest.PMQL(withShapes), "IfcWall"} {
			part := qtest.Open(t, session, qtrans.Text("part.ifc", qtest.AsPart21(t, session, qtrans.Text("query", text), m)))
			assert.Equal(t, want.walls, strconv.Itoa(len(qtest.Rows(t, qtest.Run(t, session, qtrans.Text("query", "IfcWall"), part)[0]))))
			shapes := qtrans.Text("query", "IfcWall.Representation -> IfcProductRepresentation.Representations -> IfcRepresentation.Items")
			assert.Equal(t, qtest.Rows(t, qtest.Run(t, session, shapes, m)[0]), qtest.Rows(t, qtest.Run(t, session, shapes, part)[0]))
			for row, err := range qtest.Run(t, session, qtrans.Text("query", "TRUE").As(qtrans.SDAI), part)[0].Rows() {
				require.NoError(t, err)
				copied, _ := row.Items[0].Instance()
				number, _ := copied.Number()
				original, _ := m.Instance(number)
				require.Equal(t, storedValues(t, original), storedValues(t, copied))
			}
			if text == "IfcWall" {
				assert.Empty(t, slices.DeleteFunc(part.Warnings(), func(w diag.Diagnostic) bool {
					return w.Code != diag.DanglingReference && w.Code != diag.ExternalReference
				}))
			}
		}
	})
}

func storedValues(t *testing.T, instance qtrans.Instance) string {
	names, err := instance.AttributeNames()
	require.NoError(t, err)
	text := instance.Type()
	for _, name := range names {
		value, err := instance.Attribute(t.Context(), name)
		require.NoError(t, err)
		text += fmt.Sprint(" ", value)
	}
	return text
}
