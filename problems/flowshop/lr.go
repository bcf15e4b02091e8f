package flowshop

import (
	"cmp"
	"slices"

	"github.com/permlab/permlab/problems"
)

// LR is the flow-time heuristic LR(x) of Liu and Reeves (EJOR 132, 2001). It
// starts an order from each of the x jobs of least index, keeps appending the
// job of least index, and returns the best. The index weighs the idle time that
// a job causes against its completion time and that of an average remaining job.
// Ties go to the lesser idle time, then to the lower job.
//
// An x below 1 means the usual n/m, and at least 1. Each order takes O(n²·m) and
// about n²/2 evaluations. If the budget ends, the best complete order is returned.
func (p *Problem) LR(b problems.Budget, x int) problems.Solution {
	if x < 1 {
		x = max(1, p.n/p.m)
	}
	return bestOf(p.lrOrders(orUnmetered(b), x))
}

func (p *Problem) lrOrders(b problems.Budget, x int) (found []problems.Solution) {
	if !b.Spend(int64(p.n)) {
		return nil
	}
	s := &lrState{p: p, front: make([]int64, p.m), unplaced: make([]int64, p.m), weights: make([]float64, p.m)}
	s.restart()
	ranks := make([]lrRank, p.n)
	for job := range ranks {
		ranks[job] = s.rank(job)
	}
	slices.SortFunc(ranks, lrRank.compare)
	for _, first := range ranks[:min(x, p.n)] {
		s.restart()
		for s.place(first.job); s.placed < p.n; {
			if !b.Spend(int64(p.n - s.placed)) {
				return found
			}
			best := s.rank(s.order[s.placed])
			for _, job := range s.order[s.placed+1:] {
				if r := s.rank(job); r.index <= best.index && r.compare(best) < 0 {
					best = r
				}
			}
			s.place(best.job)
		}
		value := p.Evaluate(s.order) // counted as the last job's only choice
		b.Report(s.order, value)
		found = append(found, problems.Solution{Order: s.order, Value: value})
	}
	return found
}

type lrRank struct {
	index, idle float64
	job         int
}

func (a lrRank) compare(b lrRank) int {
	return cmp.Or(cmp.Compare(a.index, b.index), cmp.Compare(a.idle, b.idle), a.job-b.job)
}

// An lrState is a partial order: the first placed jobs of order.
type lrState struct {
	p        *Problem
	order    []int
	placed   int
	front    []int64 // when each machine is next free
	unplaced []int64 // the work left for each machine
	weights  []float64
}

func (s *lrState) restart() {
	s.order, s.placed = problems.Identity(s.p.n), 0
	clear(s.front)
	clear(s.unplaced)
	for job := range s.p.n {
		for k, t := range s.p.times[job*s.p.m:][:s.p.m] {
			s.unplaced[k] += t
		}
	}
	s.weigh()
}

func (s *lrState) place(job int) {
	move(s.order, slices.Index(s.order, job), s.placed)
	s.placed++
	var end int64
	for k, t := range s.p.times[job*s.p.m:][:s.p.m] {
		end = max(end, s.front[k]) + t
		s.front[k] = end
		s.unplaced[k] -= t
	}
	s.weigh()
}

func (s *lrState) weigh() {
	m := float64(s.p.m)
	for k := 1; k < s.p.m; k++ { // the first machine is never idle
		machine := float64(k + 1)
		s.weights[k] = m / (machine + float64(s.placed)*(m-machine)/float64(max(1, s.p.n-2)))
	}
}

func (s *lrState) rank(job int) lrRank {
	front := s.front
	times, unplaced, weights := s.p.times[job*s.p.m:][:len(front)], s.unplaced[:len(front)], s.weights[:len(front)]
	others := float64(max(1, s.p.n-s.placed-1))
	var end int64
	var idle, average float64 // the average job's end is held times others, to keep it whole
	for k, free := range front {
		start := max(end, free)
		idle += float64(weights[k] * float64(start-free))
		end = start + times[k]
		average = max(average, float64(float64(end)*others)) + float64(unplaced[k]-times[k])
	}
	return lrRank{float64((others-1)*idle) + float64(end) + average/others, idle, job}
}
