// Package meter counts the lanes of a vector batch as if each order had gone through
// Session.Cost in turn.
package meter

import (
	"math"

	"github.com/permlab/permlab/internal/lanes"
	"github.com/permlab/permlab/problems"
)

// Fewest is the number of orders from which a vector batch pays.
const Fewest = 4

// A Session is the part of a search.Session that a meter needs.
type Session interface {
	Remaining() int64
	Done() bool
	Best() (order []int, cost float64)
	Count(n int64)
	Report(order []int, value float64)
}

// Kernel returns a new vector evaluator for a problem, or nil.
func Kernel(p problems.Problem) lanes.Evaluator {
	if b, ok := problems.As[lanes.Batcher](p); ok {
		return b.NewLanes()
	}
	return nil
}

// A Meter evaluates and counts batches for one goroutine.
type Meter struct {
	s             Session
	sign          float64
	evaluate      lanes.Evaluator
	order         []int
	values, costs [lanes.Width]float64
}

// New returns a meter for a session on p, or nil if p has no vector kernel.
func New(s Session, p problems.Problem) *Meter {
	evaluate := Kernel(p)
	if evaluate == nil {
		return nil
	}
	m := &Meter{s: s, sign: 1, evaluate: evaluate, order: make([]int, p.Len())}
	if problems.IsMaximized(p) {
		m.sign = -1
	}
	return m
}

// Costs returns the lanes' costs, which are valid until the next call. Only a lane
// that beats the run's best is read.
func (m *Meter) Costs(b *lanes.Batch) []float64 {
	s, costs := m.s, m.costs[:b.Count]
	paid, counted := int(min(int64(b.Count), s.Remaining())), 0
	if s.Done() {
		paid = 0
	}
	m.evaluate(b, &m.values)
	order, best := s.Best()
	if order == nil {
		best = math.NaN()
	}
	for lane := 0; lane < paid; lane++ {
		cost := m.sign * m.values[lane]
		if costs[lane] = cost; cost >= best {
			continue
		}
		if math.IsNaN(cost) {
			costs[lane] = math.Inf(1)
			continue
		}
		s.Count(int64(lane + 1 - counted))
		b.Get(lane, m.order)
		s.Report(m.order, m.values[lane])
		if best, counted = cost, lane+1; s.Done() {
			paid = counted
		}
	}
	s.Count(int64(paid - counted))
	for lane := paid; lane < len(costs); lane++ {
		costs[lane] = math.Inf(1)
	}
	return costs
}
