package fingerprint_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/internal/registry"
	"github.com/permlab/permlab/kernel/lab/internal/fingerprint"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

var (
	telling   = regexp.MustCompile(`«([^|]*)\|([^»]*)»`)
	unrelated = regexp.MustCompile(`‹([^|]*)\|([^›]*)›`)
)

// runCell builds and runs testdata/cell.txtar as a notebook would, with each kind
// of edit as "$1" or "$2", and returns the digest and the doubt of each case.
func runCell(t *testing.T, tellingEdit, unrelatedEdit string, flags ...string) map[string][]string {
	t.Helper()
	archive, err := txtar.ParseFile("testdata/cell.txtar")
	if err != nil {
		t.Fatal(err)
	}
	root, _ := filepath.Abs("../../../..")
	dir := t.TempDir()
	work := txtar.File{Name: "go.work", Data: fmt.Appendf(nil, "go 1.26.0\nuse .\nuse ./mine\nuse %q\n", root)}
	for _, f := range append(archive.Files, work) {
		path := filepath.Join(dir, f.Name)
		text := unrelated.ReplaceAll(telling.ReplaceAll(f.Data, []byte(tellingEdit)), []byte(unrelatedEdit))
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var out []byte
	for _, args := range [][]string{append([]string{"go", "build", "-o", "cell"}, flags...), {filepath.Join(dir, "cell")}} {
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GONB_TMP_DIR="+dir, "GOWORK=", "GOFLAGS=", "CGO_ENABLED=0", "CELL_SETTING="+tellingEdit)
		if out, err = cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v: %v\n%s", args, err, out)
		}
	}
	cases := map[string][]string{}
	for line := range strings.Lines(string(out)) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		cases[fields[0]] = fields[1:]
	}
	return cases
}

func TestEditsInACell(t *testing.T) {
	first := runCell(t, "$1", "$1")
	edited := runCell(t, "$2", "$1")
	// Unrelated edits must change nothing.
	same := runCell(t, "$1", "$2", "-ldflags=-compressdwarf=false")
	if len(first) < 50 {
		t.Fatalf("only %d cases", len(first))
	}
	for name, got := range first {
		doubted := strings.HasPrefix(name, "doubt")
		if doubted != (got[1] != "<nil>") {
			t.Errorf("%s: the doubt is %s", name, got[1])
		}
		if edited[name][0] == got[0] {
			t.Errorf("%s: an edit kept the identity", name)
		}
		if doubted == (same[name][0] == got[0]) {
			t.Errorf("%s: after unrelated edits the identity is %v, and was %v", name, same[name], got)
		}
	}
	if first["working state"][0] != first["working state, again"][0] {
		t.Error("evaluating a problem changed its identity")
	}
}

func TestStrippedCellIsDoubted(t *testing.T) {
	cases := runCell(t, "$1", "$1", "-ldflags=-w")
	for _, name := range []string{"global set in main", "captured slice", "method value"} {
		if !strings.Contains(cases[name][1], "debug information") {
			t.Errorf("%s: the doubt is %s", name, cases[name][1])
		}
	}
}

type own struct{ gomea.PGOMEA }

func TestOutsideANotebook(t *testing.T) {
	for name, p := range map[string]fingerprint.Print{
		"objective": fingerprint.Problem(problems.Func("f", 3, func([]int) float64 { return 0 })),
		"algorithm": fingerprint.Algorithm(own{}),
	} {
		if !p.Own || p.Doubt == nil || !strings.Contains(p.Doubt.Error(), "outside a notebook") {
			t.Errorf("%s: own %v, doubt %v", name, p.Own, p.Doubt)
		}
	}
	ta001, _ := problems.Resolve(catalog.Open("ta001"))
	if p := fingerprint.Problem(ta001); p.Own || p.Doubt != nil || p.Digest != problems.Describe(ta001).Digest {
		t.Errorf("ta001: %+v", p)
	}
}

func TestBuiltInAlgorithms(t *testing.T) {
	seen := map[string]search.Algorithm{}
	for _, a := range []search.Algorithm{
		gomea.PGOMEA{}, gomea.QGOMEA{}, gomea.PGOMEA{PopulationSize: 2}, gomea.PGOMEA{Configuration: 2},
		gomea.PGOMEA{Subsets: [][]int{{0, 1}, {2}}}, gomea.PGOMEA{Subsets: [][]int{{0}, {1, 2}}},
	} {
		p := fingerprint.Algorithm(a)
		if p.Own || p.Doubt != nil || seen[p.Digest] != nil {
			t.Errorf("%+v: own %v, doubt %v, the same as %+v", a, p.Own, p.Doubt, seen[p.Digest])
		}
		seen[p.Digest] = a
	}
	for _, e := range registry.All() {
		if p := fingerprint.Algorithm(e.Algorithm); p.Own || p.Doubt != nil {
			t.Errorf("%s: own %v, doubt %v", e.Name, p.Own, p.Doubt)
		}
	}
	if seen[fingerprint.Algorithm(&gomea.PGOMEA{}).Digest] == nil {
		t.Error("a pointer has another identity than its value")
	}
}
