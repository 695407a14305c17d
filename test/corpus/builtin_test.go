package corpus_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// allRows returns every row with its instances' types, and the codes of all that was said on the way.
func allRows(
	t *testing.T, session *qtrans.Session, in, model qtrans.Input, options ...qtrans.CompileOption,
) (rows []string, said []diag.Code) {
	m, err := session.Open(model)
	if err != nil {
		return nil, qtest.Codes(diag.From(err))
	}
	defer func() { _ = m.Close() }()
	q, err := session.Compile(in, options...)
	if err != nil {
		return nil, qtest.Codes(diag.From(err))
	}
	results, err := q.Run(t.Context(), m, nil)
	for _, result := range results {
		for row, rowErr := range result.Rows() {
			if err = rowErr; err != nil {
				return rows, qtest.Codes(diag.From(err))
			}
			instance, _ := row.Items[0].Instance()
			rows = append(rows, fmt.Sprint(result.Name(), row.Items, instance.Type()))
		}
	}
	return rows, qtest.Codes(slices.Concat(diag.From(err), q.Warnings(), m.Warnings()))
}

// A comparison sets answers on the built-in dictionary against those on the full schema.
type comparison struct{ same, all int }

func (c *comparison) add(t *testing.T, full, builtIn *qtrans.Session, in, model qtrans.Input, options ...qtrans.CompileOption) {
	want, _ := allRows(t, full, in, model, options...)
	got, said := allRows(t, builtIn, in, model, options...)
	if c.all++; slices.Equal(want, got) {
		c.same++
	} else {
		assert.Contains(t, said, diag.PartialSchema, "%v on %v", in, model)
	}
}

func TestCorpusNoCaseDiffersSilentlyOnTheBuiltInDictionary(t *testing.T) {
	t.Parallel()
	ap214, c := qtrans.File(corpus.Path(t, "schemas", "AP214E3_2010.exp")), comparison{}
	step := func(name string) qtrans.Input {
		return qtrans.File(corpus.Path(t, "models", "step", strings.TrimSpace(name)))
	}
	for _, path := range corpus.Glob(t, "cases/sdai/*/*/query.xml") {
		full, builtIn := qtest.Session(t, ap214), qtrans.NewSession()
		for _, library := range qtest.Must(filepath.Glob(filepath.Join(filepath.Dir(path), "lib*.xml"))) {
			require.NoError(t, full.LoadLibrary(qtrans.File(library)))
			require.NoError(t, builtIn.LoadLibrary(qtrans.File(library)))
		}
		c.add(t, full, builtIn, qtrans.File(path), step(corpus.Read(t, filepath.Join(filepath.Dir(path), "model"))))
	}
	full, builtIn := qtest.Session(t, ap214), qtrans.NewSession()
	for _, r := range jsonLines[struct{ ID, Model, Path string }](t, "runs.jsonl") {
		c.add(t, full, builtIn, qtrans.Text(r.ID, r.Path), step(r.Model), qtrans.WithRows(qtrans.Pairs))
	}
	t.Log(c)
	assert.Greater(t, c.same, c.all*9/10)
}

func TestCorpusQuestionsThatReachBeyondTheDictionarySaySo(t *testing.T) {
	t.Parallel()
	c := comparison{}
	for _, model := range answers(t) {
		questions := []string{
			"representation_item", "representation.items", "geometric_representation_item.name",
			"SIZEOF(QUERY(p <* product_definition | SIZEOF(USEDIN(p, '')) > 2))",
			"product_definition.name", "QUERY(r <* representation | SIZEOF(QUERY(i <* r.items | i.name = '')) > 0)",
			"oriented_edge.edge_start", "si_unit.dimensions",
			"TYPEOF(product[1])", "application_context.description", "applied_document_reference.role", "shape_aspect.id",
		}
		if model.walls != "" {
			questions = []string{
				"IfcRepresentationItem",
				"IfcShapeRepresentation.Items",
				"IfcCartesianPoint.Dim",
				"SIZEOF(USEDIN(IfcDirection[1], ''))",
				"IfcGeometricRepresentationContext.WorldCoordinateSystem",
				"IfcGeometricRepresentationSubContext.Precision",
			}
		}
		full, builtIn := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", model.schema))), qtrans.NewSession()
		for _, question := range questions {
			c.add(t, full, builtIn, qtrans.Text(question, question), qtrans.File(corpus.Path(t, "models", model.file)))
		}
	}
	assert.Positive(t, c.same)
	assert.Less(t, c.same, c.all)
}

func TestCorpusThreeExportersGiveOneStructure(t *testing.T) {
	want := map[string]int{
		"as1 plate": 1, "as1 l-bracket-assembly": 2, "as1 rod-assembly": 1, "l-bracket-assembly l-bracket": 1,
		"l-bracket-assembly nut-bolt-assembly": 3,
		"nut-bolt-assembly bolt":               1, "nut-bolt-assembly nut": 1, "rod-assembly nut": 2, "rod-assembly rod": 1,
	}
	// Each exporter spells the names its own way.
	spelling := strings.NewReplacer("_asm", "-assembly", "as1_pe_asm", "as1", "_assembly_asm", "-assembly", "_", "-")
	for _, path := range corpus.Glob(t, "models/step/as1-*.stp") {
		session, got := qtrans.NewSession(), map[string]int{}
		m := qtest.Open(t, session, qtrans.File(path))
		for _, row := range qtest.Rows(t, qtest.Run(t, session, qtrans.Text("query", "Usage"), m, qtrans.Show("parent.id", "child.id"))[0]) {
			_, pair, _ := strings.Cut(row, " ")
			got[spelling.Replace(strings.ToLower(pair))]++
		}
		assert.Equal(t, want, got, path)
		qtest.AssertOutcome(t, "8", qtest.OutcomeOf(session,
			qtrans.Text("query", "SIZEOF(QUERY(p <* Part | SIZEOF(p.where_used) = 0)[1].all_components)"), m))
	}
}

func TestCorpusEveryBuiltInAttributeRunsOnEveryModel(t *testing.T) {
	t.Parallel()
	for _, model := range answers(t) {
		entity, show := "Part", "id name description versions.id components.id all_components.id where_used.id all_where_used.id "+
			"usages.quantity documents material colour"
		if model.walls != "" {
			entity, show = "Object", "storey type property_sets properties.value quantities.value material.Name Pset_WallCommon.IsExternal"
		}
		in, file, columns := qtrans.Text("query", entity), qtrans.File(corpus.Path(t, "models", model.file)),
			qtrans.Show(strings.Fields(show)...)
		want, _ := allRows(t, qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", model.schema))), in, file, columns)
		got, said := allRows(t, qtrans.NewSession(), in, file, columns)
		assert.NotEmpty(t, got, "%s: %v", model.file, said)
		assert.Equal(t, want, got, model.file)
	}
}
