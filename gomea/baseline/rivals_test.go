package baseline_test

import (
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea/baseline"
	"github.com/permlab/permlab/gomea/internal/conform"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/cpu"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/flowshop"
	"github.com/permlab/permlab/problems/jobshop"
)

var rivals = []search.Algorithm{
	baseline.Random{}, baseline.GA{}, baseline.GA{Crossover: baseline.OX}, baseline.GA{Crossover: baseline.PMX},
	baseline.GA{Crossover: baseline.CX}, baseline.GA{Crossover: baseline.ER}, baseline.RKEDA{},
	baseline.GMEDA{}, baseline.HGMEDA{}, baseline.EHBSA{}, baseline.NHBSA{}, baseline.DEP{}, baseline.ADEPR{},
}

func TestRivalsConform(t *testing.T) {
	for _, a := range rivals {
		t.Run(search.Name(a), func(t *testing.T) {
			seeded := a == baseline.DEP{}
			conform.Run(t, a, conform.Config{UsesAbilities: seeded, MayStopEarly: seeded, Evaluations: 12000})
		})
	}
	t.Run("adepr on job shops", func(t *testing.T) {
		conform.Run(t, baseline.ADEPR{}, conform.Config{Only: []problems.Problem{
			randomJobShop(t, 1, 1), randomJobShop(t, 1, 3), randomJobShop(t, 3, 1), randomJobShop(t, 8, 6),
		}})
	})
}

