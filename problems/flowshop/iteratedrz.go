package flowshop

import (
	"math/rand/v2"
	"slices"

	"github.com/permlab/permlab/internal/portable"
	"github.com/permlab/permlab/problems"
)

// A Perturbation says how [Problem.IteratedRZ] leaves a local optimum.
type Perturbation struct {
	// Removals is the number of random jobs to take out and put back at their best places.
	Removals int
	// Moves is the number of random jobs to move to random places.
	Moves int
	// Lambda is the temperature, in tenths of the mean processing time.
	Lambda float64
}

// IteratedRZ is the search that IGA and ILS share in Pan and Ruiz, "Local search
// methods for the flowshop scheduling problem with flowtime minimization", EJOR 222,
// 2012. It starts from LR(n/m). Each step perturbs the order, repeats RZ passes until
// one brings no gain, and accepts a result that is worse by d with probability
// exp(-d/temperature). Each place tried for a job is one evaluation. It runs until b
// ends, so b must not be nil.
func (p *Problem) IteratedRZ(b problems.Budget, r *rand.Rand, k Perturbation) problems.Solution {
	best := p.LR(b, 0).Order
	if best == nil {
		return problems.Solution{}
	}
	s, temperature := newPlacer(p), k.Lambda*p.meanTime()/10
	current, trial := slices.Clone(best), slices.Clone(best)
	least, value := p.whole(best), int64(unbounded)
	for found, ok := least, true; ok; found, ok = s.perturb(b, r, trial, k) {
		b.Report(trial, p.inUnits(found))
		for before := found + 1; ok && found < before; {
			before = found
			found, ok = s.rzPass(b, trial, found, 0)
		}
		if found < least {
			least = found
			copy(best, trial)
		}
		if found <= value || r.Float64() < portable.Exp(float64(value-found)/temperature) {
			current, trial, value = trial, current, found
		}
		copy(trial, current)
	}
	return problems.Solution{Order: best, Value: p.inUnits(least)}
}

// perturb changes an order and returns its value, unless the budget ends.
func (s *placer) perturb(b problems.Budget, r *rand.Rand, order []int, k Perturbation) (value int64, ok bool) {
	n := len(order)
	for i := 0; i < k.Moves && n > 1 && !b.Done(); i++ {
		from := r.IntN(n)
		move(order, from, (from+1+r.IntN(n-1))%n)
	}
	if k.Removals < 1 {
		return s.p.whole(order), b.Spend(1)
	}
	kept := max(0, n-k.Removals)
	for left := n; left > kept; left-- {
		move(order, r.IntN(left), n-1)
	}
	return s.extend(b, order, kept)
}
