package de

import (
	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/gomea/internal/compact"
	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/problems"
)

// ADEPR is the algorithm for permutations with repetition.
type ADEPR struct {
	Size, Repeats int
	// Restart is the share of the budget without a new best that brings a restart.
	Restart float64
	// Improve, if not nil, is applied to a trial with the probability of Session.Spent.
	Improve problems.LocalSearch
}

// Run searches until the session is done.
func (a ADEPR) Run(s *search.Session) {
	p, sign, order := newPopulation(s, a.Size, a.Repeats), eval.Sign(s), make([]int, s.Len())
	for generation := 0; !s.Done(); generation++ {
		pool.Snapshot(s, generation, p.members)
		chance := s.Spent()
		for first, count := range pool.Batches(s, a.Size) {
			for lane := range count {
				p.space.GOX(p.rows.Order(lane), p.members.Row(first+lane), p.mutate(first+lane), p.src)
			}
			for lane, cost := range p.rows.Costs(count) {
				trial := p.rows.Order(lane)
				if a.Improve != nil && !s.Done() && p.src.Float64() < chance {
					cost = sign * a.Improve(s, compact.Widen(order, trial), sign*cost, 0)
					compact.Narrow(trial, order)
					p.space.Normalize(trial)
				}
				p.trials.Set(first+lane, trial, cost)
			}
		}
		if s.Done() {
			return
		}
		p.survive(func(trial, member float64) bool { return trial < member })
		if p.stagnation() >= a.Restart {
			old, best := p.members, p.best()
			p.randomize()
			p.members.Set(0, old.Row(best), old.Costs[best])
		}
	}
}
