package auto

import "github.com/permlab/permlab/problems"

// A builder calls the problem's construction with the most effort that fits.
type builder struct {
	*solver
	problem   problems.Builder
	account   *account
	effort    int     // the next to try
	cost      float64 // the clock that it is expected to take
	exhausted bool
}

func (b *builder) floor(float64) float64 {
	if b.exhausted {
		return 0
	}
	return 0.15
}

func (b *builder) run(end float64) {
	s := b.s
	for first := b.effort == 0; !b.exhausted && !s.Done(); first = false {
		// Efforts double, so the nearest one to the slice may overrun it, but never the budget.
		now := s.Spent()
		room := min(float64(1.4*(end-now)), float64(0.85*(1-now)))
		if !first && b.cost > room {
			return
		}
		// Short builds are mostly overhead, which would mislead a long jump.
		for jump := 0; !first && jump < 3 && 2*b.cost <= room; jump++ {
			b.effort, b.cost = b.effort+1, 2*b.cost
		}
		_, best := s.Best()
		budget := &slice{solver: b.solver, begin: now, end: 1, account: b.account}
		if first {
			budget.end = 0.8 // its cost is not known yet, and one that is cut short gives nothing
		}
		order, exhausted, optimal := b.problem.Build(budget, b.effort, b.sign*best)
		b.effort, b.cost, b.exhausted = b.effort+1, 2*(s.Spent()-now), exhausted || budget.starved || budget.over && order == nil
		if order != nil {
			b.pool.add(s.Best())
		}
		if optimal {
			s.ProveOptimal()
		}
	}
}
