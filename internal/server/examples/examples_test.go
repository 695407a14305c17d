package examples_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/server/examples"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

var everySyntax = []qtrans.Syntax{qtrans.RefPath, qtrans.EXPRESS, qtrans.XML, qtrans.SABLE, qtrans.Prolog, qtrans.SDAI}

// examplesOf takes a schema's file or name, and a model unless that is nil.
func examplesOf(t *testing.T, schema string, model *qtrans.Input) (titles []string, syntaxes []qtrans.Syntax) {
	s := examples.Subject{Session: qtrans.NewSession()}
	if s.Session.UseSchema(schema) != nil {
		require.NoError(t, s.Session.LoadSchema(qtrans.File(schema)))
	}
	var err error
	s.Schema, err = s.Session.Schema("")
	require.NoError(t, err)
	if model != nil {
		info, err := s.Session.Inspect(*model)
		require.NoError(t, err)
		s.Model, s.Types = qtest.Open(t, s.Session, *model), info.Types
	}
	found, err := examples.For(t.Context(), s)
	require.NoError(t, err)
	for _, e := range found {
		titles, syntaxes = append(titles, e.Title), append(syntaxes, e.From)
	}
	return titles, syntaxes
}

func TestAModelGetsExamplesInEverySyntaxAndNoneThatIsEmpty(t *testing.T) {
	for _, c := range []struct{ schema, model, offered, empty string }{
		{"IFC4", "examples/house.ifc", "External walls", "What IfcWall.Representation refers to"},
		{"AP214", "examples/gearbox.stp", "The bill of materials", "Tolerances, with their datums"},
		{"examples/workshop.exp", "examples/bicycle.stp", "Find assembly by name", "Parts that have no components"},
		{"examples/plant.xsd", "examples/plant.xml", "Every Nozzle, with its attributes", "External walls"},
	} {
		titles, syntaxes := examplesOf(t, c.schema, new(qtrans.File(c.model)))
		assert.Contains(t, titles, c.offered)
		assert.NotContains(t, titles, c.empty)
		assert.Subset(t, syntaxes, everySyntax, c.model)
	}
}

func TestAValueIsEscapedForEachSyntax(t *testing.T) {
	model := qtrans.Text("m.stp", qtest.Part21("WORKSHOP", `#1=SUPPLIER('O''Neil & <"Söhne">','DE');`))
	_, syntaxes := examplesOf(t, "examples/workshop.exp", &model)
	assert.Subset(t, syntaxes, everySyntax)
}

func TestASchemaAloneGetsThoseThatLintPasses(t *testing.T) {
	titles, syntaxes := examplesOf(t, "AP242", nil)
	assert.Contains(t, titles, "Tolerances, with their datums")
	assert.NotContains(t, titles, "External walls")
	assert.Subset(t, syntaxes, everySyntax)
}

func TestAModelWithNoInstancesGetsNone(t *testing.T) {
	titles, _ := examplesOf(t, "examples/workshop.exp", new(qtrans.Text("m.stp", qtest.Part21("WORKSHOP", ""))))
	assert.Empty(t, titles)
}
