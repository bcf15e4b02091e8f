package workspace

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// This is GoNB's sequence for a cell: a bare module, goimports, and go get.
func TestGoimportsLeavesNothingToFetch(t *testing.T) {
	library, err := filepath.Abs("../../../..")
	if err != nil {
		t.Fatal(err)
	}
	index, err := NewIndex(t.Context(), library, os.Environ())
	if err != nil {
		t.Fatal(err)
	}
	for name, packages := range index {
		if len(packages) > 1 && strings.HasPrefix(packages[1].Path, Module) {
			t.Errorf("cells cannot tell the library's two packages called %s apart", name)
		}
	}
	for want, symbols := range map[string][]string{"math/rand/v2": {"Perm"}, "math/rand": {"Perm", "Intn"}, "crypto/rand": {"Text"}} {
		if got := index.Find("rand", symbols); got != want {
			t.Errorf("rand with %v is %s, want %s", symbols, got, want)
		}
	}
	dir := t.TempDir()
	main := filepath.Join(dir, "main.go")
	for name, text := range map[string]string{
		"go.mod":  "module gonb\n\ngo 1.26.0\n",
		"main.go": "package main\nimport \"os\"\nfunc main() { fmt.Println(search.Options{}, stat.Mean, linkage.Tree{}) }",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, err := range []error{Link(dir, library), Link(dir, library), index.FixImports(main)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	text, _ := os.ReadFile(main)
	for path, want := range map[string]bool{"fmt": true, "os": false, Module + "/gomea/search": true, Module + "/gomea/linkage": true, "gonum.org/v1/gonum/stat": true} {
		if strings.Contains(string(text), `"`+path+`"`) != want {
			t.Errorf("imports %s: want %t in\n%s", path, want, text)
		}
	}
	get := exec.Command("go", "get")
	get.Dir, get.Env = dir, append(os.Environ(), "GOPROXY=off")
	if out, err := get.CombinedOutput(); err != nil {
		t.Errorf("go get: %v\n%s", err, out)
	}
}
