package release

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/permlab/permlab/kernel/internal/nbtest"
)

var renew = flag.String("renew", "", "write the test data of the release with this `name`")

// ownCode has the cells that add runs with an objective or algorithm of the user's.
// Their seeds start at firstOwnSeed.
var ownCode = []string{`
var weights = []float64{3, 1, 4, 1, 5, 9}
var mine = problems.Func("mine", 6, func(order []int) (sum float64) {
	for place, item := range order {
		sum += float64(place) * weights[item]
	}
	return sum
})
var faulty = problems.Func("faulty", 6, func(order []int) float64 {
	if order[0] == 5 && order[1] == 2 && order[2] == 4 {
		panic("no such machine")
	}
	return float64(order[0])
})
type Shuffle struct{ Tries int }
func (a Shuffle) Search(s *search.Session) error {
	for try := 0; try < a.Tries && !s.Done(); try++ {
		s.Cost(s.Rand().Perm(s.Len()))
	}
	return nil
}`, `%%
lab.Show(lab.Run{Problem: mine, Algorithm: gomea.PGOMEA{}, Options: search.Options{Evaluations: 300, Seed: 1000}}.Result())
lab.Show(lab.Experiment{
	Problems:   []problems.Problem{problems.Maximize(mine), faulty, catalog.Open("ta001")},
	Algorithms: []search.Algorithm{Shuffle{Tries: 1000}},
	Seeds:      lab.Seeds(1001, 1001),
})`}

// TestRenew is no check: with -renew, it records what this checkout promises.
func TestRenew(t *testing.T) {
	if *renew == "" {
		t.Skip("only .ci/gate renew writes test data")
	}
	notebook := t.TempDir()
	store := filepath.Join(notebook, "permlab-store")
	writeBuiltInRuns(t, store)
	for _, cell := range nbtest.Run(t, notebook, ownCode...) {
		t.Log(cell.Text)
	}
	if err := os.RemoveAll(filepath.Join(store, ".claims")); err != nil {
		t.Fatal(err)
	}
	if err := os.CopyFS(filepath.Join(storesFolder, *renew), os.DirFS(store)); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(promisesFile, []byte(strings.Join(offered(t), "\n")+"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
}
