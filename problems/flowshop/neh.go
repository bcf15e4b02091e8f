package flowshop

import (
	"cmp"
	"slices"

	"github.com/permlab/permlab/problems"
)

// NEH is the heuristic of Nawaz, Enscore and Ham (Omega 11, 1983). It takes the
// jobs by falling total time and inserts each at its best place so far. Ties go
// to the lower job and the earlier place. It takes O(n²·m) for makespan, with
// Taillard's acceleration, and O(n³·m) for flow time.
//
// Like all the heuristics, it reports its result to b and returns a nil Order if
// the budget ends first. A nil budget never ends.
func (p *Problem) NEH(b problems.Budget) problems.Solution {
	b = orUnmetered(b)
	order := sortedBy(p.index(func(int) int { return -1 }))
	value, ok := newPlacer(p).extend(b, order, 0)
	if !ok {
		return problems.Solution{}
	}
	b.Report(order, p.inUnits(value))
	return problems.Solution{Order: order, Value: p.inUnits(value)}
}

// index returns, for each job, the sum of its times weighted by machine.
func (p *Problem) index(weight func(machine int) int) []float64 {
	index := make([]float64, p.n)
	for job := range index {
		for k, t := range p.times[job*p.m:][:p.m] {
			index[job] += float64(float64(weight(k)) * float64(t))
		}
	}
	return index
}

// sortedBy returns the jobs by rising index, and by number among equals.
func sortedBy(index []float64) []int {
	order := problems.Identity(len(index))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(index[i], index[j]) })
	return order
}

// bestOf returns the first solution of least value, or none.
func bestOf(solutions []problems.Solution) problems.Solution {
	if len(solutions) == 0 {
		return problems.Solution{}
	}
	return slices.MinFunc(solutions, byValue)
}

func byValue(a, b problems.Solution) int { return cmp.Compare(a.Value, b.Value) }
