package lop

import (
	"math/rand/v2"
	"slices"

	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/internal/improve"
)

// NewImprover returns an iterated local search after Schiavinotto and Stützle, Journal
// of Mathematical Modelling and Algorithms 3, 2004. It moves each item to its best
// place, and kicks by random swaps. Each place tried is one evaluation.
func (p *Problem) NewImprover(r *rand.Rand) func(b problems.Budget, order []int, value float64) float64 {
	cost := func(order []int) int64 { return -p.sum(order) }
	value := func(cost int64) float64 { return float64(-cost) / p.scale }
	return improve.New(r, cost, value, p.improve)
}

func (p *Problem) improve(run *improve.Run) {
	trial, current, items := slices.Clone(run.Best), slices.Clone(run.Best), slices.Clone(run.Best)
	cost, currentCost := run.Cost, run.Cost
	var losses, kicks float64
	for {
		var ok bool
		rng.Shuffle(run.Rand, items)
		cost, ok = p.descend(run, trial, items, cost)
		if run.Offer(trial, cost); !ok {
			return
		}
		// The temperature follows the mean loss by a kick, whatever the scale of the matrix.
		losses, kicks = losses+float64(max(0, cost-currentCost)), kicks+1
		if cost <= currentCost+improve.Allowance(run.Rand, 0.1*losses/kicks) {
			copy(current, trial)
			currentCost = cost
		}
		copy(trial, current)
		cost = currentCost
		for range 1 + run.Rand.IntN(min(24, p.n)) {
			if !run.Spend(1) {
				return
			}
			i, j := improve.Pair(run.Rand, p.n, p.n)
			i, j = min(i, j), max(i, j)
			early, late := p.row(trial[i]), p.row(trial[j])
			for _, item := range trial[i+1 : j+1] {
				cost += early[item] - late[item]
			}
			trial[i], trial[j] = trial[j], trial[i]
		}
	}
}

// descend moves the items in turn until each has been tried since the last gain.
func (p *Problem) descend(run *improve.Run, order, items []int, cost int64) (_ int64, ok bool) {
	for k, idle := 0, 0; idle < p.n; k = (k + 1) % p.n {
		if !run.Spend(int64(p.n)) {
			return cost, false
		}
		from, to, change := bestPlace(p.row(items[k]), order, items[k])
		improve.Move(order, from, to)
		if idle++; change < 0 {
			cost, idle = cost+change, 0
		}
	}
	return cost, true
}

// bestPlace returns an item's position, its first best one, and the change of cost.
// Passing an item costs its entry in gains.
func bestPlace(gains []int64, order []int, item int) (from, to int, change int64) {
	var sum, least, own int64
	for i, other := range order {
		if other == item {
			from, own = i, sum
		}
		if sum += gains[other]; sum < least {
			least, to = sum, i+1
		}
	}
	if to > from {
		to--
	}
	return from, to, least - own
}
