package release

import (
	"context"
	"testing"
	"time"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/baseline"
	"github.com/permlab/permlab/gomea/linkage"
	"github.com/permlab/permlab/gomea/local"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/kernel/lab"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
	"github.com/permlab/permlab/problems/jobshop"
	"github.com/permlab/permlab/problems/lop"
	"github.com/permlab/permlab/problems/qap"
	"github.com/permlab/permlab/problems/tsp"
)

// endless is the budget of a run that perform interrupts.
const endless = 1e12

// A stored run's seed says where it was declared. Lower ones are those of builtInRuns.
const (
	experimentSeed = 999
	firstOwnSeed   = 1000 // and on: the cells of ownCode
)

// builtInRuns declares the runs of a released store that use no code of the
// user's. A run's seed is its index, by which a stored run finds its declaration
// again. So add new runs at the end only.
func builtInRuns(t *testing.T) []lab.Run {
	generated := func(p problems.Problem, err error) problems.Problem {
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	var (
		shop       = catalog.Open("ta001")
		makespan   = catalog.Open("ta001", catalog.Objective("makespan"))
		small      = catalog.Open("sequential-inversions:8")
		assignment = generated(qap.Generate(8, 1))
		brief      = search.Options{Evaluations: 1500, NoSnapshots: true}
		watched    = search.Options{Evaluations: 400}
		swaps      = local.Search{Method: local.Swap, Depth: 3}
	)
	runs := []lab.Run{
		// Each kind of problem. Order acceptance and linear ordering are maximised.
		{Problem: shop, Algorithm: gomea.PGOMEA{}, Options: brief},
		{Problem: makespan, Algorithm: gomea.QGOMEA{}, Options: brief},
		{Problem: catalog.Open("testdata/shop.csv"), Algorithm: baseline.Random{}, Options: brief},
		{Problem: catalog.Open("testdata/orders.txt"), Algorithm: gomea.QGOMEA{}, Options: brief},
		{Problem: generated(lop.Generate(8, 1)), Algorithm: gomea.PGOMEA{}, Options: brief},
		{Problem: generated(tsp.Generate(8, 1)), Algorithm: baseline.EHBSA{Undirected: true}, Options: brief},
		{Problem: generated(jobshop.Generate(3, 3, 1)), Algorithm: baseline.ADEPR{}, Options: brief},
		{Problem: assignment, Algorithm: baseline.Tabu{Tenure: 0.5}, Options: brief},
		{Problem: problems.Maximize(assignment), Algorithm: baseline.GA{Crossover: baseline.PMX}, Options: brief},

		// Settings that are nested, or are pointers or lists.
		{Problem: shop, Algorithm: gomea.PGOMEA{Hybrid: gomea.Hybrid{Probability: new(0.1), Search: swaps}}, Options: brief},
		{Problem: shop, Algorithm: gomea.PGOMEA{Seeding: gomea.Seeding{Heuristic: "lr", Count: 2}}, Options: brief},
		{Problem: shop, Algorithm: gomea.PGOMEA{Dependencies: gomea.DependencySeeding{Name: "rz", Weight: new(0.25)}}, Options: brief},
		{Problem: shop, Algorithm: gomea.QGOMEA{Seeding: gomea.Seeding{Share: 0.2, Search: swaps}, Repair: gomea.PMX}, Options: brief},
		{Problem: small, Algorithm: gomea.QGOMEA{Seeding: gomea.Seeding{Orders: [][]int{{7, 6, 5, 4, 3, 2, 1, 0}}}}, Options: brief},
		{Problem: small, Algorithm: gomea.PGOMEA{Subsets: [][]int{{0, 1}, {2, 3}, {4, 5, 6, 7}}}, Options: brief},
		{Problem: makespan, Algorithm: local.Descent{With: local.Search{Own: "neh"}, Start: problems.Identity(20)}, Options: brief},
		{Problem: shop, Algorithm: lab.Named("random tree", gomea.PGOMEA{Linkage: linkage.RandomTree}), Options: brief},

		// Snapshots, a target, a time limit, an interrupt and a failure.
		{Problem: small, Algorithm: gomea.PGOMEA{}, Options: watched},
		{Problem: small, Algorithm: gomea.QGOMEA{}, Options: watched},
		{Problem: shop, Algorithm: gomea.PGOMEA{}, Options: search.Options{Target: new(16500.0), NoSnapshots: true}},
		{Problem: small, Algorithm: gomea.PGOMEA{}, Options: search.Options{Time: 20 * time.Millisecond, NoSnapshots: true}},
		{Problem: assignment, Algorithm: baseline.Random{}, Options: search.Options{Evaluations: endless, NoSnapshots: true}},
		{Problem: shop, Algorithm: baseline.Tabu{}, Options: brief},
	}
	for _, a := range []search.Algorithm{
		gomea.Auto{}, gomea.Informed{}, gomea.Substructural{}, baseline.AGALike{}, baseline.Beam{}, baseline.DEP{},
		baseline.GMEDA{}, baseline.HGMEDA{}, baseline.Heuristic{Method: "neh"}, baseline.IG{}, baseline.IGA{},
		baseline.ILS{}, baseline.NHBSA{}, baseline.RKEDA{}, baseline.VNS4{},
	} {
		runs = append(runs, lab.Run{Problem: shop, Algorithm: a, Options: brief})
	}
	for i := range runs {
		runs[i].Options.Seed = uint64(i)
	}
	return runs
}

// perform asks for a run's result with the given store. It returns nil for a
// run that fails before it has an order.
func perform(run lab.Run, store string) (*lab.Result, error) {
	ctx, interrupt := context.WithCancel(context.Background())
	defer interrupt()
	if run.Options.Evaluations == endless {
		run.Options.Observer = func(p search.Progress) {
			if p.Evaluations > 0 {
				interrupt()
			}
		}
	}
	run.Store = lab.Store(store)
	return run.ResultContext(ctx)
}

// experiment asks for the one run of an experiment whose budget comes from a rule.
func experiment(t *testing.T, store string) *lab.Result {
	results, err := lab.Experiment{
		Problems: catalog.Set("ta001"), Algorithms: []search.Algorithm{baseline.Random{}},
		Seeds: []uint64{experimentSeed}, Budget: lab.Budget{Paper: 1e-5}, Store: lab.Store(store),
	}.Results()
	if err != nil {
		t.Fatal(err)
	}
	return results[0]
}

// writeBuiltInRuns makes the declared runs and the experiment.
func writeBuiltInRuns(t *testing.T, store string) {
	experiment(t, store)
	for _, run := range builtInRuns(t) {
		if _, err := perform(run, store); err != nil {
			t.Log(err) // one is meant to fail, and the store keeps that too
		}
	}
}
