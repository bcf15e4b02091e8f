// Package de has two algebraic differential evolutions: DEP (Santucci, Baioletti and
// Milani 2016) and ADE-PR (Baioletti, Milani and Santucci 2020).
package de

import (
	"slices"

	"github.com/permlab/permlab/gomea/baseline/internal/algebra"
	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/rng"
)

// MinSize is the smallest population: a target and three others.
const MinSize = 4

// A population has each member's trial, and the scale factor F of both, which adapts
// by the rule of jDE (Brest et al. 2006).
type population struct {
	s                    *search.Session
	src                  *rng.Source
	rows                 *eval.Rows
	space                *algebra.Space
	members, trials      *pool.Orders
	scales, trialScales  []float64
	move, scaled, mutant []uint16

	record   float64 // the run's best cost when it was last looked at
	recordAt float64 // the share of the budget spent at that record or the last restart
}

func newPopulation(s *search.Session, size, repeats int) *population {
	n := s.Len()
	p := &population{
		s: s, src: pool.Source(s), rows: eval.NewRows(s), space: algebra.New(n, repeats, s.Done),
		trials: pool.New[uint16](size, n), scales: make([]float64, size), trialScales: make([]float64, size),
		move: make([]uint16, n), scaled: make([]uint16, n), mutant: make([]uint16, n),
	}
	p.randomize()
	return p
}

// randomize replaces all members by evaluated random ones.
func (p *population) randomize() {
	p.members = pool.Random(p.s, p.rows, p.src, len(p.scales))
	for i := 0; i < len(p.scales) && !p.s.Done(); i++ {
		p.space.Normalize(p.members.Row(i))
	}
	p.reset()
}

// reset sets every F to its first value, and restarts the clock of stagnation.
func (p *population) reset() {
	for i := range p.scales {
		p.scales[i] = 0.5
	}
	_, p.record = p.s.Best()
	p.recordAt = p.s.Spent()
}

// stagnation returns the share of the budget spent since the last record or restart.
func (p *population) stagnation() float64 {
	spent := p.s.Spent()
	if _, best := p.s.Best(); best < p.record {
		p.record, p.recordAt = best, spent
	}
	return spent - p.recordAt
}

func (p *population) best() int { return slices.Index(p.members.Costs, slices.Min(p.members.Costs)) }

// mutate returns r0 ⊞ F ⊙ (r1 ⊟ r2), for three different members other than the target.
func (p *population) mutate(target int) []uint16 {
	if p.s.Done() {
		return p.members.Row(target) // nothing more is evaluated
	}
	picks := [MinSize]int{target}
	for k := 1; k < len(picks); {
		if picks[k] = p.src.IntN(len(p.scales)); !slices.Contains(picks[:k], picks[k]) {
			k++
		}
	}
	f := p.scales[target]
	if p.src.Float64() < 0.1 {
		f = 0.1 + float64(0.9*p.src.Float64())
	}
	p.trialScales[target] = f
	p.space.Difference(p.move, p.members.Row(picks[2]), p.members.Row(picks[3]))
	p.space.Scale(p.scaled, f, p.move, p.src)
	p.space.Sum(p.mutant, p.members.Row(picks[1]), p.scaled)
	return p.mutant
}

// survive replaces each member by its trial if accept says so.
func (p *population) survive(accept func(trial, member float64) bool) {
	for i, cost := range p.trials.Costs {
		if accept(cost, p.members.Costs[i]) {
			p.members.Set(i, p.trials.Row(i), cost)
			p.scales[i] = p.trialScales[i]
		}
	}
}
