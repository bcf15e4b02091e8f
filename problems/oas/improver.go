package oas

import (
	"math/rand/v2"

	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/internal/improve"
)

// NewImprover returns a search that anneals the sequence of accepted jobs, in rounds
// of growing length. It inserts, replaces, drops, swaps and moves jobs, and moves runs
// of them. Each move tried is one evaluation.
func (p *Problem) NewImprover(r *rand.Rand) func(b problems.Budget, order []int, value float64) float64 {
	s := &improver{Problem: p, place: make([]int, p.n), steps: make([]step, p.n+1)}
	var work float64
	for _, busy := range p.busy[p.n*p.n:] {
		work += float64(busy)
	}
	s.steps[0].row, s.charge = p.empty().row, 0.3*float64(p.revenue)/max(work, 1)
	return improve.New(r, p.loss, p.profit, s.search)
}

func (p *Problem) loss(order []int) int64 {
	s := p.empty()
	for _, item := range order {
		s = p.offer(s, item)
	}
	return s.loss
}

// An improver maximises the profit less a charge for setup time. Time saved earns
// nothing until another job fits, so the profit alone would give the search no lead.
type improver struct {
	*Problem
	accepted []int
	place    []int   // by job: its index in accepted, or -1
	steps    []step  // steps[i] is the machine before accepted[i]
	charge   float64 // for a unit of setup time

	middle, scratch []int
}

// A step is the machine after some accepted jobs.
type step struct {
	time           int64
	row            int
	profit, setups int64
}

const (
	replaceReach = 8 // the most places between a job that comes in and one that goes out
	longestRun   = 8 // the most jobs that move together
)

// search starts each round from the best order, and cools linearly to a twentieth.
func (s *improver) search(run *improve.Run) {
	heat := 0.05 * float64(s.revenue) / float64(s.n)
	for length := float64(200 * s.n); ; length = min(length*1.5, 1e9) {
		for job := range s.place {
			s.place[job] = -1
		}
		s.accepted = s.accepted[:0]
		s.replace(0, run.Best)
		for i := range int(length) {
			if !run.Spend(1) {
				return
			}
			first, stop := s.propose(run)
			temperature := heat * (1 - float64(0.95*float64(i))/length)
			if s.passes(first, stop, float64(temperature*run.Rand.Exponential())) {
				s.middle = append(s.middle, s.accepted[stop:]...)
				s.replace(first, s.middle)
				s.offerBest(run)
			}
		}
	}
}

// next returns the machine after one more job, unless that would miss its deadline.
func (s *improver) next(at step, item int) (_ step, ok bool) {
	j, busy := &s.jobs[item], int64(s.busy[at.row+item])
	end := max(at.time, j.release) + busy
	if end > j.latest {
		return at, false
	}
	return step{end, item * s.n, at.profit + j.revenue - j.weight*max(0, end-j.due), at.setups + busy - j.processing}, true
}

// replace offers jobs in place of the accepted ones from first on.
func (s *improver) replace(first int, jobs []int) {
	for _, job := range s.accepted[first:] {
		s.place[job] = -1
	}
	s.accepted = s.accepted[:first]
	for _, job := range jobs {
		if after, ok := s.next(s.steps[len(s.accepted)], job); ok {
			s.place[job], s.accepted = len(s.accepted), append(s.accepted, job)
			s.steps[len(s.accepted)] = after
		}
	}
}

// offerBest completes the order with the rejected jobs, some of which may yet fit.
func (s *improver) offerBest(run *improve.Run) {
	if s.revenue-s.steps[len(s.accepted)].profit >= run.Cost {
		return
	}
	s.scratch = append(s.scratch[:0], s.accepted...)
	for job, place := range s.place {
		if place < 0 {
			s.scratch = append(s.scratch, job)
		}
	}
	run.Offer(s.scratch, s.loss(s.scratch))
}

// propose draws a move: s.middle in place of the accepted jobs from first up to stop.
func (s *improver) propose(run *improve.Run) (first, stop int) {
	r, count := run.Rand, len(s.accepted)
	job := r.IntN(s.n)
	// The other end of the move is a place at which the job is near its time window.
	j := &s.jobs[job]
	low := max(0, s.startingBy(j.release)-2)
	other := low + r.IntN(max(low, s.startingBy(j.latest-j.processing)-1)-low+1)
	at := s.place[job]
	s.middle = s.middle[:0]
	switch kind := r.IntN(16); {
	case at < 0 && (kind < 4 || other == count):
		s.middle = append(s.middle, job)
		return other, other
	case at < 0:
		// In goes the job, and out goes one at that place or near it.
		out := other
		if kind >= 10 {
			out = min(max(other+r.IntN(2*replaceReach+1)-replaceReach, 0), count-1)
		}
		first, stop = min(other, out), max(other, out)+1
		s.middle = append(s.middle, s.accepted[first:stop]...)
		s.middle[out-first] = job
		improve.Move(s.middle, out-first, other-first)
		return first, stop
	case kind == 0 || other == at:
		return at, at + 1
	case kind < 5 && other < count:
		first, stop = min(at, other), max(at, other)+1
		s.middle = append(s.middle, s.accepted[first:stop]...)
		s.middle[0], s.middle[stop-first-1] = s.middle[stop-first-1], s.middle[0]
		return first, stop
	case other < at:
		stop = min(count, at+1+kind/10*r.IntN(longestRun))
		s.middle = append(append(s.middle, s.accepted[at:stop]...), s.accepted[other:at]...)
		return other, stop
	default:
		first, stop = max(0, at-kind/10*r.IntN(longestRun)), min(other+1, count)
		s.middle = append(append(s.middle, s.accepted[at+1:stop]...), s.accepted[first:at+1]...)
		return first, stop
	}
}

// startingBy returns the number of places at which the machine is free by a time.
func (s *improver) startingBy(time int64) int {
	steps := s.steps[:len(s.accepted)+1]
	first := 0
	for size := len(steps); size > 1; size -= size / 2 {
		first += size / 2 &^ int((time-steps[first+size/2].time)>>63)
	}
	return first + 1
}

// passes reports whether a move loses no more than allowance. It gives up on a move
// that has lost too much while no longer ahead of the current schedule.
func (s *improver) passes(first, stop int, allowance float64) bool {
	at := s.steps[first]
	for _, job := range s.middle {
		var ok bool
		if at, ok = s.next(at, job); !ok {
			return false
		}
	}
	for i := stop; ; i++ {
		old := &s.steps[i]
		affordable := float64(old.profit-at.profit)+float64(s.charge*float64(at.setups-old.setups)) <= allowance
		if i == len(s.accepted) || at.row == old.row && (at.time == old.time || !affordable && at.time > old.time) {
			return affordable
		}
		at, _ = s.next(at, s.accepted[i])
	}
}
