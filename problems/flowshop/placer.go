package flowshop

import (
	"math"
	"slices"

	"github.com/permlab/permlab/problems"
)

// A placer moves jobs to their best places, for either objective, within a
// budget. Its values are in units of 1/scale.
type placer struct {
	p        *Problem
	makespan *makespanInserter
	flow     *flowProfile
	jobs     []int
}

// unbounded is above every value, with room to spare for sums.
const unbounded = math.MaxInt64 / 2

func newPlacer(p *Problem) *placer {
	if p.objective == Makespan {
		return &placer{p: p, makespan: newMakespanInserter(p)}
	}
	return &placer{p: p, flow: newFlowProfile(p)}
}

// best returns the first of the places 0..len(order) at which job gives the
// least value, if that is below limit. Otherwise the value returned is not.
// Each place counts as an evaluation, and ok is false if the budget ended.
func (s *placer) best(b problems.Budget, order []int, job int, limit int64) (place int, value int64, ok bool) {
	if !b.Spend(int64(len(order) + 1)) {
		return 0, limit, false
	}
	if s.makespan != nil {
		place, value = s.makespan.best(order, job)
		return place, value, true
	}
	return s.flow.best(b, order, job, limit)
}

// extend inserts the jobs order[placed:], one after another, at their best
// places among those before them, and returns the value. If the budget ends, ok
// is false and the order is complete but of unknown value.
func (s *placer) extend(b problems.Budget, order []int, placed int) (value int64, ok bool) {
	for k := placed; k < len(order); k++ {
		var place int
		if place, value, ok = s.best(b, order[:k], order[k], unbounded); !ok {
			return 0, false
		}
		move(order, k, place)
	}
	return value, true
}

// relocate moves job to its best place in a complete order, if that gives a
// value below limit, and returns the lesser of the two.
func (s *placer) relocate(b problems.Budget, order []int, job int, limit int64) (value int64, ok bool) {
	from, last := slices.Index(order, job), len(order)-1
	move(order, from, last)
	place, value, ok := s.best(b, order[:last], job, limit)
	if !ok || value >= limit {
		place, value = from, limit
	}
	move(order, last, place)
	return value, ok
}

// rzPass relocates each job once, in the order in which they stand at first, and
// reports every gain. It stops after depth gains if depth is positive.
func (s *placer) rzPass(b problems.Budget, order []int, value int64, depth int) (_ int64, ok bool) {
	s.jobs = append(s.jobs[:0], order...)
	for _, job := range s.jobs {
		before := value
		if value, ok = s.relocate(b, order, job, value); !ok {
			return value, false
		}
		if value < before {
			b.Report(order, s.p.inUnits(value))
			if depth--; depth == 0 {
				break
			}
		}
	}
	return value, true
}

// move takes the job at position from to position to.
func move(order []int, from, to int) {
	job := order[from]
	if from < to {
		copy(order[from:to], order[from+1:])
	} else {
		copy(order[to+1:from+1], order[to:])
	}
	order[to] = job
}

// inUnits turns a whole value into the problem's own units.
func (p *Problem) inUnits(value int64) float64 { return float64(value) / p.scale }

// whole returns the value of a complete or partial order in units of 1/scale.
func (p *Problem) whole(order []int) int64 {
	unscaled := Problem{n: p.n, m: p.m, times: p.times, scale: 1, objective: p.objective}
	return int64(unscaled.Evaluate(order))
}

// unmetered is the budget that never ends.
type unmetered struct{}

func (unmetered) Spend(int64) bool      { return true }
func (unmetered) Report([]int, float64) {}
func (unmetered) Done() bool            { return false }

func orUnmetered(b problems.Budget) problems.Budget {
	if b == nil {
		return unmetered{}
	}
	return b
}
