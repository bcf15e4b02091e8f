package jobshop

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/permlab/permlab/problems"
)

// A blockBudget checks every order that it is offered.
type blockBudget struct {
	*testing.T
	p    *Problem
	left int64
}

func (b *blockBudget) Done() bool { return b.left <= 0 }

func (b *blockBudget) Spend(n int64) bool {
	b.left -= n
	return b.left >= 0
}

func (b *blockBudget) Report(order []int, value float64) {
	if err := problems.CheckOrder(order, b.p.Len()); err != nil || b.p.Evaluate(order) != value {
		b.Fatalf("%v was reported with the value %v (%v)", order, value, err)
	}
}

// blockShop returns a small job shop with times below limit, so some may be zero.
func blockShop(t *testing.T, r *rand.Rand, limit int) *Problem {
	routes, times, m := make([][]int, 1+r.IntN(6)), [][]float64{}, 1+r.IntN(5)
	for job := range routes {
		routes[job], times = r.Perm(m), append(times, make([]float64, m))
		for k := range m {
			times[job][k] = float64(r.IntN(limit)) / 4
		}
	}
	p, err := New(routes, times)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestBlockDescentIsExact(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for round := range 3000 {
		p := blockShop(t, r, 2+round%9)
		improve, _ := p.NewLocalSearch("", r)
		order := r.Perm(p.Len())
		start, b := p.Evaluate(order), &blockBudget{t, p, int64(r.IntN(30))}
		value := improve(b, order, start, round%3)
		if b.Report(order, value); value > start {
			t.Fatalf("the value rose from %v to %v", start, value)
		}
	}
	if _, err := blockShop(t, r, 5).NewLocalSearch("other", r); err == nil {
		t.Error("an unknown name was accepted")
	}
}

// plainBlockStep returns the least makespan among a schedule's neighbours and itself.
// It relies on there being one critical path, and finds longest paths by relaxation.
func plainBlockStep(p *Problem, order []int) float64 {
	schedule, _ := p.Schedule(order)
	ops, best := schedule.Operations, p.Evaluate(order)
	var path []int
	for i, end := len(ops)-1, best; i >= 0; i-- {
		if ops[i].End == end {
			path, end = append([]int{i}, path...), ops[i].Start
		}
	}
	same := func(k int) bool { return k >= 0 && k+1 < len(path) && ops[path[k]].Machine == ops[path[k+1]].Machine }
	for k := range path {
		if !same(k) || same(k-1) && same(k+1) {
			continue
		}
		ends := make([]float64, len(ops))
		for range ops {
			for i, a := range ops {
				start := 0.0
				for j, b := range ops {
					reversed := min(i, j) == path[k] && max(i, j) == path[k+1]
					if (a.Job == b.Job || a.Machine == b.Machine) && j < i != reversed {
						start = max(start, ends[j])
					}
				}
				ends[i] = start + a.End - a.Start
			}
		}
		best = min(best, slices.Max(ends))
	}
	return best
}

func TestBlockDescentTakesTheBestSwap(t *testing.T) {
	r, improved := rand.New(rand.NewPCG(3, 4)), 0
	for range 300 {
		p := blockShop(t, r, 1<<30)
		improve, _ := p.NewLocalSearch("critical-blocks", r)
		order, b := r.Perm(p.Len()), &blockBudget{t, p, 1 << 30}
		start, want := p.Evaluate(order), plainBlockStep(p, order)
		if got := improve(b, order, start, 1); got != want {
			t.Fatalf("one step from %v gives %v, not %v", start, got, want)
		}
		if want < start {
			improved++
		}
		if end := improve(b, order, want, 0); plainBlockStep(p, order) != end {
			t.Fatalf("the descent ends at %v, which is no local optimum", end)
		}
	}
	if improved < 50 {
		t.Fatalf("only %d of the orders could be improved", improved)
	}
}
