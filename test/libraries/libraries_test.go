// Package libraries_test asks what engineers ask of the built-in libraries, of linked files and of extracts.
package libraries_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

const (
	folder        = "test/libraries/testdata/"
	crane, clinic = folder + "crane.stp", folder + "clinic.ifc"
)

func exchange(schema, sections string) string {
	return "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('" + schema + "'));ENDSEC;\n" +
		sections + "ENDSEC;END-ISO-10303-21;"
}

const contexts = "DATA;#1=APPLICATION_CONTEXT('');#2=PRODUCT_CONTEXT('',#1,'');#3=PRODUCT_DEFINITION_CONTEXT('',#1,'');\n"

// part takes three numbers from n on, of which the last is the definition's.
func part(n int, id string) string {
	return fmt.Sprintf("#%d=PRODUCT('%s','',$,(#2));#%d=PRODUCT_DEFINITION_FORMATION('',$,#%[1]d);", n, id, n+1) +
		fmt.Sprintf("#%d=PRODUCT_DEFINITION('',$,#%d,#3);\n", n+2, n+1)
}

func usage(n, parent, child int) string {
	return fmt.Sprintf("#%d=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','',$,#%d,#%d,$);\n", n, parent+2, child+2)
}

func TestPDM(t *testing.T) {
	t.Parallel()
	dbtest.CopiedAs(t, "AP242", qtrans.File(crane)).AskAll(t, corpus.Read(t, folder+"crane.txt"))
}

func TestIFC(t *testing.T) {
	t.Parallel()
	dbtest.CopiedAs(t, "IFC4", qtrans.File(clinic)).AskAll(t, corpus.Read(t, folder+"clinic.txt"))
}

func TestIFC2X3(t *testing.T) {
	t.Parallel()
	dbtest.CopiedAs(t, "IFC2X3", qtrans.Text("old.ifc", exchange("IFC2X3", `DATA;
		#1=IFCWALL('a',$,$,$,'Brick',$,$,$);#2=IFCCLASSIFICATION('','',$,'Old');#3=IFCCLASSIFICATIONREFERENCE($,'21',$,#2);
		#4=IFCRELASSOCIATESCLASSIFICATION('b',$,$,$,(#1),#3);#5=IFCMATERIAL('Clay');#6=IFCRELASSOCIATESMATERIAL('c',$,$,$,(#1),#5);
		#7=IFCGENERALMATERIALPROPERTIES(#5,$,$,1800.);#8=IFCPROPERTYSINGLEVALUE('Kiln',$,IFCLABEL('K2'),$);
		#9=IFCEXTENDEDMATERIALPROPERTIES(#5,(#8),$,'Origin');`))).AskAll(t, `
		IfcWall --show classification('Old'),predefined_type => #1 21 Brick
		Material --show property('Origin', 'Kiln'),property_sets.MassDensity => #5 K2 1800.0`)
}

func TestAP203HasColoursAndNoTolerances(t *testing.T) {
	t.Parallel()
	dbtest.CopiedAs(t, "AP203", qtrans.Text("old.stp", exchange("CONFIG_CONTROL_DESIGN", contexts+part(10, "ball")+`
		#13=PRODUCT_DEFINITION_SHAPE('','',#12);#14=SHAPE_REPRESENTATION('',(#16),$);#15=SHAPE_DEFINITION_REPRESENTATION(#13,#14);
		#16=MANIFOLD_SOLID_BREP('',$);#20=DRAUGHTING_PRE_DEFINED_COLOUR('blue');#21=SURFACE_STYLE_RENDERING(.NORMAL_SHADING.,#20);
		#22=SURFACE_SIDE_STYLE('',(#21));#23=SURFACE_STYLE_USAGE(.BOTH.,#22);#24=PRESENTATION_STYLE_ASSIGNMENT((#23));
		#25=STYLED_ITEM('',(#24),#16);`))).AskAll(t, `
		Top_part --show colour.name,colour.blue,total_quantity,attributes => #10 blue 1.0 1 $
		Tolerance --show kind,value =>
		product --show kind => error .* unknown-attribute`)
}

func TestACycleHasNoTotal(t *testing.T) {
	t.Parallel()
	c := dbtest.CopiedAs(t, "AP214", qtrans.Text("ring.stp", exchange("AUTOMOTIVE_DESIGN",
		contexts+part(10, "top")+part(20, "a")+part(30, "b")+usage(40, 10, 20)+usage(41, 20, 30)+usage(42, 30, 20))))
	c.AskAll(t, `
		Part --show total_quantity => error .* cycle: #41, #42
		Top_part --show total_quantity,all_components.id => #10 1 (a,b)`)
	instance, _ := c.File.Instance(20)
	description, err := instance.Describe(t.Context())
	require.NoError(t, err)
	assert.Equal(t, "Part", description.Views[0].Name)
}

