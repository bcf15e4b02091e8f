package gomea_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea"
	"github.com/permlab/permlab/gomea/internal/conform"
	"github.com/permlab/permlab/gomea/linkage"
	"github.com/permlab/permlab/gomea/local"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/flowshop"
)

// The settings that any problem supports, and those that need its knowledge. Each
// has the flow time that seed 1 reaches on ta041 in 50,000 evaluations.
var (
	blackBoxSettings = []pinned{
		{gomea.PGOMEA{Hybrid: gomea.Hybrid{Probability: new(0.3), Search: local.Search{Method: local.Swap, Depth: 2}}}, 90766},
		{gomea.PGOMEA{Variant: gomea.OO, Hybrid: gomea.Hybrid{When: gomea.Unchanged, Search: local.Search{Range: 2}}}, 91811},
		{gomea.PGOMEA{Hybrid: gomea.Hybrid{ModelSwap: true, Probability: new(0.1)}}, 90502},
		{gomea.PGOMEA{Seeding: gomea.Seeding{Share: 0.3, Search: local.Search{Method: local.FPE, OnePass: true}}}, 91753},
		{gomea.QGOMEA{Inverse: true, Hybrid: gomea.Hybrid{When: gomea.Always, Search: local.Search{Method: local.Suliman}}}, 94549},
		{gomea.Substructural{}, 89831},
		{gomea.Substructural{Linkage: linkage.Univariate, PopulationSize: 1}, 90561},
	}
	informedSettings = []pinned{
		{gomea.Informed{}, 89397},
		{gomea.PGOMEA{Seeding: gomea.Seeding{Mode: gomea.Elitist, Heuristic: "rz"}}, 91507},
		{gomea.PGOMEA{Variant: gomea.OO, PopulationSize: 1, Seeding: gomea.Seeding{Mode: gomea.SingleSolution}}, 89984},
		{gomea.PGOMEA{Dependencies: gomea.DependencySeeding{Source: gomea.FromProblem}}, 90391},
		{gomea.PGOMEA{Dependencies: gomea.DependencySeeding{Source: gomea.FromSeeds, Name: "cds", Cooling: new(1.0)}}, 91559},
		{gomea.QGOMEA{Seeding: gomea.Seeding{Count: 5}, Hybrid: gomea.Hybrid{Search: local.Search{Own: "cut-and-repair"}}}, 89621},
		{gomea.Substructural{Seeding: gomea.Seeding{Heuristic: "lr"}, Dependencies: gomea.DependencySeeding{PopulationWeight: new(0.0)}}, 89139},
	}
)

type pinned struct {
	a    search.Algorithm
	want float64
}

func TestKnowledgeConforms(t *testing.T) {
	for i, c := range blackBoxSettings {
		t.Run(fmt.Sprint("black box ", i), func(t *testing.T) { conform.Run(t, c.a, conform.Config{Evaluations: 8000}) })
	}
	only := []problems.Problem{
		conform.Taillard(t, 11, flowshop.FlowTime), conform.Taillard(t, 1, flowshop.Makespan), wideShop(t, 1, 1), wideShop(t, 2, 1), wideShop(t, 3, 3),
	}
	for i, c := range informedSettings {
		t.Run(fmt.Sprint("informed ", i), func(t *testing.T) { conform.Run(t, c.a, conform.Config{Only: only, Evaluations: 8000}) })
	}
	overlapping := gomea.QGOMEA{Subsets: [][]int{{0, 1}, {1, 2}, {7, 3}, {5}, {9}}, Hybrid: gomea.Hybrid{ModelSwap: true}}
	conform.Run(t, overlapping, conform.Config{Only: only[:2], Evaluations: 8000})
}

func TestGoldenKnowledge(t *testing.T) {
	for i, c := range slices.Concat(blackBoxSettings, informedSettings) {
		r := conform.Solve(t, conform.Taillard(t, 41, flowshop.FlowTime), c.a, search.Options{Evaluations: 50000, Seed: 1})
		if r.Value != c.want {
			t.Errorf("setting %d gave %v, want %v; if that is meant, raise the revision", i, r.Value, c.want)
		}
	}
}

func TestInformedIsTheThesisAlgorithm(t *testing.T) {
	for objective, want := range map[flowshop.Objective]gomea.PGOMEA{
		flowshop.FlowTime: {Seeding: gomea.Seeding{Heuristic: "lr", Count: 20}},
		flowshop.Makespan: {Seeding: gomea.Seeding{Heuristic: "cds"}, Hybrid: gomea.Hybrid{When: gomea.Changed, Search: local.Search{Own: "neh"}}},
	} {
		p, o := conform.Taillard(t, 21, objective), search.Options{Evaluations: 50000, Seed: 1}
		conform.Same(t, "spelling out the settings", conform.Solve(t, p, want, o), conform.Solve(t, p, gomea.Informed{}, o))
	}
}

