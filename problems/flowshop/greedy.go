package flowshop

import (
	"math/rand/v2"
	"slices"

	"github.com/permlab/permlab/internal/portable"
	"github.com/permlab/permlab/problems"
)

// Greedy holds the settings of [Problem.IteratedGreedy]. The zero
// value has the published ones.
type Greedy struct {
	// Removals is the number of jobs that each step takes out; below 1 it is 4.
	Removals int
	// Temperature is in the problem's units. Unless it is positive, it is 0.04
	// times the mean processing time.
	Temperature float64
	// FromBest compares each result with the best order, not the current one, and
	// goes back to the best if the result is rejected.
	FromBest bool
}

// IteratedGreedy is the search of Ruiz and Stützle (EJOR 177, 2007). It starts
// from NEH. Each step removes some random jobs, puts each back at its best place
// and applies the local search "neh". A result that is worse by d is accepted with
// probability exp(-d/Temperature). It runs until b ends, so b must not be nil.
func (p *Problem) IteratedGreedy(b problems.Budget, r *rand.Rand, g Greedy) problems.Solution {
	best := p.NEH(b).Order
	if best == nil {
		return problems.Solution{}
	}
	if g.Removals < 1 {
		g.Removals = 4
	}
	temperature := g.Temperature * p.scale
	if !(temperature > 0) {
		temperature = 0.04 * p.meanTime()
	}
	s, kept := newPlacer(p), max(0, p.n-g.Removals)
	least, ok := s.nehDescent(b, r, best, p.whole(best), 0)
	current, trial, value := slices.Clone(best), make([]int, p.n), least
	for ok {
		copy(trial, current)
		for left := p.n; left > kept; left-- {
			move(trial, r.IntN(left), p.n-1)
		}
		var found int64
		if found, ok = s.extend(b, trial, kept); !ok {
			break
		}
		b.Report(trial, p.inUnits(found))
		if found, ok = s.nehDescent(b, r, trial, found, 0); found < least {
			least = found
			copy(best, trial)
		}
		bar := value
		if g.FromBest {
			bar = least
		}
		if found <= bar || r.Float64() < portable.Exp(float64(bar-found)/temperature) {
			current, trial, value = trial, current, found
		} else if g.FromBest {
			copy(current, best)
		}
	}
	return problems.Solution{Order: best, Value: p.inUnits(least)}
}

// nehDescent moves the jobs, in random order, to their first best places until a
// pass brings no gain, or after depth gains if depth is positive. It reports each.
func (s *placer) nehDescent(b problems.Budget, r *rand.Rand, order []int, value int64, depth int) (_ int64, ok bool) {
	jobs := append(s.jobs[:0], order...)
	s.jobs = jobs
	for gained := true; gained; {
		gained = false
		r.Shuffle(len(jobs), func(i, j int) { jobs[i], jobs[j] = jobs[j], jobs[i] })
		for _, job := range jobs {
			moved, ok := s.relocate(b, order, job, value+1)
			if !ok {
				return value, false
			}
			if moved < value {
				value, gained = moved, true
				b.Report(order, s.p.inUnits(value))
				if depth--; depth == 0 {
					return value, true
				}
			}
		}
	}
	return value, true
}
