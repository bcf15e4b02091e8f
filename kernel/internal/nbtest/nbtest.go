// Package nbtest runs cells and notebooks on the built-in engine, for tests. All
// tests of a checkout share one installed kernel, and the user's Go caches.
package nbtest

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/gofrs/flock"

	_ "github.com/permlab/permlab" // so that a change to the library voids cached test results
)

// Need returns the path of a program. Without it the test is skipped, or in CI fails.
func Need(t testing.TB, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	return path
}

type installation struct {
	root, command string
	env           []string
}

var install = sync.OnceValues(func() (in installation, err error) {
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
	dir := filepath.Join(cache, "permlab-test", fmt.Sprintf("%.4x", sha256.Sum256([]byte(in.root))))
	in.command = filepath.Join(dir, "bin", "permlab")
	in.env = []string{
		"PERMLAB_ENGINE=builtin", "PERMLAB_OFFLINE=1", "PERMLAB_STORE=", "GOCACHE=" + values[1],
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
	Need(t, "jupyter-lab")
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
	return Read(t, out)
}
