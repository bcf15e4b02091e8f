// Package nbtest runs cells and notebooks, for tests. They run on the built-in engine,
// or on the GoNB binary that PERMLAB_TEST_GONB names. All tests of a checkout share one
// installed kernel, and the user's Go caches and Jupyter.
package nbtest

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gofrs/flock"

	"github.com/permlab/permlab"
	"github.com/permlab/permlab/kernel/internal/nbtest/gonbparser"
	"github.com/permlab/permlab/kernel/internal/setup"
)

const gonbVariable = "PERMLAB_TEST_GONB"

// OnGoNB reports whether cells run on GoNB.
func OnGoNB() bool { return os.Getenv(gonbVariable) != "" }

// BuiltinOnly skips a test of what is peculiar to the built-in engine.
func BuiltinOnly(t testing.TB) {
	if OnGoNB() {
		t.Skip("this is about the built-in engine")
	}
}

// Missing skips a test that lacks something, or in CI fails it.
func Missing(t testing.TB, what any) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal(what)
	}
	t.Skip(what)
}

// Need returns the path of a program, without which the test cannot run.
func Need(t testing.TB, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil {
		Missing(t, err)
	}
	return path
}

// jupyterDir is the folder of the Jupyter that the user's set-up has found or installed, or "".
var jupyterDir = sync.OnceValue(func() string {
	home, err := setup.Find()
	if err != nil {
		return ""
	}
	return home.JupyterDir(context.Background())
})

// pathWithJupyter lets the tests' own set-up find the private Jupyter too. A folder
// that is on the PATH keeps its place, as it may hold another go command.
func pathWithJupyter() string {
	path := os.Getenv("PATH")
	if slices.Contains(filepath.SplitList(path), jupyterDir()) {
		return path
	}
	return jupyterDir() + string(filepath.ListSeparator) + path
}

// placeGoNB puts the binary where a set-up in cache looks before it would download one.
func placeGoNB(binary, cache string) error {
	if _, err := exec.LookPath(binary); err != nil || !filepath.IsAbs(binary) {
		return fmt.Errorf("%s is %q; give the absolute path of a GoNB binary", gonbVariable, binary)
	}
	link := setup.GoNBFile(cache)
	if target, _ := os.Readlink(link); target == binary {
		return nil
	}
	return errors.Join(os.RemoveAll(link), os.MkdirAll(filepath.Dir(link), 0o777), os.Symlink(binary, link))
}

type installation struct {
	root, command string
	env           []string
}

var install = sync.OnceValues(func() (in installation, err error) {
	runtime.KeepAlive(permlab.Source()) // so that a change to the library voids cached test results
	out, err := exec.Command("go", "env", "GOMOD", "GOCACHE").Output()
	if err != nil {
		return in, err
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return in, err
	}
	values := strings.Split(string(out), "\n")
	in.root = filepath.Dir(values[0])
	engine := setup.Builtin
	if OnGoNB() {
		engine = setup.GoNB
	}
	dir := filepath.Join(cache, "permlab-test", fmt.Sprintf("%.4x-%s", sha256.Sum256([]byte(in.root)), engine))
	in.command = filepath.Join(dir, "bin", "permlab")
	in.env = []string{
		"PATH=" + pathWithJupyter(),
		"PERMLAB_ENGINE=" + engine, "PERMLAB_OFFLINE=1", "PERMLAB_STORE=", "GOCACHE=" + values[1],
		"XDG_CACHE_HOME=" + dir, "JUPYTER_DATA_DIR=" + filepath.Join(dir, "jupyter"), "JUPYTER_CONFIG_DIR=" + filepath.Join(dir, "config"),
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return in, err
	}
	lock := flock.New(filepath.Join(dir, "lock"))
	if err := lock.Lock(); err != nil {
		return in, err
	}
	defer lock.Close()
	if OnGoNB() {
		if err := placeGoNB(os.Getenv(gonbVariable), dir); err != nil {
			return in, err
		}
	}
	for _, args := range [][]string{{"go", "build", "-o", in.command, "./kernel/cmd/permlab"}, {in.command, "install", "--gopls", "skip"}} {
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Dir, cmd.Env = in.root, append(os.Environ(), in.env...)
		if out, err := cmd.CombinedOutput(); err != nil {
			return in, fmt.Errorf("%s: %w\n%s", args, err, out)
		}
	}
	return in, nil
})

func installed(t testing.TB) installation {
	t.Helper()
	if testing.Short() {
		t.Skip("notebooks are not run in short mode")
	}
	if jupyterDir() == "" {
		Missing(t, `there is no JupyterLab; "go run ./kernel/cmd/permlab install" sets one up`)
	}
	in, err := install()
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// Root returns the checkout's folder.
func Root(t testing.TB) string { return installed(t).root }

// Command returns a command that runs in dir and sees the installed kernel. The
// program "permlab" is the one built from this checkout.
func Command(t testing.TB, dir, program string, args ...string) *exec.Cmd {
	t.Helper()
	in := installed(t)
	if program == "permlab" {
		program = in.command
	} else if strings.HasPrefix(program, "jupyter-") {
		program = filepath.Join(jupyterDir(), program)
	}
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), in.env...)
	return cmd
}

// Run runs cells in a new kernel in dir, going on after those that fail, and
// returns what each gave. A second call with the same dir is a kernel restart.
func Run(t testing.TB, dir string, cells ...string) []Cell {
	t.Helper()
	cmd := Command(t, dir, "jupyter-nbconvert", "--to=notebook", "--execute", "--stdin", "--stdout", "--allow-errors", "--ExecutePreprocessor.timeout=300")
	var stderr strings.Builder
	cmd.Stdin, cmd.Stderr = bytes.NewReader(Notebook(cells...)), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("nbconvert: %v\n%s", err, &stderr)
	}
	results := Read(t, out)
	for _, c := range results {
		if line := gonbparser.Fatal(c.rawStderr); line != "" {
			t.Errorf("%s\nwrote a line that crashes GoNB: %q", c.Source, line)
		}
	}
	return results
}
