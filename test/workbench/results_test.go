package workbench_test

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func paging(t *testing.T, chromium context.Context) {
	var points strings.Builder
	for n := 1; n <= 100_000; n++ {
		fmt.Fprintf(&points, "#%d=IFCCARTESIANPOINT((%d.,0.));\n", n, n*7%100_003)
	}
	p := newPage(t, chromium, serve(t, on(house, writeFile(t, "points.ifc", qtest.Part21("IFC4", points.String())))))
	p.open("q", "IfcCartesianPoint", "show", "Coordinates[1] AS x")
	p.choose("#target", "points.ifc")
	p.click("#run", "")
	p.see("#status", "100,000 rows in")
	const firstRow, lastRow = ".rows tbody tr:first-child div", ".rows tbody tr:last-child div"
	p.click("[aria-label='Next page']", "")
	p.seeJust(firstRow, "#101 IfcCartesianPoint|707")
	p.click("[aria-label='Last page']", "")
	p.seeJust(".range", "99,901–100,000 of 100,000")
	p.seeJust(lastRow, "#100000 IfcCartesianPoint|99982")
	p.click(".rows thead button", "x")
	p.see(firstRow, "#85717 IfcCartesianPoint|1")
	p.click(".rows [aria-sort=ascending] button", "x")
	p.see(firstRow, "#14286 IfcCartesianPoint|100002")
	p.paste("[aria-label=Page]", "500")
	p.press(kb.Enter)
	p.see(".range", "49,901–50,000")

	p.choose("#target", "house.ifc")
	p.paste("#text", "IfcProduct")
	p.paste("[name=show]", "material.Name AS mixed")
	p.click("#run", "")
	p.see("#status", "rows in")
	p.click(".rows thead button", "mixed")
	inBrowser := p.eval(textOf(".rows tbody div"))
	p.download("CSV", "house-result.csv")
	p.see("#notices", "not the table's")
	p.paste("[name=sort]", "mixed")
	p.click("#run", "")
	p.see("#status", "rows in")
	p.seeJust(".rows tbody div", inBrowser)

	p.paste("[name=sort]", " ")
	p.paste("[name=show]", "9007199254740993 AS big, [1, 2.5, ?] AS list")
	p.paste("#text", `<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:ifc4" query-element-prefixes="s">
<result name="same"><s:type ent="ifcwall"/><s:val attr="name"><eq param="wall"/></s:val></result>
<result name="same"><s:type ent="ifcspace"/></result></query>`)
	p.click("#add-parameter", "")
	p.press("wall" + kb.Tab + "Gable" + kb.Enter)
	p.seeJust(".rows tbody div", "#23 IfcWall Gable|9007199254740993|(1, 2.5, —)")
	p.see("#problems .warning", "also named")
	p.click("#add-parameter", "")
	p.press("unused" + kb.Enter)
	p.see("#run-problems .warning", `no parameter "unused"`)
	p.choose("#result", "same (2)")
	p.seeJust(".rows a", "#13 IfcSpace Kitchen|#14 IfcSpace Bedroom")
}

func (p *page) awaitSignal(signal <-chan struct{}, what string) {
	p.Helper()
	select {
	case <-signal:
	case <-time.After(patience):
		p.Fatal("never happened: " + what)
	}
}

func failing(t *testing.T, chromium context.Context) {
	s := serve(t, on(house))
	p := newPage(t, chromium, s)
	p.expectRefusals("/v1/run$")
	// firstRows answers with the server's head and two of its rows.
	firstRows := func(w http.ResponseWriter, r *http.Request) {
		whole := httptest.NewRecorder()
		s.server.ServeHTTP(whole, r)
		_, _ = fmt.Fprint(w, strings.Join(strings.SplitAfter(whole.Body.String(), "\n")[:3], ""))
		assert.NoError(t, http.NewResponseController(w).Flush())
	}

	p.open("q", "IfcWall", "show", "Nome", "run", "1")
	p.seeJust("#status", "Failed")
	p.see("#run-problems", "Nome")

	s.detour.Store(&detour{"/v1/run", "", firstRows})
	p.paste("[name=show]", "Name")
	p.click("#run", "")
	p.seeJust("#status", "Incomplete: failed after 2 rows")
	p.see("#run-problems", "The connection broke")

	s.detour.Store(&detour{"/v1/run", "", func(w http.ResponseWriter, r *http.Request) {
		firstRows(w, r)
		_, _ = fmt.Fprintln(w, `{"end":{"warnings":[],"error":{"diagnostics":[{"severity":"error","message":"out of time"}]}}}`)
	}})
	p.click("#run", "")
	p.see("#run-problems", "out of time")
	p.seeJust("#status, #downloads", "Incomplete: failed after 2 rows")

	cancelled := make(chan struct{}, 2)
	stall := func(w http.ResponseWriter, r *http.Request) {
		firstRows(w, r)
		<-r.Context().Done()
		cancelled <- struct{}{}
	}
	s.detour.Store(&detour{"/v1/run", "IfcWall", stall})
	p.click("#run", "")
	p.seeJust("#status", "Running: 2 rows so far")
	p.click("#stop", "")
	p.seeJust("#status", "Incomplete: stopped after 2 rows")
	p.awaitSignal(cancelled, "the server saw the stop")

	// A newer run, and a newer text, cancel the requests of the older, whose answers can then never be shown.
	p.click("#run", "")
	p.see("#status", "so far")
	p.paste("#text", "IfcDoor")
	p.click("#run", "")
	p.see("#status", "1 row in")
	p.awaitSignal(cancelled, "the older run was cancelled")
	asked := make(chan struct{}, 1)
	s.detour.Store(&detour{"/v1/preview", "IfcSlab", func(_ http.ResponseWriter, r *http.Request) {
		asked <- struct{}{}
		<-r.Context().Done()
		cancelled <- struct{}{}
	}})
	p.paste("#text", "IfcSlab")
	p.awaitSignal(asked, "the older text was sent")
	p.paste("#text", "IfcSpace")
	p.awaitSignal(cancelled, "the older translation was cancelled")
	p.see("#translated:not(.stale)", "ifcspace")
	p.seeJust(".rows a", "#25 IfcDoor Front door")
}
