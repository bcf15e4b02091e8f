// Package eval gives algorithms the fastest evaluation that a problem offers,
// with the same counts and results as [search.Session.Cost] on every path.
package eval

import (
	"math"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/inside"
	"github.com/permlab/permlab/internal/lanes"
	"github.com/permlab/permlab/problems"
)

// Sign returns the factor that turns the problem's values into costs, and back.
func Sign(s *search.Session) float64 {
	if problems.IsMaximized(s.Problem()) {
		return -1
	}
	return 1
}

// BatchEvaluator returns a new vector evaluator for the session's problem, or nil.
func BatchEvaluator(s *search.Session) lanes.Evaluator {
	if b, ok := inside.As[lanes.Batcher](s.Problem()); ok {
		return b.NewBatchEvaluator()
	}
	return nil
}

// Cursor returns a new cursor for the session's problem, or nil.
func Cursor(s *search.Session) problems.Cursor {
	if p, ok := problems.As[problems.Incremental](s.Problem()); ok {
		return p.NewCursor()
	}
	return nil
}

// A Batch evaluates many unrelated orders.
type Batch struct {
	s          *search.Session
	sign       float64
	evaluate   lanes.Evaluator
	transposer *lanes.Transposer
	values     [lanes.Width]float64
}

// NewBatch returns a batch evaluator for a session.
func NewBatch(s *search.Session) *Batch {
	b := &Batch{s: s, sign: Sign(s), evaluate: BatchEvaluator(s)}
	if b.evaluate != nil {
		b.transposer = lanes.NewTransposer(s.Len())
	}
	return b
}

// Costs is costs[i] = Cost(orders[i]) for each i in turn: once the session is
// done, the remaining costs are +Inf.
func (b *Batch) Costs(orders [][]int, costs []float64) {
	for len(orders) > 0 {
		count := min(len(orders), lanes.Width)
		if best, _ := b.s.Best(); b.evaluate == nil || count < 4 || best == nil || b.s.Done() {
			costs[0] = b.s.Cost(orders[0])
			orders, costs = orders[1:], costs[1:]
			continue
		}
		for lane, order := range orders[:count] {
			row := b.transposer.Order(lane)[:len(order)]
			for i, item := range order {
				row[i] = uint16(item)
			}
		}
		b.evaluate(b.transposer.Batch(count), &b.values)
		for lane, order := range orders[:count] {
			costs[lane] = math.Inf(1)
			if b.s.Spend(1) {
				b.s.Report(order, b.values[lane])
				costs[lane] = b.sign * b.values[lane]
			}
		}
		orders, costs = orders[count:], costs[count:]
	}
}
