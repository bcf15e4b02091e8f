package setup_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/permlab/permlab"
	"github.com/permlab/permlab/kernel/internal/nbtest"
)

// Each starter notebook runs from an empty store, with no file but the starters.
func TestNotebooks(t *testing.T) {
	starters, err := fs.Sub(permlab.Source(), "notebooks")
	if err != nil {
		t.Fatal(err)
	}
	names, _ := fs.Glob(starters, "*.ipynb") // the pattern is valid
	if names == nil {
		t.Skip("there are no notebooks")
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			if err := os.CopyFS(dir, starters); err != nil {
				t.Fatal(err)
			}
			if out, err := nbtest.Command(t, dir, "permlab", "exec", name, "--output", "out").CombinedOutput(); err != nil {
				t.Fatalf("%v\n%s", err, out)
			}
			stored, err := fs.ReadFile(starters, name)
			if err != nil {
				t.Fatal(err)
			}
			fresh, err := os.ReadFile(filepath.Join(dir, "out", name))
			if err != nil {
				t.Fatal(err)
			}
			before := nbtest.Read(t, stored)
			for i, cell := range nbtest.Read(t, fresh) {
				if (cell.Text == "") != (before[i].Text == "") {
					t.Errorf("code cell %d is stored with the output %q, but gives %q", i+1, before[i].Text, cell.Text)
				}
			}
		})
	}
}
