// Package tables_test asks for columns, groups, orders and units in every way that a query can be run.
package tables_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/schema"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestMain(m *testing.M) { qtest.Main(m) }

const (
	folder       = "test/tables/testdata/"
	depot, annex = folder + "depot.ifc", folder + "annex.ifc"
)

func TestColumnsGroupsAndOrders(t *testing.T) {
	t.Parallel()
	dbtest.CopiedAs(t, "IFC4", qtrans.File(depot)).AskAll(t, corpus.Read(t, folder+"columns.txt"))
}

func TestUnitsOfIFC(t *testing.T) {
	t.Parallel()
	dbtest.CopiedAs(t, "IFC4", qtrans.File(depot)).AskAll(t, corpus.Read(t, folder+"units.txt"))
}

func TestUnitsOfSTEP(t *testing.T) {
	t.Parallel()
	dbtest.CopiedAs(t, "AP214", qtrans.File(folder+"pins.stp")).AskAll(t, `
		circle --show SI(radius),SI(position.location.coordinates[1]) => #12 0.002 0.01; #22 0.0508 0.254
		circle --show SUM(radius),SUM(SI(radius)) => $ 0.0528 ## warning .* mixed-values: millimetre and inch
		measure_with_unit --show SI(SELF),SI(value_component) => #3 0.0254 0.0254; #45 7850.0 7850.0; #49 3.0 3.0
		value_representation_item --show SI(value_component) => #46 5.0E-5
		SI(#30.coordinates[1]) => $ ## warning .* no-unit: its context has no unit of length
		SI(#32.coordinates[1]) => $ ## warning .* no-unit: it could be in millimetre or in inch`)
}

// A measure's unit is found by its name, so a new oddity in a dictionary must not pass unseen.
func TestEveryMeasureOfIFCFindsItsUnit(t *testing.T) {
	t.Parallel()
	session := qtrans.NewSession()
	dictionary := qtest.Must(session.Schema("IFC4X3"))
	var units, listed, values []string
	for _, enumeration := range []string{"IfcUnitEnum", "IfcDerivedUnitEnum"} {
		for _, item := range qtest.Must(dictionary.Root.Lookup(enumeration).(*schema.DefinedType).Type()).Base().Items {
			number, unit := fmt.Sprint("#", 100+len(units)), "=IFCSIUNIT(*,.%s.,.KILO.,.METRE.);"
			if enumeration == "IfcDerivedUnitEnum" {
				unit = "=IFCDERIVEDUNIT((#3),.%s.,$,$);"
			}
			units, listed = append(units, number+fmt.Sprintf(unit, strings.ToUpper(item))), append(listed, number)
		}
	}
	for _, tag := range typeinfo.Summarize(qtest.Must(dictionary.Root.Lookup("IfcValue").(*schema.DefinedType).Type())).Tags {
		if strings.HasSuffix(tag.Key, "measure") && tag.Underlying().Base().Kind.IsNumeric() {
			values = append(values, fmt.Sprintf("#%d=IFCPROPERTYSINGLEVALUE('%s',$,%s(1),$);", 1000+len(values), tag.Name, strings.ToUpper(tag.Key)))
		}
	}
	require.Greater(t, len(values), 80)
	m := qtest.Open(t, session, qtrans.Text("all.ifc", qtest.Part21("IFC4X3_ADD2",
		"#1=IFCPROJECT('0',$,$,$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT(("+
			strings.Join(listed, ",")+"));#3=IFCDERIVEDUNITELEMENT(#100,1);"+strings.Join(slices.Concat(units, values), ""))))
	names := func(test string) string {
		query := qtrans.Text("query", "QUERY(p <* IfcProperty | "+test+")")
		return strings.Join(qtest.Rows(t, qtest.Run(t, session, query, m, qtrans.GroupBy("Name"))[0]), " ")
	}
	assert.Equal(t, "IfcContextDependentMeasure IfcMonetaryMeasure", names("NOT EXISTS(SI(p.NominalValue))"))
	assert.Equal(t, "IfcCountMeasure IfcNormalisedRatioMeasure IfcNumericMeasure IfcPHMeasure IfcPositiveRatioMeasure IfcRatioMeasure",
		names("SI(p.NominalValue) <> 1000"))
}

