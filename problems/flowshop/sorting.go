package flowshop

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/permlab/permlab/problems"
)

// Johnson applies Johnson's rule (Naval Research Logistics Quarterly 1, 1954),
// which gives the least makespan on two machines. It fails for any other number.
func (p *Problem) Johnson(b problems.Budget) (problems.Solution, error) {
	if p.m != 2 {
		return problems.Solution{}, fmt.Errorf("flowshop: Johnson's rule needs 2 machines, but %s has %d; CDS extends it to more", p.name, p.m)
	}
	return p.CDS(b), nil
}

// CDS is the heuristic of Campbell, Dudek and Smith (Management Science 16,
// 1970): the best of Johnson's rule on the sums of the first k and the last k
// machines, for k = 1..m-1.
func (p *Problem) CDS(b problems.Budget) problems.Solution {
	return bestOf(p.cdsOrders(orUnmetered(b)))
}

func (p *Problem) cdsOrders(b problems.Budget) []problems.Solution {
	first, last := make([]float64, p.n), make([]float64, p.n)
	return p.evaluated(b, max(1, p.m-1), func(k int) []int {
		for job := range p.n {
			first[job] += float64(p.times[job*p.m+k])
			last[job] += float64(p.times[job*p.m+p.m-1-k])
		}
		return johnsonOrder(first, last)
	})
}

// Palmer takes the jobs by falling slope, so that those whose times grow from
// machine to machine come first (Operational Research Quarterly 16, 1965).
func (p *Problem) Palmer(b problems.Budget) problems.Solution {
	return bestOf(p.evaluated(orUnmetered(b), 1, func(int) []int { return sortedBy(p.palmerIndex()) }))
}

// palmerIndex is the slope times -2.
func (p *Problem) palmerIndex() []float64 {
	return p.index(func(k int) int { return p.m - 1 - 2*k })
}

// RapidAccess is Dannenbring's heuristic (Management Science 23, 1977):
// Johnson's rule on the sums of the times weighted m..1 and 1..m.
func (p *Problem) RapidAccess(b problems.Budget) problems.Solution {
	return bestOf(p.evaluated(orUnmetered(b), 1, func(int) []int {
		return johnsonOrder(p.rzIndex(0), p.index(func(k int) int { return k + 1 }))
	}))
}

// RACS is RapidAccess followed by the best exchange of two adjacent jobs, if
// any improves.
func (p *Problem) RACS(b problems.Budget) problems.Solution {
	return p.exchangeAdjacent(orUnmetered(b), p.RapidAccess(b), false)
}

// RAES is RapidAccess followed by the best exchange of two adjacent jobs, again
// and again until none improves.
func (p *Problem) RAES(b problems.Budget) problems.Solution {
	return p.exchangeAdjacent(orUnmetered(b), p.RapidAccess(b), true)
}

func (p *Problem) exchangeAdjacent(b problems.Budget, s problems.Solution, repeat bool) problems.Solution {
	if s.Order == nil {
		return s
	}
	c := p.NewCursor()
	c.Reset(s.Order)
	for {
		best := -1
		for i := 0; i+1 < p.n && b.Spend(1); i++ {
			move(s.Order, i, i+1)
			if value := c.Try(s.Order, i, i+1, s.Value); value < s.Value {
				best, s.Value = i, value
			}
			move(s.Order, i, i+1)
		}
		if best < 0 {
			return s
		}
		move(s.Order, best, best+1)
		c.Accept(s.Order, best, best+1)
		b.Report(s.Order, s.Value)
		if !repeat {
			return s
		}
	}
}

// RZ is the flow-time heuristic of Rajendran and Ziegler (EJOR 103, 1997). It
// sorts the jobs by their weighted times on machines k..m, takes the best of
// those m orders, and moves each job once to its best place. It takes O(n³·m).
func (p *Problem) RZ(b problems.Budget) problems.Solution {
	b = orUnmetered(b)
	s := bestOf(p.evaluated(b, p.m, func(k int) []int { return sortedBy(p.rzIndex(k)) }))
	if s.Order != nil {
		value, _ := newPlacer(p).rzPass(b, s.Order, p.whole(s.Order), 0)
		s.Value = p.inUnits(value)
	}
	return s
}

func (p *Problem) rzIndex(first int) []float64 {
	return p.index(func(k int) int {
		if k < first {
			return 0
		}
		return p.m - k
	})
}

// evaluated makes, evaluates and reports count orders, or as many as b allows.
func (p *Problem) evaluated(b problems.Budget, count int, build func(k int) []int) (found []problems.Solution) {
	for k := 0; k < count && b.Spend(1); k++ {
		order := build(k)
		found = append(found, problems.Solution{Order: order, Value: p.Evaluate(order)})
		b.Report(order, found[k].Value)
	}
	return found
}

// johnsonOrder puts the jobs that are quicker on the first machine in front, by
// rising time there, and the others behind, by falling time on the last.
func johnsonOrder(first, last []float64) []int {
	order := problems.Identity(len(first))
	slices.SortStableFunc(order, func(i, j int) int {
		switch early := first[i] < last[i]; {
		case early && first[j] < last[j]:
			return cmp.Compare(first[i], first[j])
		case early:
			return -1
		case first[j] < last[j]:
			return 1
		}
		return cmp.Compare(last[j], last[i])
	})
	return order
}