func TestSeedsGoWhereTheModeSays(t *testing.T) {
	p, r := conform.Plain(conform.Taillard(t, 1, flowshop.FlowTime)), rand.New(rand.NewPCG(1, 2))
	best := conform.Taillard(t, 1, flowshop.FlowTime).LR(nil, 4)
	orders := [][]int{r.Perm(20), best.Order, r.Perm(20)}
	for mode, want := range map[gomea.SeedingMode]int{gomea.Elitist: 0, gomea.SingleSolution: 1, 0: 3} {
		seeding := gomea.Seeding{Mode: mode, Orders: orders}
		for _, a := range []search.Algorithm{gomea.PGOMEA{PopulationSize: 8, Seeding: seeding}, gomea.QGOMEA{PopulationSize: 8, Seeding: seeding}} {
			result := conform.Solve(t, p, a, search.Options{Evaluations: 100})
			seeded := slices.DeleteFunc(result.Snapshots[0].Members, func(member []int) bool {
				return !slices.ContainsFunc(orders, func(order []int) bool { return slices.Equal(order, member) })
			})
			if len(seeded) != want || want > 0 && !slices.Equal(seeded[0], best.Order) || result.Value > best.Value {
				t.Errorf("%s, mode %v: the population has the seeds %v, and the result is %v", search.Name(a), mode, seeded, result)
			}
		}
	}
	// One member that mixes with itself stays as it is, so forced improvement draws on the seed.
	a := gomea.PGOMEA{PopulationSize: 1, Variant: gomea.OO, Seeding: gomea.Seeding{Mode: gomea.Elitist, Orders: orders}}
	copies := 0
	flat := problems.Func("needle", 20, func(order []int) float64 {
		if slices.Equal(order[:3], best.Order[:3]) || slices.Equal(order[17:], best.Order[17:]) {
			copies++
		}
		if slices.Equal(order, best.Order) {
			return 0
		}
		return 1
	})
	if conform.Solve(t, flat, a, search.Options{Evaluations: 3000}); copies < 20 {
		t.Errorf("only %d trials took an end from the seeded elitist", copies)
	}
}

func TestSeedingLeavesHalfTheBudget(t *testing.T) {
	// LR needs 5,050 evaluations for each order of 100 jobs.
	r := conform.Solve(t, conform.Taillard(t, 71, flowshop.FlowTime), gomea.Informed{}, search.Options{Evaluations: 40000})
	if start := r.Snapshots[0].Evaluations; start < 19000 || start > 20001 {
		t.Errorf("mixing began after %d of 40000 evaluations", start)
	}
}

// expert is a user's own problem, which is maximised and has all the abilities.
type expert struct {
	searches *int
	broken   bool
}

func (expert) Len() int        { return 12 }
func (expert) Maximized() bool { return true }

func (expert) Evaluate(order []int) (value float64) {
	for position, item := range order {
		value += float64(position * item)
	}
	return value
}

func (e expert) Seeds(b problems.Budget, _ string, _ int) ([]problems.Solution, error) {
	if e.broken {
		return []problems.Solution{{Order: make([]int, 12)}}, nil
	}
	var seeds []problems.Solution
	for _, order := range [][]int{{1, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}, problems.Identity(12)} {
		if b.Spend(1) {
			seeds = append(seeds, problems.Solution{Order: order, Value: e.Evaluate(order)})
		}
	}
	return seeds, nil
}

func (e expert) NewLocalSearch(string, *rand.Rand) (problems.LocalSearch, error) {
	return func(_ problems.Budget, order []int, value float64, _ int) float64 {
		if *e.searches++; e.broken {
			clear(order)
		} else if value != e.Evaluate(order) {
			panic("the value is not in the problem's own units")
		}
		return value
	}, nil
}

func (e expert) Dependency(string) (func(i, j int) float64, error) {
	return func(i, j int) float64 { return float64(j - i) }, nil
}

