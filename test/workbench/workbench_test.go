// Package workbench_test drives the workbench in Chromium, as a user would, against servers on loopback.
package workbench_test

import (
	"context"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/server"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

const house = "examples/house.ifc"

func on(models ...string) server.Options { return server.Options{Models: models} }

func TestWorkbench(t *testing.T) {
	chromium := startChromium(t)
	// One at a time, since only the tab in front gets keys.
	for _, c := range []struct {
		name string
		test func(*testing.T, context.Context)
	}{
		{"type, complete, run, follow a link and download", firstUse},
		{"the token and the address", sharing},
		{"diagnostics, fixes and translations with no model", translating},
		{"examples, charts, plans and the schema", exploring},
		{"many rows, and several results", paging},
		{"late, cut and stale answers", failing},
		{"dropped files, with markup in their names", dropping},
		{"a phone in the dark", onAPhone},
	} {
		t.Run(c.name, func(t *testing.T) { c.test(t, chromium) })
	}
}

func firstUse(t *testing.T, chromium context.Context) {
	p := newPage(t, chromium, serve(t, on(house)))
	p.open()
	p.press("QUERY(w <* IfcWal")
	p.see("#completions [aria-selected] span:first-child", "IfcWall")
	p.press(kb.Tab + " | w.stor")
	p.see("#completions [aria-selected]", "storey")
	p.pressEnterDown()
	p.press(".Name = 'Ground')")
	p.seeJust("#text", "QUERY(w <* IfcWall | w.storey.Name = 'Ground')")
	p.seeJust("#painted .t-entity, #painted .t-string", "IfcWall|'Ground'")
	p.see("#translated:not(.stale)", "<eq>Ground</eq>")

	p.click("[name=show]", "")
	p.press("GlobalI")
	p.click("#completions li", "GlobalId")
	p.press(kb.Enter)
	p.see("#status", "3 rows in")
	p.seeJust(".rows thead button", "instance|GlobalId")
	p.seeJust(".rows tbody a", "#20 IfcWall North|#21 IfcWall South|#22 IfcWall Partition")

	assert.Contains(t, string(p.download("CSV", "house-result.csv")), "#22,0House0000000000000022")
	assert.Equal(t, "PK", string(p.download("Excel", "house-result.xlsx")[:2]))
	assert.Regexp(t, `(?s)^ISO-10303-21;.*#22=IFCWALL.*END-ISO-10303-21;`, string(p.download("Part 21", "house-result.ifc")))
	assert.Contains(t, string(p.download("with context", "house-result.ifc")), "IFCBUILDINGSTOREY")

	p.click(".rows a", "Partition")
	p.seeJust("#instance-view h2", "#22 IfcWall Partition")
	p.see("[aria-label=Attributes]", "0House0000000000000022")
	p.see("[aria-label='Used by']", "#44 IfcRelDefinesByType")
	p.see("[aria-label='As Object']", "FireRating = EI 90")
	p.click(".drawing a", "#44")
	p.seeJust("#instance-view h2", "#44 IfcRelDefinesByType")
	p.click("[aria-label=Attributes] a", "Brick 240")
	p.see("#instance-view h2", "#43 IfcWallType")
	p.eval("history.go(-3)")
	p.see(".rows", "Partition")

	p.act("#text", "", "e.focus(); e.setSelectionRange(13, 13)")
	p.press("i", chromedp.ModifierCtrl)
	p.see("#hover", "ENTITY IfcWall")
	p.press(kb.Tab)
	p.await("document.activeElement.id", "^translate-to$")
}

func sharing(t *testing.T, chromium context.Context) {
	s := serve(t, on(house))
	p := newPage(t, chromium, s)
	p.open("q", "IfcDoor", "run", "1")
	p.see(".rows", "Front door")
	assert.NotContains(t, p.eval("location.href"), token)

	const query = "QUERY(w <* IfcWall | w.Name IN ['Gable', '+ & # %20 🔩'])"
	p.paste("#text", query)
	p.see("#outdated", "of an earlier query")
	p.press(kb.Enter, chromedp.ModifierCtrl)
	p.seeJust(".rows a", "#23 IfcWall Gable")
	address := p.eval("location.href")
	p.eval("history.back()")
	p.seeJust("#text, .rows a", "IfcDoor|#25 IfcDoor Front door")
	p.eval("history.forward()")
	p.seeJust("#text, .rows a", query+"|#23 IfcWall Gable")
	p.do(chromedp.Reload())
	p.see(".rows", "Gable")
	history, err := chromedp.Run(p.ctx, chromedp.NavigationEntries())
	assert.NoError(t, err)
	for _, entry := range history.Entries {
		assert.NotContains(t, entry.URL, token)
	}

	colleague := newPage(t, chromium, s)
	colleague.expectRefusals("/v1/server$")
	colleague.do(chromedp.Navigate(address))
	colleague.paste("#token", "a guess")
	colleague.press(kb.Enter)
	colleague.see("#token-refused", "refused")
	colleague.paste("#token", token)
	colleague.press(kb.Enter)
	colleague.seeJust("#text, .rows a", query+"|#23 IfcWall Gable")
}

func translating(t *testing.T, chromium context.Context) {
	const workshop = "examples/workshop.exp"
	p := newPage(t, chromium, serve(t, server.Options{
		Setting: request.Setting{Schema: []string{workshop}}, Bundle: textfile.Bundle{workshop: corpus.Read(t, workshop)},
	}))
	p.open()
	p.choose("#target", "AP214")
	p.paste("#text", "(* 🔩 *) product {product.nam = 'Rad 🚲'}\n   product.id")
	p.seeJust("#painted .fault-error", "nam")
	p.see("#translation-note", "has errors")
	p.click("#problems .fix", "name")
	p.seeJust("#text", "(* 🔩 *) product {product.name = 'Rad 🚲'}\n   product.id")
	p.see("#translated:not(.stale)", "jsdai:schema:automotive_design")
	p.seeJust("#problems li", "")
	p.press("z", chromedp.ModifierCtrl)
	p.see("#problems", "unknown-attribute")

	p.choose("#target", "workshop")
	p.paste("#text", "QUERY(p<*part|p.name='spoke')")
	p.choose("#translate-to", "Reference path")
	p.see("#translated:not(.stale)", "part.name = 'spoke'")
	p.click("#format", "")
	p.seeJust("#text", "QUERY(p <* part | p.name = 'spoke')")
	p.click("#run", "Explain")
	p.see(".plan", "type part")

	// As Windows' Notepad saves it.
	saved := []byte{0xff, 0xfe}
	for _, character := range "% Größe\r\ninstance_entity(X, part)" {
		saved = append(saved, byte(character), 0)
	}
	p.do(chromedp.SetUploadFiles(chromedp.CSS("#query-file"), []string{writeFile(t, "goal.pl", string(saved))}))
	p.seeJust("#text", "% Größe\ninstance_entity(X, part)")
	p.await("document.querySelector('#syntax').value", "^prolog$")

	p.drop("#results", house)
	p.see("#notices", "--writable")
}

func exploring(t *testing.T, chromium context.Context) {
	p := newPage(t, chromium, serve(t, on(house, "examples/gearbox.stp")))
	p.open("model", house)
	p.click("#output .examples a", "How many elements on each storey?")
	p.seeJust(".chart .key, .chart .total", "Ground|5|Upper|1")
	p.await(visible(".chart .meter span")+".map((bar) => bar.style.width)", "^100%,20%$")
	p.click("#chart-tab", "")
	p.press(kb.ArrowRight)
	p.see(".plan .node", "type ifcelement\n6")

	p.click("#show-examples", "")
	p.click("#examples a", "PMQL")
	p.seeJust(".rows a", "#20 IfcWall North")

	p.click("#show-examples", "")
	p.click("#examples a", "IDS")
	p.seeJust(".rows a", "#23 IfcWall Gable")
	p.see("#painted .t-tag", "applicability")
	p.see("#translated:not(.stale)", "Walls have a fire rating")

	p.choose("#syntax", "Any syntax")
	p.paste("#text", "QUERY(w <* IfcWall | w.Name = 'Roof')")
	p.click("#run", "")
	p.see(".why h3", `nothing is left after val ifcroot.name = "Roof"`)
	p.see(".why .remarks", `"Partition"`)

	p.click("header a", "Models")
	p.click("#model-list a", "gearbox")
	p.see("#model", "45 instances of 32 types")
	p.paste("#model [type=search]", "usage_occ")
	p.seeJust(".types .key, .types .total", "next_assembly_usage_occurrence|5")
	p.click(".types .key a", "usage_occ")
	p.see("#status", "5 rows in")

	p.click("header a", "Schema")
	p.paste("#schema-filter", "product_definition")
	p.click("#schema-names a", "product_definition")
	p.click("#declaration td a", "product_definition_formation")
	p.see("#declaration h2", "product_definition_formation entity of")
	p.see("#declaration", "product_definition.formation")
	p.paste("#schema-filter", "Top_")
	p.click("#schema-names a", "Top_part")
	p.see("#declaration", "total_quantity")
	p.click("#declaration a", "List its instances")
	p.seeJust(".rows a", "#10 product gearbox")
}
