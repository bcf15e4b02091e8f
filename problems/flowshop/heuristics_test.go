package flowshop

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab/problems"
)

var heuristicNames = []string{"", "cds", "palmer", "ra", "racs", "raes", "neh", "lr", "rz"}

// An auditor is a budget that checks what is reported to it.
type auditor struct {
	t       *testing.T
	p       *Problem
	left    int64
	refused bool
	reports int
	least   float64
}

func newAuditor(t *testing.T, p *Problem, evaluations int64) *auditor {
	return &auditor{t: t, p: p, left: evaluations, least: math.Inf(1)}
}

func (a *auditor) Spend(n int64) bool {
	if a.refused = a.refused || n > a.left; !a.refused {
		a.left -= n
	}
	return !a.refused
}

func (a *auditor) Done() bool { return a.refused }

func (a *auditor) Report(order []int, value float64) {
	a.check(order, value)
	a.reports, a.least = a.reports+1, min(a.least, value)
}

func (a *auditor) check(order []int, value float64) {
	a.t.Helper()
	if err := problems.CheckOrder(order, a.p.n); err != nil {
		a.t.Fatal(err)
	}
	if want := a.p.Evaluate(order); value != want {
		a.t.Fatalf("%v: the order %v has the value %v, not %v", a.p.objective, order, want, value)
	}
}

// smallShop has ties, zero times or decimals in some rounds.
func smallShop(r *rand.Rand, round int) *Problem {
	p := randomShop(r, 1+r.IntN(14), 1+r.IntN(6), 0, []int64{1, 3, 100, 100}[r.IntN(4)], Objective(round%2))
	p.scale = []float64{1, 100}[r.IntN(2)]
	return p
}

// leastByEnumeration tries every order of the jobs from position k on.
func leastByEnumeration(p *Problem, order []int, k int) float64 {
	least := p.Evaluate(order)
	for i := k; i < len(order); i++ {
		order[k], order[i] = order[i], order[k]
		least = min(least, leastByEnumeration(p, order, k+1))
		order[k], order[i] = order[i], order[k]
	}
	return least
}

func TestJohnsonIsOptimal(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for round := range 300 {
		p := randomShop(r, 1+r.IntN(7), 2, 0, []int64{4, 100}[round%2], Makespan)
		got, err := p.Johnson(nil)
		if want := leastByEnumeration(p, problems.Identity(p.n), 0); err != nil || got.Value != want {
			t.Fatalf("times %v: got %v, %v, want %v", p.Times(), got, err, want)
		}
	}
}

// The orders are worked out from the formulas. The jobs' slopes are 4, -5, -2 and
// 1; their sums for CDS are (1,5) (8,3) (6,4) (2,3) and (10,14) (9,4) (13,11)
// (4,5); and those for Rapid Access are (26,34) (29,19) (36,32) (13,15).
func TestSortingHeuristics(t *testing.T) {
	p, _ := New([][]int{{1, 9, 5}, {8, 1, 3}, {6, 7, 4}, {2, 2, 3}}, Makespan)
	cds := p.cdsOrders(unmetered{})
	for name, c := range map[string][2][]int{
		"Palmer":       {p.Palmer(nil).Order, {0, 3, 2, 1}},
		"Rapid Access": {p.RapidAccess(nil).Order, {3, 0, 2, 1}},
		"CDS, k = 1":   {cds[0].Order, {0, 3, 2, 1}},
		"CDS, k = 2":   {cds[1].Order, {3, 0, 2, 1}},
	} {
		if !slices.Equal(c[0], c[1]) {
			t.Errorf("%s gave %v, want %v", name, c[0], c[1])
		}
	}
	for name, want := range map[string]float64{"palmer": 1 - 6.0/9, "rz": 1 - 10.0/23} {
		if at, err := p.Dependency(name); err != nil || math.Abs(at(0, 2)-want) > 1e-12 {
			t.Errorf("the dependency %s of jobs 0 and 2 is not %v (%v)", name, want, err)
		}
	}
}