func randomJobShop(t *testing.T, jobs, machines int) problems.Problem {
	p, err := jobshop.Generate(jobs, machines, 1)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// The smallest and oddest settings take the paths that the defaults never do.
func TestRivalsConformAtTheEdges(t *testing.T) {
	for _, a := range []search.Algorithm{
		baseline.GA{PopulationSize: 2}, baseline.GA{Crossover: baseline.ER, PopulationSize: 35},
		baseline.RKEDA{PopulationSize: 1, Sigma: 10}, baseline.HGMEDA{PopulationSize: 2, Selected: 2, MaxTheta: 30},
		baseline.GMEDA{PopulationSize: 33, MaxTheta: 1e-9}, baseline.NHBSA{PopulationSize: 1, Cuts: 1, Bias: 1000}, baseline.NHBSA{Cuts: 99, Bias: 1e-300},
		baseline.EHBSA{Cuts: 1, Undirected: true}, baseline.DEP{PopulationSize: 4, NoSeed: true}, baseline.ADEPR{PopulationSize: 33, Restart: 1e-9},
	} {
		t.Run(search.Name(a), func(t *testing.T) {
			conform.Run(t, a, conform.Config{UsesAbilities: search.Name(a) == "dep", Evaluations: 3000})
		})
	}
}

// A published seed is a promise. If a line must change, raise the algorithm's Revision.
func TestGoldenRivals(t *testing.T) {
	flow, span := conform.Taillard(t, 11, flowshop.FlowTime), conform.Taillard(t, 41, flowshop.Makespan)
	want := map[string]string{
		"random":  "23059/58500305 3462/73197038 641/96aa5c94",
		"ga-keys": "21042/99fee2b4 3118/5c922e64 619/cc2e1396",
		"ga-ox":   "20990/c62fe431 3171/7dabc297 619/6c722269",
		"ga-pmx":  "21398/e7b7f037 3167/0a57caf6 619/ec355264",
		"ga-cx":   "21841/2c3d7a26 3175/db3c8002 630/cbdbde4f",
		"ga-er":   "21575/1a5485c1 3253/854df80f 631/cc1489cf",
		"rkeda":   "21200/8b0ba94a 3126/2a0e8818 620/a904bbdd",
		"gmeda":   "21209/c85a1c69 3146/96c13cc3 641/551a29f8",
		"hgmeda":  "21011/9f9b668f 3087/d08f0dbb 620/17da48f0",
		"ehbsa":   "21754/8f74af1e 3367/3e3e01af 630/934e37b0",
		"nhbsa":   "21362/93c0968e 3301/e6825740 624/06d7cf44",
		"dep":     "21233/79eca3a1 3119/c94a60c6 620/1e39c44b",
		"adepr":   "20958/687fa063 3235/0673c6e9 608/79dd1d33",
	}
	for _, a := range rivals {
		var got []string
		for _, p := range []problems.Problem{flow, span, randomJobShop(t, 8, 6)} {
			r, hash := conform.Solve(t, p, a, search.Options{Evaluations: 30000, Seed: 1}), crc32.NewIEEE()
			fmt.Fprint(hash, r.Best)
			for _, point := range r.Trace {
				fmt.Fprint(hash, point.Evaluations, point.Value)
			}
			for _, shot := range r.Snapshots { // these follow the search after its last gain
				fmt.Fprint(hash, shot.Evaluations, shot.Members)
			}
			got = append(got, fmt.Sprintf("%.0f/%08x", r.Value, hash.Sum32()))
		}
		if name := search.Name(a); strings.Join(got, " ") != want[name] {
			t.Errorf("got %q: %q, want %q", name, strings.Join(got, " "), want[name])
		}
	}
}

func TestRivalsBeatRandomSearch(t *testing.T) {
	p, o := conform.Taillard(t, 11, flowshop.FlowTime), search.Options{Evaluations: 50000, Seed: 2}
	control := conform.Solve(t, p, baseline.Random{}, o).Value
	for _, a := range rivals[1:] {
		// Undirected edges say little about a schedule, as Guijt et al. found.
		if r := conform.Solve(t, p, a, o); r.Value >= control && a != (baseline.GA{Crossover: baseline.ER}) || len(r.Snapshots) == 0 {
			t.Errorf("%v, with %d snapshots; random search finds %v", r, len(r.Snapshots), control)
		}
	}
}

func TestRKEDACools(t *testing.T) {
	shots := conform.Solve(t, conform.Taillard(t, 1, flowshop.FlowTime), baseline.RKEDA{}, search.Options{Evaluations: 100000}).Snapshots
	if first, last := shots[0].Diversity, shots[len(shots)-1].Diversity; first < 0.4 || last > 0.05 {
		t.Errorf("the diversity goes from %v to %v", first, last)
	}
}

// Some runs used to stop restarting for good, behind one member that the model could not draw.
func TestGMEDAKeepsRestarting(t *testing.T) {
	for seed := range uint64(4) {
		a, p := baseline.GMEDA{MaxTheta: 6}, conform.Taillard(t, 1, flowshop.FlowTime)
		for _, shot := range conform.Solve(t, p, a, search.Options{Evaluations: 300000, Seed: seed}).Snapshots {
			if shot.Generation > 200 {
				t.Fatalf("seed %d: a population has lasted %d generations", seed, shot.Generation)
			}
		}
	}
}

func TestDEPStartsFromTheHeuristic(t *testing.T) {
	flow, span := conform.Taillard(t, 1, flowshop.FlowTime), conform.Taillard(t, 1, flowshop.Makespan)
	for p, want := range map[*flowshop.Problem]problems.Solution{flow: flow.LR(nil, 4), span: span.NEH(nil)} {
		for _, a := range []baseline.DEP{{}, {NoSeed: true}} {
			first := conform.Solve(t, p, a, search.Options{Evaluations: 3000}).Snapshots[0].Members[0]
			if slices.Equal(first, want.Order) == a.NoSeed {
				t.Errorf("%+v, %v: the first member is %v, and the heuristic gives %v", a, p.Objective(), first, want.Order)
			}
		}
	}
}

type unevenRepeats struct{ problems.Problem }

func (unevenRepeats) Repeats() int { return 3 }

func TestRivalsNameFaults(t *testing.T) {
	flat := func(n int) problems.Problem { return problems.Func("flat", n, func([]int) float64 { return 0 }) }
	for _, c := range []struct {
		p    problems.Problem
		a    search.Algorithm
		want string
	}{
		{flat(5), baseline.GA{Crossover: 7}, "Crossover is 7"},
		{flat(5), baseline.GA{PopulationSize: 1}, "PopulationSize is 1"},
		{flat(5), baseline.RKEDA{Selected: 51}, "Selected is 51; it must be from 1 to 50"},
		{flat(5), baseline.RKEDA{Sigma: math.NaN()}, "Sigma is NaN"},
		{flat(5), baseline.HGMEDA{MaxTheta: -1}, "hgmeda: the setting MaxTheta is -1"},
		{flat(5), baseline.EHBSA{Cuts: -2}, "ehbsa: the setting Cuts is -2"},
		{flat(5), baseline.NHBSA{Bias: math.Inf(1)}, "Bias is +Inf"},
		{flat(5), baseline.DEP{PopulationSize: 3}, "PopulationSize is 3"},
		{flat(5), baseline.ADEPR{Restart: 2}, "Restart is 2"},
		{unevenRepeats{flat(5)}, baseline.ADEPR{}, "Repeats is 3"},
		{flat(20000), baseline.GMEDA{}, "the limit is 512 MB; lower Selected"},
		{flat(20000), baseline.NHBSA{PopulationSize: 10}, "such as rkeda"},
		{flat(5000), baseline.EHBSA{}, "lower PopulationSize"},
		{flat(20000), baseline.DEP{PopulationSize: 1 << 20}, "lower PopulationSize"},
	} {
		if _, err := search.Solve(t.Context(), c.p, c.a, search.Options{Evaluations: 10}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.a, err, c.want)
		}
	}
}

// BenchmarkRivals times whole runs on each CPU path.
func BenchmarkRivals(b *testing.B) {
	for _, a := range rivals {
		for _, k := range []int{31, 51, 81, 111} {
			for _, path := range cpu.Paths() {
				b.Run(fmt.Sprintf("%s/ta%03d/%v", search.Name(a), k, path), func(b *testing.B) {
					defer cpu.Use(path)()
					p, o := conform.Taillard(b, k, flowshop.FlowTime), search.Options{Evaluations: 2207121, Seed: 1, NoSnapshots: true}
					b.ReportAllocs()
					for b.Loop() {
						conform.Solve(b, p, a, o)
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(o.Evaluations), "ns/evaluation")
				})
			}
		}
	}
}
