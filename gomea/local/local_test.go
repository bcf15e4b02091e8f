package local_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab/gomea/internal/conform"
	"github.com/permlab/permlab/gomea/local"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/flowshop"
)

func TestConformance(t *testing.T) {
	for _, l := range []local.Search{
		{Method: local.Swap},
		{Method: local.Swap, Best: true, Range: 3},
		{Method: local.Insertion, Range: 4, Depth: 9},
		{Method: local.Insertion, Best: true, OnePass: true},
		{Method: local.VariableNeighborhood},
		{Method: local.FPE, OnePass: true},
		{Method: local.BPE, Range: 5},
		{Method: local.RZ},
		{Method: local.Suliman},
	} {
		t.Run(fmt.Sprint(l), func(t *testing.T) { conform.Run(t, local.Descent{With: l}, conform.Config{Evaluations: 8000}) })
	}
	for _, own := range []string{"neh", "ho-chang", "cut-and-repair"} {
		only := []problems.Problem{conform.Taillard(t, 1, flowshop.FlowTime), conform.Taillard(t, 11, flowshop.Makespan)}
		conform.Run(t, local.Descent{With: local.Search{Own: own}}, conform.Config{Only: only, Evaluations: 4000})
	}
	conform.Run(t, local.Descent{}, conform.Config{UsesAbilities: true, Evaluations: 8000})
}

func swapped(order []int, i, j int) []int {
	order = slices.Clone(order)
	order[i], order[j] = order[j], order[i]
	return order
}

func inserted(order []int, i, j int) []int {
	return slices.Insert(slices.Delete(slices.Clone(order), i, i+1), j, order[i])
}

// neighbours returns the different orders that are one move of at most reach away.
func neighbours(order []int, reach int, moves ...func([]int, int, int) []int) (all [][]int) {
	for _, move := range moves {
		for i := range order {
			for j := max(0, i-reach); j <= min(len(order)-1, i+reach); j++ {
				if i != j {
					all = append(all, move(order, i, j))
				}
			}
		}
	}
	slices.SortFunc(all, slices.Compare)
	return slices.CompactFunc(all, slices.Equal)
}

func descend(t *testing.T, p problems.Problem, l local.Search, start []int) *search.Result {
	t.Helper()
	return conform.Solve(t, p, local.Descent{With: l, Start: start}, search.Options{Seed: 1})
}

func TestAPassTriesEachNeighbourOnce(t *testing.T) {
	for method, move := range map[local.Method]func([]int, int, int) []int{local.Swap: swapped, local.Insertion: inserted, local.FPE: swapped, local.BPE: swapped} {
		for n := 1; n < 12; n++ {
			for reach := 1; reach <= n; reach++ {
				var tried [][]int
				flat := problems.Func("flat", n, func(order []int) float64 {
					tried = append(tried, slices.Clone(order))
					return 0
				})
				descend(t, flat, local.Search{Method: method, Range: reach}, problems.Identity(n))
				slices.SortFunc(tried, slices.Compare) // the start comes first
				if want := neighbours(problems.Identity(n), reach, move); !slices.EqualFunc(tried[1:], want, slices.Equal) {
					t.Fatalf("%v with range %d tried %v, want %v", method, reach, tried[1:], want)
				}
			}
		}
	}
}

// shops yields small flow shops, each with a random order and range.
func shops(t *testing.T, visit func(p problems.Problem, start []int, reach int)) {
	r := rand.New(rand.NewPCG(1, 2))
	for seed := range 40 {
		p, err := flowshop.Generate(2+r.IntN(16), 1+r.IntN(6), uint64(seed+1), flowshop.Objective(seed%2))
		if err != nil {
			t.Fatal(err)
		}
		visit(p, r.Perm(p.Len()), 1+r.IntN(p.Len()))
	}
}

func TestSearchesEndAtLocalOptima(t *testing.T) {
	shops(t, func(p problems.Problem, start []int, reach int) {
		for l, moves := range map[local.Search][]func([]int, int, int) []int{
			{Method: local.Swap}: {swapped}, {Method: local.Swap, Best: true}: {swapped},
			{Method: local.FPE}: {swapped}, {Method: local.BPE}: {swapped},
			{Method: local.Insertion}: {inserted}, {Method: local.Insertion, Best: true}: {inserted}, {Method: local.RZ}: {inserted},
			{Method: local.VariableNeighborhood}: {swapped, inserted}, {Method: local.VariableNeighborhood, Best: true}: {swapped, inserted},
		} {
			l.Range = reach
			r := descend(t, p, l, start)
			for _, other := range neighbours(r.Best, reach, moves...) {
				if p.Evaluate(other) < r.Value {
					t.Fatalf("%+v ended at %v, but %v is better", l, r.Best, other)
				}
			}
		}
	})
}

