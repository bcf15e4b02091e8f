package search

import (
	"fmt"
	"math"
	"slices"

	"github.com/permlab/permlab/gomea/internal/compact"
	"github.com/permlab/permlab/gomea/internal/meter"
	"github.com/permlab/permlab/internal/lanes"
)

// Costs is costs[i] = Cost(orders[i]) for each i in turn, with the same count and
// result. It is much faster where a problem has a vector kernel or is a
// [problems.BatchEvaluator], above all for 32 orders or more. The orders must not
// share their memory.
func (s *Session) Costs(orders [][]int, costs []float64) {
	if len(costs) < len(orders) {
		panic(&panicError{value: fmt.Errorf("there is room for %d costs of %d orders", len(costs), len(orders)), where: " in the algorithm's call of Costs"})
	}
	if s.batches {
		s.batchCosts(orders, costs)
		return
	}
	if s.transposer == nil && len(orders) >= meter.Fewest {
		s.meter, s.transposer = meter.New(s, s.problem), lanes.NewTransposer(s.n)
	}
	for s.meter != nil && len(orders) >= meter.Fewest && !s.Done() {
		count := min(len(orders), lanes.Width)
		for lane, order := range orders[:count] {
			s.check(order)
			compact.Narrow(s.transposer.Order(lane), order)
		}
		copy(costs, s.meter.Costs(s.transposer.Batch(count)))
		orders, costs = orders[count:], costs[count:]
	}
	for i, order := range orders {
		costs[i] = s.Cost(order)
	}
}

// batchCosts shares the orders that the budget pays for among the workers.
func (s *Session) batchCosts(orders [][]int, costs []float64) {
	paid := int(min(int64(len(orders)), s.Remaining()))
	if s.Done() {
		paid = 0
	}
	for _, order := range orders[:paid] {
		s.check(order)
	}
	parts := min(s.Workers(), paid)
	values, arrived := make([]float64, paid), make([]int, parts)
	start := func(part int) int { return part * paid / parts }
	if parts > 0 {
		s.Parallel(parts, func(part int) {
			arrived[part] = s.view.evaluateBatch(orders[start(part):start(part+1)], values[start(part):])
		})
	}
	for i := range orders {
		costs[i] = math.Inf(1)
	}
	for part, count := range arrived {
		for i := start(part); i < start(part)+count && !s.hit; i++ {
			s.count(1)
			costs[i] = s.report(orders[i], values[i])
		}
	}
}

// EvaluateBatch is like Evaluate for each order in turn. It returns the number of
// values that it wrote, which falls short only if the run has ended meanwhile.
func (s *Session) EvaluateBatch(orders [][]int, values []float64) int {
	if s.batches {
		return s.view.evaluateBatch(orders, values)
	}
	for i, order := range orders {
		if s.Done() {
			return i
		}
		values[i] = s.Evaluate(slices.Clone(order))
	}
	return len(orders)
}

func (v *view) evaluateBatch(orders [][]int, values []float64) (arrived int) {
	s, c := v.s, v.helpers.Get().(*checker)
	defer v.helpers.Put(c)
	if v.graph != nil {
		for i, order := range orders {
			if i == len(c.many) {
				c.many = append(c.many, make([]int, s.n))
			}
			c.repairer.Repair(c.many[i], order)
		}
		orders = c.many[:len(orders)]
	}
	known := make([]bool, len(orders))
	err := protect(func() error {
		return v.batch(s.calls, orders, func(i int, value float64) {
			values[i], known[i] = value, true
			if i == 0 {
				s.hasValue.Store(true)
			}
			s.endCalls()
		})
	})
	if arrived = slices.Index(known, false); arrived < 0 {
		arrived = len(orders)
	} else if err == nil {
		err = fmt.Errorf("search: %s gave no value for order %d of a batch of %d", s.info.Name, arrived, len(orders))
	}
	if cutShort := s.calls.Err() != nil; err != nil && !cutShort {
		s.fail(err)
	}
	for i := range arrived {
		values[i] = c.ranked(orders[i], values[i])
	}
	return arrived
}

// endCalls tells a batch evaluator if the run has ended. A run that only its clock has
// ended waits for its first value.
func (s *Session) endCalls() {
	if why := s.halted.Load(); why != nil && (*why != TimeLimit || s.hasValue.Load()) {
		s.cancelCalls()
	}
}
