package setup_test

import (
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab"
	"github.com/permlab/permlab/kernel/internal/nbtest"
)

// eachStarter runs a subtest on each starter notebook, with its stored text.
func eachStarter(t *testing.T, test func(t *testing.T, starters fs.FS, name string, stored []byte)) {
	starters, err := fs.Sub(permlab.Source(), "notebooks")
	if err != nil {
		t.Fatal(err)
	}
	names, _ := fs.Glob(starters, "*.ipynb") // the pattern is valid
	if names == nil {
		t.Fatal("there are no notebooks")
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			stored, err := fs.ReadFile(starters, name)
			if err != nil {
				t.Fatal(err)
			}
			test(t, starters, name, stored)
		})
	}
}

var machinePath = regexp.MustCompile(`(^|[\s"'=(:>])/(home|root|tmp|Users|var|work|opt)/\S*`)

func TestNotebooksAreFitToPublish(t *testing.T) {
	eachStarter(t, func(t *testing.T, starters fs.FS, name string, stored []byte) {
		if len(stored) >= 1_500_000 {
			t.Errorf("it has %d bytes; store it with PERMLAB_ECHARTS unset, or with fewer figures", len(stored))
		}
		if path := machinePath.Find(stored); path != nil {
			t.Errorf("it names the path %.80s", path)
		}
		if list, err := fs.ReadFile(starters, "README.md"); err != nil || !strings.Contains(string(list), "("+name+")") {
			t.Errorf("README.md has no link to it (%v)", err)
		}
		figures := 0
		for i, cell := range nbtest.Read(t, stored) {
			if cell.Error+cell.Stderr != "" {
				t.Errorf("code cell %d is stored with the error %q", i+1, cell.Error+cell.Stderr)
			}
			for _, display := range cell.Displays {
				if display["image/png"] != "" {
					figures++
				}
			}
		}
		if figures == 0 {
			t.Error("it is stored without a figure")
		}
	})
}

var runTime = regexp.MustCompile(`evaluations in [0-9.]+ s`)

// shown returns the text of a cell's outputs, without what differs between machines.
func shown(cell nbtest.Cell) []string {
	texts := []string{cell.Stdout, cell.Stderr}
	for _, display := range cell.Displays {
		if text := display["text/plain"]; text != "" { // a progress bar leaves an empty one
			texts = append(texts, runTime.ReplaceAllString(text, "evaluations"))
		}
	}
	return texts
}

// Each starter notebook runs from an empty store, with no file but the starters and no
// download. It gives its stored numbers again, which are those that its prose discusses.
func TestNotebooks(t *testing.T) {
	eachStarter(t, func(t *testing.T, starters fs.FS, name string, stored []byte) {
		t.Parallel()
		dir := t.TempDir()
		if err := os.CopyFS(dir, starters); err != nil {
			t.Fatal(err)
		}
		mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			t.Errorf("it tried to download %s", r.URL)
			http.NotFound(w, r)
		}))
		defer mirror.Close()
		cmd := nbtest.Command(t, dir, "permlab", "exec", name, "--output", "out")
		cmd.Env = append(cmd.Env, "PERMLAB_OFFLINE=", "PERMLAB_MIRROR="+mirror.URL, "PERMLAB_DATA=")
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		fresh, err := os.ReadFile(filepath.Join(dir, "out", name))
		if err != nil {
			t.Fatal(err)
		}
		before := nbtest.Read(t, stored)
		for i, cell := range nbtest.Read(t, fresh) {
			if !slices.Equal(shown(cell), shown(before[i])) {
				t.Errorf("code cell %d is stored with\n%s\nbut gives\n%s\nIf that is intended, store it again as docs/notebooks.md says, and check its prose.",
					i+1, before[i].Text, cell.Text)
			}
		}
	})
}