func TestOnePassAgreesWithPlainVersions(t *testing.T) {
	shops(t, func(p problems.Problem, start []int, reach int) {
		n := p.Len()
		better := func(old, candidate []int) []int {
			if p.Evaluate(candidate) < p.Evaluate(old) {
				return candidate
			}
			return old
		}
		fpe, bpe, rz, steepest := start, start, start, start
		for i, item := range start {
			for j := i + 1; j <= min(n-1, i+reach); j++ {
				fpe, bpe = better(fpe, swapped(fpe, i, j)), better(bpe, swapped(bpe, n-1-i, n-1-j))
			}
			before, from := rz, slices.Index(rz, item)
			for to := max(0, from-reach); to <= min(n-1, from+reach); to++ {
				rz = better(rz, inserted(before, from, to))
			}
		}
		for method, want := range map[local.Method][]int{local.FPE: fpe, local.BPE: bpe, local.RZ: rz} {
			if got := descend(t, p, local.Search{Method: method, OnePass: true, Range: reach}, start); !slices.Equal(got.Best, want) {
				t.Fatalf("%v gave %v, want %v", method, got.Best, want)
			}
		}
		for _, other := range neighbours(start, reach, inserted) {
			steepest = better(steepest, other)
		}
		if got := descend(t, p, local.Search{Method: local.Insertion, Best: true, OnePass: true, Range: reach}, start); got.Value != p.Evaluate(steepest) {
			t.Fatalf("the best insertion gave %v, want %v", got.Value, p.Evaluate(steepest))
		}
	})
}

func TestDepthCountsImprovements(t *testing.T) {
	p := conform.Taillard(t, 31, flowshop.FlowTime)
	for _, method := range []local.Method{local.Swap, local.Insertion, local.VariableNeighborhood, local.FPE, local.BPE, local.Suliman} {
		if r := descend(t, p, local.Search{Method: method, Depth: 3}, problems.Identity(50)); len(r.Trace) != 4 || r.Evaluations != r.Trace[3].Evaluations {
			t.Errorf("%v at depth 3 has the trace %v after %d evaluations", method, r.Trace, r.Evaluations)
		}
	}
}

// The path 012, 102, 120, 210 would take item 1 to the front and back again.
func TestSulimanKeepsDirections(t *testing.T) {
	values := map[[3]int]float64{{0, 1, 2}: -1, {1, 0, 2}: -2, {1, 2, 0}: -3, {2, 1, 0}: -4}
	p := problems.Func("path", 3, func(order []int) float64 { return values[[3]int(order)] })
	if r := descend(t, p, local.Search{Method: local.Suliman}, []int{0, 1, 2}); r.Value != -3 {
		t.Errorf("got %v, want -3", r.Value)
	}
}

func TestBadSettingsAreNamed(t *testing.T) {
	p := conform.Plain(conform.Taillard(t, 1, flowshop.FlowTime))
	for want, a := range map[string]local.Descent{
		"Method is 9":            {With: local.Search{Method: 9}},
		"Range is -1":            {With: local.Search{Range: -1}},
		"Depth is -2":            {With: local.Search{Depth: -2}},
		"takes no Method":        {With: local.Search{Own: "neh", Best: true}},
		"the Method is rz":       {With: local.Search{Method: local.RZ, Best: true}},
		"problems.LocalSearcher": {With: local.Search{Own: "neh"}},
		"Start: the order has 2": {Start: []int{0, 1}},
	} {
		if _, err := search.Solve(t.Context(), p, a, search.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want an error with %q", a, err, want)
		}
	}
}

func TestGoldenSeeds(t *testing.T) {
	for l, want := range map[local.Search]float64{
		{Method: local.Swap}:                 91249,
		{Method: local.Insertion}:            91184,
		{Method: local.VariableNeighborhood}: 90206,
		{Method: local.FPE}:                  90716,
		{Method: local.BPE}:                  90998,
		{Method: local.RZ}:                   90075,
		{Method: local.Suliman}:              101526,
		{Own: "neh"}:                         90401,
		{Own: "ho-chang"}:                    98612,
		{Own: "cut-and-repair"}:              93624,
	} {
		r := conform.Solve(t, conform.Taillard(t, 41, flowshop.FlowTime), local.Descent{With: l}, search.Options{Evaluations: 20000, Seed: 1})
		if r.Value != want {
			t.Errorf("%+v gave %v, want %v; if that is meant, raise the revisions", l, r.Value, want)
		}
	}
}
