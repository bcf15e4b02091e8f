// Package mallows has the generalised Mallows EDA of Ceberio et al. (2014), and the
// variable neighbourhood search that follows it in their hybrid.
package mallows

import (
	"math"

	"github.com/permlab/permlab/gomea/baseline/internal/pool"
	"github.com/permlab/permlab/gomea/internal/compact"
	"github.com/permlab/permlab/gomea/internal/eval"
	"github.com/permlab/permlab/gomea/local"
	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems"
)

// An EDA is the settings of a run.
type EDA struct {
	Size, Selected int
	MaxTheta       float64
	// Hybrid hands over to the neighbourhood search after half the budget or 10n restarts.
	Hybrid bool
}

const (
	restartMoves = 5
	shakeMoves   = 10
	shakeReach   = 5 // places that a move goes at most
)

// A population is the best Size orders since the last restart. Only the selected ones
// are stored, because one that has dropped out of those never comes back.
type population struct {
	s        *search.Session
	rows     *eval.Rows
	elite    *pool.Elite
	selected *pool.Orders
	best     float64
	atBest   int // members of that cost
	atCut    int // samples that have equalled the worst selected member since the last one got in
}

// add evaluates and offers count new orders.
func (p *population) add(count int, build func(order []uint16)) {
	for _, count := range pool.Batches(p.s, count) {
		for lane := range count {
			build(p.rows.Order(lane))
		}
		for lane, cost := range p.rows.Costs(count) {
			if slot := p.elite.Offer(cost); slot >= 0 {
				p.selected.Set(slot, p.rows.Order(lane), cost)
				p.atCut = 0
			} else if cost == p.elite.Worst() {
				p.atCut++
			}
			if cost < p.best {
				p.best, p.atBest = cost, 0
			}
			if cost == p.best {
				p.atBest++
			}
		}
	}
}

// renew replaces the members by size new ones.
func (p *population) renew(size int, build func(order []uint16)) {
	p.elite.Clear()
	p.best, p.atBest = math.Inf(1), 0
	p.add(size, build)
}

// Run searches until the session is done.
func (a EDA) Run(s *search.Session) error {
	n, src := s.Len(), pool.Source(s)
	p := &population{s: s, rows: eval.NewRows(s), elite: pool.NewElite(a.Selected), selected: pool.New[uint16](a.Selected, n)}
	m, centre, restarts := newModel(n, a.MaxTheta), make([]uint16, n), 0
	span := s.BeginPopulation(a.Size)
	p.renew(a.Size, func(order []uint16) { pool.Shuffle(order, src) })
	for generation := 0; !s.Done(); generation++ {
		if a.Hybrid && (restarts >= 10*n || s.Spent() >= 0.5) {
			s.EndPopulation(span)
			return shakeAndDescend(s, src)
		}
		pool.Snapshot(s, generation, p.selected)
		m.learn(p.selected, s.Done)
		p.add(a.Size-1, func(order []uint16) { m.sample(order, src) })
		// A few lucky members that the model cannot draw again would hold off the paper's
		// restart, on one cost, for good; so a full population at the cut counts too.
		if max(p.atBest, p.atCut) >= a.Size && !s.Done() {
			s.EndPopulation(span)
			span, restarts, generation = s.BeginPopulation(a.Size), restarts+1, -1
			copy(centre, p.selected.Row(0))
			if best, _ := s.Best(); best != nil {
				compact.Narrow(centre, best)
			}
			p.renew(a.Size, func(order []uint16) {
				copy(order, centre)
				shake(order, restartMoves, src)
			})
		}
	}
	return nil
}

// shake moves random items, each to another place within shakeReach.
func shake[T any](order []T, moves int, src *rng.Source) {
	for ; moves > 0 && len(order) > 1; moves-- {
		from := src.IntN(len(order))
		lo, hi := max(from-shakeReach, 0), min(from+shakeReach, len(order)-1)
		to := lo + src.IntN(hi-lo)
		if to >= from {
			to++
		}
		for ; from < to; from++ {
			order[from], order[from+1] = order[from+1], order[from]
		}
		for ; from > to; from-- {
			order[from], order[from-1] = order[from-1], order[from]
		}
	}
}

// shakeAndDescend descends from the run's best order, and then from shaken copies of it.
func shakeAndDescend(s *search.Session, src *rng.Source) error {
	descend, err := local.Search{Method: local.VariableNeighborhood, Best: true}.New(s)
	if err != nil {
		return err
	}
	order := problems.Identity(s.Len()) // for an objective that has only given NaN
	for shaken := false; !s.Done(); shaken = true {
		best, cost := s.Best()
		copy(order, best)
		if shaken {
			shake(order, shakeMoves, src)
			cost = s.Cost(order)
		}
		descend(order, cost)
	}
	return nil
}
