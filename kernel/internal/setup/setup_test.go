package setup

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestWithoutGoNB(t *testing.T) {
	var asked atomic.Int32
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		asked.Add(1)
		http.Error(w, "not carried", http.StatusForbidden)
	}))
	defer proxy.Close()
	for name, value := range map[string]string{"GOPROXY": proxy.URL, "GONOPROXY": "none", "GOSUMDB": "off", "GOMODCACHE": t.TempDir(), "GOTOOLCHAIN": "local"} {
		t.Setenv(name, value)
	}
	h := Home{dir: t.TempDir()}
	var s settings
	for _, want := range []struct{ asks, lines int }{{1, 1}, {0, 0}} {
		var log strings.Builder
		engine, err := h.installEngine(t.Context(), &log, "", &s)
		if asks := min(1, int(asked.Swap(0))); engine != Builtin || err != nil || asks != want.asks || strings.Count(log.String(), "built-in engine") != want.lines {
			t.Errorf("got %s, %v, %d requests and %q; want %+v", engine, err, asks, &log, want)
		}
	}
	if !strings.Contains(s.NoGoNB, "403") {
		t.Errorf("the reason kept is %q", s.NoGoNB)
	}
	if _, err := h.installEngine(t.Context(), io.Discard, GoNB, &s); err == nil || asked.Load() == 0 {
		t.Errorf("asking for GoNB by name must try again and fail; got %v", err)
	}
	must(t, place(h.tool(gonbPackage), nil, 0o777))
	if engine, err := h.installEngine(t.Context(), io.Discard, "", &s); engine != GoNB || err != nil {
		t.Errorf("with GoNB there, got %s, %v", engine, err)
	}
}

func TestSettingsFormat1(t *testing.T) {
	if got, want := (Home{dir: "testdata/format1"}).settings(), (settings{1, Builtin, "403 Forbidden", "/usr/local/go/bin"}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestUnpackMendsTheLibrary(t *testing.T) {
	h := Home{dir: t.TempDir()}
	must(t, h.unpack())
	edited, lost := "gomea/pgomea.go", "problems/flowshop/batch_amd64.s"
	must(t, place(filepath.Join(h.library(), edited), []byte("package gomea"), 0o666))
	must(t, os.Remove(filepath.Join(h.library(), lost)))
	must(t, h.unpack())
	for _, name := range []string{edited, lost, "problems/catalog/tables/taillard.csv"} {
		if read(t, filepath.Join(h.library(), name)) != read(t, "../../../"+name) {
			t.Errorf("%s differs from the checkout's", name)
		}
	}
}

func TestCellFlags(t *testing.T) {
	got := cellFlags("-mod=mod -trimpath -ldflags=-s --tags=noasm -p=2")
	if want := "-buildvcs=false -ldflags=-w -p=2 -tags=permlab_cell,noasm"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestStartersGoOnlyIntoAnEmptyFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Mkdir(".git", 0o777))
	if dir := DefaultFolder(); dir != "." {
		t.Errorf("an empty folder opens %s", dir)
	}
	must(t, os.WriteFile("notes.txt", nil, 0o666))
	if written, err := OfferStarters("."); written || err != nil {
		t.Errorf("a folder in use: %t, %v", written, err)
	}
	dir := DefaultFolder()
	if written, err := OfferStarters(dir); !written || err != nil {
		t.Errorf("%s: %t, %v", dir, written, err)
	}
	if names, _ := visible(dir); len(names) != len(starters()) || !slices.Contains(names, "README.md") {
		t.Errorf("%s holds %v", dir, names)
	}
}

func TestUninstallLeavesAnotherKernelAlone(t *testing.T) {
	h := Home{dir: filepath.Join(t.TempDir(), "absent"), spec: t.TempDir()}
	must(t, writeJSON(filepath.Join(h.spec, "kernel.json"), kernelspec{Argv: []string{"python3", "-m", "mine", "{connection_file}"}}))
	if removed, err := h.Uninstall(); removed != nil || err != nil {
		t.Errorf("removed %v, %v", removed, err)
	}
}

func TestTheImagesDoNotDrift(t *testing.T) {
	dockerfile := read(t, "../../../Dockerfile")
	if dockerfile != read(t, "../../../binder/Dockerfile") {
		t.Error("Dockerfile and binder/Dockerfile differ")
	}
	_, goLine, _ := strings.Cut(string(sourceFile("go.mod")), "\ngo ")
	release := strings.Join(strings.Split(goLine, ".")[:2], ".")
	for _, want := range []string{"golang:" + release + ".", "ARG ENGINE=gonb\n", "ARG NB_UID=1000\n", "USER ${NB_UID}\n", "setup.sh user"} {
		if !strings.Contains(dockerfile, want) {
			t.Errorf("the Dockerfile lacks %q", want)
		}
	}
	for line := range strings.Lines(string(sourceFile(requirements))) {
		if line[0] != '#' && !strings.Contains(line, "==") {
			t.Errorf("%q is not pinned", line)
		}
	}
}

func TestACheckoutOpensCopiesThatGitIgnores(t *testing.T) {
	t.Chdir("../../..")
	if dir := DefaultFolder(); dir == "notebooks" || !strings.Contains(read(t, ".gitignore"), "\n/"+dir+"/\n") {
		t.Errorf("it opens %s", dir)
	}
}

func TestAnOldKernelspecGetsMessageInterrupts(t *testing.T) {
	h := Home{dir: t.TempDir(), spec: t.TempDir()}
	files := []string{filepath.Join(h.spec, "kernel.json"), h.command("kernels", "permlab", "kernel.json")}
	for _, file := range files {
		must(t, writeJSON(file, map[string]any{"argv": []string{h.command("permlab"), "kernel", GoNB, "{connection_file}"}}))
	}
	must(t, h.installKernel(GoNB))
	for _, file := range files {
		if text := read(t, file); !strings.Contains(text, `"interrupt_mode": "message"`) {
			t.Errorf("%s holds %s", file, text)
		}
	}
}
