package landscape

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/catalog"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

var moves = []Move{Insertion, Swap, Reversal}

// neighbours builds every neighbour from scratch.
func neighbours(m Move, order []int) (all [][]int) {
	for i := range order {
		for j := range order {
			next := slices.Clone(order)
			switch {
			case m == Insertion:
				next = slices.Insert(slices.Delete(next, i, i+1), j, order[i])
			case m == Swap:
				next[i], next[j] = next[j], next[i]
			case i < j:
				slices.Reverse(next[i : j+1])
			}
			all = append(all, next)
		}
	}
	return all
}

func TestDistances(t *testing.T) {
	a, b := []int{0, 1, 2, 3, 4}, []int{0, 3, 2, 1, 4}
	for d, want := range map[Distance]float64{KendallTau: 3.0 / 10, Positions: 2.0 / 5, Adjacency: 2.0 / 4} {
		if got := d.between(a, b); got != want || d.between(b, b) != 0 {
			t.Errorf("%v: got %v, want %v", d, got, want)
		}
	}
}

// An assignment of items to positions is an elementary landscape under swaps, with ρ(1) = 1 - 2/(n-1).
func TestWalkFindsTheKnownCorrelation(t *testing.T) {
	const n = 21
	p := problems.Func("assignment", n, func(order []int) (sum float64) {
		for i, item := range order {
			sum += float64(i * item)
		}
		return sum
	})
	r := must(RandomWalk{Problem: p, Move: Swap, Steps: 200_000}.Result())
	if want := -1 / math.Log(0.9); math.Abs(r.Length-want) > 0.04*want || math.Abs(r.Autocorrelation[5]-math.Pow(0.9, 5)) > 0.02 {
		t.Errorf("the length is %v, want %v; ρ is %v", r.Length, want, r.Autocorrelation[:6])
	}
}

// If only the first of n items matters, a swap is neutral unless it takes that position.
func TestNeutralityFindsTheKnownRatio(t *testing.T) {
	p := problems.Func("first", 10, func(order []int) float64 { return float64(order[0]) })
	if r := must(Neutrality{Problem: p, Move: Swap}.Result()); math.Abs(r.Ratio-0.8) > 0.01 {
		t.Errorf("the ratio is %v, want 0.8", r.Ratio)
	}
	if r := must(Neutrality{Problem: p, Tolerance: 9.5}.Result()); r.Ratio != 1 {
		t.Errorf("with a tolerance above the range, the ratio is %v", r.Ratio)
	}
}

func TestFitnessDistanceOfAMaximisedProblem(t *testing.T) {
	p := problems.Maximize(problems.Func("sorted pairs", 5, func(order []int) float64 { return -problems.KendallTau(order, problems.Identity(5)) }))
	if r := must(FitnessDistance{Problem: p}.Result()); math.Abs(r.Correlation+1) > 1e-12 || !slices.IsSorted(r.Optimum) || len(r.Values) != 999 {
		t.Errorf("%v, to %v", r, r.Optimum)
	}
}

func TestPathsAreChainsOfMovesAndShortest(t *testing.T) {
	from := problems.Identity(5)
	for _, m := range moves {
		// Breadth-first search gives the distance of every order.
		distance, queue := map[string]int{fmt.Sprint(from): 0}, [][]int{from}
		for i := 0; i < len(queue); i++ {
			for _, next := range neighbours(m, queue[i]) {
				if _, seen := distance[fmt.Sprint(next)]; !seen {
					distance[fmt.Sprint(next)], queue = distance[fmt.Sprint(queue[i])]+1, append(queue, next)
				}
			}
		}
		for seed, to := range queue {
			var path [][]int
			p := problems.Func("spy", 5, func(order []int) float64 { path = append(path, slices.Clone(order)); return 0 })
			must(Relinking{Problem: p, From: from, To: to, Move: m, Paths: 1, Seed: uint64(seed)}.Result())
			if !slices.Equal(path[len(path)-1], to) || m != Reversal && len(path)-1 != distance[fmt.Sprint(to)] {
				t.Fatalf("%v: the path to %v is %v", m, to, path)
			}
			for i, order := range path[1:] {
				if !slices.ContainsFunc(neighbours(m, path[i]), func(o []int) bool { return slices.Equal(o, order) }) {
					t.Fatalf("%v: %v does not follow %v", m, order, path[i])
				}
			}
		}
	}
}

