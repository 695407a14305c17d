package dictionary_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

const (
	ap210   = "AP210_ELECTRONIC_ASSEMBLY_INTERCONNECT_AND_PACKAGING_DESIGN_MIM_LF"
	ap203e2 = "AP203_CONFIGURATION_CONTROLLED_3D_DESIGN_OF_MECHANICAL_PARTS_AND_ASSEMBLIES_MIM_LF"
)

func TestEveryEntityIsBuiltIn(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ schema, data, query, want string }{
		"geometry": {"IFC2X3", "#1=IFCCARTESIANPOINT((0.,0.));#2=IFCPOLYLINE((#1,#1));", "IfcPolyline.Points", "#1"},
		"tolerances": {
			"AUTOMOTIVE_DESIGN", "#1=LIMITS_AND_FITS('H','hole','7','');#2=PLUS_MINUS_TOLERANCE(#1,$);", "plus_minus_tolerance.range", "#1",
		},
		"IFC4X1":  {"IFC4X1", "#1=IFCALIGNMENT('a',$,$,$,$,$,$,$,$);#2=IFCBEAMSTANDARDCASE('b',$,$,$,$,$,$,$,$);", "IfcProduct", "#1; #2"},
		"AP210":   {ap210, "#1=NEXT_ASSEMBLY_USAGE_OCCURRENCE_RELATIONSHIP('R1','',$,$,$,$,'',$,$,$);", "Usage.id", "R1"},
		"selects": {"IFC4", "#1=IFCBLOCK($,1.,1.,1.);", "QUERY(b <* IfcBlock | SIZEOF(TYPEOF(b) * ['IFC4.IFCCSGSELECT']) = 1)", "#1"},
	} {
		t.Run(name, func(t *testing.T) { everywhere(t, qtest.Part21(c.schema, c.data), c.query, c.want) })
	}
}

func TestOurOwnFormulasGoIntoADatabase(t *testing.T) {
	t.Parallel()
	const contexts = "#1=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,0.5,$,$);#2=IFCGEOMETRICREPRESENTATIONSUBCONTEXT($,$,*,*,*,*,#1,$,$,$);"
	everywhere(t, qtest.Part21("IFC4", contexts), "IfcGeometricRepresentationSubContext.Precision", "0.5")
	const named = "#1=PRODUCT_DEFINITION('design',$,$,$);#2=NAME_ATTRIBUTE('left',#1);"
	everywhere(t, qtest.Part21("AUTOMOTIVE_DESIGN", named), "product_definition.name", "left")
}

func TestAConstantInAFileNeedsTheFullSchema(t *testing.T) {
	session := qtrans.NewSession()
	m := qtest.Open(t, session, qtrans.Text("model", qtest.Part21("AUTOMOTIVE_DESIGN", "#1=STYLED_ITEM('',(),#DUMMY_GRI);")))
	qtest.AssertOutcome(t, "error .* partial-schema: lacks DUMMY_GRI get the full schema", ask(session, "styled_item.item", m))
}

func TestASchemaIsReadAsTheNearestDictionary(t *testing.T) {
	for name, want := range map[string]string{
		"IFC4X1": "IFC4X1", "IFC4X2": "IFC4X1", "IFC4X3_RC4": "IFC4X3_ADD2", "IFC4_ADD1": "IFC4", "IFC2X_FINAL": "IFC2X3", "AP210": ap210,
	} {
		assert.True(t, qtest.Must(qtrans.NewSession().Schema(name)).AnswersTo(want), name)
	}
}

func TestCorpusQuestionsNeedNoDownload(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ file, query, want string }{
		{"old-entity.ifc", "IfcBeam", "#1 ## warning old-entity.ifc:9:1 foreign-instance: ifcbeamstandardcase"},
		{"ifc4x1.ifc", "IfcProduct", "#1; #2; #3"},
		{"rc4-mesh.ifc", "IfcWall", "#1 ## warning .* schema-mismatch: IFC4X3_RC4"},
		{"../../models/ifc/duplex.ifc", "SIZEOF(IfcPolyline)", "864"},
		{"usage-ap210.stp", "Usage.child -> Part.id", "resistor"},
	} {
		session := qtrans.NewSession()
		qtest.AssertOutcome(t, c.want, ask(session, c.query, qtest.Open(t, session, qtrans.File(corpus.Path(t, "cases", "questions", c.file)))))
	}
}
