package de

import (
	"cmp"
	"math"
	"slices"

	"github.com/permlab/permlab/gomea/baseline/internal/ga"
	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/gomea/internal/compact"
	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/local"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// DEP is the algorithm for the flow shop, which works on any orders.
type DEP struct {
	Size int
	// Makespan accepts trials that are as good as their target, and lets the local
	// search of a restart change the survivor.
	Makespan bool
	// Seeds take the place of random members of the first population.
	Seeds []problems.Solution
}

const (
	tolerance    = 0.01 // the relative loss at which a worse trial's chance falls to 0
	forceRestart = 0.25 // of the budget
)

// Run searches until the session is done.
func (a DEP) Run(s *search.Session) error {
	descend, err := newDescent(s)
	if err != nil {
		return err
	}
	p, orderer := newPopulation(s, a.Size, 1), new(ga.Orderer)
	for i, seed := range a.Seeds {
		compact.Narrow(p.members.Row(i), seed.Order)
		p.members.Costs[i] = eval.Sign(s) * seed.Value
	}
	accept := func(trial, member float64) bool {
		return trial < member || a.Makespan && trial == member || p.src.Float64() < chance(trial, member)
	}
	for generation := 0; !s.Done(); generation++ {
		// Members that a restart left unevaluated have no cost to show.
		if !math.IsInf(slices.Max(p.members.Costs), 1) || generation == 0 {
			pool.Snapshot(s, generation, p.members)
		}
		p.breed(orderer)
		if s.Done() {
			break
		}
		p.survive(accept)
		if p.stagnation() >= forceRestart || slices.Min(p.members.Costs) == slices.Max(p.members.Costs) {
			a.restart(p, descend)
		}
	}
	return nil
}

type descent = func(order []int, cost float64) float64

// newDescent returns the search that takes improving swaps while there are any, then
// the best insertion, and repeats while that improves.
func newDescent(s *search.Session) (descent, error) {
	swaps, badSwaps := local.Search{Method: local.Swap}.New(s)
	insertion, badInsertion := local.Search{Method: local.Insertion, Best: true, OnePass: true}.New(s)
	return func(order []int, cost float64) float64 {
		for {
			swapped := swaps(order, cost)
			if cost = insertion(order, swapped); cost == swapped {
				return cost
			}
		}
	}, cmp.Or(badSwaps, badInsertion)
}

// chance returns the probability of accepting a trial that is no better, or a
// negative number or NaN for none.
func chance(trial, member float64) float64 {
	if trial == member {
		return tolerance
	}
	return tolerance - (trial-member)/math.Abs(member)
}

// breed makes each member's trial: the better of its two children with its mutant.
func (p *population) breed(orderer *ga.Orderer) {
	n := p.s.Len()
	for first, count := range pool.Batches(p.s, 2*len(p.scales)) {
		for lane := 0; lane < count; lane += 2 {
			target := (first + lane) / 2
			mutant, i, j := p.mutate(target), p.src.IntN(n), p.src.IntN(n)
			orderer.Cross(p.rows.Order(lane), mutant, p.members.Row(target), min(i, j), max(i, j))
			orderer.Cross(p.rows.Order(lane+1), p.members.Row(target), mutant, min(i, j), max(i, j))
		}
		for lane, cost := range p.rows.Costs(count) {
			if target := (first + lane) / 2; lane%2 == 0 || cost < p.trials.Costs[target] {
				p.trials.Set(target, p.rows.Order(lane), cost)
			}
		}
	}
}

// restart keeps the best member, and leaves the new ones unevaluated, as the worst.
func (a DEP) restart(p *population, descend descent) {
	survivor := p.best()
	for i := range p.scales {
		if i != survivor {
			pool.Shuffle(p.members.Row(i), p.src)
			p.members.Costs[i] = math.Inf(1)
		}
	}
	order := compact.Wide(p.members.Row(survivor))
	if cost := descend(order, p.members.Costs[survivor]); a.Makespan {
		compact.Narrow(p.members.Row(survivor), order)
		p.members.Costs[survivor] = cost
	}
	p.reset()
}
