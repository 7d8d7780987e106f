package page_test

import (
	"context"
	"flag"
	"fmt"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	cdpage "github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/schedd/schedd/internal/jobs/jobstest"
)

var screenshots = flag.String("screenshots", "", "a directory in which to save a picture of each view: narrow, wide and dark")

const (
	wideScreen, narrowScreen, screenHeight = 1360, 375, 800
	// patience only ends a test that would otherwise hang.
	patience = 2 * time.Minute
)

// chromium is the browser that all tests share, or else why there is none.
var chromium struct {
	ctx context.Context
	err error
}

func TestMain(m *testing.M) {
	path, err := exec.LookPath("chromium")
	if chromium.err = err; err == nil {
		options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
			chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
			chromedp.Flag("no-sandbox", os.Geteuid() == 0)) // Its sandbox refuses to run as root.
		allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
		defer release()
		ctx, quit := chromedp.NewContext(allocator)
		defer quit()
		chromium.ctx, chromium.err = ctx, chromedp.Do(ctx)
	}
	m.Run()
}

// tab is the page, open on a service of its own. Anything on its console fails
// the test, which includes each violation of the content security policy.
type tab struct {
	t      testing.TB
	ctx    context.Context
	server *httptest.Server
	api    client
	// failedCalls holds what Chromium logs for the calls that the test makes fail.
	failedCalls []string
}

func openPage(t testing.TB, options serviceOptions, failedCalls ...string) *tab {
	t.Helper()
	if chromium.err != nil {
		jobstest.Missing(t, "Chromium", chromium.err)
	}
	p := &tab{t: t, server: startService(t, options), failedCalls: failedCalls}
	p.api = client{t: t, url: p.server.URL}
	if len(options.keys) > 0 {
		p.api.key = options.keys[0]
	}
	ctx, closeTab := chromedp.NewContext(chromium.ctx)
	p.ctx = ctx
	var watching sync.WaitGroup
	t.Cleanup(func() {
		closeTab()
		watching.Wait()
	})
	console := chromedp.Console(ctx)
	watching.Go(func() {
		for message, err := range console {
			if err != nil {
				return
			}
			p.judge(message)
		}
	})
	p.do(chromedp.EmulateViewport(wideScreen, screenHeight), command(cdpage.AddScriptToEvaluateOnNewDocument, cdpage.AddScriptToEvaluateOnNewDocumentParams{Source: canvasSpy}),
		chromedp.Navigate(p.server.URL))
	return p
}

func (p *tab) judge(message chromedp.ConsoleMessage) {
	expected := message.Source == "network" &&
		slices.ContainsFunc(p.failedCalls, func(text string) bool { return strings.Contains(message.Text, text) })
	if !expected && message.Type != chromedp.ConsoleDebug {
		p.t.Errorf("on the console: %v (%s)", message, message.URL)
	}
}

func run[T any](p *tab, action chromedp.Action[T]) T {
	p.t.Helper()
	ctx, release := context.WithTimeout(p.ctx, patience)
	defer release()
	value, err := chromedp.Run(ctx, action)
	if err != nil {
		shown, _ := chromedp.Run(p.ctx, chromedp.Evaluate[string](`document.body.innerText`))
		p.t.Fatalf("%v\nThe page says:\n%.2500s", err, shown)
	}
	return value
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	run(p, chromedp.Steps(steps...))
}

// command makes an action of a command of the DevTools protocol.
func command[P, R any](name cdp.Command[P, R], parameters P) chromedp.Action[chromedp.Void] {
	return chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		_, err := cdp.Call(ctx, target, name, parameters)
		return err
	})
}

// texts returns the text of each visible element that a selector matches.
func (p *tab) texts(selector string) []string {
	p.t.Helper()
	return run(p, chromedp.Evaluate[[]string](fmt.Sprintf(
		`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.innerText ?? e.textContent)`, selector)))
}

func (p *tab) text(selector string) string {
	p.t.Helper()
	return strings.Join(p.texts(selector), "\n")
}

func (p *tab) expect(selector string, parts ...string) {
	p.t.Helper()
	text := p.text(selector)
	for _, part := range parts {
		if !strings.Contains(text, part) {
			p.t.Errorf("%s lacks %q in:\n%.2000s", selector, part, text)
		}
	}
}

func (p *tab) waitFor(selector string) {
	p.t.Helper()
	run(p, chromedp.Poll[bool](fmt.Sprintf(`document.querySelector(%q)?.checkVisibility()`, selector), chromedp.WithPollingTimeout(0)))
}

// await waits until a visible element that a selector matches has a text.
func (p *tab) await(selector, text string) {
	p.t.Helper()
	run(p, chromedp.Poll[bool](fmt.Sprintf(`[...document.querySelectorAll(%q)].some(e => e.checkVisibility() && e.innerText.includes(%q))`, selector, text),
		chromedp.WithPollingTimeout(0)))
}

// awaitChange waits until an element no longer has a text.
func (p *tab) awaitChange(selector, before string) {
	p.t.Helper()
	run(p, chromedp.Poll[bool](fmt.Sprintf(`document.querySelector(%q).innerText !== %q`, selector, before), chromedp.WithPollingTimeout(0)))
}

