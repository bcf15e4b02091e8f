package flowshop

import (
	"math/rand/v2"
	"slices"

	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/internal/exact"
	"github.com/permlab/permlab/problems/internal/improve"
)

// NewImprover returns an iterated greedy search for makespan, and for flow time one
// that anneals stretches of the order by insertions and swaps. Each place tried for
// a job, and each swap, is one evaluation.
func (p *Problem) NewImprover(r *rand.Rand) func(b problems.Budget, order []int, value float64) float64 {
	if p.objective == Makespan {
		s := &makespanImprover{Problem: p, inserter: newMakespanInserter(p)}
		return improve.New(r, p.whole, p.inUnits, s.search)
	}
	s := &flowImprover{flowProfile: newFlowProfile(p)}
	return improve.New(r, p.whole, p.inUnits, s.search)
}

var (
	mD    = 2
	mDR   = 1
	mT    = float64(0.07)
	mPart = 1
	mPass = 100
	fT    = float64(0.01)
	fLen  = float64(20)
	fR    = 12
	fW    = 20
)

// meanTime returns the mean processing time, in units of 1/scale.
func (p *Problem) meanTime() float64 {
	sum, _ := exact.Magnitude(p.times)
	return float64(sum) / float64(len(p.times))
}

// A makespanImprover is iterated greedy with local search on the partial order as well,
// after Dubois-Lacoste, Pagnozzi and Stützle, Computers & Operations Research 81, 2017.
// Ties between places are broken at random, which lets it cross the wide plateaus.
type makespanImprover struct {
	*Problem
	inserter *makespanInserter
	jobs     []int
}

func (s *makespanImprover) search(run *improve.Run) {
	n, temperature := s.n, mT*s.meanTime()
	trial, current := slices.Clone(run.Best), slices.Clone(run.Best)
	currentCost := int64(unbounded)
	for cost, ok := run.Cost, true; ; {
		cost, ok = s.descend(run, trial, cost)
		if run.Offer(trial, cost); !ok {
			return
		}
		if cost <= currentCost+improve.Allowance(run.Rand, temperature) {
			copy(current, trial)
			currentCost = cost
		}
		copy(trial, current)
		kept := max(1, n-mD-run.Rand.IntN(mDR))
		for last := n - 1; last >= kept; last-- {
			improve.Move(trial, run.Rand.IntN(last+1), last)
		}
		if mPart == 1 {
			if _, ok = s.descend(run, trial[:kept], unbounded); !ok {
				return
			}
		}
		for k := kept; k < n; k++ {
			if cost, ok = s.reinsert(run, trial[:k+1], k); !ok {
				return
			}
		}
	}
}

// reinsert moves the job at a position to a best place.
func (s *makespanImprover) reinsert(run *improve.Run, order []int, from int) (cost int64, ok bool) {
	if !run.Spend(int64(len(order))) {
		return 0, false
	}
	last := len(order) - 1
	improve.Move(order, from, last)
	place, cost := s.inserter.anyBest(run.Rand, order[:last], order[last])
	improve.Move(order, last, place)
	return cost, true
}

// descend reinserts the jobs in turn until each has been tried since the last gain.
func (s *makespanImprover) descend(run *improve.Run, order []int, cost int64) (_ int64, ok bool) {
	s.jobs = append(s.jobs[:0], order...)
	rng.Shuffle(run.Rand, s.jobs)
	for i, idle := 0, 0; idle < min(len(order)*mPass/100, mCap); i = (i + 1) % len(order) {
		after, ok := s.reinsert(run, order, slices.Index(order, s.jobs[i]))
		if !ok {
			return cost, false
		}
		if idle++; after < cost {
			cost, idle = after, 0
		}
	}
	return cost, true
}

var mCap = 100000

// A flowImprover anneals one stretch of the best order after another, each from a warm
// start down to zero. Heating all of a long order at once would lose more than a
// round could win back. The rounds grow longer as they keep failing.
type flowImprover struct {
	*flowProfile
	trial []int
}

func (s *flowImprover) search(run *improve.Run) {
	n, heat := s.n, fT*s.meanTime()
	// A first descent, with moves of any length, for an order that is far from good.
	for before := int64(unbounded); before-run.Cost > run.Cost/2000; {
		before = run.Cost
		if !s.anneal(run, 0, n, n, 10*n, 0) {
			return
		}
	}
	for effort := 1.0; ; {
		width := min(n, fW<<run.Rand.IntN(3))
		first := min(max(run.Rand.IntN(n+width/2)-width*3/4, 0), n-width)
		before := run.Cost
		if !s.anneal(run, first, width, fR, int(min(effort*fLen*float64(width*fR), 1e9)), 2*heat*run.Rand.Float64()) {
			return
		}
		if run.Cost == before {
			effort *= 1 + float64(fG*float64(width))/float64(n)
		}
	}
}

var fG = float64(0.1)

// anneal makes random moves of limited reach among width positions of the best order.
// The temperature falls linearly from heat for each job that a move can delay.
func (s *flowImprover) anneal(run *improve.Run, first, width, reach, steps int, heat float64) bool {
	s.trial = append(s.trial[:0], run.Best...)
	cost := s.load(s.trial)
	for left := steps; left > 0; left-- {
		if !run.Spend(1) {
			return false
		}
		i, j := improve.Pair(run.Rand, width, 1+run.Rand.IntN(reach))
		i, j = first+i, first+j
		if left%2 == 0 {
			improve.Move(s.trial, i, j)
		} else {
			s.trial[i], s.trial[j] = s.trial[j], s.trial[i]
		}
		from, stop := min(i, j), max(i, j)+1
		limit := cost + improve.Allowance(run.Rand, heat*float64(s.n-from+fC)*float64(left)/float64(steps))
		if s.try(s.trial[from:stop], from, stop, limit) > limit {
			copy(s.trial[from:stop], s.order[from:])
			continue
		}
		cost = s.load(s.trial)
		run.Offer(s.trial, cost)
	}
	return true
}

var fC = 20
