package mix

import (
	"math"
	"slices"

	"github.com/permlab/permlab/gomea/internal/compact"
	"github.com/permlab/permlab/internal/lanes"
	"github.com/permlab/permlab/internal/rng"
	"github.com/permlab/permlab/problems"
)

// A Member is an evaluated order.
type Member struct {
	Order []uint16
	Cost  float64
	keys  []uint64 // in ascending order; empty if the member is to be encoded anew
}

// Set replaces the member's order.
func (m *Member) Set(order []int, cost float64) {
	compact.Narrow(m.Order, order)
	m.Cost, m.keys = cost, m.keys[:0]
}

// Get writes the member's order to dst and returns it.
func (m *Member) Get(dst []int) []int { return compact.Widen(dst, m.Order) }

func (m *Member) copyFrom(other *Member, withKeys bool) {
	copy(m.Order, other.Order)
	m.Cost, m.keys = other.Cost, m.keys[:0]
	if withKeys {
		m.keys = append(m.keys, other.keys...)
	}
}

// A Population is a set of members that mix with each other.
type Population struct {
	Members    []Member
	Generation int
}

// NewPopulation evaluates size orders: the seeds, then random ones. It has fewer
// members if the session ends meanwhile.
func (e *Engine) NewPopulation(size int, seeds ...[]int) *Population {
	p := &Population{Members: make([]Member, 0, size)}
	storage := make([]uint16, size*e.n)
	orders, costs := make([][]int, min(size, lanes.Width)), make([]float64, lanes.Width)
	for i := range orders {
		orders[i] = problems.Identity(e.n)
	}
	for len(p.Members) < size && !e.s.Done() {
		orders = orders[:min(len(orders), size-len(p.Members))]
		for _, order := range orders {
			if len(seeds) > 0 {
				copy(order, seeds[0])
				seeds = seeds[1:]
			} else {
				rng.Shuffle(&e.src, order)
			}
		}
		e.s.Costs(orders, costs)
		for i, order := range orders {
			m := Member{Order: storage[len(p.Members)*e.n:][:e.n]}
			m.Set(order, costs[i])
			e.Offer(&m)
			p.Members = append(p.Members, m)
		}
	}
	return p
}

// BestCost returns the least cost of a member.
func (p *Population) BestCost() float64 {
	best := math.Inf(1)
	for i := range p.Members {
		best = min(best, p.Members[i].Cost)
	}
	return best
}

// MeanCost returns the members' mean cost.
func (p *Population) MeanCost() float64 {
	sum := 0.0
	for i := range p.Members {
		sum += p.Members[i].Cost
	}
	return sum / float64(len(p.Members))
}

// Converged reports whether all members have the same order.
func (p *Population) Converged() bool {
	return !slices.ContainsFunc(p.Members, func(m Member) bool { return !slices.Equal(m.Order, p.Members[0].Order) })
}