// bestMoved returns the first best order that inserts job into rest, by full evaluation.
func bestMoved(p *Problem, rest []int, job int) (best []int) {
	for i := range len(rest) + 1 {
		if order := slices.Insert(slices.Clone(rest), i, job); best == nil || p.Evaluate(order) < p.Evaluate(best) {
			best = order
		}
	}
	return best
}

func withoutJob(order []int, job int) []int {
	return slices.DeleteFunc(slices.Clone(order), func(other int) bool { return other == job })
}

// bestAdjacent returns the first best of an order and those that swap two neighbours.
func bestAdjacent(p *Problem, order []int) []int {
	best := order
	for i := range p.n - 1 {
		other := slices.Clone(order)
		if other[i], other[i+1] = other[i+1], other[i]; p.Evaluate(other) < p.Evaluate(best) {
			best = other
		}
	}
	return best
}

func TestHeuristicsAgreeWithPlainVersions(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for round := range 300 {
		p := smallShop(r, round)
		var neh, rz []int
		for _, job := range sortedBy(p.index(func(int) int { return -1 })) {
			neh = bestMoved(p, neh, job)
		}
		for k := range p.m {
			if order := sortedBy(p.rzIndex(k)); rz == nil || p.Evaluate(order) < p.Evaluate(rz) {
				rz = order
			}
		}
		for _, job := range rz {
			if order := bestMoved(p, withoutJob(rz, job), job); p.Evaluate(order) < p.Evaluate(rz) {
				rz = order
			}
		}
		racs := bestAdjacent(p, p.RapidAccess(nil).Order)
		raes := racs
		for !slices.Equal(raes, bestAdjacent(p, raes)) {
			raes = bestAdjacent(p, raes)
		}
		for name, want := range map[string][]int{"neh": neh, "rz": rz, "racs": racs, "raes": raes} {
			if got, _ := p.Seeds(nil, name, 0); !slices.Equal(got[0].Order, want) {
				t.Fatalf("%s for %v on %v gave %v, want %v", name, p.objective, p.Times(), got, want)
			}
		}
	}
}

func TestSeedsAreExactOnAnyBudget(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for round := range 200 {
		p := smallShop(r, round)
		for _, name := range heuristicNames {
			b, count := newAuditor(t, p, []int64{r.Int64N(150), 1e9}[r.IntN(2)]), r.IntN(20)
			seeds, err := p.Seeds(b, name, count)
			if err != nil || len(seeds) > max(1, count) || !slices.IsSortedFunc(seeds, byValue) || len(seeds) == 0 && !b.refused {
				t.Fatalf("%q, count %d: got %v, %v", name, count, seeds, err)
			}
			for _, seed := range seeds {
				b.check(seed.Order, seed.Value)
			}
			if len(seeds) > 0 && seeds[0].Value != b.least {
				t.Fatalf("%q returned %v, but reported %v", name, seeds[0].Value, b.least)
			}
			if want := map[string]int{"lr": p.n, "cds": p.m - 1}[name]; !b.refused && name != "" && len(seeds) != max(1, min(count, want)) {
				t.Fatalf("%q on %dx%d gave %d of %d seeds", name, p.n, p.m, len(seeds), count)
			}
		}
	}
}

func TestOwnLocalSearchesAreExact(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for _, name := range []string{"neh", "ho-chang", "cut-and-repair"} {
		gained := 0
		for round := range 300 {
			p := smallShop(r, round)
			improve, err := p.NewLocalSearch(name, r)
			if err != nil {
				t.Fatal(err)
			}
			for depth := range 3 {
				b, order := newAuditor(t, p, []int64{r.Int64N(60), 1e9}[r.IntN(2)]), r.Perm(p.n)
				before := p.Evaluate(order)
				after := improve(b, order, before, depth)
				if b.check(order, after); after != min(before, b.least) {
					t.Fatalf("%s went from %v to %v, and reported %v", name, before, after, b.least)
				}
				// Cut-and-repair also reports the gains that a step passes over.
				if depth > 0 && b.reports > depth && name != "cut-and-repair" {
					t.Fatalf("%s made %d improvements at depth %d", name, b.reports, depth)
				}
				gained += min(1, b.reports)
			}
		}
		if gained < 250 {
			t.Errorf("%s improved only %d of 900 random orders", name, gained)
		}
	}
}