// settle waits until what was due has been painted.
func (p *tab) settle() {
	p.t.Helper()
	run(p, chromedp.Evaluate[bool](`new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`, chromedp.EvalAwaitPromise))
}

// choose picks an option of a select element by its text.
func (p *tab) choose(selector, text string) {
	p.t.Helper()
	p.do(chromedp.Evaluate[chromedp.Void](fmt.Sprintf(`{
		const e = document.querySelector(%q);
		e.value = [...e.options].find(option => option.text.startsWith(%q)).value;
		e.dispatchEvent(new Event("change", {bubbles: true}));
	}`, selector, text)))
}

func (p *tab) click(selector string) {
	p.t.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

// tabTo presses Tab until an element has the focus.
func (p *tab) tabTo(selector string) {
	p.t.Helper()
	for presses := 0; len(p.texts(selector+":focus")) == 0; presses++ {
		if presses > 60 {
			p.t.Fatalf("Tab does not reach %s", selector)
		}
		p.do(chromedp.KeyEvent(kb.Tab))
	}
}

// fill gives a field a value, which for a date cannot be typed in the same way in every locale.
func (p *tab) fill(selector, value string) {
	p.t.Helper()
	p.do(chromedp.Evaluate[chromedp.Void](fmt.Sprintf(
		`{ const e = document.querySelector(%q); e.value = %q; e.dispatchEvent(new Event("input", {bubbles: true})); }`, selector, value)))
}

// enter replaces what a field holds, and presses Enter.
func (p *tab) enter(selector, value string) {
	p.t.Helper()
	p.do(chromedp.Evaluate[chromedp.Void](fmt.Sprintf(`{ const e = document.querySelector(%q); e.focus(); e.select(); }`, selector)),
		chromedp.KeyEvent(value+kb.Enter))
}

// solves runs a step that starts a solve, and checks the state in which that ends.
func (p *tab) solves(want string, step func()) {
	p.t.Helper()
	p.do(chromedp.Evaluate[chromedp.Void](`delete document.getElementById("result").dataset.state`))
	step()
	p.endsIn(want)
}

func (p *tab) endsIn(want string) {
	p.t.Helper()
	p.waitFor(`#result[data-state]:not([data-state="solving"])`)
	if len(p.texts("#result[data-state="+want+"]")) == 0 {
		p.t.Fatalf("the page is not in the state %q:\n%.2000s", want, p.text("#result"))
	}
}

// plan drops a file that names no channels, and solves it on so many.
func (p *tab) plan(name, content string, channels int) {
	p.t.Helper()
	p.solves("read", func() { p.drop(name, content) })
	p.solves("planned", func() { p.enter("#other-count", strconv.Itoa(channels)) })
}

func (p *tab) pickExample(file string) {
	p.t.Helper()
	p.click(fmt.Sprintf("#examples [data-file=%q]", file))
}

// drop writes a file, drags it onto the page, and returns its directory.
func (p *tab) drop(name, content string) string {
	p.t.Helper()
	path := filepath.Join(p.t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		p.t.Fatal(err)
	}
	data := &input.DragData{Items: []*input.DragDataItem{}, Files: []string{path}, DragOperationsMask: 1}
	for _, step := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		p.do(command(input.DispatchDragEvent, input.DispatchDragEventParams{Type: step, X: 200, Y: 200, Data: data}))
	}
	return filepath.Dir(path)
}

// download presses a format's button in the view on show, and returns the file that is saved under a name.
func (p *tab) download(format, name string) string {
	p.t.Helper()
	path := filepath.Join(p.t.TempDir(), name)
	p.do(command(browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: filepath.Dir(path)}))
	p.click("main:not([hidden]) [data-format=" + format + "]")
	var content []byte
	jobstest.Eventually(p.t, name+" is saved", func() bool {
		content, _ = os.ReadFile(path) // It is missing or empty until the download is whole.
		return len(content) > 0
	})
	return string(content)
}

// inspect checks that the view fits a narrow screen and a wide one.
func (p *tab) inspect(view string) {
	p.t.Helper()
	for _, width := range []int64{narrowScreen, wideScreen} {
		p.do(chromedp.EmulateViewport(width, screenHeight))
		if run(p, chromedp.Evaluate[bool](`document.documentElement.scrollWidth > document.documentElement.clientWidth`)) {
			p.t.Errorf("the view %q is wider than a screen of %d pixels", view, width)
		}
		p.photograph(fmt.Sprintf("%s-%d", view, width))
	}
	if *screenshots != "" {
		p.prefer("dark")
		p.photograph(view + "-dark")
		p.prefer("light")
	}
}

func (p *tab) prefer(scheme string) {
	p.t.Helper()
	p.do(command(emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}))
}

func (p *tab) photograph(name string) {
	p.t.Helper()
	if *screenshots == "" {
		return
	}
	p.settle()
	if err := os.WriteFile(filepath.Join(*screenshots, name+".png"), run(p, chromedp.FullScreenshot(100)), 0o600); err != nil {
		p.t.Fatal(err)
	}
}
