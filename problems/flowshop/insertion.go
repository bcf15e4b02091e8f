package flowshop

import (
	"slices"

	"github.com/permlab/permlab/internal/rng"
)

// A makespanInserter finds the best place for a job in O(n·m), as in Taillard,
// "Some efficient heuristic methods for the flow shop sequencing problem",
// EJOR 47, 1990. An order may be partial, and lacks the job.
type makespanInserter struct {
	p      *Problem
	vector *vectorSpans // nil if there is no kernel
	ties   []int32

	tails        []int64 // row i: the time from each machine's start of job i to the end
	front, spans []int64
}

func newMakespanInserter(p *Problem) *makespanInserter {
	s := &makespanInserter{p: p, vector: newVectorSpans(p), ties: make([]int32, p.n)}
	if s.vector == nil {
		s.tails, s.front, s.spans = make([]int64, p.n*p.m), make([]int64, p.m), make([]int64, p.n)
	}
	return s
}

// best returns the first of the places 0..len(order) at which job gives the
// least makespan, and that makespan.
func (s *makespanInserter) best(order []int, job int) (place int, makespan int64) {
	if s.vector != nil {
		spans, least := s.vector.compute(order, job)
		return slices.Index(spans, least), int64(least)
	}
	spans, least := s.plainSpans(order, job)
	return slices.Index(spans, least), least
}

// anyBest is like best, but draws one of the best places.
func (s *makespanInserter) anyBest(r *rng.Source, order []int, job int) (place int, makespan int64) {
	if s.vector != nil {
		spans, least := s.vector.compute(order, job)
		return drawIndex(r, spans, least, s.ties), int64(least)
	}
	spans, least := s.plainSpans(order, job)
	return drawIndex(r, spans, least, s.ties), least
}

func drawIndex[T word](r *rng.Source, values []T, value T, scratch []int32) int {
	count := 0
	for i, v := range values {
		scratch[count] = int32(i)
		count += oneIf(v == value)
	}
	return int(scratch[r.IntN(count)])
}

// plainSpans returns the makespan with job at each place, and the least of them.
func (s *makespanInserter) plainSpans(order []int, job int) (spans []int64, least int64) {
	m, times := s.p.m, s.p.times
	clear(s.tails[len(order)*m:][:m])
	for i := len(order) - 1; i >= 0; i-- {
		row := times[order[i]*m:][:m]
		later, here := s.tails[(i+1)*m:][:len(row)], s.tails[i*m:][:len(row)]
		var rest int64
		for k := len(row) - 1; k >= 0; k-- {
			rest = max(rest, later[k]) + row[k]
			here[k] = rest
		}
	}
	clear(s.front)
	own, spans := times[job*m:], s.spans[:len(order)+1]
	for i := range spans {
		next := own // past the end, any row will do
		if i < len(order) {
			next = times[order[i]*m:]
		}
		spans[i] = spanThenAdvance(s.front, own, s.tails[i*m:], next)
	}
	return spans, slices.Min(spans)
}

// spanThenAdvance returns the makespan with a job of the times own between front and
// tails, and moves front past the times next. Inlined, it would run out of registers.
//
//go:noinline
func spanThenAdvance(front, own, tails, next []int64) (span int64) {
	own, tails, next = own[:len(front)], tails[:len(front)], next[:len(front)]
	var inserted, head int64
	for k, free := range front {
		inserted = max(inserted, free) + own[k]
		span = max(span, inserted+tails[k])
		head = max(head, free) + next[k]
		front[k] = head
	}
	return span
}