func TestOneTableIsMadeOfAllTheModels(t *testing.T) {
	t.Parallel()
	session := qtrans.NewSession()
	files := qtrans.Models{qtest.Open(t, session, qtrans.File(annex)), qtest.Open(t, session, qtrans.File(depot))}
	sources := map[string]qtrans.Source{"files": files, "parked": qtrans.ParkedModels{
		qtest.Must(session.Open(qtrans.File(annex))).Park(), qtest.Must(session.Open(qtrans.File(depot))).Park(),
	}}
	for _, target := range dbtest.All(t) {
		sources[target.Kind] = dbtest.Filled(t, session, target, files...)
	}
	for line, want := range map[string]string{
		"IfcWall --group-by storey.Name --show COUNT()":               "Ground 4; Loft 1; $ 1",
		"IfcWall --group-by storey --show COUNT()":                    "#10 1; #10 3; #11 1; $ 1",
		"IfcWall --show Name --sort Name --limit 3":                   "#22 Divider; #20 East; #23 Gable",
		"IfcWall --show Name --limit 2":                               "#20 East; #20 North",
		"IfcDoor --show SUM(SI(OverallHeight))":                       "5.5",
		"IfcDoor --show SUM(OverallHeight)":                           "$ ## warning .* mixed-values: metre and millimetre",
		"IfcDoor --show SUM(OverallHeight * OverallWidth)":            "$ ## warning .* mixed-values: metre with metre and millimetre with",
		"IfcDoor --show Name --sort SI(OverallHeight):desc --limit 1": "#25 Hatch",
		"#22 --show Name":            "#22 Divider ## warning .* never-matches: no instance #22",
		"IfcWall --show * --limit 2": "#20 0Depot0000000000000020 $ East $ $ $ $ $ $; #20 0Depot0000000000000020 $ North $ $ $ $ 7 solidwall",
		"#25 --show *": "#25 0Depot0000000000000025 $ Hatch $ $ $ $ $ 3.0 1.0 $ $ $; " +
			"#25 0Depot0000000000000025 $ Gate $ $ $ $ $ 2500.0 3000.0 gate $ $",
	} {
		for kind, source := range sources {
			t.Run(kind+" "+line, func(t *testing.T) {
				query, shape := dbtest.Flags(line)
				qtest.AssertOutcome(t, want, qtest.OutcomeOf(session, qtrans.Text("query", query), source, dbtest.Options(shape)...))
			})
		}
	}
}

func TestHeadings(t *testing.T) {
	t.Parallel()
	session := qtrans.NewSession()
	require.NoError(t, session.UseSchema("IFC4"))
	m := qtest.Open(t, session, qtrans.File(depot))
	for line, want := range map[string]string{
		`IfcWall --show Name as n, Tag + 'x' ,Tag AS "a, ""b""" --sort Description`: `instance|n|Tag + 'x'|a, "b"`,
		"IfcWall --show COUNT() AS walls --group-by storey.Name":                    "storey.Name|walls",
		"IfcMaterial --show *": "instance|Name|Description|Category",
	} {
		query, shape := dbtest.Flags(line)
		assert.Equal(t, want, strings.Join(qtest.Run(t, session, qtrans.Text("query", query), m, dbtest.Options(shape)...)[0].Columns(), "|"))
	}
	empty := qtest.Run(t, session, qtrans.Text("query", "IfcWall"), qtrans.Models{}, qtrans.Show("COUNT() AS n"))[0]
	assert.Equal(t, []string{"n", "0"}, append(empty.Columns(), qtest.Rows(t, empty)...))
	_, err := empty.Instances()
	assert.ErrorContains(t, err, "these rows are groups")
}

func xmlQuery(result string) qtrans.Input {
	return qtrans.Text("query.xml", strings.Replace(qtest.XMLQuery("ifc4", ""), "<result></result>", result, 1))
}

