package workbench_test

import (
	"context"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/server"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

const markup = `<img src=x onerror=f()>&lt;`

func dropping(t *testing.T, chromium context.Context) {
	p := newPage(t, chromium, serve(t, server.Options{Writable: true}))
	seeAsText := func(selector string) {
		t.Helper()
		p.see(selector, markup)
		assert.Equal(t, "0", p.eval("document.querySelectorAll('[onerror], [src=x]').length"))
	}
	p.open("view", "models")
	p.see("#model", "no models yet")
	p.expectRefusals("/v1/models/notes.ifc$")
	p.drop("#model", writeFile(t, "notes.ifc", "not a model"))
	p.see("#notices", "notes.ifc was not added")

	const name = "'" + markup + "'"
	text := strings.NewReplacer("'North'", name, "'house'", name, "'Ground'", name).Replace(corpus.Read(t, house))
	p.drop("#model", writeFile(t, "a #1 &amp; 100%.ifc", text))
	p.seeJust("#model h2", "a #1 &amp; 100%.ifc")
	seeAsText("#model .facts")
	p.click(".types .key a", "IfcWall")
	seeAsText(".rows a")
	p.click(".rows a", "#20")
	seeAsText("#instance-view h2")
	seeAsText("[aria-label=Attributes]")
	seeAsText(".drawing text")

	p.click("header a", "Query")
	p.click("#show-examples", "")
	seeAsText("#examples code")
	p.click("#examples a", "each storey")
	seeAsText(".chart .key")
	p.drop("#results", writeFile(t, "empty.exp", "QUERY(w <* IfcWall | w.Name = '"+markup+"!')"))
	seeAsText("#painted")
	p.click("#run", "")
	p.click("#table-tab", "")
	seeAsText(".why .node")
	seeAsText(".why .remarks")
	p.see("#translated:not(.stale)", "&lt;img src=x")

	p.click("header a", "Models")
	p.click("#remove-model", "")
	p.click("#confirm-yes", "Remove")
	p.see("#model", "no models yet")
}

func onAPhone(t *testing.T, chromium context.Context) {
	p := newPage(t, chromium, serve(t, on(house)))
	p.do(chromedp.EmulateViewport(360, 740))
	_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}},
	})
	require.NoError(t, err)
	fits := func(selector, text string) {
		t.Helper()
		p.see(selector, text)
		assert.Equal(t, "true", p.eval("document.documentElement.scrollWidth <= document.documentElement.clientWidth"), "the page is too wide")
		assert.Empty(t, p.eval(visible("button, input, select, textarea")+
			".filter((e) => !(e.ariaLabel || e.labels.length || e.matches('button') && e.innerText)).map((e) => e.id)"), "controls with no name")
	}
	p.open("q", "IfcWall", "show", "*", "run", "1")
	fits(".rows", "North")
	p.click("#plan-tab", "")
	fits(".plan", "ifcwall")
	p.click("header a", "Models")
	p.paste("#model [name=instance]", "0House0000000000000020")
	p.click("#model button", "Inspect")
	fits(".drawing", "#28")
	p.click("#instance-view h2 a", "IfcWall")
	fits("#declaration", "IfcWallStandardCase")
	p.click("header a", "Models")
	fits(".types", "IfcWall")

	const background = "getComputedStyle(document.body).backgroundColor"
	p.await(background, `^rgb\(\d\d,`)
	p.click("#theme", "")
	p.await(background, `^rgb\(2\d\d,`)
}
