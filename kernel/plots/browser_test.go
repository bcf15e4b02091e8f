package plots

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/permlab/permlab/kernel/internal/compare/fake"
)

// A browser shows pages from a server on loopback, and can resolve no other host.
type browser struct {
	ctx  context.Context
	url  string
	page string
}

func newBrowser(t *testing.T) *browser {
	chromium, script := tool(t, "chromium"), os.Getenv("PERMLAB_TEST_ECHARTS")
	if script == "" && os.Getenv("CI") == "true" {
		t.Fatal("PERMLAB_TEST_ECHARTS must name a copy of echarts.min.js")
	} else if script == "" {
		t.Skip("PERMLAB_TEST_ECHARTS does not name a copy of echarts.min.js")
	}
	t.Setenv("PERMLAB_ECHARTS", script)
	b := &browser{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_, _ = io.WriteString(w, b.page)
	}))
	t.Cleanup(server.Close)
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(chromium), chromedp.NoSandbox,
		chromedp.WindowSize(900, 1100), chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))...)
	t.Cleanup(cancel)
	b.ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b.url = server.URL
	return b
}

func run[T any](t *testing.T, b *browser, action chromedp.Action[T]) T {
	t.Helper()
	result, err := chromedp.Run(b.ctx, action)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func (b *browser) do(t *testing.T, script string) {
	t.Helper()
	run(t, b, chromedp.Evaluate[chromedp.Void](script))
}

// await fails unless a script's condition comes true.
func (b *browser) await(t *testing.T, condition string) {
	t.Helper()
	_, err := chromedp.Run(b.ctx, chromedp.Poll[chromedp.Void](condition, chromedp.WithPollingInterval(20*time.Millisecond), chromedp.WithPollingTimeout(20*time.Second)))
	if err != nil {
		t.Fatalf("%s: %v", condition, err)
	}
}

func (b *browser) open(t *testing.T, f Figure) {
	t.Helper()
	const watch = `<script>var faults = []; onerror = e => faults.push(e); onunhandledrejection = e => faults.push(String(e.reason.stack))</script>`
	b.page = strings.Replace(string(must(must(f.describe()).File("html"))), "<body>", "<body>"+watch, 1)
	run(t, b, chromedp.Navigate(b.url))
	b.await(t, `faults.length > 0 || "drawn" in document.body.dataset`)
	b.check(t)
	b.do(t, `var chart = echarts.getInstanceByDom(document.querySelector("[_echarts_instance_]"))`)
}

func (b *browser) check(t *testing.T) {
	t.Helper()
	if faults := run(t, b, chromedp.Evaluate[[]string](`document.title == "owned" || document.images.length ? ["a name ran as markup"] : faults`)); len(faults) > 0 {
		t.Fatal(faults)
	}
}

// hover moves the pointer to a position on the first panel's axes.
func (b *browser) hover(t *testing.T, x, y float64) {
	t.Helper()
	at := run(t, b, chromedp.Evaluate[[2]float64](fmt.Sprintf("chart.convertToPixel({gridIndex: 0}, [%v, %v])", x, y)))
	run(t, b, chromedp.MouseEvent("mouseMoved", at[0], at[1]))
}

func TestBrowser(t *testing.T) {
	b := newBrowser(t)
	each(t, func(t *testing.T, name string, f Figure) {
		b.open(t, f)
		// Something beyond the labels must have been drawn, in colour.
		b.await(t, `(c => c.getContext("2d").getImageData(0, 0, c.width, c.height).data.some((v, i, d) => i % 4 == 0 && Math.abs(v - d[i+2]) > 60))(document.querySelector("canvas"))`)
		if *galleryDir != "" {
			picture := run(t, b, chromedp.Screenshot("body > div:first-of-type"))
			must(0, os.WriteFile(filepath.Join(*galleryDir, name+".web.png"), picture, 0o666))
		}
	})

	t.Run("tips are text", func(t *testing.T) {
		known := fake.Instance("a", "50", 100)
		b.open(t, Convergence(fake.Runs(fake.Hostile[4], known, 103), fake.Runs("b", known, 120)))
		b.hover(t, 2, 1.8) // 100 evaluations
		b.await(t, fmt.Sprintf(`tip.textContent.endsWith(%q)`, fake.Hostile[4]+": 3\nb: 20"))
		b.do(t, `chart.dispatchAction({type: "legendToggleSelect", name: "1"})`)
		b.hover(t, 2.1, 1.8)
		b.await(t, `tip.textContent.endsWith(": 3")`)
		b.check(t)
	})
	t.Run("a cell gives its value", func(t *testing.T) {
		b.open(t, Dependencies(blocks()))
		b.hover(t, 1, 0)
		b.await(t, `tip.textContent == "c, a\nDependency ≈ 0.9"`)
	})
	t.Run("zoom relabels the axes", func(t *testing.T) {
		b.open(t, gallery()["convergence"])
		const labels = `chart.getZr().storage.getDisplayList(true).map(e => e.style.text)`
		b.await(t, labels+`.includes("10⁶")`)
		b.do(t, `chart.dispatchAction({type: "dataZoom", dataZoomIndex: 0, startValue: 3, endValue: 3.5})`)
		b.await(t, labels+`.includes("1585")`) // 10^3.2
		b.check(t)
	})
	t.Run("only Ctrl and the wheel zoom, and a double click resets", func(t *testing.T) {
		b.open(t, gallery()["convergence"])
		const start = `chart.getOption().dataZoom[0].start`
		b.do(t, `var send = e => document.querySelector("canvas").dispatchEvent(e), at = {bubbles: true, cancelable: true, clientX: 300, clientY: 200}
			var wheel = ctrlKey => send(new WheelEvent("mousewheel", {...at, ctrlKey, deltaY: -120, wheelDeltaY: 120}))`)
		b.await(t, `wheel(false) && `+start+` == 0`) // true unless the page was kept from scrolling
		b.await(t, `(wheel(true), `+start+` > 0)`)
		b.await(t, `(send(new MouseEvent("dblclick", at)), `+start+` == 0)`)
	})
	t.Run("the slider changes the frame", func(t *testing.T) {
		b.open(t, gallery()["history"])
		b.do(t, `var s = document.querySelector("input"); s.value = 3; s.oninput()`)
		b.await(t, `document.body.dataset.drawn == "3"`)
		b.check(t)
	})
	t.Run("the notebook's frame draws in its sandbox", func(t *testing.T) {
		frame := must(gallery()["odd-hostile"].Interactive().Display())["text/html"].(string)
		report := `&lt;script&gt;setInterval(() =&gt; parent.postMessage([document.title, document.body.dataset.drawn, origin], "*"), 20)&lt;/script&gt;`
		b.page = `<script>var got; onmessage = e => got = e.data</script>` + strings.Replace(frame, "&lt;/html&gt;", report, 1)
		run(t, b, chromedp.Navigate(b.url))
		b.await(t, `got && got[1] == "0" && got[0] != "owned" && got[2] == "null" && document.title == ""`)
	})
}
