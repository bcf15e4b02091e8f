package baseline_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea/baseline"
	"github.com/permlab/permlab/gomea/internal/conform"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
	"github.com/permlab/permlab/problems/flowshop"
)

func TestVNS4IGAndHeuristicsConform(t *testing.T) {
	conform.Run(t, baseline.VNS4{}, conform.Config{UsesAbilities: true})
	shops := []problems.Problem{conform.Taillard(t, 11, flowshop.FlowTime), conform.Taillard(t, 31, flowshop.Makespan)}
	for n := 1; n <= 3; n++ {
		p, err := flowshop.Generate(n, 2, 1, flowshop.Objective(n%2))
		if err != nil {
			t.Fatal(err)
		}
		shops = append(shops, p)
	}
	conform.Run(t, baseline.VNS4{Shakes: 2}, conform.Config{Only: shops})
	conform.Run(t, baseline.Heuristic{Method: "johnson"}, conform.Config{Only: shops[2:], MayStopEarly: true})
	all := []search.Algorithm{baseline.IG{}, baseline.IG{Thesis: true}, baseline.IG{Removals: 99, Temperature: 1e9}}
	for _, method := range []string{"", "cds", "palmer", "ra", "racs", "raes", "neh", "lr", "rz"} {
		all = append(all, baseline.Heuristic{Method: method})
	}
	for _, a := range all {
		t.Run(search.Name(a), func(t *testing.T) { conform.Run(t, a, conform.Config{Only: shops, MayStopEarly: true}) })
	}
}

// The literature has NEH at about 3.3% above the best known makespans.
func TestNEHOnTaillardsSet(t *testing.T) {
	mean := 0.0
	for k := 1; k <= 120; k++ {
		p := catalog.Open(fmt.Sprintf("ta%03d", k), catalog.Objective("makespan"))
		r := conform.Solve(t, p, baseline.Heuristic{Method: "neh"}, search.Options{})
		mean += 100 * (r.Value/r.Problem.References[0].Value - 1) / 120
	}
	if t.Logf("NEH is %.3f%% above the best known", mean); mean < 3.2 || mean > 3.5 {
		t.Fail()
	}
}

func TestGoldenVNS4IGAndHeuristics(t *testing.T) {
	for a, want := range map[search.Algorithm]float64{
		baseline.VNS4{}:                      3972,
		baseline.IG{}:                        3937,
		baseline.IG{Thesis: true}:            3946,
		baseline.Heuristic{Method: "cds"}:    4319,
		baseline.Heuristic{Method: "palmer"}: 4272,
		baseline.Heuristic{Method: "ra"}:     4736,
		baseline.Heuristic{Method: "racs"}:   4692,
		baseline.Heuristic{Method: "raes"}:   4425,
		baseline.Heuristic{Method: "neh"}:    4082,
		baseline.Heuristic{Method: "lr"}:     4389,
		baseline.Heuristic{Method: "rz"}:     4265,
	} {
		r := conform.Solve(t, conform.Taillard(t, 51, flowshop.Makespan), a, search.Options{Evaluations: 200000, Seed: 1})
		if r.Value != want {
			t.Errorf("%+v gave %v, want %v; if that is meant, raise its revision", a, r.Value, want)
		}
	}
}

func TestVNS4IGAndHeuristicsNameFaults(t *testing.T) {
	shop := conform.Taillard(t, 1, flowshop.Makespan)
	for want, c := range map[string]struct {
		p problems.Problem
		a search.Algorithm
	}{
		"only on built-in flow shops": {conform.Plain(shop), baseline.IG{}},
		"problems.Seeder":             {problems.Maximize(shop), baseline.Heuristic{Method: "neh"}},
		"no heuristic":                {shop, baseline.Heuristic{Method: "x"}},
		"Count is -1":                 {shop, baseline.Heuristic{Count: -1}},
		"Removals is -1":              {shop, baseline.IG{Removals: -1}},
		"Temperature is -1":           {shop, baseline.IG{Temperature: -1}},
		"Shakes is -1":                {shop, baseline.VNS4{Shakes: -1}},
	} {
		if _, err := search.Solve(t.Context(), c.p, c.a, search.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want an error with %q", c.a, err, want)
		}
	}
}
