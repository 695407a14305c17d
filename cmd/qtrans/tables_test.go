package main

import (
	"encoding/xml"
	"path/filepath"
	"strings"
	"testing"

	"github.com/qtrans/qtrans/internal/testutil/qtest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

func TestAWorkbookKeepsNumbersAndText(t *testing.T) {
	t.Parallel()
	w := newWorkdir(t)
	w.write("odd.stp", inModel(`#1=MADE_PART('=1+1','007',$,2.5,('cut','weld'));#2=MADE_PART('_x0041_',' a\X\07<b>',$,1.,());`))
	const parts = `<s:type ent="part"/></result>`
	w.write("q.xml", inQuery(`<result name="a/b:c">`+parts+`<result name="A_B_C">`+parts+
		`<result name="`+strings.Repeat("é", 40)+`">`+parts+"<result>"+parts))
	output, status := w.shell(`qtrans run q.xml odd.stp --schema workshop.exp -o out.xlsx ` +
		`--show "id,name AS '=x',mass,finish,steps,mass > 2,SIZEOF(steps),1234567890123456789 AS big"`)
	require.Zero(t, status, output)
	book := qtest.Must(excelize.OpenFile(filepath.Join(w.folder, "out.xlsx")))
	defer func() { require.NoError(t, book.Close()) }()
	require.Equal(t, []string{"a_b_c", "A_B_C 2", strings.Repeat("é", 31), "result"}, book.GetSheetList())
	assert.Equal(t, [][]string{
		{"instance", "id", "=x", "mass", "finish", "steps", "mass > 2", "SIZEOF(steps)", "big"},
		{"#1", "=1+1", "007", "2.5", "", "(cut,weld)", "TRUE", "2", "1234567890123456789"},
		{"#2", "_x0041_", ` a\u0007<b>`, "1", "", "()", "FALSE", "0", "1234567890123456789"},
	}, qtest.Must(book.GetRows("result")))
	for cell, want := range map[string]excelize.CellType{
		"C1": excelize.CellTypeInlineString, "B2": excelize.CellTypeInlineString, "C2": excelize.CellTypeInlineString,
		"D2": excelize.CellTypeUnset, "G2": excelize.CellTypeBool, "H2": excelize.CellTypeUnset, "I2": excelize.CellTypeInlineString,
	} {
		assert.Equal(t, want, qtest.Must(book.GetCellType("result", cell)), cell)
		assert.Empty(t, qtest.Must(book.GetCellFormula("result", cell)), cell)
	}
	panes := qtest.Must(book.GetPanes("result"))
	assert.True(t, panes.Freeze && panes.YSplit == 1)
}

func TestExcelsLimitsAreErrors(t *testing.T) {
	t.Parallel()
	w := newWorkdir(t)
	for query, want := range map[string]string{"[? : 1048576]": "at most 1048575 rows", "[[1000 : 7000]]": "at most 32767 characters"} {
		output, status := w.shell("qtrans run -e '" + query + "' house.ifc -o out.xlsx")
		assert.Contains(t, output, want)
		assert.Equal(t, exitBadInput, status)
		assert.NoFileExists(t, filepath.Join(w.folder, "out.xlsx"))
	}
}

func TestOnATerminal(t *testing.T) {
	t.Parallel()
	w := newWorkdir(t)
	w.write("many.stp", inModel("#100=ASSEMBLY('A','a',$);#101=ASSEMBLY('B','b',$);"+numbered("#%[2]d=USAGE(#100,#101,-%[1]d);", 11)))
	onTerminal := func(line string) string {
		output, _ := w.shell(`NO_COLOR=1 COLUMNS= script -qec "stty cols 50; qtrans ` + line + `" /dev/null < /dev/null`)
		return strings.ReplaceAll(output, "\r", "")
	}
	const check, summary = "check many.stp --schema workshop.exp --rule at_least_one", "   11  usage.at_least_one  #1 #2 #3 #4 #5\n"
	assert.Regexp(t, `(?s)breaks.*`+summary+`many.stp: 11 violations\n$`, onTerminal(check))
	piped, _ := w.shell("qtrans " + check)
	assert.NotContains(t, piped, summary)
	assert.Regexp(t, `(?m)^#120 IfcWall 'North' {6}\(Cladding, Wood fibre, …$`, onTerminal("run -e IfcWall cabin.ifc --show material.Name"))
	assert.Contains(t, onTerminal("run -e IfcWall cabin.ifc --format xlsx"), "give it a file with -o")
}

func TestADrawingOfInstancesIsXML(t *testing.T) {
	t.Parallel()
	output, _ := newWorkdir(t).shell("qtrans inspect gearbox.stp 21 30 --depth 4 --format svg")
	var drawing struct {
		Texts []string `xml:"text"`
	}
	require.NoError(t, xml.Unmarshal([]byte(output), &drawing))
	assert.Subset(t, drawing.Texts, []string{"#21 product_definition_formation", "of_product", "'spur gear'"})
}