func TestFlagsJoinAQuerysOwnSortDistinctAndTable(t *testing.T) {
	t.Parallel()
	c := dbtest.CopiedAs(t, "IFC4", qtrans.File(depot))
	kinds := xmlQuery(`<result distinct="yes"><s:type ent="IfcWall"/>` +
		`<items instances="exclude"><s:val attr="PredefinedType" sort="desc"/></items></result>`)
	_, counts := c.AskWith(t, qtrans.Text("query", "IfcWall"),
		qtrans.TranslateOptions{GroupBy: []string{"storey.Name"}, Show: []string{"COUNT() AS n"}})
	pmql := qtrans.Text("query.xml", `<sable_ql><query><select><entity name="IfcWall"/></select></query></sable_ql>`)
	for _, test := range []struct {
		in          qtrans.Input
		flags, want string
	}{
		{kinds, " --limit 2", "solidwall; partitioning"},
		{kinds, " --show COUNT()", "3"},
		{kinds, " --show storey.Name --sort storey.Name:desc", "$ Loft; solidwall Ground; partitioning Ground; $ $"},
		{qtrans.Text("counts.xml", counts), " --show MAX(Name) --sort n --limit 2", "Loft 1 Gable; $ 1 $"},
		{pmql, " --group-by storey.Name --show COUNT() --limit 1", "Ground 3"},
	} {
		_, shape := dbtest.Flags(test.flags)
		got, _ := c.AskWith(t, test.in, shape)
		qtest.AssertOutcome(t, test.want, got)
	}
}

func TestAFaultyTableInXMLIsAnError(t *testing.T) {
	t.Parallel()
	session := qtrans.NewSession()
	const path = `<x:column><x:expression>p</x:expression><x:path name="p"`
	for table, want := range map[string]string{
		`<x:table limit="-1"/>`:                                 "limit must be a whole number",
		`<x:table><x:sort column="1"/></x:table>`:               "column must be a number from 1 to 0",
		`<x:table><x:column/></x:table>`:                        "needs one <expression>",
		`<x:table><column total="count"/></x:table>`:            "belongs to the namespace",
		`<x:table/><s:type ent="IfcWall"/>`:                     "must be the last child",
		`<x:table>` + path + ` from="q"/></x:column></x:table>`: `nothing named "q"`,
		`<x:table><x:each name="self"/></x:table>`:              `named "self" already`,
		`<x:table>` + path + `><x:link><s:val attr="Name"/></x:link><x:link/></x:path></x:column></x:table>`: "no other can follow it",
		`<x:table><x:column total="count"/><x:column><x:expression>1</x:expression></x:column></x:table>`:    "a key or a total",
	} {
		_, err := session.Compile(xmlQuery(`<result><s:type ent="IfcWall"/>` + table + "</result>"))
		assert.ErrorContains(t, err, want)
	}
}

func TestATranslationThatCannotSayATableSaysSo(t *testing.T) {
	t.Parallel()
	session := qtrans.NewSession()
	require.NoError(t, session.UseSchema("IFC4"))
	in := qtrans.Text("query", "IfcMaterialLayerSet")
	for _, options := range []qtrans.TranslateOptions{
		{To: qtrans.RefPath}, {To: qtrans.Prolog}, {To: qtrans.SQL}, {Strict: true}, {JSDAI: true},
	} {
		options.Show = []string{"MaterialLayers.LayerThickness"}
		assert.ErrorContains(t, qtest.Must(session.Translate(in, options)).Warnings, "whose order and repeats the translation loses")
		options.Limit = new(1)
		if translation, err := session.Translate(in, options); options.JSDAI {
			assert.Contains(t, qtest.Codes(translation.Warnings), diag.JSDAI)
		} else {
			assert.ErrorContains(t, err, "cannot say computed columns")
		}
	}
	plain := qtest.Must(session.Translate(in, qtrans.TranslateOptions{Show: []string{"LayerSetName"}}))
	assert.Empty(t, plain.Warnings)
}
