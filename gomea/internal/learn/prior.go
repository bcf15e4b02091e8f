package learn

import (
	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems"
)

// A Prior is a dependency that is known before the search, with the weights that
// blend it into a population's (Aalvanger 2017, Eq. 8.2 and 8.5).
type Prior struct {
	// Weight is the prior's in a population's first generation, and is multiplied
	// by Cooling after each. It and PopulationWeight must not both be zero.
	Weight, PopulationWeight, Cooling float64

	matrix []float32 // n×n, by item
}

// Fill sets the dependency of each pair i < j of n items, unless done ends it early.
func (p *Prior) Fill(n int, at func(i, j int) float64, done func() bool) {
	p.matrix = make([]float32, n*n)
	for i := 0; i < n && !done(); i++ {
		for j := i + 1; j < n; j++ {
			d := float32(at(i, j))
			p.matrix[i*n+j], p.matrix[j*n+i] = d, d
		}
	}
}

// FillFrom sets the dependencies to δ1·δ2 among some solutions of n items, whose
// keys are taken to be evenly spaced. Without solutions they are all zero.
func (p *Prior) FillFrom(n int, solutions []problems.Solution, done func() bool) {
	if len(solutions) == 0 {
		p.matrix = make([]float32, n*n)
		return
	}
	l, order, keys := New(n, done), make([]uint16, n), make([]float32, n)
	l.Begin(len(solutions), new(rng.Source))
	for member, s := range solutions {
		for position, item := range s.Order {
			order[position], keys[position] = uint16(item), (float32(position)+0.5)/float32(n)
		}
		l.Set(member, order, keys)
	}
	l.Measure(Product)
	p.Fill(n, func(i, j int) float64 { return float64(l.row(int(l.columns[i]))[l.columns[j]]) }, done)
}

// share returns the prior's part of the total weight in a generation, counted from 0.
func (p *Prior) share(generation int) float32 {
	if p.PopulationWeight == 0 {
		return 1
	}
	weight := p.Weight
	for factor := p.Cooling; generation > 0; generation, factor = generation/2, factor*factor {
		if generation%2 == 1 {
			weight = float64(weight * factor)
		}
	}
	return float32(weight / (weight + p.PopulationWeight))
}

// Blend replaces the matrix by its weighted mean with the prior, and reports
// whether it got to the end. UPGMA makes the same tree of the mean as of the
// weighted sum, and the mean stays within 0..1.
func (l *Learner) Blend(p *Prior, generation int) bool {
	share := p.share(generation)
	if share < 0x1p-60 { // it has cooled off, and denormal products would be slow
		return true
	}
	for column, item := range l.items {
		if l.done() {
			return false
		}
		row, prior := l.row(column)[:len(l.items)], p.matrix[int(item)*l.n:][:l.n]
		for c, other := range l.items {
			row[c] = float32((1-share)*row[c]) + float32(share*prior[other])
		}
	}
	return true
}