// Each level doubles the ways down, so this ends only if a usage's total is worked out once.
func TestTotalsOfADeepAssembly(t *testing.T) {
	t.Parallel()
	var text strings.Builder
	text.WriteString(contexts + part(10, "0"))
	for level := 1; level <= 50; level++ {
		n := 10 + 10*level
		text.WriteString(part(n, fmt.Sprint(level)) + usage(n+3, n-10, n) + usage(n+4, n-10, n))
	}
	dbtest.CopiedAs(t, "AP214", qtrans.Text("deep.stp", exchange("AUTOMOTIVE_DESIGN", text.String()))).
		AskLine(t, "#510 --show total_quantity => #510 1125899906842624")
}

func TestUsersViewsDoNotChangeABuiltInFormula(t *testing.T) {
	t.Parallel()
	session := qtrans.NewSession()
	require.NoError(t, session.LoadMapping(qtrans.Text("own.xml",
		`<mapping_table><ae entity="Top_part"><refpath>product</refpath></ae></mapping_table>`)))
	qtest.AssertOutcome(t, "#30 8",
		qtest.OutcomeOf(session, qtrans.Text("query", "#30"), qtest.Open(t, session, qtrans.File(crane)), qtrans.Show("total_quantity")))
}

func TestAnAggregateVariableTakesAllOfAViewsValues(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.Text("own.exp", `
		FUNCTION below(p : product) : SET OF product; RETURN (p.components); END_FUNCTION;
		FUNCTION both(p : product) : INTEGER;
			LOCAL up : SET OF product := p.where_used; down : SET OF product; END_LOCAL;
			down := p.components;
			RETURN (10 * SIZEOF(up) + SIZEOF(down));
		END_FUNCTION;`))
	qtest.AssertOutcome(t, "#10 2 2; #20 2 12; #30 0 20; #40 0 10; #50 0 0", qtest.OutcomeOf(session, qtrans.Text("query", "Part"),
		qtest.Open(t, session, qtrans.File(crane)), qtrans.Show("SIZEOF(below(SELF))", "both(SELF)")))
}

func TestCorpusARuleCountsLayersInOrder(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", "IFC4_ADD2_TC1.exp")), qtrans.Text("own.exp", `
		RULE cores FOR (IfcWall); WHERE
			first: SIZEOF(QUERY(w <* IfcWall | w.layers[1].LayerThickness < 200)) = 0;
			last: SIZEOF(QUERY(w <* IfcWall | w.layers[3].LayerThickness < 200)) = 0;
		END_RULE;`))
	findings := qtest.Must(qtest.Open(t, session, qtrans.File(clinic)).Check(t.Context(), qtrans.CheckOptions{Rules: []string{"cores"}}))
	require.NotEmpty(t, findings)
	for _, finding := range findings {
		assert.Equal(t, "cores.last", finding.Rule)
	}
}

func TestFormulasInATable(t *testing.T) {
	t.Parallel()
	for formula, want := range map[string]string{
		"LENGTH(SELF.id)":                             "#10 5",
		"<![CDATA[LENGTH(SELF.id) < 3]]>":             "#10 false",
		"LENGTH(SELF.id) &lt; 9":                      "#10 true",
		"JOIN_TEXT(LIST_OF(n, [1, 9], SELF.id), '+')": "#10 crane+crane",
		"SUM_OF(n, [1.5, 2], n * 3)":                  "#10 10.5",
		"SUM_OF(n, [1, 2], ?)":                        "#10 $",
		"SUM_OF(n, [1])":                              "error .* unknown-name: no term",
		"SUM_OF(n, [1], SUM_OF(n, [2]))":              "error .* instance",
		"LIST_OF(1, [1], 1)":                          "error .* syntax: variable",
		"SUM_OF(n, ['a'], n)":                         "error .* evaluation",
		"SELF.idd":                                    "error own.xml:1:.* unknown-attribute",
		"1 +":                                         "error own.xml:1:.* syntax",
	} {
		t.Run(formula, func(t *testing.T) {
			session := qtrans.NewSession()
			require.NoError(t, session.LoadMapping(qtrans.Text("own.xml", `<mapping_table><ae entity="Item"><refpath>product</refpath>`+
				`<aa attribute="x"><formula>`+formula+`</formula></aa></ae></mapping_table>`)))
			m := qtest.Open(t, session, qtrans.File(crane))
			qtest.AssertOutcome(t, want, qtest.OutcomeOf(session, qtrans.Text("query", "Item"), m, qtrans.Show("x"), qtrans.Limit(1)))
		})
	}
}