func TestIteratedGreedyFindsSmallOptima(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for round := range 60 {
		p := randomShop(r, 1+r.IntN(7), 1+r.IntN(6), 0, 100, Objective(round%2))
		b := newAuditor(t, p, 20000)
		got := p.IteratedGreedy(b, r, Greedy{FromBest: round%3 == 0})
		if b.check(got.Order, got.Value); got.Value != b.least || got.Value != leastByEnumeration(p, problems.Identity(p.n), 0) {
			t.Fatalf("%v on %v: got %v, and %v was reported", p.objective, p.Times(), got, b.least)
		}
	}
}

func TestUnknownKnowledgeIsNamed(t *testing.T) {
	p, _ := Taillard(1, Makespan)
	_, heuristic := p.Seeds(nil, "x", 0)
	_, johnson := p.Seeds(nil, "johnson", 0)
	_, search := p.NewLocalSearch("x", nil)
	_, dependency := p.Dependency("x")
	for want, err := range map[string]error{"raes, neh": heuristic, "needs 2 machines": johnson, "ho-chang": search, "palmer and rz": dependency} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// The figures are those of the heuristics' literature.
func TestHeuristicsOnTaillard(t *testing.T) {
	for _, c := range []struct {
		instance, x int
		want        float64
	}{{1, 4, 14281}, {2, 4, 15769}, {1, 0, 14281}} {
		p, _ := Taillard(c.instance, FlowTime)
		if got := p.LR(nil, c.x); got.Value != c.want || p.Evaluate(got.Order) != c.want {
			t.Errorf("LR(%d) on %s gave %v, want %v", c.x, p.name, got, c.want)
		}
	}
	p, _ := Taillard(1, Makespan)
	if got := p.NEH(nil); got.Value != 1286 || p.Evaluate(got.Order) != 1286 {
		t.Errorf("NEH on ta001 gave %v, want 1286", got)
	}
}

func TestBestPlaceAgreesWithEvaluate(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for round := range 300 {
		p := randomShop(r, 1+r.IntN(40), 1+r.IntN(9), 0, []int64{3, 100}[r.IntN(2)], Objective(round%2))
		s := newPlacer(p)
		for range 10 {
			jobs := r.Perm(p.n)
			order, job := jobs[1:1+r.IntN(p.n)], jobs[0]
			var values []int64
			for i := range len(order) + 1 {
				values = append(values, int64(p.Evaluate(slices.Insert(slices.Clone(order), i, job))))
			}
			want := slices.Min(values)
			limit := []int64{unbounded, want + 1, want, want - 1}[r.IntN(4)]
			place, got, _ := s.best(unmetered{}, order, job, limit)
			if want < limit && (got != want || place != slices.Index(values, want)) || want >= limit && got < limit {
				t.Fatalf("%v, limit %d: got %d at %d among %v", p.objective, limit, got, place, values)
			}
		}
	}
}

func BenchmarkHeuristics(b *testing.B) {
	for _, c := range []struct {
		name      string
		objective Objective
	}{{"neh", Makespan}, {"neh", FlowTime}, {"lr", FlowTime}, {"rz", FlowTime}} {
		p, _ := Taillard(81, c.objective)
		b.Run(c.name+"/"+c.objective.String(), func(b *testing.B) {
			for b.Loop() {
				_, _ = p.Seeds(nil, c.name, 0)
			}
		})
	}
}
