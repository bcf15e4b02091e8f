package setup_test

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/permlab/permlab/kernel/internal/nbtest"
	"github.com/permlab/permlab/kernel/internal/setup"
)

// exits runs a command, checks its exit code, and returns all that it printed.
func exits(t *testing.T, code int, cmd *exec.Cmd) string {
	t.Helper()
	out, err := cmd.CombinedOutput()
	if err != nil && !errors.As(err, new(*exec.ExitError)) || cmd.ProcessState.ExitCode() != code {
		t.Fatalf("%s: %v, want exit code %d\n%s", cmd, err, code, out)
	}
	return string(out)
}

func has(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
}

func write(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, data, 0o666)); err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestExec(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	good := nbtest.Notebook("!echo ${PWD##*/}")
	write(t, filepath.Join(dir, "my papers", "a [1] {x}.ipynb"), good)
	write(t, filepath.Join(dir, "bad.ipynb"), nbtest.Notebook("%%\nnothing()", "!touch reached"))
	write(t, filepath.Join(dir, "text.ipynb"), []byte("words"))
	permlab := func(code int, args ...string) string {
		return exits(t, code, nbtest.Command(t, dir, "permlab", args...))
	}

	out := permlab(1, "exec", "bad.ipynb", "my papers/a [1] {x}.ipynb", "--output", "out/new")
	has(t, out, "bad.ipynb: this cell failed", "undefined: nothing", "a [1] {x}.ipynb ran")
	if nbtest.OnGoNB() {
		has(t, out, "Cell[1]: Line 2")
	} else {
		has(t, out, "In[1]:2:1")
	}
	if _, err := os.Stat(filepath.Join(dir, "reached")); err == nil || strings.Contains(out, "Traceback") {
		t.Errorf("it went on after the error, or showed Python's stack:\n%s", out)
	}
	has(t, nbtest.Read(t, load(t, dir, "out/new/a [1] {x}.ipynb"))[0].Stdout, "my papers\n")
	if !bytes.Equal(load(t, dir, "my papers/a [1] {x}.ipynb"), good) {
		t.Error("the notebook itself was changed")
	}
	has(t, permlab(1, "exec", "text.ipynb"), "text.ipynb is not a notebook")
	has(t, permlab(2, "exec", "bad.ipynb", "./bad.ipynb", "--output", "out"), "both be written")
	has(t, permlab(2, "install", "--engine", "python"), "auto, gonb or builtin")
}

// A paper's own copy of the source stands in for an upgrade: it is changed, built,
// and deleted, and the binary must then bring the change and keep the results.
func TestAPaperFromInstallToUninstall(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	do := func(code int, program string, args ...string) string {
		return exits(t, code, nbtest.Command(t, dir, program, args...))
	}
	do(0, "permlab", "new", "paper")
	has(t, do(1, "permlab", "new", "paper"), "exists already")
	do(0, "permlab", "exec", "paper/paper.ipynb")
	has(t, string(load(t, dir, "paper/figures/comparison.tex")), "tabular")
	results := do(0, "permlab", "export", "--store", "paper/permlab-store", "--format", "csv")

	write(t, filepath.Join(dir, "source/problems/added.go"), []byte("package problems\n\nconst Added = \"the upgrade\"\n"))
	do(0, "tar", "-xzf", "paper/binder/permlab.tar.gz", "-C", "source")
	do(0, "go", "-C", "source", "build", "-o", "../upgraded", "./kernel/cmd/permlab")
	if err := os.RemoveAll(filepath.Join(dir, "source")); err != nil {
		t.Fatal(err)
	}
	upgraded := func(code int, args ...string) string {
		cmd := nbtest.Command(t, dir, "./upgraded", args...)
		cmd.Env = append(cmd.Env, "GOPROXY=off", "PERMLAB_ENGINE=builtin", "XDG_CACHE_HOME="+filepath.Join(dir, "a cache"), "JUPYTER_DATA_DIR="+filepath.Join(dir, "jupyter"))
		return exits(t, code, cmd)
	}
	has(t, upgraded(1, "doctor"), "not registered", "fix: permlab install")
	first := nbtest.Read(t, load(t, dir, "paper/paper.ipynb"))[0].Source
	write(t, filepath.Join(dir, "paper/again.ipynb"), nbtest.Notebook(first+"\nfmt.Println(problems.Added)"))
	upgraded(0, "exec", "paper/again.ipynb", "--output", ".")
	has(t, nbtest.Read(t, load(t, dir, "again.ipynb"))[0].Stdout, "the upgrade")
	has(t, upgraded(0, "doctor"), "builtin")

	others := []string{"jupyter/kernels/python3/kernel.json", "a cache/permlab/data/nug30.dat"}
	for _, name := range others {
		write(t, filepath.Join(dir, name), nil)
	}
	has(t, upgraded(0, "uninstall"), "kernel.json", filepath.Join("permlab", "setup"))
	has(t, upgraded(0, "uninstall"), "Nothing is installed")
	for _, name := range others {
		load(t, dir, name)
	}
	// A run made again would have other times.
	if after := upgraded(0, "export", "--store", "paper/permlab-store", "--format", "csv"); after != results || strings.Count(after, "\n") != 41 {
		t.Errorf("the stored results were\n%s\nand are now\n%s", results, after)
	}
}

func TestAWindowsCheckoutKeepsTheLineEndsOfScripts(t *testing.T) {
	git := nbtest.Need(t, "git")
	for name, fill := range map[string]func(t *testing.T, dir string) error{
		"a paper": func(_ *testing.T, dir string) error { return setup.NewPaper(dir) },
		"a paper with attributes of its own": func(t *testing.T, dir string) error {
			write(t, filepath.Join(dir, ".gitattributes"), []byte("*.pdf binary\n"))
			return setup.NewPaper(dir)
		},
		"permlab": func(t *testing.T, dir string) error {
			write(t, filepath.Join(dir, ".gitattributes"), load(t, "../../../.gitattributes"))
			return os.CopyFS(filepath.Join(dir, "binder"), os.DirFS("../../../binder"))
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir, out := t.TempDir(), t.TempDir()
			if err := fill(t, dir); err != nil {
				t.Fatal(err)
			}
			for _, args := range [][]string{{"init"}, {"add", "."}, {"-c", "core.autocrlf=true", "checkout-index", "--all", "--prefix=" + out + "/"}} {
				cmd := exec.Command(git, args...)
				cmd.Dir, cmd.Env = dir, []string{"GIT_CONFIG_NOSYSTEM=1", "HOME=" + out} // nothing may point git at another repository
				exits(t, 0, cmd)
			}
			for _, file := range []string{"binder/setup.sh", "binder/Dockerfile"} {
				if bytes.ContainsRune(load(t, out, file), '\r') {
					t.Errorf("%s has CRLF", file)
				}
			}
		})
	}
}
