package flowshop

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// The figures are those of the heuristics' literature.
func TestHeuristicsOnTaillard(t *testing.T) {
	for _, c := range []struct {
		instance, x int
		want        float64
	}{{1, 4, 14281}, {2, 4, 15769}, {1, 0, 14281}} {
		p, _ := Taillard(c.instance, FlowTime)
		if got := p.LR(nil, c.x); got.Value != c.want || p.Evaluate(got.Order) != c.want {
			t.Errorf("LR(%d) on %s gave %v, want %v", c.x, p.name, got, c.want)
		}
	}
	p, _ := Taillard(1, Makespan)
	if got := p.NEH(nil); got.Value != 1286 || p.Evaluate(got.Order) != 1286 {
		t.Errorf("NEH on ta001 gave %v, want 1286", got)
	}
}

func TestBestPlaceAgreesWithEvaluate(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for round := range 300 {
		p := randomShop(r, 1+r.IntN(40), 1+r.IntN(9), 0, []int64{3, 100}[r.IntN(2)], Objective(round%2))
		s := newPlacer(p)
		for range 10 {
			jobs := r.Perm(p.n)
			order, job := jobs[1:1+r.IntN(p.n)], jobs[0]
			var values []int64
			for i := range len(order) + 1 {
				values = append(values, int64(p.Evaluate(slices.Insert(slices.Clone(order), i, job))))
			}
			want := slices.Min(values)
			limit := []int64{unbounded, want + 1, want, want - 1}[r.IntN(4)]
			place, got, _ := s.best(unmetered{}, order, job, limit)
			if want < limit && (got != want || place != slices.Index(values, want)) || want >= limit && got < limit {
				t.Fatalf("%v, limit %d: got %d at %d among %v", p.objective, limit, got, place, values)
			}
		}
	}
}
