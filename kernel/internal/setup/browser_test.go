package setup_test

import (
	"bufio"
	"context"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/permlab/permlab/kernel/internal/nbtest"
)

// labCommand returns "permlab lab" on dir and a free port.
func labCommand(t *testing.T, dir string) *exec.Cmd {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	l.Close()
	// A user's configuration must not take the token away.
	config := t.TempDir()
	write(t, filepath.Join(config, "jupyter_server_config.json"), []byte(`{"IdentityProvider": {"token": ""}}`))
	cmd := nbtest.Command(t, dir, "permlab", "lab", ".", "--no-browser", "--port", strconv.Itoa(l.Addr().(*net.TCPAddr).Port))
	cmd.Env, cmd.Stderr = append(cmd.Env, "JUPYTER_CONFIG_DIR="+config, "GOPROXY=off"), t.Output()
	return cmd
}

// startLab runs a labCommand until the test ends, and returns its address.
func startLab(t *testing.T, cmd *exec.Cmd) *url.URL {
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if cmd.ProcessState != nil { // the test has stopped it
			return
		}
		_ = cmd.Process.Signal(os.Interrupt) // Wait reports if it had ended
		if err := cmd.Wait(); err != nil {
			t.Errorf("permlab lab: %v", err)
		}
	})
	line, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	address, err := url.Parse(strings.TrimSpace(line))
	if err != nil || address.Hostname() != "127.0.0.1" {
		t.Fatalf("the address is %q", line)
	}
	return address
}

func TestANotebookRunsInJupyterLab(t *testing.T) {
	t.Parallel()
	chromium, dir := nbtest.Need(t, "chromium"), t.TempDir()
	write(t, filepath.Join(dir, "paper.ipynb"), nbtest.Notebook(
		"var run = lab.Run{Problem: catalog.Open(\"ta001\"), Algorithm: gomea.PGOMEA{}, Options: search.Options{Evaluations: 1e5}}\n%%\nlab.Show(run.Result())",
		"%%\nlab.Show(plots.Convergence(run))\nfmt.Println(\"answer\", 6*7)"))
	address := startLab(t, labCommand(t, dir))
	response, err := http.Get("http://" + address.Host + "/api/contents")
	if err != nil {
		t.Fatal(err)
	}
	if response.Body.Close(); response.StatusCode != http.StatusForbidden {
		t.Errorf("without the token: %s", response.Status)
	}

	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(chromium), chromedp.NoSandbox, chromedp.WSURLReadTimeout(2*time.Minute),
		chromedp.WindowSize(1200, 1400), chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))...)
	defer cancel()
	ctx, cancel = chromedp.NewContext(ctx)
	defer cancel()
	if _, err := chromedp.Run(ctx, chromedp.Navigate(address.String())); err != nil {
		t.Fatal(err)
	}
	await := func(condition string) {
		t.Helper()
		// An error means that the page is still loading.
		for ok := false; !ok; time.Sleep(200 * time.Millisecond) {
			if ok, _ = chromedp.Run(ctx, chromedp.Evaluate[bool]("Boolean("+condition+")")); ctx.Err() != nil {
				t.Fatalf("never true: %s", condition)
			}
		}
	}
	click := func(selector string) {
		t.Helper()
		// JupyterLab may draw an element anew between the finding and the click.
		for ; chromedp.Do(ctx, chromedp.Click(selector)) != nil; time.Sleep(200 * time.Millisecond) {
			if ctx.Err() != nil {
				t.Fatalf("cannot click on %s", selector)
			}
		}
	}
	await(`document.querySelector(".jp-Cell .cm-line") && !document.querySelector("#jupyterlab-splash")`)
	click(`(//div[@class="cm-line"])[1]`)
	await(`document.body.innerText.includes("Go (permlab) | Idle")`)
	for range 2 {
		click(`.jp-NotebookPanel [data-command="notebook:run-cell-and-select-next"]`)
	}
	await(`document.body.innerText.includes("answer 42") || document.querySelector('[data-mime-type="application/vnd.jupyter.stderr"]')`)
	text, err := chromedp.Run(ctx, chromedp.Evaluate[string](`[...document.querySelectorAll(".jp-OutputArea")].map(e => e.innerText).join()`))
	if has(t, text, "ta001", "answer 42"); err != nil || t.Failed() {
		t.Fatal(err)
	}
	await(`document.querySelector(".jp-OutputArea img").naturalWidth > 100`)
}
