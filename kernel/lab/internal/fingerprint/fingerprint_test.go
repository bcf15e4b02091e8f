package fingerprint_test

import (
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/internal/registry"
	"github.com/permlab/permlab/kernel/lab/internal/fingerprint"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

// What a cell can see is tested in notebooks, by package lab.

type own struct{ gomea.PGOMEA }

func TestOutsideANotebook(t *testing.T) {
	for name, p := range map[string]fingerprint.Print{
		"objective": fingerprint.Problem(problems.Func("f", 3, func([]int) float64 { return 0 }), problems.Info{}, ""),
		"algorithm": fingerprint.Algorithm(own{}, ""),
	} {
		if !p.Own || p.Doubt == nil || !strings.Contains(p.Doubt.Error(), "outside a notebook") {
			t.Errorf("%s: own %v, doubt %v", name, p.Own, p.Doubt)
		}
	}
	ta001, _ := problems.Resolve(catalog.Open("ta001"))
	if p := fingerprint.Problem(ta001, problems.Info{}, ""); p.Own || p.Doubt != nil || p.Digest != problems.Describe(ta001).Digest {
		t.Errorf("ta001: %+v", p)
	}
}

func TestBuiltInAlgorithms(t *testing.T) {
	seen := map[string]search.Algorithm{}
	for _, a := range []search.Algorithm{
		gomea.PGOMEA{}, gomea.QGOMEA{}, gomea.PGOMEA{PopulationSize: 2}, gomea.PGOMEA{Configuration: 2},
		gomea.PGOMEA{Subsets: [][]int{{0, 1}, {2}}}, gomea.PGOMEA{Subsets: [][]int{{0}, {1, 2}}},
	} {
		p := fingerprint.Algorithm(a, "")
		if p.Own || p.Doubt != nil || seen[p.Digest] != nil {
			t.Errorf("%+v: own %v, doubt %v, the same as %+v", a, p.Own, p.Doubt, seen[p.Digest])
		}
		seen[p.Digest] = a
	}
	for _, e := range registry.All() {
		if p := fingerprint.Algorithm(e.Algorithm, ""); p.Own || p.Doubt != nil {
			t.Errorf("%s: own %v, doubt %v", e.Name, p.Own, p.Doubt)
		}
	}
	if seen[fingerprint.Algorithm(&gomea.PGOMEA{}, "").Digest] == nil {
		t.Error("a pointer has another identity than its value")
	}
}