func TestAUsersProblemSuppliesKnowledge(t *testing.T) {
	p := expert{searches: new(0)}
	if r := conform.Solve(t, p, gomea.Informed{}, search.Options{Evaluations: 2000}); r.Value != 506 || r.Trace[len(r.Trace)-1].Evaluations != 2 || *p.searches == 0 {
		t.Errorf("got %v after %d local searches", r, *p.searches)
	}
	p.broken = true
	for want, a := range map[string]search.Algorithm{
		"seed 0 of":                       gomea.Informed{},
		"local search, the order has":     gomea.QGOMEA{Hybrid: gomea.Hybrid{When: gomea.Always}},
		"items 0 and 2 is 2; it must be ": gomea.PGOMEA{Dependencies: gomea.DependencySeeding{Source: gomea.FromProblem}},
	} {
		if _, err := search.Solve(t.Context(), p, a, search.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestWhoIsSearched(t *testing.T) {
	// The search changes nothing, so all these runs mix alike until the first restart.
	searches := func(a gomea.QGOMEA, evaluations int64) int {
		p := expert{searches: new(0)}
		a.PopulationSize = 50
		conform.Solve(t, p, a, search.Options{Evaluations: evaluations})
		return *p.searches
	}
	when := func(w gomea.When, evaluations int64) int {
		return searches(gomea.QGOMEA{Hybrid: gomea.Hybrid{When: w}}, evaluations)
	}
	changed, unchanged, always := when(gomea.Changed, 20000), when(gomea.Unchanged, 20000), when(gomea.Always, 20000)
	if changed == 0 || unchanged == 0 || changed+unchanged != always || when(0, 20000) != 0 {
		t.Errorf("%d changed and %d unchanged members were searched, and %d in all", changed, unchanged, always)
	}
	if early := when(gomea.Unchanged, 2000); early != 0 || when(gomea.Changed, 2000) == 0 {
		t.Errorf("mixing changes all random members, but %d were taken for unchanged", early)
	}
	if some := searches(gomea.QGOMEA{Hybrid: gomea.Hybrid{When: gomea.Always, Probability: new(0.25)}}, 20000); some < always/6 || some > always/3 {
		t.Errorf("%d of %d members were searched at a probability of 0.25", some, always)
	}
	if some := searches(gomea.QGOMEA{Seeding: gomea.Seeding{Share: 0.25}}, 100); some != 13 {
		t.Errorf("a share of 0.25 improved %d of 50 members", some)
	}
}

func TestDependenciesFollowTheFormula(t *testing.T) {
	p := conform.Taillard(t, 1, flowshop.FlowTime)
	rz, _ := p.Dependency("rz")
	matrix := make([][]float64, 20)
	for i := range matrix {
		for j := range 20 {
			matrix[i] = append(matrix[i], float64(i*j%7)/7)
		}
	}
	seeds, _ := p.Seeds(nil, "lr", 20)
	amongSeeds := func(i, j int) float64 {
		var before, squares float64
		for _, seed := range seeds {
			gap := float64(slices.Index(seed.Order, i)-slices.Index(seed.Order, j)) / 20
			if squares += gap * gap / 20; gap < 0 {
				before++
			}
		}
		entropy := 0.0
		if q := before / 20; q > 0 && q < 1 {
			entropy = -q*math.Log2(q) - (1-q)*math.Log2(1-q)
		}
		return (1 - entropy) * (1 - squares)
	}
	for _, c := range []struct {
		d                           gomea.DependencySeeding
		prior                       func(i, j int) float64
		weight, population, cooling float64
	}{
		{gomea.DependencySeeding{Name: "rz"}, rz, 4, 1, 0.8},
		{gomea.DependencySeeding{Source: gomea.FromSeeds, Cooling: new(0.0)}, amongSeeds, 4, 1, 0},
		{gomea.DependencySeeding{Matrix: matrix, Weight: new(1.0), PopulationWeight: new(4.0), Cooling: new(1.0)}, func(i, j int) float64 { return matrix[i][j] }, 1, 4, 1},
	} {
		r := conform.Solve(t, p, gomea.PGOMEA{PopulationSize: 30, Dependencies: c.d}, search.Options{Evaluations: 20000})
		if len(r.Snapshots) < 5 {
			t.Fatalf("only %d snapshots", len(r.Snapshots))
		}
		for _, shot := range r.Snapshots {
			weight := c.weight * math.Pow(c.cooling, float64(shot.Generation))
			for j := range 20 {
				for i := range j {
					want := (c.population*shot.Ordering.At(i, j)*shot.Proximity.At(i, j) + weight*c.prior(i, j)) / (c.population + weight)
					if got := shot.Dependency.At(i, j); math.Abs(got-want) > 1e-5 {
						t.Fatalf("generation %d, items %d and %d: got %v, want %v", shot.Generation, i, j, got, want)
					}
				}
			}
		}
	}
}

// Nothing but the exchange of the two subsets gains, and mixing single members changes nothing.
func TestModelSwapExchangesSubsets(t *testing.T) {
	start, goal := []int{1, 4, 0, 3, 5, 2}, []int{3, 4, 2, 1, 5, 0}
	p := problems.Func("pairs", 6, func(order []int) float64 {
		return map[[6]int]float64{[6]int(start): -1, [6]int(goal): -2}[[6]int(order)]
	})
	a := gomea.PGOMEA{
		Variant: gomea.OO, PopulationSize: 1, Subsets: [][]int{{0, 1}, {4}, {2, 3}},
		Seeding: gomea.Seeding{Orders: [][]int{start}}, Hybrid: gomea.Hybrid{When: gomea.Always, ModelSwap: true},
	}
	if r := conform.Solve(t, p, a, search.Options{Evaluations: 8}); !slices.Equal(r.Best, goal) {
		t.Errorf("got %v, want %v", r.Best, goal)
	}
}

// Each item belongs beside its partner, so only moves of whole pairs can sort them.
func TestSubstructuralMovesSubsets(t *testing.T) {
	p := problems.Func("pairs", 12, func(order []int) (cost float64) {
		position := problems.Inverse(order)
		for item := 0; item < 12; item += 2 {
			if cost += math.Abs(float64(position[item] - item)); position[item+1] != position[item]+1 {
				cost += 1000
			}
		}
		return cost
	})
	partners := make([][]float64, 12)
	for i := range partners {
		partners[i] = make([]float64, 12)
		partners[i][i^1] = 1
	}
	seeding, o := gomea.Seeding{Orders: [][]int{{10, 11, 8, 9, 6, 7, 4, 5, 2, 3, 0, 1}}}, search.Options{Evaluations: 5000}
	tree := conform.Solve(t, p, gomea.Substructural{Seeding: seeding, Dependencies: gomea.DependencySeeding{Matrix: partners}}, o)
	single := conform.Solve(t, p, gomea.Substructural{Seeding: seeding, Linkage: linkage.Univariate}, o)
	if tree.Value != 0 || single.Value != 36 {
		t.Errorf("the tree gave %v and single items %v, want 0 and 36", tree.Value, single.Value)
	}
}

func TestUnsupportedKnowledgeIsNamed(t *testing.T) {
	seeding := func(s gomea.Seeding) search.Algorithm { return gomea.QGOMEA{Seeding: s} }
	hybrid := func(h gomea.Hybrid) search.Algorithm { return gomea.PGOMEA{Hybrid: h} }
	prior := func(d gomea.DependencySeeding) search.Algorithm { return gomea.PGOMEA{Dependencies: d} }
	for want, a := range map[string]search.Algorithm{
		"pgomea-informed needs seeds": gomea.Informed{},
		"setting Count is -1":         gomea.Informed{Count: -1},
		"problems.Seeder":             seeding(gomea.Seeding{Heuristic: "lr"}),
		"Mode is 9":                   seeding(gomea.Seeding{Mode: 9}),
		"Count is -1":                 seeding(gomea.Seeding{Count: -1}),
		"Orders has no order":         seeding(gomea.Seeding{Orders: [][]int{}}),
		"Orders[1]: the order has":    seeding(gomea.Seeding{Orders: [][]int{{0, 1}, {1, 1}}}),
		"Share is 0":                  seeding(gomea.Seeding{Mode: gomea.Proportionate}),
		"takes no Heuristic":          seeding(gomea.Seeding{Share: 0.5, Heuristic: "lr"}),
		"not elitist":                 seeding(gomea.Seeding{Share: 0.5, Mode: gomea.Elitist}),
		"problems.LocalSearcher":      hybrid(gomea.Hybrid{Search: local.Search{Own: "neh"}}),
		"When is 4":                   hybrid(gomea.Hybrid{When: 4}),
		"Probability is NaN":          hybrid(gomea.Hybrid{Probability: new(math.NaN())}),
		"takes only a Depth":          hybrid(gomea.Hybrid{ModelSwap: true, Search: local.Search{Best: true}}),
		"they hold positions":         gomea.QGOMEA{Inverse: true, Hybrid: gomea.Hybrid{ModelSwap: true}},
		"problems.Prior":              prior(gomea.DependencySeeding{Name: "rz"}),
		"no constructive heuristics":  prior(gomea.DependencySeeding{Source: gomea.FromSeeds}),
		"not both 0":                  prior(gomea.DependencySeeding{Weight: new(0.0), PopulationWeight: new(0.0)}),
		"Cooling is 2":                prior(gomea.DependencySeeding{Cooling: new(2.0)}),
		"has 1 rows":                  prior(gomea.DependencySeeding{Matrix: [][]float64{{1}}}),
		"has 1 numbers":               prior(gomea.DependencySeeding{Matrix: [][]float64{{1, 0}, {1}}}),
		"must be symmetric":           prior(gomea.DependencySeeding{Matrix: [][]float64{{1, 0}, {1, 1}}}),
		"is NaN; it must be from":     prior(gomea.DependencySeeding{Matrix: [][]float64{{1, math.NaN()}, {0, 1}}}),
		"needs the learned tree":      gomea.PGOMEA{Linkage: linkage.RandomTree, Dependencies: gomea.DependencySeeding{Name: "rz"}},
		"cannot be elitist":           gomea.Substructural{Seeding: gomea.Seeding{Mode: gomea.Elitist}},
	} {
		_, err := search.Solve(t.Context(), problems.Func("mine", 2, func([]int) float64 { return 0 }), a, search.Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