func TestNetworkHasTrueOptimaWithOrWithoutACursor(t *testing.T) {
	p := must(problems.Resolve(catalog.Open("ta001")))
	for _, m := range moves {
		n := OptimaNetwork{Problem: p, Move: m, Runs: 3, Iterations: 30}
		r := must(n.Result())
		n.Problem = problems.Func("plain", p.Len(), p.Evaluate)
		if plain := must(n.Result()); !reflect.DeepEqual(r.Optima, plain.Optima) || !slices.Equal(r.Edges, plain.Edges) || r.Iterations != 90 {
			t.Errorf("%v: with a cursor %v; without, %v", m, r, plain)
		}
		for i, o := range r.Optima {
			if o.Value != p.Evaluate(o.Order) || slices.ContainsFunc(neighbours(m, o.Order), func(next []int) bool { return p.Evaluate(next) < o.Value }) {
				t.Fatalf("%v: %v is not a local optimum", m, o)
			}
			way := slices.ContainsFunc(r.Edges, func(e Edge) bool { return e.From == i && r.Optima[e.To].Value < o.Value })
			edges := slices.DeleteFunc(slices.Clone(r.Edges), func(e Edge) bool { return e.From != i && e.To != i })
			if o.Sink == way || o.Degree != len(edges) || i > 0 && o.Value < r.Optima[i-1].Value {
				t.Fatalf("%v: optimum %d is described wrongly: %v", m, i, o)
			}
		}
	}
}

func TestAStarIsDisassortative(t *testing.T) {
	g := &network{}
	g.Optima, g.Edges = make([]Optimum, 4), []Edge{{0, 1, 1}, {2, 0, 1}, {0, 3, 5}}
	if g.finish(&explorer{}); math.Abs(g.Assortativity+1) > 1e-12 {
		t.Errorf("the assortativity is %v", g.Assortativity)
	}
}

func TestNetworkKeepsToItsBudget(t *testing.T) {
	calls := 0
	p := problems.Func("counted", 8, func(order []int) float64 { calls++; return float64(order[3]) })
	if must(OptimaNetwork{Problem: p, Runs: 4, Evaluations: 4000}.Result()); calls != 4000 {
		t.Errorf("the objective was called %d times", calls)
	}
}

func TestErrors(t *testing.T) {
	constant := func(v float64) problems.Problem { return problems.Func("p", 4, func([]int) float64 { return v }) }
	fail := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"no problem":      fail(RandomWalk{}.Result()),
		"one item":        fail(RandomWalk{Problem: problems.Func("p", 1, func([]int) float64 { return 0 })}.Result()),
		"panicked":        fail(Neutrality{Problem: problems.Func("p", 2, func(o []int) float64 { return float64(o[5]) })}.Result()),
		"finite values":   fail(RandomWalk{Problem: constant(math.Inf(1))}.Result()),
		"only 0 of 1000":  fail(FitnessDistance{Problem: constant(math.NaN())}.Result()),
		"Samples is -1":   fail(Neutrality{Problem: constant(0), Samples: -1}.Result()),
		"Move(7)":         fail(Relinking{Problem: constant(0), Move: 7}.Result()),
		"To does not fit": fail(Relinking{Problem: constant(0), To: []int{1, 2, 3, 4}}.Result()),
		"too few":         fail(OptimaNetwork{Problem: constant(0), Evaluations: 5}.Result()),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
