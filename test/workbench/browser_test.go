package workbench_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// patience is how long a condition may take on a loaded machine. No test waits that long unless it fails.
const (
	patience = 2 * time.Minute
	interval = 100 * time.Millisecond
)

// startChromium starts one that can look up no host.
func startChromium(t *testing.T) context.Context {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("the workbench's tests need chromium on the PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		// These only save work: on animation, and on the browser's own pages.
		chromedp.Flag("force-prefers-reduced-motion", true), chromedp.Flag("renderer-process-limit", "1"),
		chromedp.Flag("disable-features", "Translate,SpareRendererForSitePerProcess,WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI"),
		chromedp.WSURLReadTimeout(patience))
	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, stop := chromedp.NewContext(allocator)
	t.Cleanup(stopAllocator)
	t.Cleanup(stop)
	require.NoError(t, chromedp.Do(ctx))
	return ctx
}

// A page is a tab of a laptop's size. Its test fails if its console gets an error, or a request goes to another origin.
type page struct {
	*testing.T
	ctx  context.Context
	site *site

	mu sync.Mutex
	// refusals are what the console says of requests that the test means to fail.
	refusals *regexp.Regexp
	faults   []string
}

func newPage(t *testing.T, chromium context.Context, s *site) *page {
	p := &page{T: t, site: s}
	ctx, closeTab := chromedp.NewContext(chromium, chromedp.WithListener(p.watch))
	p.ctx = ctx
	t.Cleanup(func() {
		// The events so far come before this answer.
		p.eval("0")
		p.mu.Lock()
		assert.Empty(t, p.faults)
		p.mu.Unlock()
		closeTab()
	})
	p.do(chromedp.EmulateViewport(1366, 768))
	return p
}

func (p *page) watch(event any) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch e := event.(type) {
	case *runtime.EventExceptionThrown:
		thrown, _ := json.Marshal(e.ExceptionDetails)
		p.faults = append(p.faults, "exception: "+string(thrown))
	case *runtime.EventConsoleAPICalled:
		p.faults = append(p.faults, "console."+e.Type.String())
	case *log.EventEntryAdded:
		isMeant := e.Entry.Source == "network" && p.refusals != nil && p.refusals.MatchString(e.Entry.URL)
		if e.Entry.Level == "error" && !isMeant || e.Entry.Source == "security" {
			p.faults = append(p.faults, e.Entry.Text+" "+e.Entry.URL)
		}
	case *network.EventRequestWillBeSent:
		if url := strings.TrimPrefix(e.Request.URL, "blob:"); !strings.HasPrefix(url, p.site.URL+"/") || strings.Contains(url, token) {
			p.faults = append(p.faults, "a request for "+url)
		}
	}
}

func (p *page) expectRefusals(urlPattern string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.refusals = regexp.MustCompile(urlPattern)
}

func (p *page) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	require.NoError(p, chromedp.Do(p.ctx, actions...))
}

func (p *page) try(expression string) (string, error) {
	asUser := func(e *runtime.EvaluateParams) { e.UserGesture = new(true) }
	return chromedp.Run(p.ctx, chromedp.Evaluate[string]("String("+expression+")", asUser))
}

func (p *page) eval(expression string) string {
	p.Helper()
	value, err := p.try(expression)
	require.NoError(p, err)
	return value
}

// await waits until an expression's value matches a pattern.
func (p *page) await(expression, pattern string) {
	p.Helper()
	require.EventuallyWithT(p, func(c *assert.CollectT) {
		value, err := p.try(expression)
		assert.NoError(c, err)
		assert.Regexp(c, pattern, value, expression)
	}, patience, interval)
}

func quoted(text string) string {
	literal, _ := json.Marshal(text)
	return string(literal)
}

// visible is an expression for the elements that a selector finds and a user can see.
func visible(selector string) string {
	return fmt.Sprintf("[...document.querySelectorAll(%s)].filter((e) => e.checkVisibility() && !e.closest('[inert]'))", quoted(selector))
}

// textOf is an expression for their texts or values, joined by "|".
func textOf(selector string) string {
	return visible(selector) + ".map((e) => (e.matches('input, textarea') ? e.value : e.innerText ?? e.textContent).trim()).join('|')"
}

// see waits until the elements' texts, joined by "|", hold a text.
func (p *page) see(selector, text string) {
	p.Helper()
	p.await(textOf(selector), regexp.QuoteMeta(text))
}

func (p *page) seeJust(selector, text string) {
	p.Helper()
	p.await(textOf(selector), "^"+regexp.QuoteMeta(text)+"$")
}

// act waits for an enabled element that holds a text, and does something to it in the same turn, so that it cannot move in between.
func (p *page) act(selector, text, statements string) {
	p.Helper()
	p.await(fmt.Sprintf("%s.filter((e) => !e.disabled && e.textContent.includes(%s)).slice(0, 1).map((e) => { %s; return 'done' })",
		visible(selector), quoted(text), statements), "done")
}

func (p *page) click(selector, text string) {
	p.Helper()
	p.act(selector, text, "e.focus(); e.dispatchEvent(new MouseEvent('click', { bubbles: true, cancelable: true }))")
}

func (p *page) choose(selector, option string) {
	p.Helper()
	p.act(selector, option, "[...e.options].find((o) => o.text.includes("+quoted(option)+")).selected = true; "+
		"for (const type of ['input', 'change']) e.dispatchEvent(new Event(type, { bubbles: true }))")
}

func (p *page) press(keys string, modifiers ...chromedp.Modifier) {
	p.Helper()
	p.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
}

// pressEnterDown sends no line break after the key, as press does even if the page has taken the key.
func (p *page) pressEnterDown() {
	p.Helper()
	_, err := chromedp.Call(p.ctx, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: "keyDown", Key: "Enter", Text: "\r"})
	require.NoError(p, err)
}

// paste replaces a field's text.
func (p *page) paste(selector, text string) {
	p.Helper()
	p.act(selector, "", "e.focus(); e.select()")
	_, err := chromedp.Call(p.ctx, input.InsertText, input.InsertTextParams{Text: text})
	require.NoError(p, err)
}

// drop drags a file from outside the browser to the middle of an element.
func (p *page) drop(selector, path string) {
	p.Helper()
	var at struct{ X, Y, Width, Height float64 }
	p.act(selector, "", "e.scrollIntoView()")
	require.NoError(p, json.Unmarshal([]byte(p.eval("JSON.stringify("+visible(selector)+"[0].getBoundingClientRect())")), &at))
	path, err := filepath.Abs(path)
	require.NoError(p, err)
	for _, step := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		_, err := chromedp.Call(p.ctx, input.DispatchDragEvent, input.DispatchDragEventParams{
			Type: step, X: at.X + at.Width/2, Y: at.Y + at.Height/2,
			Data: &input.DragData{Items: []*input.DragDataItem{}, Files: []string{path}, DragOperationsMask: 1},
		})
		require.NoError(p, err)
	}
}

// download clicks a button, and returns the file of that name once the browser has saved it.
func (p *page) download(button, name string) (content []byte) {
	p.Helper()
	folder := p.TempDir()
	saving := browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder}
	_, err := chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, saving)
	require.NoError(p, err)
	p.click("#downloads button", button)
	// The browser writes under another name, and renames the file over an empty one.
	require.EventuallyWithT(p, func(c *assert.CollectT) {
		content, _ = os.ReadFile(filepath.Join(folder, name))
		assert.NotEmpty(c, content, name)
	}, patience, interval)
	return content
}
