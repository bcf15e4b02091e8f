package de

import (
	"math"
	"slices"
	"testing"

	"github.com/permlab/permlab/gomea/internal/conform"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/flowshop"
)

type searchFunc func(s *search.Session)

func (f searchFunc) Search(s *search.Session) error { f(s); return nil }

func within(t *testing.T, p problems.Problem, evaluations int64, f searchFunc) {
	conform.Solve(t, p, f, search.Options{Evaluations: evaluations})
}

func TestScaleFactorFollowsJDE(t *testing.T) {
	within(t, conform.Taillard(t, 1, flowshop.FlowTime), 100, func(s *search.Session) {
		const trials = 20000
		p, redrawn, sum := newPopulation(s, MinSize, 1), 0.0, 0.0
		for range trials {
			p.mutate(0)
			if f := p.trialScales[0]; f < 0.1 || f > 1 {
				t.Fatalf("F is %v", f)
			} else if f != 0.5 {
				redrawn, sum = redrawn+1, sum+f
			}
		}
		if math.Abs(redrawn/trials-0.1) > 0.01 || math.Abs(sum/redrawn-0.55) > 0.02 {
			t.Errorf("%v of the factors were redrawn, with the mean %v", redrawn/trials, sum/redrawn)
		}
		p.trialScales, p.trials.Costs = []float64{0.2, 0.3, 0.4, 0.6}, []float64{0, math.Inf(1), math.Inf(1), 0}
		if p.survive(func(trial, member float64) bool { return trial < member }); !slices.Equal(p.scales, []float64{0.2, 0.5, 0.5, 0.6}) {
			t.Errorf("the members have the factors %v", p.scales)
		}
	})
}

func TestMutantIgnoresItsTarget(t *testing.T) {
	within(t, conform.Taillard(t, 1, flowshop.FlowTime), 100, func(s *search.Session) {
		p := newPopulation(s, MinSize, 1)
		p.members.Set(0, p.members.Row(1), 0)
		p.members.Set(3, p.members.Row(1), 0)
		for range 100 {
			if mutant := p.mutate(2); !slices.Equal(mutant, p.members.Row(1)) {
				t.Fatalf("three copies of %v give %v", p.members.Row(1), mutant)
			}
		}
	})
}

func TestChanceOfAWorseTrial(t *testing.T) {
	inf := math.Inf(1)
	for pair, want := range map[[2]float64]float64{
		{1000, 1000}: 0.01, {1004, 1000}: 0.006, {-996, -1000}: 0.006, {0, 0}: 0.01, {1020, 1000}: 0, {1, 0}: 0, {inf, 5}: 0, {5, -inf}: 0,
	} {
		if got := chance(pair[0], pair[1]); want == 0 && got > 0 || want > 0 && !(math.Abs(got-want) < 1e-12) {
			t.Errorf("%v against %v has the chance %v, not %v", pair[0], pair[1], got, want)
		}
	}
}

func TestDescentEndsAtALocalOptimum(t *testing.T) {
	p := conform.Taillard(t, 11, flowshop.FlowTime)
	within(t, p, 1e6, func(s *search.Session) {
		descend, err := newDescent(s)
		if err != nil {
			t.Fatal(err)
		}
		for range 10 {
			order := s.Rand().Perm(p.Len())
			cost := descend(order, s.Cost(order))
			for k := range p.Len() * p.Len() {
				i, j := k/p.Len(), k%p.Len()
				swapped, moved := slices.Clone(order), slices.Insert(slices.Delete(slices.Clone(order), i, i+1), j, order[i])
				swapped[i], swapped[j] = order[j], order[i]
				if least := min(p.Evaluate(swapped), p.Evaluate(moved)); least < cost || i == j && least != cost {
					t.Fatalf("%v costs %v, but a move between %d and %d gives %v", order, cost, i, j, least)
				}
			}
		}
	})
}

func TestLocalSearchGrowsLikelier(t *testing.T) {
	const budget = 40000
	var calls [4]float64
	within(t, conform.Taillard(t, 1, flowshop.FlowTime), budget, func(s *search.Session) {
		ADEPR{Size: 25, Repeats: 1, Restart: 1, Improve: func(_ problems.Budget, _ []int, value float64, _ int) float64 {
			calls[4*s.Evaluations()/budget]++
			return value
		}}.Run(s)
	})
	for quarter, count := range calls {
		if got, want := count/(budget/4), (float64(quarter)+0.5)/4; math.Abs(got-want) > 0.02 {
			t.Errorf("%v of the trials in quarter %d were improved, not %v", got, quarter, want)
		}
	}
}
