// Package shareddata gives tests the folder of public benchmark files, which
// lies beside the checkout because the files are not ours to distribute.
package shareddata

import (
	"os"
	"path/filepath"
	"testing"
)

// Dir returns the folder. Without it the test is skipped, or under CI=true fails.
// Open named instances in it with t.Setenv("PERMLAB_DATA", shareddata.Dir(t)).
func Dir(t testing.TB) string {
	t.Helper()
	missing := t.Skipf
	if os.Getenv("CI") == "true" {
		missing = t.Fatalf
	}
	root, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(root, "go.mod")); err == nil {
			break
		}
		if root == filepath.Dir(root) {
			missing("the test is not running in a checkout")
		}
		root = filepath.Dir(root)
	}
	dir := filepath.Join(root, "..", "shared", "data")
	if _, err := os.Stat(dir); err != nil {
		missing("the benchmark files are not at %s", dir)
	}
	return dir
}

// Path returns the path of a file such as "qap/nug30.dat", or ends the test like Dir.
func Path(t testing.TB, name string) string {
	t.Helper()
	return filepath.Join(Dir(t), filepath.FromSlash(name))
}
